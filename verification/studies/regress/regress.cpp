#include "verification/studies/regress/regress.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <memory>
#include <set>

#include "reports/files.hpp"
#include "reports/record/convergence.hpp"
#include "verification/cases/catalogue.hpp"
#include "verification/measures/checks.hpp"
#include "verification/measures/norms.hpp"
#include "verification/measures/pictures.hpp"
#include "verification/runners/scheme_runner.hpp"
#include "verification/simulation/names.hpp"
#include "verification/studies/lemmas/verify.hpp"
#include "verification/studies/regress/compare.hpp"
#include "verification/studies/regress/history.hpp"
#include "verification/studies/regress/plan.hpp"
#include "verification/support/option_names.hpp"
#include "verification/support/version.hpp"

namespace shoal::verification {
namespace {

using reports::Report;

bool is_built_in_name(const std::string& name) {
  return std::ranges::count(built_in_cases(), name, &Case::name) > 0;
}

[[noreturn]] void require_own_baseline(const std::string& what) {
  throw std::invalid_argument(fmt::format("{} needs {}; create that with {}", what,
                                          option_with("baseline", "FILE"),
                                          option_with("accept", "REASON")));
}

// Refuses, before any work, what could not be finished or would destroy a file.
void check_regress_options(const RegressOptions& options) {
  if (options.solver != nullptr && !options.baseline) require_own_baseline(option_name("solver"));
  if (options.solver != nullptr && options.scheme) {
    throw std::invalid_argument(option_name("scheme") +
                                " is for our own schemes, and cannot go with " +
                                option_name("solver"));
  }
  if (options.accept) {
    if (options.accept->find_first_not_of(" \t\r\n") == std::string::npos) {
      throw std::invalid_argument(option_name("accept") +
                                  " needs a reason, which is recorded in the baseline");
    }
    if (!options.baseline) {
      throw std::invalid_argument(fmt::format(
          "{} needs {} to write to; the built-in one is compiled from "
          "reference/baselines/{}.json",
          option_name("accept"), option_with("baseline", "FILE"), options.tier.value_or("quick")));
    }
    reports::prepare_file(*options.baseline);
  }
  if (options.history) {
    reports::prepare_file(*options.history);
    read_history(*options.history);
  }
}

// The built-in baseline, cut down to the cases and the scheme that were asked for.
Baseline selected_built_in_baseline(const RegressOptions& options) {
  const std::string tier = options.tier.value_or("quick");
  const auto& names = options.cases;
  for (const auto& name : names) {
    if (is_built_in_name(name)) continue;
    options.find(name);
    require_own_baseline(name);
  }
  const std::string text(built_in_baseline(tier));
  if (text.empty()) {
    throw std::runtime_error("this build has no " + tier + " baseline; give " +
                             option_with("baseline", "FILE"));
  }
  Baseline baseline = parse_baseline(text, "the built-in baseline");
  std::erase_if(baseline.runs, [&](const BaselineRun& run) {
    return (options.scheme && name_of(*options.scheme) != run.scheme) ||
           (!names.empty() && std::count(names.begin(), names.end(), run.case_name) == 0);
  });
  return baseline;
}

// It has no runs if `accept` is about to create it.
Baseline chosen_baseline(const RegressOptions& options) {
  if (!options.baseline) return selected_built_in_baseline(options);
  const std::string& file = *options.baseline;
  const bool absent = !std::filesystem::exists(file);
  if (absent && !options.accept) {
    throw std::runtime_error("there is no baseline '" + file + "'; " +
                             option_with("accept", "REASON") + " creates it");
  }
  const std::string text = absent ? "" : reports::read_file(file);
  if (text.empty() && options.accept) return {options.tier.value_or("quick"), {}, {}};
  Baseline baseline = parse_baseline(text, file);
  if (options.tier.value_or(baseline.tier) != baseline.tier) {
    throw std::invalid_argument(fmt::format("{} is a baseline of the {} tier, not of {}", file,
                                            baseline.tier, option_with("tier", *options.tier)));
  }
  return baseline;
}

// Turns an exception into a failed check, so that the other cases still run.
template <class Action>
void attempt_part(Report& report, const std::string& name, const Action& action) {
  try {
    action();
  } catch (const CannotStart&) {
    throw;  // bad usage, which every other case would repeat
  } catch (const std::exception& error) {
    report.checks.push_back(reports::at_most(name + "/ran", 1, 0, "The case runs without an error.",
                                             "The case could not be run."));
    report.checks.back().reason = error.what();
  }
}

using PlannedCase = std::pair<Case, CasePlan>;

std::vector<PlannedCase> planned_cases(const RegressOptions& options, const std::string& tier,
                                       Report& report) {
  std::vector<std::string> names = options.cases;
  if (names.empty() && options.solver != nullptr) names = catalogue_names(tier == "quick");
  if (names.empty()) {
    for (const Case& subject : built_in_cases()) names.push_back(subject.name);
  }
  std::vector<PlannedCase> planned;
  for (const auto& name : names) {
    attempt_part(report, name, [&] {
      Case subject = options.find(name);
      CasePlan plan =
          is_built_in_name(name) ? built_in_plan(subject, tier) : case_file_plan(subject);
      if (options.scheme && options.cases.empty() &&
          std::ranges::count(plan.schemes, *options.scheme) == 0)
        return;
      if (options.scheme) plan.schemes = {*options.scheme};
      // Another solver gets a case as the suite poses it, and none of the promises of `robust`.
      if (options.solver != nullptr) {
        plan = {{Scheme::robust},
                catalogue_entry(subject) != nullptr ? pose_for_others(subject, tier == "quick")
                                                    : plan.meshes};
      }
      planned.emplace_back(subject, plan);
    });
  }
  if (planned.empty()) throw std::runtime_error(report.checks.at(0).reason);
  std::set<std::string> seen;
  for (const auto& [subject, plan] : planned) {
    if (!seen.insert(subject.name).second) {
      throw std::invalid_argument("two cases are named '" + subject.name +
                                  "'; each needs its own name");
    }
  }
  return planned;
}

// All the runs of a case share one exact solution, which may be a costly reference run.
Case remembering_exact(Case subject) {
  if (!subject.exact) return subject;
  subject.exact = [exact = subject.exact,
                   known = std::make_shared<std::map<double, Exact>>()](double time) {
    return known->contains(time) ? known->at(time) : (*known)[time] = exact(time);
  };
  return subject;
}

// Adds one run to `runs`, and if it is `drawn`, a map of its depth to the report.
// Returns false if the solver skips the case.
bool run_on_mesh(Runner& solver, const Case& subject, Cells cells, bool drawn, Report& report,
                 std::vector<reports::Run>& runs) {
  const std::string name = baseline_name({subject.name, solver.name(), cells, {}});
  bool taken = true;
  attempt_part(report, name, [&] {
    const Answer answer = solver.run(subject, {.cells = cells, .fields = drawn});
    if (!answer.posed) throw std::runtime_error(answer.detail);
    if (answer.status == Answer::Status::skipped) {
      report.runs.emplace_back(answer.run).settings["skipped"] = answer.reason;
      taken = false;
      return;
    }
    runs.push_back(run_or_breakdown(answer));
    if (!drawn || !answer.fields || !answer.fields->on_grid()) return;
    const GradedField& field = *answer.fields;
    report.figures.push_back(field_figure("depth-" + subject.name, run_name(answer.run),
                                          "depth (m)", field.problem.grid, field.block(),
                                          [&](int i, int j) { return field.at(i, j).h; }));
  });
  return taken;
}

// What came and went in another solver's run is not known, and its rounding is its own. So the
// baseline holds its least depth, and the drift of a closed basin's volume.
void add_foreign_invariants(RunReadings& readings, const Problem& problem) {
  const reports::Run& run = readings.run;
  if (!run.breakdown.empty()) return;
  readings.values["quantities.negative_depth"] = {std::max(-run.min_depth, 0.0),
                                                  round_off_share * run.quantities.at("max_depth")};
  if (is_closed(problem.boundaries) && problem.sources.empty())
    readings.values["quantities.volume_drift"] = {volume_drift(run.volume), round_off_share};
}

// Adds the runs and their invariants to the report.
void run_planned_case(const PlannedCase& planned, const RegressOptions& options, Report& report,
                      std::vector<RunReadings>& readings) {
  const Case subject = remembering_exact(planned.first);
  const CasePlan& plan = planned.second;
  RunOptions chosen = options.machine;
  std::vector<reports::Run> runs;
  for (const Scheme scheme : plan.schemes) {
    chosen.scheme = scheme;
    SchemeRunner ours(chosen);
    for (const Cells cells : plan.meshes) {
      if (!applies(subject, scheme, cells)) continue;
      const bool last = scheme == plan.schemes.back() && cells == plan.meshes.back();
      if (!run_on_mesh(options.solver != nullptr ? *options.solver : ours, subject, cells,
                       last && !subject.exact, report, runs))
        break;
    }
  }
  add_orders(runs);
  if (const std::size_t n = runs.size(); plan.promised && n > 1 && !runs[n - 1].errors.empty() &&
                                         !runs[n - 2].errors.empty() &&
                                         runs[n - 1].scheme == name_of(Scheme::robust)) {
    // Over two refinements, where there are, since the error of a jump falls unevenly.
    const std::size_t coarse =
        n > 2 && plan.meshes.size() > 2 && !runs[n - 3].errors.empty() ? n - 3 : n - 2;
    report.checks.push_back(promise_check(subject.promise, runs[coarse], runs.back()));
    report.checks.back().name = reports::name_of(runs.back()) + "/depth converges";
  }
  for (const auto& run : runs) {
    readings.push_back(readings_of(run, subject.problem));
    // A scheme's operations are the same in every case, so one counts them.
    if (plan.promised) {
      chosen.scheme = scheme_named(run.scheme);
      chosen.cells = run.cells;
      add_work(readings.back(), settings_of(subject, chosen),
               subject.name == "vortex" && run.cells == plan.meshes.front());
    }
    report.runs.push_back(readings.back().run);
    std::vector<reports::Check> checks = standard_checks(run);
    if (options.solver != nullptr) {
      add_foreign_invariants(readings.back(), subject.problem);
      checks.resize(1);  // that it did not break down
    }
    for (auto check : checks) {
      check.name = reports::name_of(run) + "/" + check.name.substr(check.name.rfind(": ") + 2);
      report.checks.push_back(check);
    }
  }
}

std::string tested_commit(const RegressOptions& options) {
  return options.solver_commit.empty() ? options.provenance.commit : options.solver_commit;
}

// One note for each reason.
void note_skips(Report& report) {
  std::map<std::string, std::vector<std::string>> skipped;
  for (const reports::Run& run : report.runs) {
    if (run.settings.contains("skipped"))
      skipped[run.settings.at("skipped")].push_back(run.case_name);
  }
  for (const auto& [reason, names] : skipped)
    report.notes.push_back(fmt::format("Skipped, {}: {}.", reason, fmt::join(names, ", ")));
}

// Replaces the baseline's runs, unless anything but the comparison with it has failed.
bool accept_runs(const RegressOptions& options, const std::vector<RunReadings>& readings,
                 const Report& report, Baseline& baseline) {
  Baseline next{baseline.tier, baseline.accepted, {}};
  next.accepted.push_back(
      {options.provenance.date, tested_commit(options), *options.accept, this_build().version});
  for (const RunReadings& run : readings) next.runs.push_back(pin(run));
  Report own;
  own.checks = compare_with(next.runs, readings).checks;
  if (verdict(report) == reports::Verdict::fail || verdict(own) == reports::Verdict::fail)
    return false;
  const std::string text = baseline_text(next);
  baseline = parse_baseline(text, *options.baseline);
  reports::write_file(*options.baseline, text);
  return true;
}

void add_regression_verdicts(const RegressOptions& options, Baseline baseline,
                             const std::vector<RunReadings>& readings, Report& report) {
  Comparison comparison = compare_with(baseline.runs, readings);
  if (!baseline.runs.empty() && !comparison.changes.rows.empty())
    report.tables.push_back(comparison.changes);
  if (options.accept) {
    if (accept_runs(options, readings, report, baseline)) {
      comparison = compare_with(baseline.runs, readings);
      report.notes.push_back(fmt::format(
          "Accepted: the baseline now holds these {} runs, and no others.", readings.size()));
    } else {
      report.notes.emplace_back(
          "Not accepted: a run or an invariant failed. The baseline is unchanged.");
    }
  }
  if (!baseline.accepted.empty()) {
    const Acceptance& last = baseline.accepted.back();
    report.notes.push_back(fmt::format("Baseline: {}, accepted {} at commit {}: {}",
                                       options.baseline.value_or("built in"), last.date,
                                       last.commit, last.reason));
    const auto failed = [](const reports::Check& check) {
      return verdict(check) == reports::Verdict::fail;
    };
    if (last.version != this_build().version && std::ranges::any_of(comparison.checks, failed)) {
      report.notes.push_back(
          fmt::format("The baseline was accepted under shoal {}, and this is {}. A release may "
                      "correct results: "
                      "look at what has changed, and then record it with {}.",
                      last.version, this_build().version, option_name("accept")));
    }
  }
  if (comparison.improved > 0) {
    report.notes.push_back(fmt::format("Values that have improved: {}. Keep the gain with {}.",
                                       comparison.improved, option_name("accept")));
  }
  report.tables.insert(report.tables.begin(), comparison.runs);
  report.checks.insert(report.checks.begin(), comparison.checks.begin(), comparison.checks.end());
}

}  // namespace

Report regress(const RegressOptions& options) {
  check_regress_options(options);
  const Baseline baseline = chosen_baseline(options);
  Report report;
  report.title = "Accuracy regression, " + baseline.tier + " tier";
  report.provenance = options.provenance;
  std::vector<RunReadings> readings;
  for (const auto& planned : planned_cases(options, baseline.tier, report)) {
    run_planned_case(planned, options, report, readings);
  }
  if (!options.solver_commit.empty())
    report.notes.push_back("The solver is at commit " + options.solver_commit + ".");
  note_skips(report);
  for (const auto& figure : reports::convergence_figures(report.runs)) {
    if (figure.name.ends_with("-h")) report.figures.push_back(figure);
  }
  if (baseline.tier == "nightly" && options.cases.empty() && options.solver == nullptr) {
    attempt_part(report, "verify", [&] {
      verify(report, {.threads = options.machine.threads,
                      .simd = options.machine.simd,
                      .cancel = options.machine.cancel});
    });
  }
  add_regression_verdicts(options, baseline, readings, report);
  if (options.history) {
    attempt_part(report, "history", [&] {
      append_history(*options.history, baseline.tier, tested_commit(options), report, readings);
      for (const auto& figure : history_figures(read_history(*options.history))) {
        report.figures.push_back(figure);
      }
    });
  }
  return report;
}

}  // namespace shoal::verification
