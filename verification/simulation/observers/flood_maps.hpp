// The worst that each cell has seen: how deep and how fast, when, and for how long.
#pragma once

#include <span>
#include <vector>

#include "shoal/solver.hpp"

namespace shoal::detail {
class ChunkMap;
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
  double greatest_depth(int i, int j) const { return cells_[place(max_depth, i, j)]; }
  bool was_inundated(int i, int j) const;  // it began dry, and the water arrived

  std::span<double> state() { return cells_; }  // for checkpoints
  void forget_from(Map first);                  // those that an old checkpoint does not hold

 private:
  std::size_t place(Map map, int i, int j) const;  // in `cells_`
  std::size_t index(int i, int j) const;           // in `began_dry_`
  void observe(int j, std::size_t first, std::size_t last);

  Solver& solver_;
  const detail::ChunkMap& wet_;  // where water has ever been
  Block block_;
  double rise_;
  std::int64_t seen_steps_ = -1;
  // For each cell, its first six maps. Speed and hazard are doubled and squared, and until the
  // water arrives, that time is minus the depth that it waits for.
  std::vector<double> cells_;
  std::vector<bool> began_dry_;
};

}  // namespace shoal::verification
