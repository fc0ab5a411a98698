// A channel with a bump: still water, and the three regimes of steady flow.
#include "reference/bump.hpp"
#include "verification/cases/built_in.hpp"

namespace shoal::verification::cases {

std::vector<Case> bumps() {
  using Bump = reference::Bump<double>;
  struct Row {
    const char *name, *description;
    double discharge, level, end_time;  // long enough for the start to die away
  };
  static constexpr std::array<Row, 5> rows{{
      {"bump-subcritical", "Steady subcritical flow over a bump", 4.42, 2, 300},
      {"bump-transcritical", "Steady flow that turns supercritical on the crest of a bump", 1.53,
       0.66, 200},
      {"bump-shock", "Steady flow over a bump, with a hydraulic jump on its lee side", 0.18, 0.33,
       800},
      {"bump-immersed", "Still water over a bump", 0, 0.5, 100},
      {"bump-emerged", "Still water on both sides of a dry bump", 0, 0.1, 100},
  }};
  std::vector<Case> family;
  for (const Row& row : rows) {
    Case& c = family.emplace_back(robust_channel(row.name, row.description, 25, row.end_time));
    c.problem.bed = [](double x, double) { return Bump::bed(x); };
    c.problem.level = row.level;
    if (row.discharge == 0) {
      c.group = Group::still_water;
      c.dry_land = row.level < Bump::height;
      c.exact = [level = row.level](double) { return Exact{.level = level}; };
      continue;
    }
    const Bump solution(row.discharge, row.level);
    c.group = Group::bed;
    c.problem.boundaries = {Boundary::with_discharge(steady(row.discharge)),
                            Boundary::with_level(steady(row.level))};
    c.steady = true;
    c.robust_only = false;
    if (solution.jump()) c.promise = standing_jump;
    compare_with(c, solution);
  }
  return family;
}

}  // namespace shoal::verification::cases
