// Refuses the rasters that GDAL would read wrongly without a word.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace shoal::verification {

inline constexpr std::string_view in_degrees =
    "is in degrees of longitude and latitude, but the equations need metres; project it first "
    "(gdalwarp -t_srs)";

bool is_tiff(const std::filesystem::path& file);
void check_raster_size(const std::string& source, double columns, double rows);

// GDAL takes a word for zero, ignores surplus values, and shifts rows after a missing one.
void check_ascii_grid(const std::filesystem::path& file);

// GDAL takes the last dimension for x, and any coordinates for metres.
struct NetcdfRaster {
  std::string variable;
  bool states_metres = false;
};
NetcdfRaster check_netcdf_raster(const std::filesystem::path& file, const std::string& variable);

}  // namespace shoal::verification
