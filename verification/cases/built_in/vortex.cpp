// Section 6.1 of the paper. The errors are those of its Tables 1 to 3.
#include "reference/vortex.hpp"

#include "verification/cases/built_in.hpp"

namespace shoal::verification::cases {

Case vortex() {
  const reference::Vortex<double> solution;
  const auto far = solution.far_field();
  Case c;
  c.name = "vortex";
  c.description = "A smooth vortex carried by a uniform stream";
  c.problem.grid = square(-1.2, 2, 128);
  c.problem.boundaries = Boundaries::all(Boundary::far_field({far.h, far.u, far.v}));
  c.end_time = 0.8;
  c.step_divisor = 8;
  c.notes = {"The exact solution holds until t = 1 s, when the vortex reaches the boundary."};
  follow(c, solution);
  return c;
}

}  // namespace shoal::verification::cases
