find_package(Boost 1.74 REQUIRED COMPONENTS filesystem iostreams)
find_package(fmt 9 REQUIRED)
find_package(GIF 5 REQUIRED)
find_package(netCDF REQUIRED)
find_package(nlohmann_json 3.11 REQUIRED)
find_package(PNG 1.6 REQUIRED)
find_package(Threads REQUIRED)
find_path(GNUPLOT_IOSTREAM_INCLUDE_DIR gnuplot-iostream.h REQUIRED)

shoal_glob(sources)
add_library(shoal_reports STATIC ${sources})
shoal_harness(shoal_reports -O1)
target_include_directories(shoal_reports SYSTEM PRIVATE ${GNUPLOT_IOSTREAM_INCLUDE_DIR})
target_link_libraries(shoal_reports
  PUBLIC fmt::fmt nlohmann_json::nlohmann_json
  PRIVATE Boost::filesystem Boost::iostreams GIF::GIF netCDF::netcdf PNG::PNG Threads::Threads)

shoal_tests(reports shoal_reports GIF::GIF PNG::PNG)
