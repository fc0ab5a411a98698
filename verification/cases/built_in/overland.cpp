// Flow over land that starts dry.
#include "reference/overland.hpp"
#include "verification/cases/built_in.hpp"

namespace shoal::verification::cases {

Case hunter() {
  const reference::FloodWave<double> wave;
  Case c = robust_channel("hunter", "A flood wave advances over a flat, rough plain", 5000, 3600);
  c.problem.manning = wave.manning;
  c.problem.boundaries.west = Boundary::with_discharge(
      [wave](double, double, double t) { return wave.speed * wave.at(t)(0, 0).h; });
  c.max_dt = c.end_time / 100;
  c.dry_land = true;
  c.group = Group::shores;
  c.promise = {0.8, "The depth rises from the front as the distance to the power 3/7."};
  compare_with(c, wave);
  return c;
}

Case runoff() {
  const reference::Runoff<double> sheet;
  constexpr double length = 100;
  Case c = robust_channel("runoff", "Rain runs off a plane, as a kinematic wave (approximate)",
                          length, 600);
  c.problem.bed = [sheet](double x, double) { return sheet.slope * (length - x); };
  c.problem.manning = sheet.manning;
  c.problem.sources.steady = sheet.rain;
  c.problem.boundaries.east = Boundary::with_slope(sheet.slope);
  c.group = Group::rain;
  c.promise = {0, "The kinematic wave leaves out pressure and inertia.", 0.01};
  compare_with(c, sheet);
  return c;
}

}  // namespace shoal::verification::cases
