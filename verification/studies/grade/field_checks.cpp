// What one file must satisfy by itself.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "verification/simulation/simulate.hpp"
#include "verification/studies/grade/findings.hpp"
#include "verification/support/collective.hpp"
#include "verification/support/option_names.hpp"

namespace shoal::verification {
namespace {

// Without an exact solution, `robust` tells whether the depth leaves its start by `enough`.
bool moves_under_robust(const Case& subject, double time, double enough, const Cancel& cancel) {
  Solver solver = set_up(subject, {}).solver;
  std::vector<double> start;
  for_cells(solver.block(), [&](int i, int j) { start.push_back(solver.depth(i, j)); });
  while (solver.step(time)) {
    cancel.poll();
    double distance = 0;
    auto before = start.begin();
    for_cells(solver.block(), [&](int i, int j) {
      distance += solver.grid().area(i, j) * std::abs(solver.depth(i, j) - *before++);
    });
    if (distance > enough) return true;
  }
  return false;
}

// The depth's L1 distance from the initial state, as means or at points, if it is within `limit`.
std::optional<double> distance_from_start(const GradedField& field, double limit) {
  Problem problem = field.problem;
  const Exact start = initial_fields(problem);
  std::optional<double> least;
  for (const Sampling sampling : {Sampling::point, Sampling::mean}) {
    problem.sampling = sampling;
    double distance = 0;
    field.for_water([&](const MeshElement& place, State water) {
      if (distance <= limit)
        distance += place.area * std::abs(water.h - exact_depth(problem, start, place));
    });
    if (distance <= limit) least = limit = distance;
  }
  return least;
}

// Why the field counts as the initial state of a flow that has moved; empty if it does not. It
// does if only rounding parts them, or if it is 100 times nearer to that than to the truth.
std::string why_unmoved(const GradedField& field, const reports::Run& run, const Case& subject,
                        const Cancel& cancel) {
  const double floor = least_motion * run.volume.initial,
               error = run.errors.empty() ? 0 : run.errors.at("h").l1;
  const auto distance =
      distance_from_start(field, std::max(field.rounding * field.area + floor, error / 100));
  if (!distance) return {};
  const double enough = 10 * *distance + floor;
  const std::string cause =
      field.source + " holds the initial state, but the true flow has moved. ";
  if (!subject.exact)
    return moves_under_robust(subject, field.time, enough + 1e3 * floor, cancel)
               ? cause + "Did the solver run?"
               : "";
  const Excursion motion = excursion_of(subject, field.time);
  if (motion.depth > enough) {
    return cause +
           (motion.returns()
                ? fmt::format("By this time it has returned to its initial state, so a solver that "
                              "did nothing would look right; stop the solver at {}.",
                              option_with("time", fmt::format("{:.4g}", motion.farthest_time)))
                : "Did the solver run?");
  }
  if (!field.has_velocity ||
      motion.discharge <= floor * std::sqrt(field.problem.gravity * run.quantities.at("max_depth")))
    return {};
  const auto from_start = [&](Sampling sampling) {
    return field.errors(initial_fields(field.problem), sampling, false).at("q").l1;
  };
  return std::min(from_start(Sampling::point), from_start(Sampling::mean)) < motion.discharge / 1000
             ? cause + "Its velocities have not changed."
             : "";
}

// The cosine of the angle between the discharges and the true ones, as vectors over all cells.
std::optional<double> alignment_of(const GradedField& field, const Exact& truth) {
  Problem problem = field.problem;
  problem.sampling = Sampling::point;
  double both = 0, own = 0, exact = 0;
  field.for_water([&](const MeshElement& place, State water) {
    const double depth = exact_depth(problem, truth, place);
    const double qx = depth > 0 ? depth * truth.u(place.x, place.y) : 0,
                 qy = depth > 0 ? depth * truth.v(place.x, place.y) : 0;
    both += place.area * water.h * (water.u * qx + water.v * qy);
    own += place.area * water.h * water.h * (water.u * water.u + water.v * water.v);
    exact += place.area * (qx * qx + qy * qy);
  });
  if (exact == 0) return {};
  return own > 0 ? both / std::sqrt(own) / std::sqrt(exact) : 0;
}

}  // namespace

Excursion excursion_of(const Case& subject, double time) {
  const int most = subject.one_dimensional ? 2000 : 100;
  Problem problem = subject.problem;
  problem.grid = grid_with(
      subject, {std::min(problem.grid.x.cells(), most), std::min(problem.grid.y.cells(), most)});
  problem.sampling = Sampling::point;
  const Exact start = initial_fields(problem);
  Excursion motion;
  constexpr int moments = 16;
  for (int k = 1; k <= moments; ++k) {
    // Uneven, so that no period divides them all.
    const double now = time * std::sqrt(1.0 * k / moments);
    const Exact exact = subject.exact(now);
    double volume = 0, discharge = 0;
    motion.last_depth = motion.last_flow = 0;
    for_cells({0, problem.grid.x.cells(), 0, problem.grid.y.cells()}, [&](int i, int j) {
      const MeshElement place = element_of(problem.grid, i, j);
      if (problem.solid(place.x, place.y) != 0) return;
      const double h = exact_depth(problem, exact, place), h0 = exact_depth(problem, start, place);
      const auto flow = [&](double depth, const Field& velocity) {
        return depth > 0 ? depth * velocity(place.x, place.y) : 0;
      };
      volume += place.area * h;
      motion.last_depth += place.area * std::abs(h - h0);
      if (!exact.has_velocity) return;
      const double qx = flow(h, exact.u), qy = flow(h, exact.v);
      motion.last_flow += place.area * (std::abs(qx) + std::abs(qy));
      discharge +=
          place.area * (std::abs(qx - flow(h0, start.u)) + std::abs(qy - flow(h0, start.v)));
    });
    if (motion.last_depth >= motion.depth) motion.farthest_time = now;
    motion.volume = std::max(motion.volume, volume);
    motion.depth = std::max(motion.depth, motion.last_depth);
    motion.discharge = std::max(motion.discharge, discharge);
    motion.flow = std::max(motion.flow, motion.last_flow);
  }
  return motion;
}

// A file of fewer than four digits is excused no more.
double noise_of(const GradedField& field, const reports::Run& run) {
  return run.volume.final > 0 ? std::clamp(4 * field.rounding * field.area / run.volume.final,
                                           long_run_round_off, 1e-4)
                              : long_run_round_off;
}

bool check_field(reports::Report& report, const std::string& name, const GradedField& field,
                 const reports::Run& run, const Case& subject, const Cancel& cancel) {
  cancel.poll();
  const auto holds = [&](reports::Check check, std::string reason) {
    check.name = name + ": " + check.name;
    check.reason = std::move(reason);
    report.checks.push_back(std::move(check));
    return verdict(report.checks.back()) == reports::Verdict::pass;
  };
  if (!holds(reports::at_most(
                 "cells that are NaN or infinite", static_cast<double>(field.not_finite), 0,
                 "Every value in the file is a finite number.",
                 fmt::format("A value is NaN or infinite in {} of the cells.", field.not_finite)),
             field.first_not_finite))
    return false;
  if (field.time == 0) return true;
  const std::string unmoved = why_unmoved(field, run, subject, cancel);
  if (!holds(reports::at_most("still the initial state", unmoved.empty() ? 0 : 1, 0,
                              "The fields have left the initial state, if the true flow has.",
                              "The result is still the initial state."),
             unmoved))
    return false;
  if (!run.errors.contains("q")) return true;
  constexpr double least_alignment = 0.25;  // 75 degrees: more than a coarse mesh's lag of phase
  const auto alignment = alignment_of(field, subject.exact(field.time));
  if (!alignment) return true;
  if (*alignment < least_alignment) {
    // A flow that is turning round, or has all but stopped, has no direction to speak of.
    const Excursion motion = excursion_of(subject, field.time);
    if (motion.last_flow < motion.flow / 4 || motion.flow < least_motion * motion.volume)
      return true;
  }
  return holds(reports::at_least("direction of the flow", *alignment, least_alignment,
                                 "The discharges point the same way as the true ones. The value is "
                                 "the cosine of the angle between the two fields."),
               *alignment < least_alignment
                   ? "Are the velocities reversed, exchanged or left at zero?"
                   : "");
}

}  // namespace shoal::verification
