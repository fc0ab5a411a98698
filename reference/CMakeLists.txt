shoal_glob(sources)
add_library(shoal_reference STATIC ${sources})
shoal_source(shoal_reference)

find_package(Boost 1.74 REQUIRED)
target_link_libraries(shoal_reference PUBLIC Boost::headers)
shoal_tests(reference shoal_reference)
