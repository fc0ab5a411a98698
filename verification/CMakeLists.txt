find_package(Boost 1.74 REQUIRED)
find_package(CLI11 2.1 REQUIRED)
find_package(fmt 9 REQUIRED)
find_package(GDAL CONFIG REQUIRED)
find_package(muparser REQUIRED)
find_package(netCDF REQUIRED)
find_package(nlohmann_json 3.11 REQUIRED)
find_package(OpenMP REQUIRED COMPONENTS CXX)
find_package(pugixml 1.11 REQUIRED)
find_package(ZLIB REQUIRED)
find_library(GMP_LIBRARY gmp REQUIRED)
find_library(UDUNITS_LIBRARY udunits2 REQUIRED)
if(SHOAL_MPI)
  set(MPI_CXX_SKIP_MPICXX ON)
  find_package(MPI COMPONENTS CXX)
endif()

# The commit is looked up at each build. Only this one small file is compiled when it changes.
set(version_source ${CMAKE_CURRENT_BINARY_DIR}/version.cpp)
add_custom_target(shoal_version BYPRODUCTS ${version_source} VERBATIM
  COMMAND ${CMAKE_COMMAND} -DSOURCE=${PROJECT_SOURCE_DIR} -DOUTPUT=${version_source}
    -DVERSION=${PROJECT_VERSION} "-DCOMPILER=${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION}"
    -P ${CMAKE_CURRENT_SOURCE_DIR}/support/version.cmake)
set_source_files_properties(${version_source} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
# Only these compile the scheme's formulas, so a change to one leaves the rest of the harness alone.
# The first two spend their time in other files, and compile far faster unoptimised.
set_source_files_properties(studies/lemmas/steps.cpp measures/work.cpp measures/balances/watch.cpp
  PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
set_source_files_properties(studies/lemmas/steps.cpp measures/work.cpp
  PROPERTIES COMPILE_OPTIONS -O0)
set_source_files_properties(studies/lemmas/numbers.cpp PROPERTIES COMPILE_OPTIONS -O2)

shoal_glob(lower)
list(REMOVE_ITEM lower cli/main.cpp)
set(upper ${lower})
list(FILTER upper INCLUDE REGEX "^(runners|studies|cli)/")
# The files in which a profile of a long wait shows time: loops over every cell or byte. With
# less optimisation, the cube roots of constants in `forces` would change their last bit.
set(hot_files
  "cases/(built_in/(bowls|vortex)|probes/forces)"
  "input/(text|formulas/formula|rasters/(ascii_grid|raster|survey)|tables/table)"
  "measures/(balances/watch|element|integrals|norms|pictures)"
  "simulation/(energy_watch|mesh/(crests|hollows)|observers/(flood_maps|spread_volume))")
list(JOIN hot_files "|" hot_files)
set(loops ${lower})
list(FILTER loops INCLUDE REGEX "^(${hot_files})\\.cpp$")
list(REMOVE_ITEM lower ${upper} ${loops})

# The longest units start first, so that no core is left alone with one at the end.
add_library(shoal_simulation STATIC ${lower} ${version_source})
add_dependencies(shoal_simulation shoal_version)
shoal_harness(shoal_simulation -O1)

add_library(shoal_verification STATIC ${upper})
shoal_harness(shoal_verification -O1)
target_link_libraries(shoal_verification PUBLIC shoal_simulation
  PRIVATE CLI11::CLI11 ${GMP_LIBRARY} muparser::muparser OpenMP::OpenMP_CXX)

add_library(shoal_loops OBJECT ${loops})
shoal_harness(shoal_loops -O2)
set(SHOAL_LOOP_FLAGS "" CACHE STRING "Overrides SHOAL_HARNESS_FLAGS for the harness's hot loops")
target_compile_options(shoal_loops PRIVATE ${SHOAL_LOOP_FLAGS})

foreach(target shoal_simulation shoal_loops)
  target_link_libraries(${target}
    PUBLIC shoal::scheme fmt::fmt nlohmann_json::nlohmann_json Boost::headers netCDF::netcdf
      GDAL::GDAL shoal_reference shoal_reports
    PRIVATE muparser::muparser OpenMP::OpenMP_CXX pugixml::pugixml ZLIB::ZLIB ${UDUNITS_LIBRARY}
      ${CMAKE_DL_LIBS})
endforeach()
# The linker keeps the first copy of an inline function, so the best optimised objects come first.
target_link_libraries(shoal_simulation
  INTERFACE $<TARGET_OBJECTS:shoal_scheme> $<TARGET_OBJECTS:shoal_loops>)
target_link_options(shoal_simulation INTERFACE LINKER:--as-needed)
if(SHOAL_MPI AND MPI_CXX_FOUND)
  target_link_libraries(shoal_simulation PRIVATE MPI::MPI_CXX)
  target_compile_definitions(shoal_simulation PUBLIC SHOAL_MPIEXEC="${MPIEXEC_EXECUTABLE}")
endif()

include(studies/regress/baselines.cmake)
shoal_embed_baselines()

add_executable(shoal cli/main.cpp)
shoal_harness(shoal -O1)
target_link_libraries(shoal PRIVATE shoal_verification OpenMP::OpenMP_CXX)

shoal_tests(verification shoal_verification)
if(TARGET verification_tests)
  file(GLOB peer CONFIGURE_DEPENDS tests/peer/*.cpp)
  add_executable(peer_solver ${peer})
  shoal_compile(peer_solver)
  set_target_properties(peer_solver PROPERTIES UNITY_BUILD ON)
  # It stands in for a user's solver, and the tests start it hundreds of times.
  target_compile_options(peer_solver PRIVATE -O2 -fno-sanitize=all)
  target_link_options(peer_solver PRIVATE -fno-sanitize=all)
  target_link_libraries(peer_solver PRIVATE nlohmann_json::nlohmann_json)
  target_compile_definitions(verification_tests PRIVATE SHOAL_PEER="$<TARGET_FILE:peer_solver>")
  add_dependencies(verification_tests shoal peer_solver)
endif()
