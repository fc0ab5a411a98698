// Where the passes of `robust` in row j read rough water, and so need their guarded form.
#pragma once

#include <algorithm>
#include <array>

#include "scheme/detail/engine/chunks.hpp"

namespace shoal::detail {

class RoughRows {
 public:
  static constexpr int lead = 3;

  // Moves on a row. `chunks` are those of row j + lead whose low sides are not all gentle.
  void push(Chunks chunks) {
    std::shift_left(rows_.begin(), rows_.end(), 1);
    rows_.back() = chunks;
  }

  Chunks faces() const { return row(0); }
  Chunks cells() const { return row(0) | row(0) >> 1U | row(1); }
  Chunks dual_edges() const {
    const Chunks corners = row(-1) | row(0) | row(1);
    return corners | corners << 1U;
  }
  // Those whose mass fluxes are found a row ahead.
  Chunks next_faces() const { return row(1) | row(2); }
  Chunks near_next_faces() const { return widened(next_faces() | row(3)); }
  Chunks any_row() const { return row(-1) | row(0) | row(1) | row(2) | row(3); }

 private:
  Chunks row(std::ptrdiff_t n) const { return rows_[static_cast<std::size_t>(n + 1)]; }

  std::array<Chunks, lead + 2> rows_{0, 0, 0, 0, all_chunks};  // the rows not looked at
};

}  // namespace shoal::detail
