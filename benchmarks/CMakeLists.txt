find_package(benchmark 1.7 QUIET)
if(NOT benchmark_FOUND)
  message(STATUS "The benchmarks are left out: they need Google Benchmark 1.7")
  return()
endif()
find_package(hwy 1.0 REQUIRED)
find_package(OpenMP REQUIRED COMPONENTS CXX)

# The benchmarks of kernels, which other projects link too. Of the harness it takes only two objects
# that need nothing but the scheme, so its users need none of the harness's libraries.
add_library(shoal_kernel STATIC
  hllc.cpp kernels.cpp machine.cpp suite.cpp kernel/flux_kernels.cpp kernel/main.cpp kernel/patch.cpp
  "$<FILTER:$<TARGET_OBJECTS:shoal_simulation>,INCLUDE,/(work|version)\\.cpp\\.o$>")
add_dependencies(shoal_kernel shoal_simulation)
add_library(shoal::kernel ALIAS shoal_kernel)
set_target_properties(shoal_kernel PROPERTIES EXPORT_NAME kernel)
shoal_source(shoal_kernel)
# SHOAL_KERNEL names a file beside the CMakeLists.txt of the program that links this.
target_include_directories(shoal_kernel
  PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
  INTERFACE $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}/shoal/detail>)
# A user's kernel is compiled as ours are, whatever the build type.
target_compile_options(shoal_kernel INTERFACE -ffp-contract=off
  "$<INSTALL_INTERFACE:-O3;-iquote$<TARGET_PROPERTY:SOURCE_DIR>>")
target_link_libraries(shoal_kernel PUBLIC shoal::scheme hwy::hwy
  PRIVATE benchmark::benchmark OpenMP::OpenMP_CXX)
# The first is compiled once for each SIMD target. A program with its own main() leaves the second.
set_source_files_properties(hllc.cpp kernel/main.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

add_executable(shoal_bench main.cpp steps.cpp)
shoal_source(shoal_bench)
target_link_libraries(shoal_bench PRIVATE shoal_kernel shoal_simulation benchmark::benchmark)

shoal_tests(benchmarks shoal_kernel benchmark::benchmark)
if(SHOAL_TESTS)
  add_test(NAME benchmark_results WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}
    COMMAND ${SHOAL_PYTHON} -B -m unittest discover -s tests)
endif()
