find_package(hwy 1.0 REQUIRED)
find_package(OpenMP REQUIRED COMPONENTS CXX)

shoal_glob(sources)
# The longest units start first, so that no core is left alone with one at the end.
list(PREPEND sources detail/engine/simd.cpp detail/engine/scalar.cpp solver.cpp)
list(REMOVE_DUPLICATES sources)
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
# A root that may set errno is computed even where nothing reads it.
set_source_files_properties(solver.cpp PROPERTIES
  COMPILE_OPTIONS "-fno-math-errno;$<$<CXX_COMPILER_ID:GNU>:-fno-tree-slp-vectorize>")

# A project that names no build type should not get a solver fifty times slower.
target_compile_options(shoal_scheme PRIVATE $<$<CONFIG:>:-O3>)

shoal_tests(scheme shoal::scheme OpenMP::OpenMP_CXX)
if(SHOAL_TESTS)
  include(tests/consumer/readme_example.cmake)
  shoal_readme_example(${PROJECT_SOURCE_DIR}/README.md)
  file(GLOB releases RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/tests CONFIGURE_DEPENDS tests/release-*)
  foreach(release IN LISTS releases)
    add_executable(${release} tests/${release}/public_names.cpp)
    target_compile_options(${release} PRIVATE -O0)
    target_link_libraries(${release} PRIVATE shoal::scheme)
    add_test(NAME scheme/${release} COMMAND ${release})
  endforeach()
  # It alone reads the engine, so a changed formula recompiles no other test.
  set_source_files_properties(tests/reproducibility_test.cpp
    PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
endif()
