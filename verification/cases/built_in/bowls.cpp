// Water in a parabolic bowl.
#include <numbers>

#include "reference/thacker.hpp"
#include "verification/cases/built_in.hpp"

namespace shoal::verification::cases {

// After three periods it is back where it started.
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
  c.group = Group::shores;
  c.promise = moving_shore;
  follow(c, drop);
  return c;
}

Case paraboloid() {  // section 6.5 of the paper
  return drop_in_bowl<reference::CirclingDrop<double>>("paraboloid",
                                                       "A drop circles in a dry bowl");
}

std::vector<Case> bowls() {
  struct Row {
    const char *name, *description;
    reference::SlidingLens<double> lens;
    double end_time;
  };
  const double half_frequency = std::sqrt(reference::gravity) / 2;
  const std::array<Row, 2> rows{{
      {"thacker-1d",
       "A lens slides to and fro in a dry bowl",
       {0.5, 1, 2, half_frequency},
       10.0303},
      {"sampson",
       "A lens comes to rest in a bowl with linear friction",
       {10, 3000, 5000, 5, 0.001},
       6000},
  }};
  std::vector family{drop_in_bowl<reference::BreathingDrop<double>>(
      "thacker-radial", "A drop spreads and gathers in a dry bowl")};
  for (const Row& row : rows) {
    Case& c = family.emplace_back(
        robust_channel(row.name, row.description, 2 * row.lens.centre, row.end_time));
    c.problem.bed = [lens = row.lens](double x, double) { return lens.bed(x); };
    c.problem.linear = row.lens.tau;
    c.dry_land = true;
    c.group = Group::shores;
    c.promise = moving_shore;
    follow(c, row.lens);
  }
  return family;
}

}  // namespace shoal::verification::cases
