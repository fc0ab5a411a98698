// The built-in cases, and the pieces that they share. Each is described in docs/cases.md.
#pragma once

#include <array>
#include <string>
#include <utility>

#include "reference/flow.hpp"
#include "verification/cases/case.hpp"

namespace shoal::verification::cases {

Case vortex();
Case riemann();
Case circular_dam_break();
Case partial_dam_break();
Case paraboloid();
Case lake_at_rest();
Case island();
Case ritter();
Case dry_gap();
Case diagonal_channel();
Case dressler();
Case step_dam_break();
Case carrier_greenspan();
Case hunter();
Case runoff();
Case oblique_jump();
std::vector<Case> bowls();
std::vector<Case> bumps();
std::vector<Case> macdonald_channels();
std::vector<Case> manufactured_flows();

// Why some flows do not converge at second order.
inline constexpr Promise moving_jump{0.7,
                                     "A jump is spread over a few cells, however small they are."};
inline constexpr Promise standing_jump{
    0.4, "A jump is spread over a few cells, and its error depends on where in a cell it stands."};
inline constexpr Promise dry_front{
    0.8, "The depth has a kink at each edge of the rarefaction, and starts as a jump."};
inline constexpr Promise moving_shore{
    1.2, "The depth has a kink at the shore, and films stay behind it."};

// The least depth that the paper gives its schemes on dry land, m.
inline constexpr double paper_floor = 1e-8;

inline Grid square(double from, double to, int cells) {
  return {Axis(from, to, cells), Axis(from, to, cells)};
}

// One row of unit width, so that errors and volumes are integrals along x.
inline Grid channel(double length, int cells) { return {Axis(0, length, cells), Axis(0, 1, 1)}; }

// Such a row of 200 cells, which the regression runs with `robust` alone.
inline Case robust_channel(const char* name, const char* description, double length,
                           double end_time) {
  Case c;
  c.name = name;
  c.description = description;
  c.problem.grid = channel(length, 200);
  c.end_time = end_time;
  c.one_dimensional = c.robust_only = true;
  return c;
}

// The fields of a function (x, y) -> reference::Flow.
template <class F>
Exact fields_of(const F& flow, Sampling sampling = Sampling::mean) {
  return {.depth = {[flow](double x, double y) { return flow(x, y).h; }, sampling},
          .u = {[flow](double x, double y) { return flow(x, y).u; }, sampling},
          .v = {[flow](double x, double y) { return flow(x, y).v; }, sampling}};
}

// Makes a solution from reference/ the case's exact one.
template <class Solution>
void compare_with(Case& subject, const Solution& solution) {
  subject.exact = [solution, flat = subject.one_dimensional](double time) {
    Exact fields = fields_of(solution.at(time));
    if (flat) fields.v = 0;
    return fields;
  };
}

// The same, and starts the case from it.
template <class Solution>
void follow(Case& subject, const Solution& solution) {
  compare_with(subject, solution);
  start_from_exact(subject);
}

// Two states that meet in the middle of a flat channel between walls.
Case riemann_channel(reference::Flow<double> left, reference::Flow<double> right, double length);

}  // namespace shoal::verification::cases
