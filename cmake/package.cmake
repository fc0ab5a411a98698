# What `cmake --install` and `cpack` deliver.
include(CMakePackageConfigHelpers)

set(config_dir ${CMAKE_INSTALL_LIBDIR}/cmake/shoal)
install(TARGETS shoal_scheme EXPORT shoal-targets)
install(DIRECTORY scheme/include/ TYPE INCLUDE)
install(EXPORT shoal-targets NAMESPACE shoal:: DESTINATION ${config_dir})
# A program written against one release keeps working with every later one.
write_basic_package_version_file(shoal-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/shoal-config.cmake ${PROJECT_BINARY_DIR}/shoal-config-version.cmake
  DESTINATION ${config_dir})
install(FILES README.md TYPE DOC)
install(DIRECTORY docs examples schemas TYPE DOC)

if(SHOAL_HARNESS)
  install(TARGETS shoal)
  # GDAL is loaded on first use, so dpkg-shlibdeps does not see it.
  find_package(GDAL CONFIG REQUIRED)
  get_target_property(configuration GDAL::GDAL IMPORTED_CONFIGURATIONS)
  list(GET configuration 0 configuration)
  get_target_property(gdal_library GDAL::GDAL IMPORTED_SONAME_${configuration})
  string(REPLACE ".so." "" gdal_package "${gdal_library}")
  set(CPACK_DEBIAN_PACKAGE_DEPENDS ${gdal_package})
endif()

if(TARGET shoal_kernel)
  # A build of the program alone can be installed too. shoal-config.cmake looks for this library.
  install(TARGETS shoal_kernel EXPORT shoal-kernel-targets OPTIONAL)
  install(EXPORT shoal-kernel-targets NAMESPACE shoal:: DESTINATION ${config_dir})
  install(DIRECTORY benchmarks/include/ TYPE INCLUDE)
  install(PROGRAMS benchmarks/results.py TYPE BIN RENAME shoal-bench)
  # What <shoal/kernel.hpp> includes. None of it is public.
  set(detail_dir ${CMAKE_INSTALL_INCLUDEDIR}/shoal/detail)
  install(DIRECTORY benchmarks/kernel DESTINATION ${detail_dir}/benchmarks
    FILES_MATCHING PATTERN *.hpp PATTERN patch.hpp EXCLUDE)
  install(DIRECTORY scheme/detail DESTINATION ${detail_dir}/scheme
    FILES_MATCHING PATTERN *.hpp PATTERN tests EXCLUDE)
  install(FILES verification/measures/counted.hpp DESTINATION ${detail_dir}/verification/measures)
endif()

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_STRIP_FILES ON)
  set(CPACK_PACKAGE_CONTACT "The shoal maintainers")
  set(CPACK_PACKAGE_DESCRIPTION
    "Solves the 2D shallow water equations, and checks its own and other solvers' results.")
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION science)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "gnuplot-nox | gnuplot, fonts-dejavu-core, libhwy-dev")
  set(CPACK_DEBIAN_PACKAGE_SUGGESTS "openmpi-bin, libbenchmark-dev, python3")
  include(CPack)
endif()
