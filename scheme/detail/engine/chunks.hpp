// Sets of cells, as one bit for each chunk of max_lanes columns.
#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "scheme/detail/engine/layout.hpp"

namespace shoal::detail {

// Of one row of a strip. Columns count from the strip's first, and bit 0 starts `margin` before it.
using Chunks = std::uint64_t;
inline constexpr Chunks all_chunks = ~Chunks{0};
inline constexpr int widest_strip = 64 * max_lanes - 2 * margin;

// A stage passes a disturbance of water at rest on to the next cell, so a step takes it this far.
inline constexpr int spread = 3;

constexpr std::size_t chunk_number(std::ptrdiff_t column) {
  return static_cast<std::size_t>(column + margin) / max_lanes;
}
constexpr Chunks chunk_at(std::ptrdiff_t column) { return Chunks{1} << chunk_number(column); }
// The columns are not empty.
constexpr Chunks chunks_between(int begin, int end) {
  return (chunk_at(end - 1) << 1U) - chunk_at(begin);
}
constexpr Chunks widened(Chunks chunks) { return chunks | chunks << 1U | chunks >> 1U; }

// The runs of consecutive chunks within some columns of the block. It fits two registers.
class Runs {
 public:
  Runs() = default;
  Runs(Chunks chunks, int origin, Range columns)
      : rest_(columns.empty()
                  ? 0
                  : chunks & chunks_between(columns.begin - origin, columns.end - origin)),
        start_(origin - margin),
        begin_(static_cast<std::int16_t>(columns.begin - start_)),
        end_(static_cast<std::int16_t>(columns.end - start_)) {}

  bool empty() const { return rest_ == 0; }
  Runs among(Chunks chunks) const {
    Runs some = *this;
    some.rest_ &= chunks;
    return some;
  }
  Range take() {
    const Chunks carried = rest_ + (rest_ & (0 - rest_));
    const Range run{start_ + std::max<int>(max_lanes * std::countr_zero(rest_), begin_),
                    start_ + std::min<int>(max_lanes * std::countr_zero(carried), end_)};
    rest_ &= carried;
    return run;
  }
  Range columns() const { return {start_ + begin_, start_ + end_}; }

 private:
  Chunks rest_ = 0;
  int start_ = 0;
  std::int16_t begin_ = 0, end_ = 0;
};

// A block is cut into upright strips, narrow enough that their rows stay in the cache.
struct Strips {
  explicit Strips(int block_columns = 1);
  Range columns(int strip) const {
    return Range{strip * width, (strip + 1) * width}.within({0, total});
  }
  Chunks own(int strip) const { return chunks_between(0, columns(strip).size()); }

  int total, count, width;
};

// A set of the cells of a block, its halo and some rows beyond. Each strip has its own copy of the
// chunks that it sees, so threads can write different strips.
class ChunkMap {
 public:
  ChunkMap() = default;
  ChunkMap(const Strips& strips, Range rows);  // the rows of the block and its halo

  const Strips& strips() const { return strips_; }

  Chunks operator()(int strip, int j) const { return bits_[index(strip, j)]; }
  Chunks& operator()(int strip, int j) { return bits_[index(strip, j)]; }

  void fill(Chunks chunks) { std::ranges::fill(bits_, chunks); }
  void clear_row(int j) {
    for (int strip = 0; strip < strips_.count; ++strip) (*this)(strip, j) = 0;
  }
  void mark(const Box& box);
  void disturb(const Box& box) { mark({box[X].grown(spread, spread + 1), box[Y]}); }
  void add(const ChunkMap& other);  // but for the extra rows
  // Shows each strip what its neighbours have marked in its margins.
  void share_margins();
  void surround(const ChunkMap& other, int rows);  // becomes `other`, grown by some rows
  void widen() { std::ranges::transform(bits_, bits_.begin(), widened); }

 private:
  static constexpr int extra_rows = 8;

  std::size_t index(int strip, int j) const {
    return static_cast<std::size_t>(std::ptrdiff_t{strip} * rows_.size() + j - rows_.begin);
  }

  Strips strips_;
  Range rows_;
  std::vector<Chunks> bits_;
};

}  // namespace shoal::detail
