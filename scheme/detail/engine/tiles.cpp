#include "scheme/detail/engine/tiles.hpp"

#include <algorithm>

#include "scheme/detail/engine/pass.hpp"

namespace shoal::detail {
namespace {

constexpr int band = 8;           // rows that are active or skipped together
constexpr int warm_up = 12;       // starting a tile costs about as much as this many rows
constexpr int tall_enough = 256;  // to make that cost small; lower tiles balance threads better

int divide_up(int a, int b) { return (a + b - 1) / b; }
int round_up(int a, int b) { return divide_up(a, b) * b; }
long area(const Box& box) { return long{box[X].size()} * box[Y].size(); }

}  // namespace

Tiling::Tiling(int columns, int rows, int threads)
    : columns_(columns),
      rows_(rows),
      strips_(divide_up(columns, widest_tile)),
      width_(round_up(divide_up(columns, strips_), max_lanes)) {
  strips_ = divide_up(columns, width_);
  int layers = threads == 1 ? 1 : divide_up(rows, tall_enough);
  while (layers * strips_ % threads != 0 && layers * strips_ < 4 * threads) ++layers;
  max_height_ = round_up(divide_up(rows, layers), band);
  for (auto& copy : wet_) copy.resize(slot(columns - 1, rows - 1) + 1);
  tiles_.reserve(static_cast<std::size_t>(strips_) *
                 static_cast<std::size_t>(divide_up(rows, band)));
}

Range Tiling::active_columns(int strip, Range rows) const {
  const Range own = Range{strip * width_, (strip + 1) * width_}.within({0, columns_});
  rows = rows.grown(spread, spread).within({0, rows_});
  Range active;
  for (const int other : {strip, strip - 1, strip + 1}) {
    if (other < 0 || other >= strips_) continue;
    for (int j = rows.begin; j < rows.end && active.size() < own.size(); ++j) {
      const std::size_t k = slot(other * width_, j);
      const Range wet = wet_[0][k].hull(wet_[1][k]);
      if (!wet.empty()) active = active.hull(wet.grown(spread, spread).within(own));
    }
  }
  return active.empty()
             ? Range{}
             : Range{active.begin & -max_lanes, round_up(active.end, max_lanes)}.within(own);
}

const std::vector<Box>& Tiling::plan() {
  tiles_.clear();
  for (int strip = 0; strip < strips_; ++strip) {
    bool adjoins = false;  // the last tile ends where this band begins
    for (int j = 0; j < rows_; j += band) {
      const Range rows = Range{j, j + band}.within({0, rows_});
      const Box next{active_columns(strip, rows), rows};
      if (adjoins && !next[X].empty()) {
        Box& last = tiles_.back();
        const Box joined{last[X].hull(next[X]), last[Y].hull(rows)};
        const bool cheaper =
            area(joined) <= area(last) + area(next) + long{warm_up} * next[X].size();
        if (cheaper && joined[Y].size() <= max_height_) {
          last = joined;
          continue;
        }
      }
      adjoins = !next[X].empty();
      if (adjoins) tiles_.push_back(next);
    }
  }
  return tiles_;
}

}  // namespace shoal::detail
