// Cuts a block into the tiles that a step has to compute, leaving out dry and solid land.
#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "scheme/detail/engine/layout.hpp"

namespace shoal::detail {

// The block is cut into upright strips, narrow enough that a tile's rows stay in the cache. Each
// row of a strip remembers the span of its wet cells, for both copies of the state.
class Tiling {
 public:
  // Water moves at most one cell in a step, and the face beyond it starts to move too.
  static constexpr int spread = 2;

  Tiling(int columns, int rows, int threads);

  int strip_width() const { return width_; }
  int strips() const { return strips_; }
  // The index of the strip's row that holds cell (i, j).
  std::size_t slot(int i, int j) const {
    return static_cast<std::size_t>(i / width_) * static_cast<std::size_t>(rows_) +
           static_cast<std::size_t>(j);
  }
  std::size_t slots() const { return wet_[0].size(); }
  Range& wet(std::size_t copy, int i, int j) { return wet_[copy][slot(i, j)]; }

  // Covers every cell that is near water in either copy: one is read, the other overwritten.
  const std::vector<Box>& plan();

 private:
  Range active_columns(int strip, Range rows) const;

  int columns_, rows_, strips_, width_, max_height_;
  std::array<std::vector<Range>, 2> wet_;
  std::vector<Box> tiles_;
};

}  // namespace shoal::detail
