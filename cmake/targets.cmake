# How every target of the project is compiled, and how a folder gets its tests.

# No fused multiply-add: results are then the same bits on every SIMD target and compiler.
function(shoal_compile target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_compile_options(${target} PRIVATE -ffp-contract=off)
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR})
endfunction()

# g++ would collect its garbage many times in a large unit. This lets it fill 1 GB first.
set(shoal_large_unit $<$<CXX_COMPILER_ID:GNU>:--param=ggc-min-heapsize=1048576>)

# The same for source, which is also held to the warnings.
function(shoal_source target)
  shoal_compile(${target})
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wconversion
    $<$<BOOL:${SHOAL_WERROR}>:-Werror>)
  # g++ 12 sees an overlap in every "text" + std::string at -O3.
  if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
    target_compile_options(${target} PRIVATE -Wno-restrict)
  endif()
endfunction()

# The same for the harness, where more optimisation than `level` only makes the build longer.
function(shoal_harness target level)
  shoal_source(${target})
  if(SHOAL_HARNESS_FLAGS)
    set(level ${SHOAL_HARNESS_FLAGS})
  elseif(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
    # g++ is slow to check fmt's format strings. Every other preset checks them, also in CI.
    list(APPEND level -DFMT_CONSTEVAL=)
  endif()
  target_compile_options(${target} PRIVATE ${shoal_large_unit} "$<$<CONFIG:Release>:${level}>")
endfunction()

# The sources in this folder and below it, without the tests.
function(shoal_glob variable)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp)
  list(FILTER sources EXCLUDE REGEX "(^|/)(tests|fuzz)/")
  set(${variable} ${sources} PARENT_SCOPE)
endfunction()

if(SHOAL_TESTS)
  find_package(Catch2 QUIET)
  # The system's Python comes first: it is the one that sees the distribution's packages.
  find_program(SHOAL_PYTHON python3 HINTS /usr/bin)
  if(NOT Catch2_FOUND OR Catch2_VERSION VERSION_LESS 2.13 OR (SHOAL_HARNESS AND NOT SHOAL_PYTHON))
    message(STATUS "The tests are left out: they need Catch2 2.13 or 3, and Python 3")
    set(SHOAL_TESTS OFF)
  elseif(Catch2_VERSION VERSION_LESS 3)
    file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/catch_main.cpp
      CONTENT "#define CATCH_CONFIG_MAIN\n#include <catch2/catch.hpp>\n")
    add_library(shoal_catch STATIC ${PROJECT_BINARY_DIR}/catch_main.cpp)
    target_compile_features(shoal_catch PUBLIC cxx_std_20)
    target_compile_options(shoal_catch PRIVATE -O0)
    target_link_libraries(shoal_catch PUBLIC Catch2::Catch2)
    set(catch_flags --warn NoTests)  # which is Catch2 3's default
  else()
    add_library(shoal_catch INTERFACE)
    target_include_directories(shoal_catch BEFORE INTERFACE ${CMAKE_CURRENT_LIST_DIR}/catch3)
    target_link_libraries(shoal_catch INTERFACE Catch2::Catch2WithMain)
  endif()
endif()
if(SHOAL_TESTS)
  enable_testing()
endif()

# Builds every tests/*.cpp in this folder and below it into the program NAME_tests, linked with the
# remaining arguments.
function(shoal_tests name)
  if(NOT SHOAL_TESTS)
    return()
  endif()
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp)
  list(FILTER sources INCLUDE REGEX "(^|/)tests/[^/]*$")
  add_executable(${name}_tests ${sources})
  shoal_compile(${name}_tests)
  # Optimising assertions costs more time than running them.
  target_compile_options(${name}_tests PRIVATE -O0 ${shoal_large_unit})
  target_compile_definitions(${name}_tests PRIVATE
    SHOAL_SOURCE_DIR="${PROJECT_SOURCE_DIR}" SHOAL_PROGRAM="${PROJECT_BINARY_DIR}/shoal"
    SHOAL_PYTHON="${SHOAL_PYTHON}")
  target_link_libraries(${name}_tests PRIVATE shoal_catch ${ARGN})
  # One entry for each file, so that they can run side by side.
  list(FILTER sources INCLUDE REGEX "_test.cpp$")
  foreach(source IN LISTS sources)
    get_filename_component(file ${source} NAME_WE)
    add_test(NAME ${name}/${file} COMMAND ${name}_tests ${catch_flags} "-#" "[#${file}]~[.]")
    # ctest -C Nightly -L long
    file(STRINGS ${source} long REGEX "\"\\[\\.(long|kills)\\]\"")
    if(long)
      add_test(NAME ${name}/${file}/long CONFIGURATIONS Nightly
        COMMAND ${name}_tests ${catch_flags} "-#" "[#${file}][.]~[bugs]")
      set_tests_properties(${name}/${file}/long PROPERTIES LABELS long)
    endif()
  endforeach()
endfunction()
