#include "verification/studies/run/run.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "verification/measures/checks.hpp"
#include "verification/measures/norms.hpp"
#include "verification/measures/pictures.hpp"
#include "verification/simulation/mesh/losses.hpp"
#include "verification/simulation/observers/monitor.hpp"
#include "verification/studies/run/label.hpp"

namespace shoal::verification {
namespace {

Identity run_identity(const Case& subject, const RunOptions& options, const OutputOptions& output) {
  Identity identity = identity_of(subject, options);
  identity["command"] = "run";
  if (output.every) identity[option_mark + "every interval"] = fmt::to_string(*output.every);
  if (output.every && output.format) identity["recording of snapshots"] = "it on";
  if (output.animate) identity[option_mark + "animate option"] = "it on";
  return identity;
}

void add_final_figures(reports::Report& report, const Case& subject, const RunOptions& options,
                       const Solver& solver, const Landscape& land) {
  const Landscape::Water water = land.water(values_of(solver, Quantity::depth));
  const auto draw = [&](const char* name, const char* title, const char* label,
                        const CellValue& value) {
    report.figures.push_back(land.figure(
        name, fmt::format("{} at t = {:g} s", title, solver.time()), label, value, water));
  };
  const auto overlay = [&](const char* label, const CellValue& value) {
    auto& curves = report.figures.back().curves;
    curves.front().label = label_of(report.runs.back());
    curves.push_back(profile_of(solver.grid(), solver.block(), value, options.comm));
    curves.back().label = label;
    curves.back().style = reports::Curve::Style::reference;
  };
  draw("depth", "Depth", "depth (m)", values_of(solver, Quantity::depth));
  land.colour_as_depth(report.figures.back(), water.greatest);
  const bool profile = !report.figures.back().image;
  if (profile && !report.runs.back().errors.empty()) {
    const Problem problem = problem_of(subject, options);
    const Exact exact = subject.exact(solver.time());
    overlay("exact", [&](int i, int j) {
      return solver.solid(i, j) ? NAN : exact_depth(problem, exact, i, j);
    });
  }
  if (!subject.problem.bed.is_constant()) {
    draw("level", "Level", "level (m)", values_of(solver, Quantity::level));
    if (profile) overlay("bed", values_of(solver, Quantity::bed));
  }
  draw("speed", "Speed", "speed (m/s)", values_of(solver, Quantity::speed));
}

}  // namespace

reports::Report run_case(const Case& subject, const RunOptions& options,
                         const OutputOptions& output, const CheckpointOptions& checkpoints,
                         bool monitored) {
  Communicator* const comm = options.comm;
  require_room(subject, options,
               bytes_per_cell + (subject.flood_maps ? FloodMaps::bytes_per_cell : 0) +
                   (monitored ? Monitor::bytes_per_cell : 0));
  if (is_root(comm)) require_disk(output, planned_run(subject, options));

  Checkpointer checkpointer(output.folder, checkpoints, run_identity(subject, options, output),
                            comm);
  Outcome outcome = set_up(subject, options);
  Recorder recorder(subject, options, outcome, output,
                    is_root(comm) ? &checkpointer.journal() : nullptr);
  const auto saved = checkpointer.restore(outcome, recorder.cell_state());
  if (saved) recorder.resume(*saved);
  std::vector<Observer> observers{[&](Solver&) { recorder.observe(); }};
  std::optional<Monitor> monitor;
  if (monitored) observers.push_back(monitor.emplace(subject, options, outcome.solver).observer());
  if (monitor && saved && saved->memos.contains("monitor"))
    monitor->resume(saved->memos.at("monitor"));
  checkpointer.run(outcome, subject, options, observers, recorder.cell_state(), [&] {
    Memos memos = recorder.memos();
    if (monitor) memos["monitor"] = monitor->memo();
    return memos;
  });

  outcome.run.settings["label"] = scheme_label(subject, options);
  reports::Report report;
  report.title = run_name(outcome.run);
  add_case_remarks(report, subject);
  recorder.measure(outcome.run);
  std::ranges::copy(mesh_warnings(subject, options, outcome.run.volume),
                    std::back_inserter(report.notes));
  std::ranges::copy(outcome.warnings, std::back_inserter(report.notes));
  report.runs = {outcome.run};
  report.checks = standard_checks(outcome.run);
  const Landscape land(subject, outcome.solver, comm);
  add_final_figures(report, subject, options, outcome.solver, land);
  if (monitor) monitor->finish(report);
  recorder.finish(report, land);
  return report;
}

}  // namespace shoal::verification
