#include "scheme/detail/engine/tiles.hpp"

#include <algorithm>
#include <functional>

namespace shoal::detail {
namespace {

// Each cut costs about eight rows of work, but more tiles balance the threads better.
constexpr int least_rows = 96, most_tiles_each = 8;
// What a row and its chunks cost: one that is only wet, an active one, and more if its water moves.
constexpr int row_cost = 64, wet_cost = 1, active_cost = 16, moving_cost = 48;
// One slow step, in which a thread was interrupted, must not move the cuts far.
constexpr double learning_rate = 0.3, most_surprise = 0.2, greatest_weight = 4;

}  // namespace

Tiling::Tiling(const Strips& strips, int rows, int threads)
    : strips_(strips), rows_(rows), threads_(threads), weights_(threads > 1 ? slots() : 0, 1.0) {
  tiles_.reserve(static_cast<std::size_t>(strips_.count) +
                 static_cast<std::size_t>(threads * most_tiles_each));
}

void Tiling::learn() {
  double seconds = 0, work = 0;
  for (const Tile& tile : tiles_) {
    seconds += tile.seconds;
    work += static_cast<double>(tile.work);
  }
  if (!(seconds > 0)) return;
  for (const Tile& tile : tiles_) {
    if (tile.work == 0) continue;
    const double surprise = (tile.seconds / seconds) / (static_cast<double>(tile.work) / work) - 1;
    const double factor = 1 + learning_rate * std::clamp(surprise, -most_surprise, most_surprise);
    for (int j = tile.rows.begin; j < tile.rows.end; ++j) {
      double& weight = weights_[slot(tile.strip, j)];
      weight = std::clamp(weight * factor, 1 / greatest_weight, greatest_weight);
    }
  }
}

std::vector<Tile>& Tiling::plan(const Activity& activity) {
  if (threads_ > 1) learn();
  const auto count = [&](const ChunkMap& map, int strip, int j) {
    return std::popcount(map(strip, j) & strips_.own(strip));
  };
  const auto work_of = [&](int strip, int j) {
    const int active = count(activity.active, strip, j);
    const int moving = count(activity.restless[0], strip, j);
    const int estimate = wet_cost * count(activity.wet, strip, j) +
                         (active > 0 ? row_cost + active_cost * active + moving_cost * moving : 0);
    return static_cast<long>(estimate * weights_[slot(strip, j)]);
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
  if (std::ssize(tiles_) > threads_) std::ranges::sort(tiles_, std::greater(), &Tile::work);
  return tiles_;
}

}  // namespace shoal::detail
