// A raster file as it describes itself, whatever its format.
#pragma once

#include <array>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "shoal/grid.hpp"
#include "verification/input/rasters/coordinate_system.hpp"
#include "verification/input/units.hpp"

namespace shoal::verification {

struct RasterRequest {
  std::filesystem::path file;
  std::string variable = {};                // of a NetCDF file, or a column of a list of points
  std::optional<Dimension> dimension = {};  // of the values, to convert the unit that a file states
  bool metres = false;                      // the coordinates are true ones, whatever they seem
  bool elevation = false;                   // values that are positive down change their sign

  // What the user says, in place of the file or in addition to it.
  std::string unit = {};
  std::optional<bool> down = {};
  std::vector<double> missing = {};
};

inline constexpr double usual_no_data = -9999;  // of a raster that declares none

struct Pixels {
  // Pixel (i, j) starts at origin + step * (i, j). A step may be negative.
  std::array<int, 2> size = {};
  std::array<double, 2> origin = {}, step = {};
  std::optional<CoordinateSystem> system;
  bool states_metres = false;

  std::string variable, unit;  // often empty
  std::optional<bool> down;    // if the direction is stated
  enum class Hint { none, called_depth, defined_as_depth } hint = Hint::none;  // if it is not
  double scale = 1, offset = 0, no_data = usual_no_data;

  // The stored numbers, row by row. `no_data` is left as it is; whatever else is missing is NaN.
  std::function<std::vector<double>(Block window)> read;
};

// Tells the format by the content, and adds what the files beside it say.
Pixels open_pixels(const RasterRequest& request);

// For the formats' readers. Their callers name the file in a Rejection.
bool is_tiff(const std::filesystem::path& file);  // by its first bytes
Pixels open_geotiff(const std::filesystem::path& file);
Pixels open_netcdf_raster(const std::filesystem::path& path, const std::string& name);
bool is_ascii_grid(const std::filesystem::path& file);
Pixels open_ascii_grid(const std::filesystem::path& file);
Pixels open_point_grid(const RasterRequest& request);

std::array<int, 2> raster_size(double columns, double rows);  // or a Rejection
// The step between the centres. Rejects them if one is further from its place than `slack` steps.
double even_step(const std::vector<double>& centres, double slack, const std::string& name);
bool is_called_depth(const std::string& name);
inline CoordinateSystem longitude_and_latitude() { return {"EPSG:4326", "WGS 84"}; }
// A file with the raster's name and another ending, beside it or beside what it links to.
std::optional<std::filesystem::path> file_beside(const std::filesystem::path& file,
                                                 const std::string& ending);

}  // namespace shoal::verification
