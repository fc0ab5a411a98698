// One band of a local GeoTIFF file, read through GDAL.
#include <gdal.h>

#include <cmath>
#include <memory>

#include "verification/input/rasters/gdal_library.hpp"
#include "verification/input/rasters/pixels.hpp"
#include "verification/input/text.hpp"

namespace shoal::verification {
namespace {

[[noreturn]] void refuse_for_gdal(const std::string& source) {
  refuse(source, "GDAL cannot read it. {}", SHOAL_GDAL(CPLGetLastErrorMsg)());
}

// GDAL looks for a world file and an .aux.xml beside the name that it is given.
std::string name_for_gdal(const std::filesystem::path& file) {
  const std::filesystem::path link = canonical(absolute(file).parent_path()) / file.filename();
  for (const char* ending : {".aux.xml", ".tfw", ".wld"}) {
    const auto side = file_beside(link, ending);
    if (side && side->parent_path() == link.parent_path() &&
        side->filename().string().starts_with(link.stem().string()))
      return link;
  }
  return canonical(file);
}

std::vector<double> read_window(void* band, Block window, const std::string& source) {
  const int columns = window.i1 - window.i0, rows = window.j1 - window.j0;
  std::vector<double> values(static_cast<std::size_t>(columns) * static_cast<std::size_t>(rows));
  if (SHOAL_GDAL(GDALRasterIO)(band, GF_Read, window.i0, window.j0, columns, rows, values.data(),
                               columns, rows, GDT_Float64, 0, 0) != CE_None) {
    refuse_for_gdal(source);
  }
  return values;
}

void describe_band(void* band, Pixels& pixels) {
  const auto item = [&](const char* key) {
    return text_or_empty(SHOAL_GDAL(GDALGetMetadataItem)(band, key, nullptr));
  };
  pixels.variable = SHOAL_GDAL(GDALGetDescription)(band);
  pixels.unit = SHOAL_GDAL(GDALGetRasterUnitType)(band);
  // GDAL answers with the unit of the vertical system, even for a band of velocities.
  if (pixels.system && pixels.system->vertical && pixels.unit == pixels.system->vertical->name)
    pixels.unit.clear();
  // A file that came from NetCDF keeps its attributes.
  if (const std::string positive = lower_case(item("positive")); !positive.empty())
    pixels.down = positive.starts_with("down");
  if (is_called_depth(pixels.variable) || is_called_depth(item("standard_name")))
    pixels.hint = Pixels::Hint::called_depth;
  pixels.scale = SHOAL_GDAL(GDALGetRasterScale)(band, nullptr);
  pixels.offset = SHOAL_GDAL(GDALGetRasterOffset)(band, nullptr);
  int declared = 0;
  const double stated = SHOAL_GDAL(GDALGetRasterNoDataValue)(band, &declared);
  if (declared != 0) pixels.no_data = stated;
  if (SHOAL_GDAL(GDALGetRasterDataType)(band) == GDT_Float32 && std::abs(pixels.no_data) < 1e30) {
    pixels.no_data = static_cast<float>(pixels.no_data);
  }
}

}  // namespace

Pixels open_geotiff(const std::filesystem::path& file) {
  const std::string source = file.string(), name = name_for_gdal(file);
  if (name.starts_with("/vsi")) reject("has a path that GDAL would not take as a plain file's");
  SHOAL_GDAL(CPLErrorReset)();
  const std::array<const char*, 2> drivers{"GTiff", nullptr};
  void* const opened =
      SHOAL_GDAL(GDALOpenEx)(name.c_str(), GDAL_OF_RASTER, drivers.data(), nullptr, nullptr);
  if (opened == nullptr) refuse_for_gdal(source);
  const std::shared_ptr<void> dataset(opened, SHOAL_GDAL(GDALClose));

  Pixels pixels;
  pixels.size =
      raster_size(SHOAL_GDAL(GDALGetRasterXSize)(opened), SHOAL_GDAL(GDALGetRasterYSize)(opened));
  if (const int bands = SHOAL_GDAL(GDALGetRasterCount)(opened); bands != 1)
    refuse(source, "has {} bands; a raster must have one", bands);
  std::array<double, 6> transform{};
  if (SHOAL_GDAL(GDALGetGeoTransform)(opened, transform.data()) != CE_None)
    refuse(source, "does not say where its pixels lie");
  if (transform[2] != 0 || transform[4] != 0) refuse(source, "is rotated; warp it to north-up");
  pixels.origin = {transform[0], transform[3]};
  pixels.step = {transform[1], transform[5]};
  if (void* const system = SHOAL_GDAL(GDALGetSpatialRef)(opened)) pixels.system.emplace(system);

  void* const band = SHOAL_GDAL(GDALGetRasterBand)(opened, 1);
  describe_band(band, pixels);
  // Before 3.7, GDAL has no signed bytes: it gives them as unsigned ones, with this remark.
  const char* const type = SHOAL_GDAL(GDALGetMetadataItem)(band, "PIXELTYPE", "IMAGE_STRUCTURE");
  const bool signed_bytes = text_or_empty(type) == "SIGNEDBYTE";
  if (signed_bytes && pixels.no_data > 127) pixels.no_data -= 256;
  const bool masked = (SHOAL_GDAL(GDALGetMaskFlags)(band) & GMF_PER_DATASET) != 0;
  pixels.read = [dataset, band, source, signed_bytes, masked](Block window) {
    std::vector<double> values = read_window(band, window, source), mask;
    if (masked) mask = read_window(SHOAL_GDAL(GDALGetMaskBand)(band), window, source);
    for (std::size_t k = 0; k < values.size(); ++k) {
      if (signed_bytes && values[k] > 127) values[k] -= 256;
      if (masked && mask[k] == 0) values[k] = NAN;
    }
    return values;
  };
  return pixels;
}

}  // namespace shoal::verification
