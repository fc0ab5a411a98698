// The built-in cases, and the pieces that they share. Each is described in docs/cases.md.
#pragma once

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
Case thacker_radial();
Case bump_subcritical();
Case bump_transcritical();
Case bump_shock();
Case macdonald();
Case diagonal_channel();

// The least depth that the paper gives its schemes on dry land, m.
inline constexpr double paper_floor = 1e-8;

inline Grid square(double from, double to, int cells) {
  return {Axis(from, to, cells), Axis(from, to, cells)};
}

// One row of unit width, so that errors and volumes are integrals along x.
inline Grid channel(double length, int cells) { return {Axis(0, length, cells), Axis(0, 1, 1)}; }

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
  Exact start = subject.exact(0);
  subject.problem.depth = std::move(start.depth);
  subject.problem.u = std::move(start.u);
  subject.problem.v = std::move(start.v);
}

// Two states that meet in the middle of a flat channel between walls.
Case riemann_channel(reference::Flow<double> left, reference::Flow<double> right, double length);

}  // namespace shoal::verification::cases
