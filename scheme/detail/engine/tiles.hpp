// Shares a step's work among threads.
#pragma once

#include <cstddef>
#include <vector>

#include "scheme/detail/engine/activity.hpp"

namespace shoal::detail {

// Some rows of a strip.
struct Tile {
  int strip;
  Range rows;
  long work;
  double seconds = 0;  // that it took
};

class Tiling {
 public:
  Tiling(const Strips& strips, int rows, int threads);

  // Numbers the rows of all strips.
  std::size_t slot(int strip, int j) const {
    return static_cast<std::size_t>(std::ptrdiff_t{strip} * rows_ + j);
  }
  std::size_t slots() const { return slot(strips_.count, 0); }

  // Covers the block with tiles of about equal work. If there are more than threads, the greatest
  // come first. The times of the last ones correct the estimate; no result depends on the cuts.
  std::vector<Tile>& plan(const Activity& activity);
  const std::vector<Tile>& tiles() const { return tiles_; }

 private:
  void learn();

  Strips strips_;
  int rows_, threads_;
  std::vector<Tile> tiles_;
  std::vector<double> weights_;  // of each slot's estimate
};

}  // namespace shoal::detail
