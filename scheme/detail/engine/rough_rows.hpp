// Where the water is rough at the start of a step, so that `robust` needs its guarded passes.
#pragma once

#include <array>

#include "scheme/detail/engine/chunks.hpp"

namespace shoal::detail {

// For each of the latest rows, the chunks whose low sides are not all gentle.
class RoughRows {
 public:
  Chunks& operator[](int j) { return rows_[static_cast<std::size_t>(j) % rows_.size()]; }

  Chunks within(int first, int last) {
    Chunks chunks = 0;
    for (int j = first; j <= last; ++j) chunks |= (*this)[j];
    return chunks;
  }
  Chunks cells(int j) { return within(j, j + 1) | (*this)[j] >> 1U; }
  Chunks dual_edges(int j) {
    const Chunks corners = within(j - 1, j + 1);
    return corners | corners << 1U;
  }

 private:
  std::array<Chunks, 32> rows_{};
};

}  // namespace shoal::detail
