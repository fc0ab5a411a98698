#include "verification/studies/suite/suite.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "verification/input/text.hpp"
#include "verification/measures/checks.hpp"
#include "verification/runners/program_runner.hpp"
#include "verification/studies/suite/case_figures.hpp"
#include "verification/studies/suite/diagnosis.hpp"

namespace shoal::verification {
namespace {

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

// A later case may show that the solver has a feature, so this waits for them all.
void reword_skips(std::vector<CaseTrial>& trials) {
  std::set<std::string> taken;
  for (const CaseTrial& trial : trials) {
    if (!trial.fields.empty() || !trial.skipped)
      taken.insert(trial.needs.begin(), trial.needs.end());
  }
  for (CaseTrial& trial : trials) {
    if (trial.skipped && trial.fields.empty() && !trial.needs.empty())
      trial.report.runs.back().settings["skipped"] = trial.stop = skip_reason(trial.needs, taken);
  }
}

// A case that has run on one mesh gets a second, so that its plot shows whether the error falls.
std::vector<reports::Run> runs_to_plot(const CaseTrial& trial, const SuitePlan& plan,
                                       Runner& solver) {
  std::vector<reports::Run> runs = trial.report.runs;
  if (runs.size() > 1) return runs;
  const Answer finer = solver.run(plan.subject, {doubled(runs[0].cells)});
  if (finer.done()) runs.push_back(finer.run);
  return runs;
}

// The failed cases' checks, notes and pictures, the most telling case first.
void add_failures(reports::Report& report, const std::vector<SuitePlan>& plans,
                  std::vector<CaseTrial>& trials, Runner& solver) {
  constexpr std::size_t shown_in_full = 3, mapped = 12;
  const Diagnosis found = diagnose(plans, trials);
  if (!found.failed.empty()) report.notes.push_back(found.summary);
  for (std::size_t rank = 0; rank < found.failed.size(); ++rank) {
    const SuitePlan& plan = plans[found.failed[rank]];
    CaseTrial& trial = trials[found.failed[rank]];
    const auto first = std::ranges::find_if(trial.report.checks, [](const reports::Check& check) {
      return verdict(check) == reports::Verdict::fail;
    });
    if (first != trial.report.checks.end()) first->reason += found.advice[rank];
    std::ranges::copy(trial.report.checks, std::back_inserter(report.checks));
    if (trial.fields.empty()) continue;
    const GradedField& field = trial.fields.back();
    std::ranges::copy(field.notes, std::back_inserter(report.notes));
    if (field.not_finite > 0 || rank >= mapped) continue;
    const bool full = rank < shown_in_full;
    std::ranges::move(
        failure_figures(field, full ? runs_to_plot(trial, plan, solver) : trial.report.runs, plan,
                        full),
        std::back_inserter(report.figures));
  }
}

reports::Report suite_of(const std::string& title, Runner& solver, const SuiteOptions& options) {
  std::vector<SuitePlan> plans;
  std::vector<CaseTrial> trials;
  for (Case& subject : cases_for(options)) {
    plans.push_back(suite_plan(std::move(subject), options));
    trials.push_back(try_case(plans.back(), solver, options));
  }
  reword_skips(trials);

  reports::Report report;
  report.title = fmt::format("{}, as a solver of order {}", title, options.order);
  const auto passed = std::ranges::count_if(trials, &CaseTrial::passed),
             failed = std::ranges::count_if(trials, &CaseTrial::failed);
  report.notes = {fmt::format(
      "Cases: {} passed, {} failed, {} skipped.{}", passed, failed,
      std::ssize(trials) - passed - failed,
      passed + failed == 0 ? " Every case was skipped, which counts as a failure." : "")};
  add_failures(report, plans, trials, solver);
  reports::Table scorecard{"scorecard",
                           "L1 error of the depth on the finest mesh, beside that of robust",
                           {"case", "mesh", "error", "order", "volume", "least h", "stillness",
                            "robust", "its order", "verdict"},
                           {}};
  for (std::size_t k = 0; k < plans.size(); ++k) {
    const SuitePlan& plan = plans[k];
    const CaseTrial& trial = trials[k];
    scorecard.rows.push_back(scorecard_row(trial, plan));
    for (const std::string& note : plan.subject.notes)
      report.notes.push_back(plan.subject.name + ": " + note);
    std::ranges::copy(trial.report.runs, std::back_inserter(report.runs));
    if (!trial.passed()) continue;
    std::ranges::copy(trial.report.checks, std::back_inserter(report.checks));
    // The probes are too small to say anything about speed.
    if (plan.still || (plan.entry != nullptr && plan.entry->is_probe())) continue;
    if (auto figure = error_against_time(trial, plan); !figure.curves.empty())
      report.figures.push_back(std::move(figure));
  }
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
