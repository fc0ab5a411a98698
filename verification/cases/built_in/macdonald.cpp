// Slope and friction in balance. The flow starts uniform, and settles to MacDonald's profile.
#include "reference/macdonald.hpp"

#include "verification/cases/built_in.hpp"

namespace shoal::verification::cases {

Case macdonald() {
  const reference::MacDonald<double> solution;
  const double outlet = solution.depth(solution.length);
  Case c;
  c.name = "macdonald";
  c.description = "Steady subcritical flow down a long channel with Manning friction";
  c.problem.grid = channel(solution.length, 200);
  c.problem.bed = [solution](double x, double) { return solution.bed(x); };
  c.problem.manning = solution.manning;
  c.problem.depth = outlet;
  c.problem.u = solution.discharge / outlet;
  c.problem.boundaries.west = Boundary::with_discharge(steady(solution.discharge));
  c.problem.boundaries.east = Boundary::with_level(steady(outlet));
  c.one_dimensional = c.steady = true;
  c.end_time = 3000;
  compare_with(c, solution);
  return c;
}

}  // namespace shoal::verification::cases
