// The worst that each cell has seen: how deep and how fast, when, and for how long.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "shoal/solver.hpp"

namespace shoal::detail {
struct Peaks;
}

namespace shoal::verification {

class FloodMaps {
 public:
  static constexpr int values_per_cell = 6, bytes_per_cell = values_per_cell * sizeof(double) + 1;

  // Water has arrived at the end of the first step that leaves a cell `rise` deeper than it is now.
  // A step counts as flooded if it ends that deep.
  FloodMaps(Solver& solver, double rise);
  FloodMaps(const FloodMaps&) = delete;
  FloodMaps& operator=(const FloodMaps&) = delete;
  ~FloodMaps();
  void observe();

  // The block's part of row j: NaN in a solid cell, and for a time or a level that never was.
  enum Map { max_depth, arrival_time, max_speed, peak_time, duration, max_hazard, max_level };
  void fill(Map map, int j, double* values) const;
  double greatest_depth(int i, int j) const;
  bool was_inundated(int i, int j) const;  // it began dry, and the water arrived

  // What a checkpoint keeps. An old one has `stored` only the first few maps.
  std::span<double> state() { return cells_; }
  double last_step_start() const;
  void resume(int stored, double step_start);

 private:
  using Cell = std::array<double, values_per_cell>;

  std::ptrdiff_t index(int i, int j) const;
  Cell present(int i, int j, State water) const;  // with the state that no step has added yet

  Solver& solver_;
  detail::Peaks& peaks_;
  Block block_;
  std::vector<double> cells_;  // the values of `peaks_`
  std::vector<bool> began_dry_;
};

}  // namespace shoal::verification
