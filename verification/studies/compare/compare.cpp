// Runs the contenders, and judges each.
#include "verification/studies/compare/compare.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "verification/cases/catalogue.hpp"
#include "verification/measures/checks.hpp"
#include "verification/measures/richardson.hpp"
#include "verification/measures/work.hpp"
#include "verification/simulation/mesh/losses.hpp"
#include "verification/studies/compare/entry.hpp"
#include "verification/studies/converge/converge.hpp"
#include "verification/studies/grade/findings.hpp"
#include "verification/support/option_names.hpp"

namespace shoal::verification {
namespace comparing {
namespace {

// All fields are kept until the end, so they count towards the memory.
void vet(const Case& subject, const CompareOptions& options, const std::vector<Entry>& entries,
         const std::vector<Cells>& meshes) {
  if (options.repeats < 1 || options.repeats > most_repeats) {
    throw std::invalid_argument(fmt::format("{} is from 1 to {}, not {}", option_name("repeats"),
                                            most_repeats, options.repeats));
  }
  if (!(subject.end_time > 0))
    throw std::invalid_argument("the end time is 0, so there is nothing to compare");
  const Grid& grid = subject.problem.grid;
  const auto holds = [](const Axis& axis, double at) {
    return axis.cells() == 1 || (axis.edge(0) <= at && at <= axis.edges().back());
  };
  if (const auto& at = options.through;
      at && !(holds(grid.x, (*at)[0]) && holds(grid.y, (*at)[1]))) {
    throw std::invalid_argument(fmt::format(
        "{} is outside the domain, where x is from {:g} to {:g} and y from {:g} to {:g}",
        option_name("through"), grid.x.edge(0), grid.x.edges().back(), grid.y.edge(0),
        grid.y.edges().back()));
  }
  double kept = 0;  // cells, for each of the finest mesh
  for (const auto& [nx, ny] : meshes) {
    kept += static_cast<double>(entries.size()) * nx * ny / meshes.back()[0] / meshes.back()[1];
    for (const Entry& entry : entries) {
      if (!entry.contender.ours) continue;
      RunOptions run = *entry.contender.ours;
      run.cells = {nx, ny};
      settings_of(subject, run);
    }
  }
  RunOptions finest;
  finest.cells = meshes.back();
  require_room(subject, finest, bytes_per_cell + static_cast<int>(kept * sizeof(State)));
}

// With the median time. A repeat that fails is the answer.
Answer timed_answer(const Contender& contender, const Case& subject, Cells cells, int repeats) {
  Answer first = contender.run(subject, {cells});
  std::vector<double> times{first.run.seconds};
  while (first.done() && std::ssize(times) < repeats) {
    Answer again = contender.run(subject, {.cells = cells, .fields = false});
    if (!again.done()) return again;
    times.push_back(again.run.seconds);
  }
  std::ranges::sort(times);
  first.run.seconds = (times[(times.size() - 1) / 2] + times[times.size() / 2]) / 2;
  return first;
}

// Of one cell in one step of smooth flow.
double cell_operations(const Case& subject, const RunOptions& options) {
  const Problem& p = subject.problem;
  const auto acts = [](const Field& law) { return !law.is_constant() || law(0, 0) != 0; };
  return operations_of_step(
      settings_of(subject, options),
      {.stretched = !p.grid.x.uniform() || !p.grid.y.uniform(),
       .friction = acts(p.manning) || acts(p.chezy) || acts(p.darcy) || acts(p.linear)});
}

// A formula is interpreted, so its operations cannot be counted.
bool is_formula(const std::optional<LimiterChoice>& limiter) { return limiter && limiter->formula; }

void run_on_mesh(Entry& entry, const Case& subject, Cells cells, int repeats,
                 reports::Report& report) {
  Answer answer = timed_answer(entry.contender, subject, cells, repeats);
  reports::Run& run = entry.runs.emplace_back(std::move(answer.run));
  if (!answer.done()) {
    run.settings["outcome"] = answer.reason;
    if (!run.breakdown.empty()) return;  // which fails the report by itself
    report.checks.push_back(reports::at_most(run_name(run) + ": skips", 1, 0,
                                             "The solver runs the case.",
                                             "The solver skipped the case."));
    report.checks.back().reason = answer.detail;
    return;
  }
  entry.finished.push_back(entry.runs.size() - 1);
  entry.fields.push_back(std::move(answer.fields.value()));
  const std::optional<RunOptions>& ours = entry.contender.ours;
  if (!ours || is_formula(ours->limiter) || is_formula(ours->velocity_limiter)) return;
  const auto water = std::ranges::count_if(entry.fields.back().states,
                                           [](const State& cell) { return !std::isnan(cell.h); });
  run.quantities["operations"] =
      cell_operations(subject, *ours) * static_cast<double>(water) * static_cast<double>(run.steps);
}

// In L1, over the cells of `coarse`. NaN unless both are grids, and some cell is clear of solids.
double depth_difference(const GradedField& coarse, const GradedField& fine) {
  if (!coarse.on_grid() || !fine.on_grid()) return NAN;
  const std::vector<double> depths = depths_on(coarse, fine);
  std::optional<double> sum;
  for (std::size_t k = 0; k < depths.size(); ++k) {
    const double gap = std::abs(depths[k] - coarse.states[k].h);
    if (!std::isnan(gap)) sum = sum.value_or(0) + coarse.element(k).area * gap;
  }
  return sum.value_or(NAN);
}

// Without an exact solution, the changes from mesh to mesh shrink as the errors do.
void add_changes(reports::Report& part, const std::vector<GradedField>& fields) {
  std::vector<reports::Run>& runs = part.runs;
  for (std::size_t k = 1; k < runs.size(); ++k) {
    const double change = depth_difference(fields[k - 1], fields[k]);
    runs[k].quantities["change_h"] = change;
    if (k < 2) continue;
    const double noise = noise_of(fields[k], runs[k]) * runs[k].volume.final;
    const double before = depth_measure(runs[k - 1]),
                 first = refinement_ratio(runs[k - 2], runs[k - 1]),
                 second = refinement_ratio(runs[k - 1], runs[k]);
    const auto order = order_of_differences({first, 1, 1 / second}, before / change);
    if (order && change > noise) runs[k].orders["h"] = *order;
    if (k + 1 < runs.size()) continue;
    part.checks.push_back(reports::at_most(
        "change(h) falls", change, std::max(before * std::log(second) / std::log(first), noise),
        "The depth's change from mesh to mesh falls at a positive order, or is round-off."));
  }
}

// Least squares of log(error) against log(cell size), over the errors that are not round-off.
void add_fitted_order(std::vector<reports::Run>& runs, const std::vector<GradedField>& fields) {
  double count = 0, x = 0, y = 0, xx = 0, xy = 0, size = 0;
  for (std::size_t k = 0; k < runs.size(); ++k) {
    if (k > 0) size -= std::log(refinement_ratio(runs[k - 1], runs[k]));
    const double error = depth_measure(runs[k]);
    if (!(error > noise_of(fields[k], runs[k]) * runs[k].volume.final)) continue;
    count += 1;
    x += size;
    y += std::log(error);
    xx += size * size;
    xy += size * std::log(error);
  }
  if (count > 1)
    runs.back().quantities["fitted_order_h"] = (count * xy - x * y) / (count * xx - x * x);
}

// Moves a run's checks into the report. The first that fails is the run's outcome.
void take_checks(reports::Report& report, std::vector<reports::Check>& checks, reports::Run& run) {
  const std::string prefix = run_name(run) + ": ";
  for (reports::Check& check : checks) {
    if (!check.name.starts_with(prefix)) check.name.insert(0, prefix);
    if (verdict(check) == reports::Verdict::fail)
      run.settings.emplace("outcome", "fails: " + check.name.substr(prefix.size()));
    report.checks.push_back(std::move(check));
  }
  checks.clear();
}

// Our schemes get the checks of `converge`, and other solvers those of `grade`.
void judge(reports::Report& report, Entry& entry, const Case& subject, const Cancel& cancel) {
  if (entry.finished.empty()) return;
  const bool ours = entry.contender.ours.has_value();
  reports::Report part;
  for (const std::size_t k : entry.finished) {
    const GradedField& field = entry.fields[part.runs.size()];
    reports::Run& run = part.runs.emplace_back(entry.runs[k]);
    if (ours) part.checks = standard_checks(run);
    if (!ours) check_field(part, run_name(run), field, run, subject, cancel);
    take_checks(report, part.checks, run);
  }
  add_mesh_sizes(part.runs, entry.fields, subject);
  if (subject.exact) {
    add_orders(part.runs);
    add_fitted_order(part.runs, entry.fields);
    if (!ours) check_errors(part, entry.fields, subject, {});
    if (ours && part.runs.size() > 1)
      part.checks.push_back(convergence_check(subject, part.runs.front(), part.runs.back()));
  } else {
    add_changes(part, entry.fields);
  }
  take_checks(report, part.checks, part.runs.back());
  std::ranges::copy(entry.fields.back().notes, std::back_inserter(part.notes));
  for (const std::string& note : part.notes)
    report.notes.push_back(entry.contender.label + ": " + note);
  for (std::size_t n = 0; n < part.runs.size(); ++n) entry.runs[entry.finished[n]] = part.runs[n];
}

// Each may converge by itself, and to another solution. This shows whether they agree.
void add_distances(Entry& entry, const Entry& first) {
  for (std::size_t n = 0; n < entry.finished.size(); ++n) {
    const auto same = std::ranges::find(first.finished, entry.finished[n]);
    if (same == first.finished.end()) continue;
    entry.runs[*same].quantities["distance_h"] = depth_difference(
        first.fields[static_cast<std::size_t>(same - first.finished.begin())], entry.fields[n]);
  }
}

void add_reading_notes(reports::Report& report, const Case& subject,
                       const std::vector<Entry>& entries, std::size_t meshes) {
  std::vector<std::string>& notes = report.notes;
  if (!subject.exact) {
    notes.emplace_back(
        "The case has no exact solution, so no error is known. change(h) is the L1 difference from "
        "the same solver on the mesh before.");
    if (entries.size() > 1) {
      notes.back() += fmt::format(" distance(h) is the L1 difference from {} on the same mesh.",
                                  entries.front().contender.label);
    }
  }
  if (meshes < (subject.exact ? 2U : 3U)) {
    notes.push_back(fmt::format("Convergence is not checked: that needs {} meshes.",
                                subject.exact ? "two" : "three"));
  }
  if (entries.front().contender.ours && entries.back().contender.outside) {
    notes.emplace_back("An outside solver's time includes its start and its files; ours does not.");
    if (subject.exact && !subject.dry_land)
      notes.back() += " Its error(u) is taken in the cells, and ours on the faces.";
  }
}

}  // namespace
}  // namespace comparing

reports::Report compare(const Case& given, const CompareOptions& options) {
  using namespace comparing;
  const RunOptions& shared = options.lineup.run;
  Case subject = given;
  subject.end_time = shared.end_time.value_or(subject.end_time);
  const std::vector<Cells> meshes = meshes_in_order(subject, options.meshes);
  std::vector<Entry> entries;
  for (Contender& contender : contenders_of(options.lineup))
    entries.push_back({std::move(contender)});
  vet(subject, options, entries, meshes);

  reports::Report report;
  report.title = "Comparison on " + subject.name;
  add_case_remarks(report, subject);
  Case posed = subject;
  if (!options.lineup.solvers.empty() && open_far_fields(posed))
    report.notes.emplace_back("Outside solvers have open sides in place of the far field.");
  const auto case_for = [&](const Entry& entry) -> const Case& {
    return entry.contender.ours ? subject : posed;
  };
  // Mesh by mesh, so that a solver that cannot start is refused early.
  for (const Cells cells : meshes) {
    RunOptions on_mesh = shared;
    on_mesh.cells = cells;
    inlet_warnings(subject, on_mesh);  // which may refuse the mesh
    for (Entry& entry : entries) {
      shared.cancel.poll();
      run_on_mesh(entry, case_for(entry), cells, options.repeats, report);
    }
    std::ranges::copy(mesh_warnings(subject, on_mesh, entries.front().runs.back().volume),
                      std::back_inserter(report.notes));
  }
  add_reading_notes(report, subject, entries, meshes.size());
  for (Entry& entry : entries) {
    judge(report, entry, case_for(entry), shared.cancel);
    if (!subject.exact && &entry != &entries.front()) add_distances(entry, entries.front());
    std::ranges::copy(entry.runs, std::back_inserter(report.runs));
  }

  report.tables.push_back(comparison_table(subject, entries));
  report.figures = measure_figures(subject, entries);
  const auto middle = [](const Axis& axis) { return axis.edge(0) + axis.length() / 2; };
  const Grid& grid = subject.problem.grid;
  const auto through = options.through.value_or(std::array{middle(grid.x), middle(grid.y)});
  std::ranges::move(profile_figures(subject, entries, through, shared.sampling),
                    std::back_inserter(report.figures));
  return report;
}

}  // namespace shoal::verification
