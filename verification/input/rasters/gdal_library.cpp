#include "verification/input/rasters/gdal_library.hpp"

#include <cpl_conv.h>
#include <dlfcn.h>
#include <fmt/format.h>
#include <gdal.h>
#include <gdal_frmts.h>
#include <ogr_srs_api.h>

#include <stdexcept>

namespace shoal::verification {
namespace {

void* symbol_in(void* library, const char* name) {
  void* const symbol = library == nullptr ? nullptr : dlsym(library, name);
  if (symbol == nullptr) {
    throw std::runtime_error("GeoTIFF files and coordinate systems need the GDAL " GDAL_RELEASE_NAME
                             " library (libgdal), which cannot be loaded");
  }
  return symbol;
}

// No other driver is registered, so no file can lead GDAL to another format or to the network.
void* start_gdal() {
  // GDAL 3.0 is libgdal.so.26, and each minor release has added one.
  const std::string built_with = fmt::format("libgdal.so.{}", 26 + GDAL_VERSION_MINOR);
  void* library = dlopen(built_with.c_str(), RTLD_LAZY);
  if (library == nullptr) library = dlopen("libgdal.so", RTLD_LAZY);
#define SHOAL_LOADED(function) \
  (reinterpret_cast<decltype(&(function))>(symbol_in(library, #function)))
  SHOAL_LOADED(CPLSetErrorHandler)(SHOAL_LOADED(CPLQuietErrorHandler));
  SHOAL_LOADED(OSRSetPROJEnableNetwork)(0);
  SHOAL_LOADED(CPLSetConfigOption)("GTIFF_REPORT_COMPD_CS", "YES");  // the vertical system too
  SHOAL_LOADED(GDALSetCacheMax64)(GIntBig{32} << 20);
  SHOAL_LOADED(GDALRegister_GTiff)();
#undef SHOAL_LOADED
  return library;
}

}  // namespace

void* gdal_symbol(const char* name) {
  static void* const library = start_gdal();
  return symbol_in(library, name);
}

}  // namespace shoal::verification
