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
};

class Tiling {
 public:
  Tiling(const Layout& layout, int threads);

  // Numbers the rows of all strips.
  std::size_t slot(int strip, int j) const {
    return static_cast<std::size_t>(std::ptrdiff_t{strip} * rows_ + j);
  }
  std::size_t slots() const { return slot(strips_.count, 0); }

  // Covers the block with tiles of about equal work, the greatest first.
  const std::vector<Tile>& plan(const Activity& activity);

 private:
  Strips strips_;
  int rows_, threads_;
  std::vector<Tile> tiles_;
};

}  // namespace shoal::detail
