#include "scheme/detail/engine/tiles.hpp"

#include <algorithm>
#include <functional>

namespace shoal::detail {
namespace {

// Each cut costs about eight rows of work, but more tiles balance the threads better.
constexpr int least_rows = 96, most_tiles_each = 8;
// What a row and its chunks cost: one that is only wet, an active one, and more if its water moves.
constexpr int row_cost = 64, wet_cost = 1, active_cost = 16, moving_cost = 48;

}  // namespace

Tiling::Tiling(const Layout& layout, int threads)
    : strips_(layout[X].count), rows_(layout[Y].count), threads_(threads) {
  tiles_.reserve(static_cast<std::size_t>(strips_.count) +
                 static_cast<std::size_t>(threads * most_tiles_each));
}

const std::vector<Tile>& Tiling::plan(const Activity& activity) {
  const auto count = [&](const ChunkMap& map, int strip, int j) {
    return std::popcount(map(strip, j) & strips_.own(strip));
  };
  const auto work_of = [&](int strip, int j) {
    const int active = count(activity.active, strip, j);
    return wet_cost * count(activity.wet, strip, j) +
           (active > 0 ? row_cost + active_cost * active +
                             moving_cost * count(activity.restless[0], strip, j)
                       : 0);
  };
  long total = 1, busy_rows = 0;
  for (int strip = 0; strip < strips_.count && threads_ > 1; ++strip) {
    for (int j = 0; j < rows_; ++j) {
      total += work_of(strip, j);
      busy_rows += count(activity.active, strip, j) > 0 ? 1 : 0;
    }
  }
  const long pieces =
      threads_ * std::clamp<long>(busy_rows / threads_ / least_rows, 1, most_tiles_each);

  tiles_.clear();
  long done = 0;
  for (int strip = 0; strip < strips_.count; ++strip) {
    tiles_.push_back({strip, {0, rows_}, 0});
    for (int j = 0; j < rows_ && threads_ > 1; ++j) {
      const long work = work_of(strip, j), piece = done * pieces / total;
      tiles_.back().work += work;
      done += work;
      if (done * pieces / total == piece || j + 1 == rows_) continue;
      tiles_.back().rows.end = j + 1;
      tiles_.push_back({strip, {j + 1, rows_}, 0});
    }
  }
  std::ranges::sort(tiles_, std::greater(), &Tile::work);
  return tiles_;
}

}  // namespace shoal::detail
