// Section 6.2: the profiles of the Riemann problem, and their details.
#include <algorithm>
#include <map>

#include "verification/cases/built_in.hpp"
#include "verification/simulation/names.hpp"
#include "verification/studies/reproduce/measures.hpp"
#include "verification/studies/reproduce/study.hpp"

namespace shoal::verification::reproduce {
namespace {

// The velocity where the scheme holds it. Averages to the centres would hide its oscillations.
reports::Curve face_velocities(const Solver& solver) {
  reports::Curve curve;
  curve.x = solver.grid().x.edges();
  for (int i = 0; i <= solver.grid().x.cells(); ++i) curve.y.push_back(solver.u(i, 0));
  return curve;
}

reports::Figure riemann_detail(const std::string& name, const std::string& where,
                               std::vector<reports::Curve> curves, std::array<double, 2> x,
                               std::array<double, 2> h) {
  for (reports::Curve& curve : curves) {
    if (curve.style == reports::Curve::Style::line) {
      curve.style = reports::Curve::Style::line_and_points;
    }
  }
  return {name,
          "Riemann problem: depth " + where,
          {"x (m)", false, x},
          {"depth (m)", false, h},
          std::move(curves)};
}

}  // namespace

void add_riemann(Study& study) {
  const Case riemann = cases::riemann();
  const Exact exact = riemann.exact(riemann.end_time);
  std::vector depths{exact_curve([&](double x) { return exact.depth(x, 0); }, 0, 1)};
  std::vector speeds{exact_curve([&](double x) { return exact.u(x, 0); }, 0, 1)};

  // The exact middle state covers x = 0.65, and the exact depth falls monotonically.
  const double middle_x = 0.65, middle = exact.depth(middle_x, 0), ahead = exact.depth(1, 0);
  std::map<Scheme, double> error, oscillation, shock_cells;
  for (const Scheme scheme : paper_schemes) {
    const Outcome outcome = study.run(riemann, scheme, riemann.problem.grid.x.cells());
    const Solver& solver = outcome.solver;
    depths.push_back(
        cut_along_x(solver.grid(), solver.block(), values_of(solver, Quantity::depth), 0.5));
    speeds.push_back(face_velocities(solver));
    depths.back().label = speeds.back().label = name_of(scheme);
    error[scheme] = l1_error(outcome.run, "h");
    oscillation[scheme] = total_variation(depths.back()) - total_variation(depths.front());
    shock_cells[scheme] = points_in_jump(depths.back(), middle_x, ahead, middle, 0.1);
  }

  const reports::Scale along{"x (m)"};
  study.report.figures.insert(
      study.report.figures.end(),
      {{"riemann-depth", "Riemann problem: depth at t = 0.1 s", along, {"depth (m)"}, depths},
       {"riemann-velocity",
        "Riemann problem: velocity at t = 0.1 s",
        along,
        {"velocity (m/s)"},
        speeds},
       riemann_detail("riemann-detail-rarefaction", "at the foot of the rarefaction", depths,
                      {0.4, 0.62}, {0.47, 0.57}),
       riemann_detail("riemann-detail-shock", "at the shock", depths, {0.74, 0.84}, {0.18, 0.56})});

  for (const Scheme scheme : {Scheme::segregated, Scheme::second_order}) {
    const std::string name = name_of(scheme);
    study.claim(reports::at_most(name + " shock has one intermediate cell", shock_cells[scheme], 1,
                                 name + " has one cell in the shock."),
                "cells at 10-90 % of its height");
  }
  study.claim(reports::at_least("first-order is more diffusive on the Riemann problem",
                                error[Scheme::first_order] / std::max(error[Scheme::segregated],
                                                                      error[Scheme::second_order]),
                                1, "first-order is more diffusive."),
              "error(h): first-order / worst other");
  study.claim(reports::at_most("Heun damps oscillations",
                               oscillation[Scheme::second_order] / oscillation[Scheme::segregated],
                               1, "Heun damps segregated's oscillations."),
              "excess variation of h: Heun / Euler");
}

}  // namespace shoal::verification::reproduce
