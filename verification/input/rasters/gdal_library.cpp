#include "verification/input/rasters/gdal_library.hpp"

#include <cpl_conv.h>
#include <cpl_http.h>
#include <dlfcn.h>
#include <fmt/format.h>
#include <gdal.h>
#include <gdal_frmts.h>
#include <ogr_srs_api.h>

#include <map>
#include <memory>
#include <stdexcept>
#include <vector>

namespace shoal::verification {
namespace {

void* symbol_in(void* library, const char* name) {
  void* const symbol = library == nullptr ? nullptr : dlsym(library, name);
  if (symbol == nullptr) {
    throw std::runtime_error(
        "GeoTIFF, polygons and coordinate systems need the GDAL " GDAL_RELEASE_NAME
        " library (libgdal), which cannot be loaded");
  }
  return symbol;
}

// Drivers are registered by name, so no file can lead GDAL to another format or to the network.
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

std::string gdal_text(char* text) {
  const std::shared_ptr<void> owner(text, SHOAL_GDAL(VSIFree));
  return text == nullptr ? "" : text;
}

const char* const* vector_drivers() {
  static const std::vector<const char*> drivers = [] {
    // GeoJSON and GML may link to a coordinate system or a schema, and SQLite and KML to other
    // files. A KML's pictures would become polygons.
    const CPLHTTPFetchCallbackFunc offline = [](const char*, CSLConstList, GDALProgressFunc, void*,
                                                CPLHTTPFetchWriteFunc, void*, void*) {
      auto* const result =
          static_cast<CPLHTTPResult*>(SHOAL_GDAL(CPLCalloc)(1, sizeof(CPLHTTPResult)));
      result->nStatus = 1;
      return result;
    };
    SHOAL_GDAL(CPLHTTPSetFetchCallback)(offline, nullptr);
    for (const char* option : {"SPATIALITE_LOAD", "OGR_SQLITE_STATIC_VIRTUAL_OGR",
                               "LIBKML_EXTERNAL_STYLE", "LIBKML_READ_GROUND_OVERLAY"})
      SHOAL_GDAL(CPLSetConfigOption)(option, "NO");
    std::vector<const char*> names;
    // A driver's name is that of its function, but for these. LIBKML, unlike KML, reads attributes.
    const std::map<std::string, const char*> renamed{{"Shape", "ESRI Shapefile"},
                                                     {"GeoPackage", "GPKG"},
                                                     {"TAB", "MapInfo File"},
                                                     {"GMT", "OGR_GMT"}};
    for (const char* function : {"Shape", "GeoPackage", "SQLite", "GeoJSON", "GeoJSONSeq",
                                 "ESRIJSON", "TopoJSON", "FlatGeobuf", "OpenFileGDB", "TAB",
                                 "LIBKML", "KML", "GML", "DXF", "DGN", "GMT", "JML", "CSV"}) {
      try {
        reinterpret_cast<void (*)()>(
            gdal_symbol((std::string("RegisterOGR") + function).c_str()))();
      } catch (const std::runtime_error&) {
        continue;  // this GDAL was built without it
      }
      names.push_back(renamed.contains(function) ? renamed.at(function) : function);
    }
    names.push_back(nullptr);
    return names;
  }();
  return drivers.data();
}

}  // namespace shoal::verification
