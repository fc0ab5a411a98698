// One band of a local ESRI ASCII, GeoTIFF or NetCDF file, read through GDAL.
#pragma once

#include <array>
#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "shoal/grid.hpp"

namespace shoal::verification {

class GdalBand {
 public:
  // `variable` picks one of a NetCDF file's variables. Refuses whatever GDAL would misread, and
  // coordinates that are rotated, or stated in another unit than the metre.
  GdalBand(const std::filesystem::path& file, const std::string& variable);

  // Pixel (i, j) starts at origin + step * (i, j). A step may be negative.
  std::array<int, 2> size = {};
  std::array<double, 2> origin = {}, step = {};
  bool states_metres = false;
  std::string unit;  // of the values; often empty
  double scale = 1, offset = 0, no_data = -9999;

  // Row by row, with scale and offset applied. NODATA is NaN.
  std::vector<double> read(Block window) const;

 private:
  std::string source_;
  std::shared_ptr<void> dataset_;
  void* band_ = nullptr;
};

}  // namespace shoal::verification
