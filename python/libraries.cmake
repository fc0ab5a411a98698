# Stops a build by pip with one line that names all that is missing, where find_package would stop
# at the first with a page.
function(shoal_require_libraries)
  file(STRINGS ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/shoal/libraries.txt lines REGEX "^[^#]")
  foreach(line IN LISTS lines)
    string(REPLACE " " ";" words ${line})
    list(POP_FRONT words library header package)
    find_path(${package}-header ${header} PATH_SUFFIXES gdal NO_CACHE)
    find_library(${package}-library ${library} NO_CACHE)
    if(NOT header STREQUAL "-" AND
        (NOT ${package}-header OR NOT (library STREQUAL "-" OR ${package}-library)))
      string(APPEND missing " ${package}")
    endif()
  endforeach()
  find_package(Python QUIET COMPONENTS Interpreter Development.Module)
  if(NOT Python_Development.Module_FOUND)
    string(APPEND missing " python3-dev")
  endif()
  if(missing)
    # CMake does not wrap a line that starts with a blank.
    message(FATAL_ERROR " shoal needs system libraries. On Debian: sudo apt install${missing}")
  endif()
endfunction()
shoal_require_libraries()
