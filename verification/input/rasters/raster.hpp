// A raster as a function of position. It is read by tiles as they are asked for, and only a few
// rows of tiles are kept, so no process holds the whole of a large one.
#pragma once

#include <string>
#include <unordered_map>
#include <vector>

#include "shoal/grid.hpp"
#include "verification/input/rasters/pixels.hpp"

namespace shoal::verification {

// Use it from one thread.
class Raster {
 public:
  // Refuses coordinates that are not in metres, and values that it cannot convert.
  explicit Raster(RasterRequest request);
  Raster(const Raster&) = delete;
  Raster& operator=(const Raster&) = delete;

  const Grid& grid() const { return grid_; }  // one cell for each pixel
  std::string metadata() const;               // all that files beside the raster can change

  // These refuse with the command that mends the file.
  void require_true_scale(Rectangle area) const;
  void require_system_of(const Raster& other, Rectangle area) const;

  // In SI units, and NaN in a NODATA pixel. Pixels count from the south-west.
  double pixel(int i, int j) const { return in_si(stored(i, j)); }
  double nearest(double x, double y) const;  // outside the raster, the values of its edge
  // Bilinear between the centres of the pixels that have data. At a centre, the pixel's own value.
  double bilinear(double x, double y) const;

  double stored(int i, int j) const;  // the file's own number, or NaN
  // Adding 0 turns the -0 of a changed sign into 0.
  double in_si(double number) const {
    return factor_ * (number * pixels_.scale + pixels_.offset) + 0.0;
  }

  // What was understood.
  std::string source() const { return request_.file.string(); }
  const std::string& variable() const { return pixels_.variable; }
  std::string unit() const { return factor_ < 0 ? unit_ + ", positive down" : unit_; }
  const std::optional<CoordinateSystem>& system() const { return pixels_.system; }
  bool may_be_depth() const { return may_be_depth_; }  // though nothing states its direction
  bool may_be_degrees() const;  // it states no system, and lies where degrees would

 private:
  void settle_unit();
  void require_metres() const;
  std::string mending_command(const std::string& target = {}) const;
  std::vector<double> read_tile(Block tile) const;

  RasterRequest request_;
  Pixels pixels_;
  Grid grid_;
  std::string unit_;
  double factor_ = 1;
  bool may_be_depth_ = false;
  mutable std::unordered_map<int, std::vector<double>> tiles_;
  mutable const std::pair<const int, std::vector<double>>* last_tile_ = nullptr;
};

inline Rectangle extent_of(const Grid& grid) {
  return {grid.x.edge(0), grid.x.edges().back(), grid.y.edge(0), grid.y.edges().back()};
}

}  // namespace shoal::verification
