// A wave that runs up a beach and back, without breaking.
#include "reference/beach.hpp"
#include "verification/cases/built_in.hpp"
#include "verification/cases/manufactured.hpp"

namespace shoal::verification::cases {

Case carrier_greenspan() {
  const reference::BeachWave<double> wave;
  Case c = robust_channel("carrier-greenspan", "A standing wave runs up and down a plane beach", 1,
                          1.3 * wave.period());
  c.problem.grid.x = Axis(-2 * wave.length, wave.length / 2, 200);
  c.problem.bed = [wave](double x, double) { return wave.bed(x); };
  c.dry_land = true;
  c.group = Group::shores;
  c.promise = moving_shore;
  follow(c, wave);
  c.problem.boundaries.west = exact_boundary(c);
  return c;
}

}  // namespace shoal::verification::cases
