shoal_glob(sources)
add_library(shoal_reference STATIC ${sources})
shoal_source(shoal_reference)

find_package(Boost 1.74 REQUIRED)
shoal_tests(reference shoal_reference Boost::headers)
