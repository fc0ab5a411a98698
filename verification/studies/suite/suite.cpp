#include "verification/studies/suite/suite.hpp"

#include <fmt/ranges.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>

#include "verification/input/text.hpp"
#include "verification/measures/checks.hpp"
#include "verification/runners/program_runner.hpp"
#include "verification/studies/grade/findings.hpp"
#include "verification/studies/suite/judge.hpp"
#include "verification/support/messages.hpp"

namespace shoal::verification {
namespace {

// One case's part of the report. A case stops at the first mesh that gives no sound result.
struct CaseTrial {
  reports::Report report;
  std::vector<GradedField> fields;
  std::string stop;  // why, in a few words
  bool skipped = false;
};

void try_mesh(CaseTrial& trial, const SuitePlan& plan, const reports::Run& robust, Runner& solver,
              const SuiteOptions& options) {
  const Case& subject = plan.subject;
  const std::string name = subject.name + " " + mesh_name(robust.cells);
  if (options.progress && isatty(STDERR_FILENO) != 0) tell(name);
  Answer answer = solver.run(subject, {robust.cells});
  if (!answer.posed) throw std::runtime_error(answer.detail);
  if (answer.done()) trial.fields.push_back(std::move(answer.fields.value()));
  trial.stop = answer.reason;
  trial.skipped = answer.status == Answer::Status::skipped;
  reports::Run& run = trial.report.runs.emplace_back(std::move(answer.run));
  if (trial.skipped) run.settings["skipped"] = trial.stop;
  run.quantities["robust.error_h"] = robust.errors.at("h").l1;
  run.quantities["robust.seconds"] = robust.seconds;
  if (trial.skipped) return;
  auto& check = trial.report.checks.emplace_back(reports::at_most(
      name + ": runs without a result", answer.done() ? 0 : 1, 0,
      "The solver ends in time with status 0, and leaves its fields at the end time."));
  if (!answer.done()) {
    check.reason = answer.detail;
  } else if (!check_field(trial.report, name, trial.fields.back(), run, subject, options.cancel)) {
    trial.stop = trial.report.checks.back().name.substr(name.size() + 2);
  }
}

CaseTrial try_case(const SuitePlan& plan, Runner& solver, const SuiteOptions& options) {
  CaseTrial trial;
  for (std::size_t k = 0; k < plan.meshes.size() && trial.stop.empty(); ++k)
    try_mesh(trial, plan, plan.robust[k], solver, options);
  if (trial.skipped) trial.report.checks.clear();  // a coarser mesh earns it nothing
  if (!trial.stop.empty()) return trial;
  add_mesh_sizes(trial.report.runs, trial.fields, plan.subject);
  add_orders(trial.report.runs);
  judge_case(trial.report, trial.fields, plan);
  return trial;
}

std::string verdict_in_words(const CaseTrial& trial, const Case& subject) {
  if (!trial.stop.empty()) return (trial.skipped ? "skipped: " : "FAIL: ") + trial.stop;
  std::vector<std::string> failed;
  for (const reports::Check& check : trial.report.checks) {
    if (verdict(check) == reports::Verdict::fail)
      failed.push_back(check.name.substr(subject.name.size() + 2));
  }
  if (!failed.empty())
    return "FAIL: " + failed[0] +
           (failed.size() > 1 ? fmt::format(", and {} more", failed.size() - 1) : "");
  return trial.fields.back().has_velocity ? "pass" : "pass: depth only";
}

std::vector<reports::Cell> scorecard_row(const CaseTrial& trial, const SuitePlan& plan) {
  using reports::Cell, reports::scientific;
  const reports::Run &run = trial.report.runs.back(),
                     &robust = plan.robust[trial.report.runs.size() - 1];
  const bool measured = run.errors.contains("h");
  const auto order = [&](const reports::Run& of) {
    return of.orders.contains("h") && !plan.still ? reports::fixed(of.orders.at("h")) : Cell();
  };
  const bool closed =
      is_closed(plan.subject.problem.boundaries) && plan.subject.problem.sources.empty();
  return {run.case_name,
          mesh_name(run.cells),
          measured ? scientific(run.errors.at("h").l1, 2) : Cell(),
          order(run),
          measured && closed ? scientific(volume_drift(run.volume), 1) : Cell(),
          measured ? Cell(run.min_depth, fmt::format("{:.2g}", run.min_depth)) : Cell(),
          plan.still && run.errors.contains("q") ? scientific(run.errors.at("q").linf, 1) : Cell(),
          scientific(robust.errors.at("h").l1, 2),
          order(robust),
          verdict_in_words(trial, plan.subject)};
}

void add_case_figures(reports::Report& report, const CaseTrial& trial, const SuitePlan& plan) {
  const Case& subject = plan.subject;
  if (verdict(trial.report) == reports::Verdict::fail && !trial.skipped &&
      trial.report.runs.back().errors.contains("h")) {
    reports::Figure& map = report.figures.emplace_back(
        error_map(trial.fields.back(), subject.exact(trial.fields.back().time)));
    map.name += "-" + subject.name;
    map.title = subject.name + ": " + map.title;
  }
  if (!trial.stop.empty() || plan.still) return;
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
  if (!figure.curves.empty()) report.figures.push_back(std::move(figure));
}

reports::Report suite_of(const std::string& title, Runner& solver, const SuiteOptions& options) {
  reports::Report report;
  report.title = fmt::format("{}, as a solver of order {}", title, options.order);
  reports::Table scorecard{"scorecard",
                           "L1 error of the depth on the finest mesh, beside that of robust",
                           {"case", "mesh", "error", "order", "volume", "least h", "stillness",
                            "robust", "its order", "verdict"},
                           {}};
  int passed = 0, failed = 0, skipped = 0;
  for (Case& subject : cases_for(options)) {
    const SuitePlan plan = suite_plan(std::move(subject), options);
    CaseTrial trial = try_case(plan, solver, options);
    ++(trial.skipped ? skipped : verdict(trial.report) == reports::Verdict::pass ? passed : failed);
    scorecard.rows.push_back(scorecard_row(trial, plan));
    add_case_figures(report, trial, plan);
    for (const std::string& note : plan.subject.notes)
      report.notes.push_back(plan.subject.name + ": " + note);
    if (!trial.fields.empty() && verdict(trial.report) == reports::Verdict::fail && !trial.skipped)
      std::ranges::copy(trial.fields.back().notes, std::back_inserter(report.notes));
    std::ranges::move(trial.report.runs, std::back_inserter(report.runs));
    std::ranges::move(trial.report.checks, std::back_inserter(report.checks));
  }
  report.notes.insert(
      report.notes.begin(),
      fmt::format("Cases: {} passed, {} failed, {} skipped.{}", passed, failed, skipped,
                  passed + failed == 0 ? " Skipping every case is a failure." : ""));
  report.tables.push_back(std::move(scorecard));
  return report;
}

}  // namespace

reports::Report suite(const SuiteOptions& options) {
  std::vector<std::string> shown;
  std::ranges::transform(options.command, std::back_inserter(shown), shell_word);
  ProgramRunner solver({options.command, options.folder / "runs", options.timeout, options.sampling,
                        options.cancel});
  return suite_of(fmt::format("{}", fmt::join(shown, " ")), solver, options);
}

reports::Report suite(const SuiteOptions& options, Runner& solver) {
  return suite_of(solver.name(), solver, options);
}

}  // namespace shoal::verification
