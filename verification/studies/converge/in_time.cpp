#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "verification/measures/checks.hpp"
#include "verification/measures/norms.hpp"
#include "verification/studies/converge/converge.hpp"
#include "verification/studies/run/label.hpp"
#include "verification/support/option_names.hpp"

namespace shoal::verification {
namespace {

// A solver's state as fields, good at the centres and faces of its own block.
Exact fields_of_solver(const Solver& solver, const Boundaries& sides) {
  const auto velocity = [&solver](bool along_x, bool periodic) {
    return Field(
        [&solver, along_x, periodic](double x, double y) {
          const Grid& grid = solver.grid();
          const Axis& axis = along_x ? grid.x : grid.y;
          const double at = periodic && (along_x ? x : y) == axis.edges().back() ? axis.edge(0)
                            : along_x                                            ? x
                                                                                 : y;
          const int k = axis.locate(at), i = grid.x.locate(x), j = grid.y.locate(y);
          const auto face = [&](int n) { return along_x ? solver.u(n, j) : solver.v(i, n); };
          return at == axis.edge(k)       ? face(k)
                 : at == axis.edge(k + 1) ? face(k + 1)
                                          : (face(k) + face(k + 1)) / 2;
        },
        Sampling::point);
  };
  const auto depth = [&solver](double x, double y) {
    return solver.depth(solver.grid().x.locate(x), solver.grid().y.locate(y));
  };
  return {{depth, Sampling::point},
          velocity(true, sides.west.kind == Boundary::Kind::periodic),
          velocity(false, sides.south.kind == Boundary::Kind::periodic)};
}

void add_orders_in_time(reports::Report& report, const std::vector<double>& steps) {
  reports::Table table{"convergence-in-time",
                       "L1 errors in time",
                       {"dt (s)", "steps", "error(h)", "order", "error(u)", "order"},
                       {}};
  reports::Figure figure{"convergence-in-time",
                         "Convergence in time",
                         {"steps", true},
                         {"L1 error", true},
                         {{"h", {}, {}}, {"u", {}, {}}}};
  figure.slopes = {1, 2, 3};
  for (std::size_t k = 0; k < steps.size(); ++k) {
    reports::Run& run = report.runs[k];
    if (run.errors.empty()) continue;
    for (const auto& [name, error] : run.errors) {
      const double before =
          k > 0 && !report.runs[k - 1].errors.empty() ? report.runs[k - 1].errors.at(name).l1 : 0;
      if (before > 0 && error.l1 > 0)
        run.orders[name] = observed_order(before, error.l1, steps[k - 1] / steps[k]);
    }
    auto& row = table.rows.emplace_back();
    row = {reports::scientific(steps[k]), reports::fixed(static_cast<double>(run.steps), 0)};
    for (reports::Curve& curve : figure.curves) {
      const double error = run.errors.at(curve.label).l1;
      row.insert(row.end(),
                 {reports::scientific(error), run.orders.contains(curve.label)
                                                  ? reports::fixed(run.orders.at(curve.label))
                                                  : reports::Cell()});
      curve.x.push_back(run.end_time / steps[k]);
      curve.y.push_back(error);
      curve.style = reports::Curve::Style::line_and_points;
    }
  }
  report.tables.push_back(std::move(table));
  report.figures.push_back(std::move(figure));
}

}  // namespace

reports::Report converge_in_time(const Case& subject, const RunOptions& options,
                                 std::vector<double> steps) {
  constexpr int finer = 16;  // the reference's own error then moves a first order by 0.05
  const double end_time = options.end_time.value_or(subject.end_time);
  for (double& dt : steps) dt = end_time / std::max(1.0, std::ceil(end_time / dt - 1e-6));
  std::ranges::sort(steps, std::greater());
  if (steps.size() < 2 || std::ranges::adjacent_find(steps) != steps.end()) {
    throw std::invalid_argument(
        option_name("dt") +
        " needs steps that divide the end time into different numbers, such as "
        "0.004,0.002,0.001");
  }
  require_room(subject, options, 2 * bytes_per_cell);
  RunOptions run = options;
  run.dt = steps.back() / finer;
  Case measured = subject;
  measured.exact = {};
  measured.dry_land = false;
  const Outcome reference = simulate(measured, run);

  RunOptions any_step = options;
  any_step.dt.reset();
  const std::string label = scheme_label(subject, any_step);
  reports::Report report;
  report.title = fmt::format("Convergence in time of {} with {}", subject.name, label);
  add_case_remarks(report, subject);
  if (!reference.run.breakdown.empty()) {
    report.runs = {reference.run};
    return report;
  }
  report.notes.push_back(
      fmt::format("Errors are against a run on the same mesh with dt = {:g} s.", *run.dt));
  measured.exact = [&](double) {
    return fields_of_solver(reference.solver, subject.problem.boundaries);
  };
  for (const double dt : steps) {
    run.dt = dt;
    report.runs.push_back(simulate(measured, run).run);
    report.runs.back().settings["label"] = label;
    for (reports::Check& check : standard_checks(report.runs.back())) {
      check.name += fmt::format(" (dt {:g})", dt);
      report.checks.push_back(std::move(check));
    }
  }
  add_orders_in_time(report, steps);
  if (!report.runs.front().errors.empty() && !report.runs.back().errors.empty())
    report.checks.push_back(error_falls(report.runs.front(), report.runs.back()));
  return report;
}

}  // namespace shoal::verification
