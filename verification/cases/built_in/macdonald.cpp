// Slope and friction in balance. Each flow starts uniform, and settles to MacDonald's profile.
#include "reference/macdonald.hpp"
#include <cmath>
#include "verification/cases/built_in.hpp"

namespace shoal::verification::cases {

std::vector<Case> macdonald_channels() {
  using reference::Profile;
  struct Row {
    const char *name, *description;
    reference::Channel channel;
    double end_time;
  };
  static constexpr std::array<Row, 16> rows{{
      {"macdonald", "A long subcritical channel", {Profile::subcritical, 2, 0.033}, 3000},
      {"macdonald-darcy", "A long subcritical channel", {Profile::subcritical, 2, 0, 0.093}, 3000},
      {"macdonald-super",
       "A long supercritical channel",
       {Profile::supercritical, 2.5, 0.04},
       1200},
      {"macdonald-super-darcy",
       "A long supercritical channel",
       {Profile::supercritical, 2.5, 0, 0.065},
       1200},
      {"macdonald-trans",
       "A long channel that turns supercritical",
       {Profile::transcritical, 2, 0.0218},
       2500},
      {"macdonald-trans-darcy",
       "A long channel that turns supercritical",
       {Profile::transcritical, 2, 0, 0.042},
       2500},
      {"macdonald-jump", "A long channel with a jump", {Profile::jump, 2, 0.0218}, 2500},
      {"macdonald-jump-darcy", "A long channel with a jump", {Profile::jump, 2, 0, 0.0425}, 2500},
      {"macdonald-short-super",
       "A short supercritical channel",
       {Profile::short_supercritical, 2, 0.03},
       300},
      {"macdonald-short-trans",
       "A short channel that turns supercritical",
       {Profile::short_transcritical, 2, 0.0328},
       300},
      {"macdonald-short-jump",
       "A short channel that turns supercritical, and jumps back",
       {Profile::short_jump, 2, 0.0328},
       400},
      {"macdonald-undulating",
       "A very long channel whose depth undulates",
       {Profile::undulating, 2, 0.03},
       12'000},
      {"macdonald-rain",
       "A subcritical channel under rain",
       {Profile::subcritical, 1, 0.033, 0, 0.001},
       3000},
      {"macdonald-rain-darcy",
       "A subcritical channel under rain",
       {Profile::subcritical, 1, 0, 0.093, 0.001},
       3000},
      {"macdonald-rain-super",
       "A supercritical channel under rain",
       {Profile::supercritical, 2.5, 0.04, 0, 0.001},
       1200},
      {"macdonald-rain-super-darcy",
       "A supercritical channel under rain",
       {Profile::supercritical, 2.5, 0, 0.065, 0.001},
       1200},
  }};
  std::vector<Case> family;
  for (const Row& row : rows) {
    const reference::MacDonald<double> solution(row.channel);
    const double length = solution.length(), outlet = solution.depth(length),
                 q = row.channel.discharge;
    const auto is_fast = [&](double x) {
      return std::pow(solution.discharge(x), 2) >
             reference::gravity * std::pow(solution.depth(x), 3);
    };
    Case& c = family.emplace_back(robust_channel(row.name, row.description, length, row.end_time));
    c.description +=
        row.channel.darcy > 0 ? ", with Darcy-Weisbach friction" : ", with Manning friction";
    c.group = row.channel.rain > 0 ? Group::rain : Group::friction;
    c.problem.bed = [solution](double x, double) { return solution.bed(x); };
    c.problem.manning = row.channel.manning;
    c.problem.darcy = row.channel.darcy;
    c.problem.sources.steady = row.channel.rain;
    c.problem.depth = outlet;
    c.problem.u = q / outlet;
    // A supercritical outlet falls freely: no level reaches it.
    Boundaries& sides = c.problem.boundaries;
    sides.west = is_fast(0)
                     ? Boundary::inflow(steady(solution.bed(0) + solution.depth(0)), steady(q))
                     : Boundary::with_discharge(steady(q));
    sides.east = Boundary::with_level(steady(is_fast(length) ? 0 : outlet));
    c.steady = true;
    if (row.channel.profile == Profile::jump || row.channel.profile == Profile::short_jump)
      c.promise = standing_jump;
    compare_with(c, solution);
  }
  family.front().robust_only = false;
  return family;
}

}  // namespace shoal::verification::cases
