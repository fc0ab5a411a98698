find_package(benchmark 1.7 QUIET)
if(NOT benchmark_FOUND)
  message(STATUS "The benchmarks are left out: they need Google Benchmark 1.7")
  return()
endif()
find_package(hwy 1.0 REQUIRED)
find_package(OpenMP REQUIRED COMPONENTS CXX)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(shoal_bench ${sources})
shoal_source(shoal_bench)
target_link_libraries(shoal_bench PRIVATE shoal_simulation benchmark::benchmark hwy::hwy
  OpenMP::OpenMP_CXX)
# It includes itself once for each SIMD target.
set_source_files_properties(hllc.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

if(SHOAL_TESTS)
  add_test(NAME benchmark_results WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}
    COMMAND ${SHOAL_PYTHON} -B -m unittest discover -s tests)
endif()
