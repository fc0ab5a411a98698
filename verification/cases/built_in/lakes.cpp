// Still water over a Gaussian hill.
#include "verification/cases/built_in.hpp"

namespace shoal::verification::cases {

static Case lake_over_hill(double base, double level) {
  Case c;
  c.problem.grid = square(0, 4, 50);
  c.problem.bed = [base](double x, double y) {
    return base + 0.2 * std::exp(-2 * ((x - 2) * (x - 2) + (y - 2) * (y - 2)));
  };
  c.problem.level = level;
  c.step_divisor = 8;
  c.exact = [level](double) { return Exact{.level = level}; };
  return c;
}

// Nothing should move. The depths are inexact in binary, so round-off seeds any instability.
Case lake_at_rest() {
  Case c = lake_over_hill(0.013, 0.7);
  c.name = "lake-at-rest";
  c.group = Group::still_water;
  c.description = "Still water over a submerged hill";
  c.end_time = 20;
  return c;
}

// Nothing should move, although the surface is not level across the shore.
Case island() {
  Case c = lake_over_hill(0, 0.1);
  c.name = "island";
  c.group = Group::still_water;
  c.description = "Still water around a dry hill";
  c.end_time = 5;
  c.floor = paper_floor;
  c.dry_land = true;
  return c;
}

}  // namespace shoal::verification::cases
