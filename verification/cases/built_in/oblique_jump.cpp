// The stream starts uniform, and the wall sends out the jump.
#include "reference/oblique_jump.hpp"
#include "verification/cases/built_in.hpp"

namespace shoal::verification::cases {

Case oblique_jump() {
  const reference::ObliqueJump<double> jump;
  const State stream{jump.before.h, jump.before.u, jump.before.v};
  Case c;
  c.name = "oblique-jump";
  c.description = "A wall turns a supercritical stream through an oblique jump";
  c.problem = {.grid = square(0, 40, 100),
               .depth = stream.h,
               .u = stream.u,
               .v = stream.v,
               .boundaries = {Boundary::far_field(stream), Boundary::open(), Boundary::wall(),
                              Boundary::far_field(stream)}};
  c.end_time = 15;
  c.steady = c.robust_only = true;
  c.group = Group::shocks;
  c.promise = moving_jump;
  compare_with(c, jump);
  return c;
}

}  // namespace shoal::verification::cases
