// Thacker's drops in a parabolic bowl. After three periods each is back where it started.
#include <numbers>

#include "reference/thacker.hpp"
#include "verification/cases/built_in.hpp"

namespace shoal::verification::cases {

template <class Drop>
static Case drop_in_bowl(const char* name, const char* description) {
  const Drop drop;
  Case c;
  c.name = name;
  c.description = description;
  c.problem.grid = square(0, 4, 100);
  c.problem.bed = [drop](double x, double y) { return drop.bowl.bed(x, y); };
  c.end_time = 6 * std::numbers::pi / drop.frequency();
  c.step_divisor = 16;
  c.floor = paper_floor;
  c.dry_land = true;
  follow(c, drop);
  return c;
}

Case paraboloid() {  // section 6.5 of the paper
  return drop_in_bowl<reference::CirclingDrop<double>>("paraboloid",
                                                       "A drop circles in a dry bowl");
}

Case thacker_radial() {
  return drop_in_bowl<reference::BreathingDrop<double>>("thacker-radial",
                                                        "A drop spreads and gathers in a dry bowl");
}

}  // namespace shoal::verification::cases
