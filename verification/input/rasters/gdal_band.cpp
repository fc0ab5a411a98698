#include "verification/input/rasters/gdal_band.hpp"

#include <cpl_conv.h>
#include <dlfcn.h>
#include <fmt/format.h>
#include <gdal.h>
#include <ogr_srs_api.h>

#include <cmath>
#include <limits>
#include <stdexcept>

#include "verification/input/netcdf_file.hpp"
#include "verification/input/rasters/raster_checks.hpp"
#include "verification/input/text.hpp"

// GDAL brings in a hundred libraries, which would add 55 ms and 24 MB to every start of the
// program. So it is loaded on first use. This looks one of its functions up, with its true type.
#define SHOAL_GDAL(function) (reinterpret_cast<decltype(&(function))>(gdal_symbol(#function)))

namespace shoal::verification {
namespace {

void* gdal_library() {
  static void* const library = [] {
    // GDAL 3.0 is libgdal.so.26, and each minor release has added one.
    const std::string built_with = fmt::format("libgdal.so.{}", 26 + GDAL_VERSION_MINOR);
    void* const handle = dlopen(built_with.c_str(), RTLD_LAZY);
    return handle != nullptr ? handle : dlopen("libgdal.so", RTLD_LAZY);
  }();
  return library;
}

void* gdal_symbol(const char* name) {
  void* const symbol = gdal_library() == nullptr ? nullptr : dlsym(gdal_library(), name);
  if (symbol == nullptr) {
    throw std::runtime_error("rasters need the GDAL " GDAL_RELEASE_NAME
                             " library (libgdal), which cannot be loaded");
  }
  return symbol;
}

// No other driver is registered, so no file can lead GDAL to another format or to the network.
void start_gdal() {
  [[maybe_unused]] static const bool started = [] {
    SHOAL_GDAL(CPLSetErrorHandler)(SHOAL_GDAL(CPLQuietErrorHandler));
    SHOAL_GDAL(CPLSetConfigOption)("AAIGRID_DATATYPE", "Float64");
    SHOAL_GDAL(CPLSetConfigOption)("GDAL_NETCDF_IGNORE_XY_AXIS_NAME_CHECKS", "YES");
    SHOAL_GDAL(GDALSetCacheMax64)(GIntBig{32} << 20);
    // A driver may be built in, or be a plugin, which GDAL 3.8 and later can load by its name.
    for (const std::string driver : {"AAIGrid", "GTiff", "netCDF"}) {
      if (void* built_in = dlsym(gdal_library(), ("GDALRegister_" + driver).c_str())) {
        reinterpret_cast<void (*)()>(built_in)();
      } else if (void* load = dlsym(gdal_library(), "GDALRegisterPlugin")) {
        reinterpret_cast<CPLErr (*)(const char*)>(load)(driver.c_str());
      }
    }
    return true;
  }();
  SHOAL_GDAL(CPLErrorReset)();
}

}  // namespace

GdalBand::GdalBand(const std::filesystem::path& file, const std::string& variable)
    : source_(file.string()) {
  const bool netcdf = is_netcdf(file);
  std::string name = std::filesystem::canonical(file);
  if (name.starts_with("/vsi") || (netcdf && name.find('"') != std::string::npos)) {
    refuse(source_, "has a path that GDAL would not take as a plain file's");
  }
  if (netcdf) {
    const NetcdfRaster checked = check_netcdf_raster(file, variable);
    name = fmt::format("NETCDF:\"{}\":{}", name, checked.variable);
    states_metres = checked.states_metres;
  } else if (!variable.empty()) {
    refuse(source_, "is not a NetCDF file, so it has no \"variable\" to choose");
  } else if (!is_tiff(file)) {
    check_ascii_grid(file);
  }

  start_gdal();
  void* const dataset =
      SHOAL_GDAL(GDALOpenEx)(name.c_str(), GDAL_OF_RASTER, nullptr, nullptr, nullptr);
  if (dataset == nullptr) {
    refuse(source_, fmt::format("GDAL cannot read it. {}", SHOAL_GDAL(CPLGetLastErrorMsg)()));
  }
  dataset_.reset(dataset, SHOAL_GDAL(GDALClose));
  size = {SHOAL_GDAL(GDALGetRasterXSize)(dataset), SHOAL_GDAL(GDALGetRasterYSize)(dataset)};
  check_raster_size(source_, size[0], size[1]);
  if (const int bands = SHOAL_GDAL(GDALGetRasterCount)(dataset); bands != 1) {
    refuse(source_, fmt::format("has {} bands; a raster must have one", bands));
  }

  std::array<double, 6> transform{};
  if (SHOAL_GDAL(GDALGetGeoTransform)(dataset, transform.data()) != CE_None) {
    refuse(source_, "does not say where its pixels lie");
  }
  if (transform[2] != 0 || transform[4] != 0) refuse(source_, "is rotated; warp it to north-up");
  origin = {transform[0], transform[3]};
  step = {transform[1], transform[5]};
  if (!std::isfinite(origin[0] + origin[1]) || !std::isnormal(step[0] * step[1])) {
    refuse(source_, "has no valid origin and pixel size");
  }
  if (auto* const system = SHOAL_GDAL(GDALGetSpatialRef)(dataset)) {
    if (SHOAL_GDAL(OSRIsGeographic)(system) != 0) refuse(source_, in_degrees);
    char* length = nullptr;
    if (SHOAL_GDAL(OSRGetLinearUnits)(system, &length) != 1) {
      refuse(source_, fmt::format("has coordinates in {}; project it to metres (gdalwarp -t_srs)",
                                  in_quotes(length == nullptr ? "" : length)));
    }
    states_metres = true;
  }

  band_ = SHOAL_GDAL(GDALGetRasterBand)(dataset, 1);
  unit = SHOAL_GDAL(GDALGetRasterUnitType)(band_);
  scale = SHOAL_GDAL(GDALGetRasterScale)(band_, nullptr);
  offset = SHOAL_GDAL(GDALGetRasterOffset)(band_, nullptr);
  int declared = 0;
  const double stated = SHOAL_GDAL(GDALGetRasterNoDataValue)(band_, &declared);
  // GDAL makes up NetCDF's default fill, of 1e37, for a variable that declares none.
  if (declared != 0 && !(netcdf && stated > 1e30)) no_data = stated;
  if (SHOAL_GDAL(GDALGetRasterDataType)(band_) == GDT_Float32 && std::abs(no_data) < 1e30) {
    no_data = static_cast<float>(no_data);
  }
}

std::vector<double> GdalBand::read(Block window) const {
  const int columns = window.i1 - window.i0, rows = window.j1 - window.j0;
  const auto read_band = [&](void* band) {
    std::vector<double> values(static_cast<std::size_t>(columns) * static_cast<std::size_t>(rows));
    if (SHOAL_GDAL(GDALRasterIO)(band, GF_Read, window.i0, window.j0, columns, rows, values.data(),
                                 columns, rows, GDT_Float64, 0, 0) != CE_None) {
      refuse(source_, fmt::format("GDAL cannot read it. {}", SHOAL_GDAL(CPLGetLastErrorMsg)()));
    }
    return values;
  };
  std::vector<double> values = read_band(band_), mask;
  if ((SHOAL_GDAL(GDALGetMaskFlags)(band_) & GMF_PER_DATASET) != 0) {
    mask = read_band(SHOAL_GDAL(GDALGetMaskBand)(band_));
  }
  for (std::size_t k = 0; k < values.size(); ++k) {
    const bool absent =
        values[k] == no_data || !(std::abs(values[k]) < 1e30) || (!mask.empty() && mask[k] == 0);
    values[k] = absent ? std::numeric_limits<double>::quiet_NaN() : values[k] * scale + offset;
  }
  return values;
}

}  // namespace shoal::verification

#undef SHOAL_GDAL
