// The runners, the files of the findings, and the report.
#include "verification/studies/explore/explore.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "reports/files.hpp"
#include "verification/input/text.hpp"
#include "verification/runners/scheme_runner.hpp"
#include "verification/studies/explore/search.hpp"

namespace shoal::verification {
namespace exploration {
namespace {

reports::Cell count_cell(std::int64_t count) {
  return reports::fixed(static_cast<double>(count), 0);
}

// A run whose steps shrink without end would never stop. Their length is compared with that of the
// first thousand.
Observer step_watcher() {
  return [least = 0.0, time = 0.0](Solver& solver) mutable {
    constexpr std::int64_t span = 1000;
    if (solver.steps() % span != 0 || (solver.steps() > 0 && solver.time() == time)) return;
    const double taken = solver.time() - std::exchange(time, solver.time());
    if (solver.steps() == 0) least = 0;
    if (taken < least / 30)
      throw Breakdown(fmt::format("the steps have become 30 times shorter by t = {:g} s", time),
                      solver.steps(), time, 0, 0);
    if (least == 0) least = taken;
  };
}

std::filesystem::path folder_of(const FindingGroup& group, const ExploreOptions& options) {
  return options.folder / "findings" / group.name();
}

std::string account_of(const FindingGroup& group, const ExploreOptions& options) {
  const auto folder = folder_of(group, options);
  return group.first.reading.sentence +
         (options.command
              ? " To see it again:\n\t" + options.command(folder / "case.json", folder / "again")
              : "");
}

// Those of an earlier search would be taken for this one's. Whatever else is in their folders
// stays.
void remove_findings(const std::filesystem::path& folder) {
  std::error_code ignored;
  for (const auto& entry : std::filesystem::directory_iterator(folder, ignored)) {
    if (!remove(entry.path() / "finding.txt", ignored)) continue;
    remove(entry.path() / "case.json", ignored);
    remove(entry.path(), ignored);
  }
}

void keep_finding(const FindingGroup& group, const ExploreOptions& options) {
  const auto folder = folder_of(group, options);
  reports::prepare_folder(folder);
  reports::write_file(folder / "case.json", case_text(group.first.scenario));
  reports::write_file(folder / "finding.txt",
                      group.first.law->statement + "\n" + account_of(group, options) + "\n");
}

reports::Check check_of(const std::string& name, const Law& law, const Reading& reading) {
  return reports::at_most(name, reading.value, reading.limit, law.statement,
                          "The solver breaks this law.");
}

void add_findings(reports::Report& report, const Harvest& harvest, const ExploreOptions& options) {
  reports::Table table{"findings",
                       "Findings, each in findings/NAME/case.json",
                       {"name", "mesh", "first case", "cases like it"},
                       {}};
  for (const FindingGroup& group : harvest.groups) {
    const Finding& finding = group.first;
    report.checks.push_back(check_of(group.name(), *finding.law, finding.reading));
    report.checks.back().reason = account_of(group, options);
    table.rows.push_back({group.name(), fmt::format("{}", fmt::join(finding.scenario.cells, "x")),
                          count_cell(group.number), count_cell(group.cases)});
    if (!finding.picture) continue;
    reports::Figure& figure = report.figures.emplace_back(*finding.picture);
    figure.name = group.name();
    figure.title = group.name() + ": " + figure.title;
    figure.caption = finding.reading.sentence;
  }
  if (!table.rows.empty()) report.tables.push_back(std::move(table));
}

void add_coverage(reports::Report& report, Harvest& harvest) {
  reports::Table laws{"laws",
                      "The cases in which each law was tried",
                      {"law", "tried", "removed by a finer mesh", "broken"},
                      {}};
  for (const Law& law : all_laws()) {
    const auto [tried, excused, broken] = harvest.laws[law.name];
    laws.rows.push_back({law.name, count_cell(tried), count_cell(excused), count_cell(broken)});
    if (tried == 0 || broken > 0) continue;
    report.checks.push_back(
        reports::at_most(law.name + ": cases that break it", 0, 0, law.statement));
    report.checks.back().samples = tried;
  }
  reports::Table features{"features",
                          "The number of cases with each feature that the solver ran",
                          {"feature", "cases", "remark"},
                          {}};
  for (const Feature& feature : all_features()) {
    const std::int64_t cases = harvest.features[feature.name];
    const auto has_it = [&](const Names& some) { return some.contains(feature.name); };
    const bool skipped = cases == 0 && std::ranges::any_of(harvest.unsupported, has_it);
    features.rows.push_back({feature.name, count_cell(cases), skipped ? "not supported" : ""});
  }
  report.tables.insert(report.tables.end(), {laws, features});
}

// Removes the tasks of another solver.
struct Scratch {
  std::filesystem::path folder;
  ~Scratch() {
    std::error_code ignored;
    remove_all(folder, ignored);
  }
};

}  // namespace
}  // namespace exploration

RunnerMaker scheme_runners(RunOptions options) {
  if (options.scheme != Scheme::robust && !options.floor) options.floor = 1e-8;  // as in the paper
  options.threads = 1;
  options.progress = false;
  return [options](const Cancel& cancel, double) {
    RunOptions own = options;
    own.cancel = cancel;
    return std::make_unique<SchemeRunner>(own, std::vector{exploration::step_watcher()});
  };
}

RunnerMaker program_runners(ProgramOptions options, SolverMaker make) {
  return
      [options = std::move(options), make = std::move(make)](const Cancel& cancel, double effort) {
        ProgramOptions own = options;
        own.cancel = cancel;
        own.timeout *= effort;
        return make(own);
      };
}

reports::Report explore(const ExploreOptions& options) {
  using namespace exploration;
  remove_findings(options.folder / "findings");
  const Scratch scratch{options.folder / "tasks"};
  Harvest harvest =
      search(options, [&](const FindingGroup& group) { keep_finding(group, options); });
  reports::Report report;
  report.title = "Random cases for " + options.solver;
  report.notes.push_back(
      fmt::format("Seed {}: {} cases tried, {} skipped, {} findings.{}", options.seed,
                  harvest.cases, harvest.skipped, harvest.groups.size(),
                  harvest.cases == 0 ? " No case was tried, which counts as a failure." : ""));
  add_findings(report, harvest, options);
  if (harvest.interrupted) {
    report.checks.push_back(reports::at_most("interruptions", 1, 0, "The search runs to its end.",
                                             "The search was interrupted."));
    report.checks.back().reason = "The report holds what it had found so far.";
  }
  add_coverage(report, harvest);
  return report;
}

reports::Report explore(const Case& subject, const ExploreOptions& options) {
  using namespace exploration;
  if (subject.problem.sources.rates)
    refuse(subject.name, "is a manufactured solution, whose source terms exempt it from the laws");
  if (subject.end_time == 0)
    refuse(subject.name, "has an end_time of 0, so there is nothing to solve");
  constexpr int bytes_per_cell_kept = 20'000;  // for all its twins, on two meshes
  require_room(subject, {}, bytes_per_cell_kept);
  Trial trial(
      subject, [&](double effort) { return options.runners(options.cancel, effort); },
      options.folder / "task");
  reports::Report report;
  report.title = fmt::format("The laws on {}, for {}", subject.name, options.solver);
  add_case_remarks(report, subject);
  if (const Answer& answer = trial.run().answer; answer.status == Answer::Status::skipped) {
    report.notes.push_back(answer.detail + ". No case was tried, which counts as a failure.");
    return report;
  }
  reports::Table table{"laws", "The laws", {"law", "value", "limit", "verdict"}, {}};
  for (const Law& law : all_laws()) {
    const auto [verdict, reading] = judge(law, trial);
    if (verdict == Judgement::Verdict::untried) {
      table.rows.push_back({law.name, "", "", "does not apply"});
      continue;
    }
    const bool excused = verdict == Judgement::Verdict::excused;
    table.rows.push_back({law.name, reports::scientific(reading.value),
                          reports::scientific(reading.limit),
                          excused           ? "removed by a finer mesh"
                          : reading.holds() ? "holds"
                                            : "broken"});
    if (excused) continue;
    report.checks.push_back(check_of(law.name, law, reading));
    if (!reading.holds()) report.checks.back().reason = reading.sentence;
  }
  report.tables.push_back(std::move(table));
  report.figures.push_back(picture_of(trial.run()));
  report.figures.back().name = "case";
  return report;
}

}  // namespace shoal::verification
