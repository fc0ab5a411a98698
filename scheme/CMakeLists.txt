find_package(hwy 1.0 REQUIRED)
find_package(OpenMP REQUIRED COMPONENTS CXX)

shoal_glob(sources)
add_library(shoal_scheme STATIC ${sources})
add_library(shoal::scheme ALIAS shoal_scheme)
set_target_properties(shoal_scheme PROPERTIES
  EXPORT_NAME scheme POSITION_INDEPENDENT_CODE ON UNITY_BUILD OFF)
shoal_source(shoal_scheme)
target_include_directories(shoal_scheme PUBLIC
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(shoal_scheme PRIVATE hwy::hwy OpenMP::OpenMP_CXX)

# g++ would copy the sides' pairs of numbers as one, and wait each time for both stores.
set_source_files_properties(solver.cpp PROPERTIES
  COMPILE_OPTIONS $<$<CXX_COMPILER_ID:GNU>:-fno-tree-slp-vectorize>)

# A project that names no build type should not get a solver fifty times slower.
target_compile_options(shoal_scheme PRIVATE $<$<CONFIG:>:-O3>)

shoal_tests(scheme shoal::scheme OpenMP::OpenMP_CXX)
if(SHOAL_TESTS)
  include(tests/consumer/readme_example.cmake)
  shoal_readme_example(${PROJECT_SOURCE_DIR}/README.md)
  add_executable(public_names tests/release-0.1.0/public_names.cpp)
  target_link_libraries(public_names PRIVATE shoal::scheme)
  add_test(NAME scheme/release-0.1.0 COMMAND public_names)
endif()
