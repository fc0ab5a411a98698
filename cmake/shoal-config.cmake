include(CMakeFindDependencyMacro)
find_dependency(hwy 1.0)
find_dependency(OpenMP COMPONENTS CXX)
include(${CMAKE_CURRENT_LIST_DIR}/shoal-targets.cmake)

# Only those who ask for shoal::kernel need Google Benchmark.
if(kernel IN_LIST shoal_FIND_COMPONENTS)
  if(EXISTS ${CMAKE_CURRENT_LIST_DIR}/../../libshoal_kernel.a)
    find_dependency(benchmark 1.7)
    include(${CMAKE_CURRENT_LIST_DIR}/shoal-kernel-targets.cmake)
    set(shoal_kernel_FOUND TRUE)
  elseif(shoal_FIND_REQUIRED_kernel)
    set(shoal_FOUND FALSE)
    string(CONCAT shoal_NOT_FOUND_MESSAGE "This shoal was installed without shoal::kernel. In its "
      "source, run `scripts/packages test` and `scripts/build shoal shoal_kernel`, and install again.")
  endif()
endif()
