# shoal._core, which holds the whole program. pip builds it for a wheel, and scripts/test from the
# objects of build/, as the package build/python/shoal.
if(NOT SKBUILD)
  set(Python_EXECUTABLE ${SHOAL_PYTHON_ENV}/bin/python)
endif()
find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir COMMAND_ERROR_IS_FATAL ANY
  OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)
find_package(OpenMP REQUIRED COMPONENTS CXX)

shoal_glob(sources)
nanobind_add_module(shoal_python NOMINSIZE PROTECT_STACK NB_SUPPRESS_WARNINGS ${sources})
shoal_harness(shoal_python -O1)
target_compile_options(nanobind-static-ps PRIVATE -O1)
set_target_properties(shoal_python nanobind-static-ps PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
set_target_properties(shoal_python PROPERTIES OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY shoal)
target_link_libraries(shoal_python PRIVATE shoal_verification OpenMP::OpenMP_CXX)
# With one symbol exported, no other module's copy of a function can take the place of ours.
file(CONFIGURE OUTPUT exports.map CONTENT "{ global: PyInit__core; local: *; };\n")
target_link_options(shoal_python PRIVATE
  LINKER:--version-script=${CMAKE_CURRENT_BINARY_DIR}/exports.map)

if(SKBUILD)
  install(TARGETS shoal_python DESTINATION shoal)
  install(FILES _shoal_command.py DESTINATION .)
  return()
endif()

file(GLOB files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} _shoal_command.py shoal/*.*)
file(MAKE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/shoal)
foreach(file IN LISTS files)
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/${file} ${CMAKE_CURRENT_BINARY_DIR}/${file} SYMBOLIC)
endforeach()
if(SHOAL_TESTS)
  add_test(NAME python/package COMMAND ${Python_EXECUTABLE} -m pytest ${CMAKE_CURRENT_SOURCE_DIR}/tests)
  set_tests_properties(python/package PROPERTIES ENVIRONMENT
    "PYTHONPATH=${CMAKE_CURRENT_BINARY_DIR};SHOAL_PROGRAM=$<TARGET_FILE:shoal>")
endif()
