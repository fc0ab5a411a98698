// The three regimes of steady flow over a bump. Each runs until the start has died away.
#include "reference/bump.hpp"

#include "verification/cases/built_in.hpp"

namespace shoal::verification::cases {

namespace {

// Still water at the tailwater's depth, set moving by a discharge from the west.
Case bump_channel(double discharge, double tailwater) {
  using Bump = reference::Bump<double>;
  Case c;
  c.problem.grid = channel(25, 200);
  c.problem.bed = [](double x, double) { return Bump::bed(x); };
  c.problem.level = tailwater;
  c.problem.boundaries.west = Boundary::with_discharge(steady(discharge));
  c.problem.boundaries.east = Boundary::with_level(steady(tailwater));
  c.one_dimensional = c.steady = true;
  compare_with(c, Bump(discharge, tailwater));
  return c;
}

}  // namespace

Case bump_subcritical() {
  Case c = bump_channel(4.42, 2);
  c.name = "bump-subcritical";
  c.description = "Steady subcritical flow over a bump";
  c.end_time = 300;
  return c;
}

Case bump_transcritical() {
  Case c = bump_channel(1.53, 0.66);
  c.name = "bump-transcritical";
  c.description = "Steady flow that turns supercritical on the crest of a bump";
  c.end_time = 200;
  return c;
}

Case bump_shock() {
  Case c = bump_channel(0.18, 0.33);
  c.name = "bump-shock";
  c.description = "Steady flow over a bump, with a hydraulic jump on its lee side";
  c.end_time = 800;
  return c;
}

}  // namespace shoal::verification::cases
