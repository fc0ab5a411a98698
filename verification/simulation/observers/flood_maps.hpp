// The greatest depth that each cell has had, and when the water arrived there.
#pragma once

#include <span>
#include <vector>

#include "shoal/solver.hpp"

namespace shoal::verification {

class FloodMaps {
 public:
  static constexpr int bytes_per_cell = 2 * sizeof(double);

  // Water has arrived at the end of the first step that leaves a cell `rise` deeper than it is now.
  FloodMaps(const Solver& solver, double rise);
  void observe();

  // The block's part of row j: NaN in a solid cell, and where the water has not arrived.
  enum Map { max_depth, arrival_time };
  void fill(Map map, int j, double* values) const;

  std::span<double> state() { return cells_; }  // for checkpoints

 private:
  std::size_t index(int i, int j) const;

  const Solver& solver_;
  Block block_;
  // For each cell, the greatest depth; then the arrival time, or minus the depth that it waits for.
  std::vector<double> cells_;
};

}  // namespace shoal::verification
