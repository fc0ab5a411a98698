// A raster as a function of position. It is read by tiles as they are asked for, and only a few
// rows of tiles are kept, so no process holds the whole of a large one.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "shoal/grid.hpp"
#include "verification/input/rasters/gdal_band.hpp"
#include "verification/input/units.hpp"

namespace shoal::verification {

struct RasterRequest {
  std::filesystem::path file;
  std::string variable = {};                // of a NetCDF file
  std::optional<Dimension> dimension = {};  // of the values, to convert the unit that a file states
  bool metres = false;                      // the coordinates are, though they look like degrees
};

// Use it from one thread.
class Raster {
 public:
  explicit Raster(const RasterRequest& request);

  const Grid& grid() const { return grid_; }  // one cell for each pixel
  std::string metadata() const;               // all that files beside the raster can change

  // NaN in a NODATA pixel. Outside the raster, the values of its edge.
  double nearest(double x, double y) const;
  // Bilinear between the centres of the pixels that have data. At a centre, the pixel's own value.
  double bilinear(double x, double y) const;

 private:
  double pixel(int i, int j) const;  // counted from the south-west

  GdalBand band_;
  Grid grid_;
  double factor_ = 1;
  mutable std::unordered_map<int, std::vector<double>> tiles_;
};

}  // namespace shoal::verification
