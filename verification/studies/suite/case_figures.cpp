#include "verification/studies/suite/case_figures.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "reports/record/convergence.hpp"
#include "verification/studies/grade/findings.hpp"

namespace shoal::verification {
namespace {

double conserved_part(State water, std::size_t part) {
  return water.h * std::array{1.0, water.u, water.v}[part];
}

// Of h, h u or h v: along the axis with more cells, through the place where it errs most.
reports::Figure profile_figure(const GradedField& field, const Exact& exact, const SuitePlan& plan,
                               std::size_t part, const std::vector<State>& truths) {
  MeshElement worst;
  double most = -1;
  field.for_places([&](std::size_t k, const MeshElement& place) {
    const double error =
        std::abs(conserved_part(field.states[k], part) - conserved_part(truths[k], part));
    if (error > most) std::tie(most, worst) = std::pair(error, place);
  });
  const bool along_x = plan.meshes[0][0] >= plan.meshes[0][1];
  const Grid grid =
      field.on_grid() ? field.problem.grid : grid_with(plan.subject, plan.meshes.back());
  const Axis &along = along_x ? plan.subject.problem.grid.x : plan.subject.problem.grid.y,
             &across = along_x ? grid.y : grid.x;
  const double line = along_x ? worst.y : worst.x, band = across.width(across.locate(line)) / 4;
  reports::Curve given{"solver", {}, {}, reports::Curve::Style::points},
      truth{"exact", {}, {}, reports::Curve::Style::reference};
  field.for_water([&](const MeshElement& place, State water) {
    if (std::abs((along_x ? place.y : place.x) - line) > band) return;
    given.x.push_back(along_x ? place.x : place.y);
    given.y.push_back(conserved_part(water, part));
  });
  constexpr int points = 600;
  for (int k = 0; k < points; ++k) {
    const double s = truth.x.emplace_back(along.edge(0) + along.length() * (k + 0.5) / points);
    const MeshElement point{along_x ? s : line, along_x ? line : s};
    truth.y.push_back(field.problem.solid(point.x, point.y) != 0
                          ? NAN
                          : conserved_part(exact_state(field.problem, exact, point), part));
  }
  const char* const name = std::array{"h", "hu", "hv"}[part];
  return {fmt::format("profile-{}", name),
          fmt::format("Profile of {} at {} = {:.4g} m", name, along_x ? 'y' : 'x', line),
          {along_x ? "x (m)" : "y (m)"},
          {fmt::format("{} ({})", name, part == 0 ? "m" : "m²/s")},
          {given, truth},
          "Through the place of the greatest error."};
}

}  // namespace

std::vector<reports::Figure> failure_figures(const GradedField& field,
                                             const std::vector<reports::Run>& runs,
                                             const SuitePlan& plan, bool full) {
  const Exact exact = plan.subject.exact(field.time);
  std::vector<reports::Figure> figures{error_map(field, exact)};
  if (full) {
    std::vector<State> truths(field.states.size());
    std::array<std::vector<double>, 2> errors;  // of h u and h v
    std::array<double, 2> sums{};
    errors.fill(std::vector<double>(field.states.size(), NAN));
    field.for_places([&](std::size_t k, const MeshElement& place) {
      truths[k] = exact_state(field.problem, exact, place);
      for (const std::size_t axis : {0U, 1U}) {
        errors[axis][k] =
            conserved_part(field.states[k], axis + 1) - conserved_part(truths[k], axis + 1);
        sums[axis] += place.area * std::abs(errors[axis][k]);
      }
    });
    if (field.has_velocity && exact.has_velocity) {
      const std::size_t axis = sums[1] > sums[0] ? 1 : 0;
      figures.push_back(map_of_values(
          field, "discharge-error",
          fmt::format("Error of the discharge along {} on {}", "xy"[axis], field.mesh()),
          "difference of discharge (m²/s)", errors[axis]));
      figures.insert(figures.begin(), profile_figure(field, exact, plan, axis + 1, truths));
    }
    figures.insert(figures.begin(), profile_figure(field, exact, plan, 0, truths));
  }
  for (reports::Figure& figure : figures) {
    figure.name += "-" + plan.subject.name;
    figure.title = plan.subject.name + ": " + figure.title;
  }
  if (!full) return figures;
  std::vector<reports::Run> both = runs;
  both.insert(both.end(), plan.robust.begin(), plan.robust.end());
  for (reports::Figure& plot : reports::convergence_figures(both)) {
    if (plot.name.ends_with("-h") || plot.name.ends_with("-q")) figures.push_back(std::move(plot));
  }
  return figures;
}

reports::Figure error_against_time(const CaseTrial& trial, const SuitePlan& plan) {
  const Case& subject = plan.subject;
  reports::Figure figure{"error-time-" + subject.name,
                         subject.name + ": error against time",
                         {"wall time (s)", true},
                         {"L1 error of h", true}};
  figure.caption =
      "A point for each mesh. The solver's time includes its start and its files; that of robust "
      "does not.";
  for (const auto* runs : {&trial.report.runs, &plan.robust}) {
    reports::Curve curve{runs->front().scheme, {}, {}, reports::Curve::Style::line_and_points};
    for (const reports::Run& run : *runs) {
      if (!(run.seconds > 0 && run.errors.at("h").l1 > 0)) continue;
      curve.x.push_back(run.seconds);
      curve.y.push_back(run.errors.at("h").l1);
    }
    if (!curve.x.empty()) figure.curves.push_back(std::move(curve));
  }
  return figure;
}

}  // namespace shoal::verification
