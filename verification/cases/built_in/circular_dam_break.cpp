// Section 6.3 of the paper: a shock runs out, the centre drains, and a second shock forms there.
#include <memory>

#include "reference/radial.hpp"
#include "verification/cases/built_in.hpp"

namespace shoal::verification::cases {

Case circular_dam_break() {
  const reference::CircularDam dam;
  Case c;
  c.name = "circular-dam-break";
  c.group = Group::shocks;
  c.promise = moving_jump;
  c.description = "A column of water collapses into a shallow pool";
  c.problem.grid = square(-20, 20, 800);
  c.problem.depth = [dam](double x, double y) {
    return x * x + y * y < dam.radius * dam.radius ? dam.inside : dam.outside;
  };
  c.end_time = 4.7;
  c.step_divisor = 10;
  c.zeta = 0.1;
  c.notes = {
      "The reference is a fine radial solution, taken at the centres of cells and faces. It holds "
      "until t = 5 s, when the shock nears the walls."};
  c.exact = [dam, start = c.problem.depth](double time) -> Exact {
    if (time == 0) return {.depth = start};
    const auto profile = std::make_shared<reference::RadialProfile>(solve_radial(dam, time));
    return fields_of([profile](double x, double y) { return (*profile)(x, y); }, Sampling::point);
  };
  return c;
}

}  // namespace shoal::verification::cases
