// What limits the step where sources put water on dry land, which has no wave yet to do so.
#pragma once

#include <array>

#include "scheme/detail/engine/domain.hpp"

namespace shoal::detail {

// Each is the largest over the cells, so it is the same however the grid is split.
struct DryLand {
  enum Quantity : std::size_t { inverse_dx, inverse_dy, drop, pull_over_drag, quantities };
  std::array<double, quantities> most = {};

  DryLand() = default;
  DryLand(const Domain<double>& domain, double gravity) {
    for (int j = 0; j < domain.layout[Y].count; ++j) {
      for (int i = 0; i < domain.layout[X].count; ++i) {
        if (!domain.is(water_cell, i, j)) continue;
        for (const std::size_t axis : {X, Y}) {
          const double inverse = domain.length(inverse_least, axis, axis == X ? i : j);
          const int a = axis == X ? i - 1 : i, b = axis == X ? j : j - 1;
          const double fall =
              domain.is(water_cell, a, b) ? std::abs(domain.bed[j][i] - domain.bed[b][a]) : 0;
          const double drag = std::max(scalar::drag_in(domain.cover[j][i]), 1e-100);
          most[axis] = std::max(most[axis], inverse);
          most[drop] = std::max(most[drop], fall);
          most[pull_over_drag] = std::max(most[pull_over_drag], gravity * fall * inverse / drag);
        }
      }
    }
  }

  // The Extreme::step_rate of a new sheet of this depth, at its worst.
  double rate(double depth, const Stage<double>& constants) const {
    const Friction law = constants.friction;
    const double gravity = constants.gravity;
    if (!(depth > 0)) return 0;
    const double speed =
        std::min(std::sqrt(fall_cost * gravity * most[drop]),
                 kinematic_ratio * scalar::terminal_speed(law, 1.0, depth, most[pull_over_drag]));
    return scalar::rate_of<double>(
        constants.robust, {depth, {speed, speed}, {most[inverse_dx], most[inverse_dy]}, {}},
        gravity, uneven_cost * depth);
  }
};

}  // namespace shoal::detail
