#include "scheme/detail/engine/chunks.hpp"

namespace shoal::detail {
namespace {

int divide_up(int a, int b) { return (a + b - 1) / b; }

}  // namespace

Strips::Strips(int block_columns)
    : total(block_columns),
      count(divide_up(total, widest_strip)),
      width(divide_up(divide_up(total, count), max_lanes) * max_lanes) {
  count = divide_up(total, width);
}

ChunkMap::ChunkMap(const Strips& strips, Range rows)
    : strips_(strips),
      rows_(rows.grown(extra_rows, extra_rows)),
      bits_(index(strips_.count, rows_.begin)) {}

void ChunkMap::mark(const Box& box) {
  const int first = std::max(box[X].begin / strips_.width - 1, 0),
            last = std::min(box[X].end / strips_.width + 1, strips_.count - 1);
  const Range rows = box[Y].within(rows_);
  for (int strip = first; strip <= last; ++strip) {
    const Range own = strips_.columns(strip), seen = box[X].within(own.grown(margin, margin));
    if (seen.empty()) continue;
    const Chunks chunks = chunks_between(seen.begin - own.begin, seen.end - own.begin);
    for (int j = rows.begin; j < rows.end; ++j) (*this)(strip, j) |= chunks;
  }
}

void ChunkMap::add(const ChunkMap& other) {
  for (int strip = 0; strip < strips_.count; ++strip) {
    for (int j = rows_.begin + extra_rows; j < rows_.end - extra_rows; ++j)
      (*this)(strip, j) |= other(strip, j);
  }
}

void ChunkMap::share_margins() {
  const auto shift = static_cast<unsigned>(strips_.width / max_lanes);
  for (int strip = 1; strip < strips_.count; ++strip) {
    for (int j = rows_.begin; j < rows_.end; ++j) {
      Chunks &west = (*this)(strip - 1, j), &east = (*this)(strip, j);
      west |= east << shift;
      east |= west >> shift;
    }
  }
}

void ChunkMap::surround(const ChunkMap& other, int rows) {
  for (int strip = 0; strip < strips_.count; ++strip) {
    for (int j = rows_.begin; j < rows_.end; ++j) {
      const Range near = Range{j - rows, j + rows + 1}.within(rows_);
      Chunks chunks = 0;
      for (int k = near.begin; k < near.end; ++k) chunks |= other(strip, k);
      (*this)(strip, j) = chunks;
    }
  }
}

}  // namespace shoal::detail
