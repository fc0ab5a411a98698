// One snapshot of a fields.nc that shoal wrote, as functions of position. It holds a few pieces of
// rows at a time. Use it from one thread.
#pragma once

#include <array>
#include <cmath>
#include <optional>
#include <vector>

#include "shoal/grid.hpp"
#include "verification/input/netcdf/netcdf_file.hpp"

namespace shoal::verification {

class StoredFields {
 public:
  // Refuses a time that the file lacks. Without one, it takes the last.
  StoredFields(const std::filesystem::path& file, std::optional<double> time);

  const Grid& grid() const { return grid_; }
  double time() const { return time_; }
  std::string mapping() const;  // as grid_mapping_of()

  double own_depth(int i, int j) const { return std::fmax(at(h, i, j), 0.0); }
  // Over a bed that may be another: a pool keeps its level, and a sheet on a slope its depth.
  double depth(double x, double y, double bed) const;
  double velocity(std::size_t axis, double x, double y) const;

 private:
  enum Quantity : std::size_t { z, h, u, v, quantities };
  struct Stretch {
    int first = -1, row = -1;
    std::vector<double> values;
  };

  const NetcdfVariable& variable(const std::string& name) const;
  Axis read_axis(const std::string& name) const;
  double at(Quantity quantity, int i, int j) const;  // NaN in a solid cell

  NetcdfFile file_;
  Grid grid_;
  double time_ = 0;
  std::size_t snapshot_ = 0;
  bool staggered_;
  std::array<const NetcdfVariable*, quantities> variables_ = {};
  mutable std::array<std::array<Stretch, 8>, quantities> held_;
};

}  // namespace shoal::verification
