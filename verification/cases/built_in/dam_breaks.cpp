// Dam breaks with friction, and over a step.
#include "reference/dam_breaks.hpp"
#include "verification/cases/built_in.hpp"

namespace shoal::verification::cases {

Case dressler() {
  const reference::Dressler<double> solution;
  Case c = robust_channel("dressler", "A dam break on a dry bed with Chezy friction (approximate)",
                          2000, 40);
  c.problem.chezy = solution.chezy;
  c.dry_land = true;
  c.group = Group::shocks;
  c.promise = {
      0, "Dressler's solution is of first order in the friction, and fails near the front.", 0.02};
  follow(c, solution);
  return c;
}

Case step_dam_break() {
  using Step = reference::StepDamBreak<double>;
  Case c = robust_channel("step-dam-break", "A dam break over a step in the bed", 2 * Step::dam, 1);
  c.problem.bed = [](double x, double) { return x > Step::dam ? Step::height : 0; };
  c.group = Group::shocks;
  c.promise = {0,
               "The equations do not say what force a step exerts. The solution keeps the head "
               "across it, and the scheme loses a little.",
               0.005};
  follow(c, Step());
  return c;
}

}  // namespace shoal::verification::cases
