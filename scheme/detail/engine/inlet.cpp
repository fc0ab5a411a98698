#include "scheme/detail/engine/inlet.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace shoal::detail {

Inlet::Inlet(const Boundary& boundary, const char* side, const Face& middle,
             std::vector<Cell> cells, Friction law, double gravity,
             const std::function<double(const Cell&)>& depth)
    : boundary_(&boundary),
      side_(side),
      middle_(middle),
      cells_(std::move(cells)),
      law_(law),
      gravity_(gravity) {
  const double lowest = std::ranges::min(cells_, {}, &Cell::bed).bed;
  const bool rough = std::ranges::min(cells_, {}, &Cell::drag).drag > 0;
  for (Cell& cell : cells_) {
    cell.bed -= lowest;
    if (!rough) cell.drag = 1;
    if (cell.bed == 0) lowest_width_ += cell.width;
    quantum_ += 0x1p-36 * cell.width;  // 2^53 of them are 131 km deep
  }
  for (Shares& shares : shares_) shares.discharge.resize(cells_.size());
  survey(step_start, nullptr, depth);
}

void Inlet::set_time(Moment moment, double time) {
  Shares& shares = shares_[moment];
  shares.flow = value_at(*boundary_, &Boundary::flow, side_, middle_, time);
  shares.level = shares_[step_start].level;
  share_out(shares);
}

void Inlet::deliver_mean() {
  Shares& middle = shares_[step_middle];
  middle.flow = simpson(shares_[step_start].flow, middle.flow, shares_[step_end].flow);
  share_out(middle);
}

// The section's area under a level, or its critical flow over sqrt(g); and the slope of that.
double Inlet::sum_under(double level, bool critical, double& slope) const {
  double sum = slope = 0;
  for (const Cell& cell : cells_) {
    const double h = level - cell.bed;
    if (!(h > 0)) continue;
    const double weight = critical ? cell.width * std::sqrt(h) : cell.width;
    sum += weight * h;
    slope += critical ? 1.5 * weight : weight;
  }
  return sum;
}

// Both sums are convex, so Newton's method falls to the root from the level of the lowest cells.
double Inlet::level_holding(double amount, bool critical) const {
  const double each = amount / lowest_width_;
  double level = critical ? std::cbrt(each * each) : each;
  for (double slope = 0; level > 0;) {
    const double excess = sum_under(level, critical, slope) - amount;
    if (!(excess > 1e-10 * level * slope)) break;
    level -= excess / slope;
  }
  return level;
}

void Inlet::share_out(Shares& shares) const {
  double level = shares.level, slope = 0, total = 0;
  if (const double needed = shares.flow / std::sqrt(gravity_);
      needed > sum_under(level, true, slope))
    level = level_holding(needed, true);
  for (std::size_t k = 0; k < cells_.size(); ++k) {
    const Cell& cell = cells_[k];
    const double h = level - cell.bed;
    const double speed = !(h > 0)                    ? 0
                         : law_ == Friction::manning ? std::cbrt(h * h) / std::sqrt(cell.drag)
                         : law_ == Friction::linear  ? 1 / cell.drag
                                                     : std::sqrt(h / cell.drag);
    total += shares.discharge[k] = cell.width * h * speed;
  }
  for (std::size_t k = 0; k < cells_.size(); ++k) {
    double& share = shares.discharge[k];
    share = total > 0 && share > 0 ? shares.flow * (share / total) / cells_[k].face : 0;
  }
}

}  // namespace shoal::detail
