// Section 6.4 of the paper: a reservoir empties through a breach onto a rising bed.
#include <algorithm>

#include "verification/cases/built_in.hpp"

namespace shoal::verification::cases {

Case partial_dam_break() {
  Case c;
  c.name = "partial-dam-break";
  c.group = Group::shocks;
  c.description = "A breach in a dam, with reflections and a sloping bed";
  c.problem.grid = square(0, 200, 1000);
  c.problem.solid = [](double x, double y) {
    return 95 < x && x < 105 && (y < 95 || y > 170) ? 1.0 : 0.0;
  };
  c.problem.bed = [](double x, double) { return std::max(0.0, 0.04 * (x - 100)); };
  c.problem.level = [](double x, double) { return x <= 100 ? 10.0 : 5.0; };
  c.end_time = 20;
  c.step_divisor = 40;
  c.zeta = 0.25;
  return c;
}

}  // namespace shoal::verification::cases
