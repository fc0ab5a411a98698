#include "verification/studies/converge/converge.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "reports/record/convergence.hpp"
#include "verification/measures/checks.hpp"
#include "verification/measures/gauge_comparison.hpp"
#include "verification/measures/norms.hpp"
#include "verification/measures/richardson.hpp"
#include "verification/runners/scheme_runner.hpp"
#include "verification/simulation/mesh/losses.hpp"
#include "verification/simulation/observers/flood_maps.hpp"
#include "verification/studies/run/label.hpp"
#include "verification/support/option_names.hpp"

namespace shoal::verification {
namespace {

void require_series(const std::vector<Cells>& meshes) {
  if (meshes.size() < 2)
    throw std::invalid_argument(option_name("cells") +
                                " needs two or more meshes, such as 32,64,128");
}

// Plots each kind of peak against the size of a cell. Returns the quantities that the runs have.
std::vector<std::string> draw_peaks(reports::Report& report, const Case& subject) {
  const Grid& grid = subject.problem.grid;
  std::vector<std::string> drawn;
  const auto draw = [&](const std::string& ending, const char* name, const char* title,
                        const char* label) {
    std::vector<reports::Curve> curves;
    for (const auto& [key, finest] : report.runs.back().quantities) {
      if (!key.ends_with(ending)) continue;
      reports::Curve curve{key.substr(0, key.size() - ending.size()),
                           {},
                           {},
                           reports::Curve::Style::line_and_points};
      for (const reports::Run& run : report.runs) {
        if (!run.quantities.contains(key)) continue;
        const double dx = grid.x.length() / run.cells[0], dy = grid.y.length() / run.cells[1];
        curve.x.push_back(run.cells[1] == 1 ? dx : run.cells[0] == 1 ? dy : std::sqrt(dx * dy));
        curve.y.push_back(run.quantities.at(key) - (ending == ".peak_level" ? finest : 0));
      }
      if (ending == ".peak_level") curve.label += fmt::format(", from {:.5g} m", finest);
      curves.push_back(curve);
      drawn.push_back(key);
    }
    add_series_figures(report, {name, title, {"size of a cell (m)", true}, {label}}, curves);
  };
  draw(".peak_level", "peak-levels", "Peak levels", "above that on the finest mesh (m)");
  draw(".peak_flow", "peak-flows", "Peak flows", "flow (m³/s)");
  draw("flooded_area", "flooded-area", "Flooded area", "area (m²)");
  return drawn;
}

}  // namespace

std::vector<Cells> meshes_in_order(const Case& subject, std::vector<Cells> meshes,
                                   const std::function<void(Cells)>& vet) {
  if (meshes.empty()) {
    const auto [nx, ny] = cells_of(subject, {});
    for (const int by : {4, 2, 1}) meshes.push_back({(nx + by - 1) / by, (ny + by - 1) / by});
  }
  for (Cells& cells : meshes) {
    RunOptions chosen;
    chosen.cells = cells;
    cells = cells_of(subject, chosen);
    if (vet) vet(cells);
  }
  const auto count = [](Cells cells) { return 1LL * cells[0] * cells[1]; };
  std::ranges::sort(meshes, {}, count);
  if (std::ranges::adjacent_find(meshes, {}, count) != meshes.end()) {
    throw std::invalid_argument(option_name("cells") +
                                " needs meshes of different sizes, such as 32,64,128");
  }
  return meshes;
}

reports::Check convergence_check(const Case& subject, const reports::Run& coarse,
                                 const reports::Run& fine) {
  const reports::Check falls = error_falls(coarse, fine);
  const bool excused = subject.promise.mismatch > 0 && verdict(falls) == reports::Verdict::fail;
  return excused ? promise_check(subject.promise, coarse, fine) : falls;
}

reports::Report converge(const Case& subject, const ConvergeOptions& options) {
  const auto on = [&](Cells cells) {
    RunOptions chosen = options.run;
    chosen.cells = cells;
    return chosen;
  };
  const std::vector<Cells> meshes = meshes_in_order(subject, options.meshes, [&](Cells cells) {
    require_room(
        subject, on(cells),
        bytes_per_cell + (subject.flood_maps && !subject.exact ? FloodMaps::bytes_per_cell : 0));
    settings_of(subject, on(cells));
  });
  require_series(meshes);
  Identity identity = identity_of(subject, on(meshes.front()));
  identity["command"] = "converge";
  for (std::size_t k = 1; k < meshes.size(); ++k) identity["mesh"] += "," + mesh_name(meshes[k]);

  Checkpointer checkpointer(options.folder, options.checkpoints, identity, options.run.comm);
  SchemeRunner solver(options.run, {}, &checkpointer);
  reports::Report report =
      converge(subject, meshes, solver, scheme_label(subject, on(meshes.front())));

  std::vector<std::string> notes;
  for (std::size_t k = 0; k < meshes.size(); ++k)
    std::ranges::copy(mesh_warnings(subject, on(meshes[k]), report.runs[k].volume),
                      std::back_inserter(notes));
  if (options.run.dt)
    notes.emplace_back("Every mesh has the same " + option_name("dt") +
                       ", so the error in time does not fall.");
  report.notes.insert(report.notes.begin() + std::ssize(subject.notes), notes.begin(), notes.end());
  return report;
}

reports::Report converge(const Case& subject, const std::vector<Cells>& meshes, Runner& solver,
                         const std::string& label) {
  const std::vector<Cells> ordered = meshes_in_order(subject, meshes);
  require_series(ordered);
  const std::string shown = label.empty() ? solver.name() : label;
  reports::Report report;
  report.title = fmt::format("Convergence of {} with {}", subject.name, shown);
  add_case_remarks(report, subject);
  for (const Cells cells : ordered) {
    const Answer answer =
        solver.run(subject, {.cells = cells, .fields = false, .peaks = !subject.exact});
    if (answer.status == Answer::Status::skipped) throw std::runtime_error(answer.detail);
    report.runs.push_back(run_or_breakdown(answer));
    report.runs.back().settings["label"] = shown;
  }
  add_orders(report.runs);
  for (const reports::Run& run : report.runs) {
    for (reports::Check& check : standard_checks(run)) report.checks.push_back(std::move(check));
  }
  const reports::Run &coarse = report.runs.front(), &fine = report.runs.back();
  if (subject.exact) {
    reports::add_convergence(report);
    if (coarse.breakdown.empty() && fine.breakdown.empty()) {
      report.checks.push_back(convergence_check(subject, coarse, fine));
      if (subject.promise.cause != nullptr)
        report.notes.push_back(std::string("Second order is not expected. ") +
                               subject.promise.cause);
    }
  } else {
    std::vector<std::string> quantities{"energy", "kinetic_energy", "max_depth"};
    for (const Gauge& gauge : subject.gauges) quantities.push_back(gauge.name + ".level");
    std::ranges::copy(draw_peaks(report, subject), std::back_inserter(quantities));
    add_richardson(report, quantities);
  }
  return report;
}

}  // namespace shoal::verification
