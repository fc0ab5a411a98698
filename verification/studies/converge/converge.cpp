#include "verification/studies/converge/converge.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>

#include "reports/record/convergence.hpp"
#include "verification/measures/checks.hpp"
#include "verification/measures/norms.hpp"
#include "verification/measures/richardson.hpp"
#include "verification/simulation/names.hpp"

namespace shoal::verification {
namespace {

// One set of options for each mesh, the coarsest first. Refuses any that could not run.
std::vector<RunOptions> study_of(const Case& subject, const ConvergeOptions& options) {
  std::vector<Cells> meshes = options.meshes;
  if (meshes.empty()) {
    const auto [nx, ny] = cells_of(subject, {});
    for (const int by : {4, 2, 1}) meshes.push_back({(nx + by - 1) / by, (ny + by - 1) / by});
  }
  std::vector<RunOptions> study(meshes.size(), options.run);
  for (std::size_t k = 0; k < study.size(); ++k) {
    study[k].cells = meshes[k];
    study[k].cells = cells_of(subject, study[k]);
    require_room(subject, study[k]);
    settings_of(subject, study[k]);
  }
  const auto count = [](const RunOptions& run) { return 1LL * (*run.cells)[0] * (*run.cells)[1]; };
  std::ranges::sort(study, {}, count);
  if (study.size() < 2 || std::ranges::adjacent_find(study, {}, count) != study.end()) {
    throw std::invalid_argument(
        "--cells needs two or more meshes, all of different sizes, such as 32,64,128");
  }
  return study;
}

}  // namespace

reports::Report converge(const Case& subject, const ConvergeOptions& options) {
  const std::vector<RunOptions> study = study_of(subject, options);
  Identity identity = identity_of(subject, study.front());
  identity["command"] = "converge";
  for (std::size_t k = 1; k < study.size(); ++k)
    identity["mesh"] += "," + mesh_name(*study[k].cells);

  Checkpointer checkpointer(options.folder, options.checkpoints, identity, options.run.comm);
  while (checkpointer.finished().size() < study.size()) {
    const RunOptions& run = study[checkpointer.finished().size()];
    Outcome outcome = set_up(subject, run);
    checkpointer.restore(outcome);
    checkpointer.run(outcome, subject, run);
  }

  reports::Report report;
  report.title =
      fmt::format("Convergence of {} with {}", subject.name, name_of(options.run.scheme));
  add_case_remarks(report, subject);
  for (const RunOptions& run : study)
    std::ranges::copy(mesh_warnings(subject, run), std::back_inserter(report.notes));
  report.runs = checkpointer.finished();
  add_orders(report.runs);
  for (const reports::Run& run : report.runs) {
    for (reports::Check& check : standard_checks(run)) report.checks.push_back(std::move(check));
  }
  if (options.run.dt) {
    report.notes.emplace_back("Every mesh has the same --dt, so the error in time does not fall.");
  }
  const reports::Run &coarse = report.runs.front(), &fine = report.runs.back();
  if (subject.exact) {
    reports::add_convergence(report);
    if (coarse.breakdown.empty() && fine.breakdown.empty()) {
      // An approximate solution leaves an error that need not fall, once it is within their
      // mismatch.
      const reports::Check falls = error_falls(coarse, fine);
      const bool excused = subject.promise.mismatch > 0 && verdict(falls) == reports::Verdict::fail;
      report.checks.push_back(excused ? promise_check(subject.promise, coarse, fine) : falls);
      if (subject.promise.cause != nullptr)
        report.notes.push_back(std::string("Second order is not expected. ") +
                               subject.promise.cause);
    }
  } else {
    std::vector<std::string> quantities{"energy", "kinetic_energy", "max_depth"};
    for (const Gauge& gauge : subject.gauges) quantities.push_back(gauge.name + ".level");
    add_richardson(report, quantities);
  }
  return report;
}

}  // namespace shoal::verification
