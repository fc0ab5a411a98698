#include "verification/simulation/simulate.hpp"

#include <fmt/format.h>

#include <chrono>
#include <utility>

#include "scheme/detail/side_kinds.hpp"
#include "verification/cases/breaks.hpp"
#include "verification/measures/checks.hpp"
#include "verification/measures/gauges.hpp"
#include "verification/measures/integrals.hpp"
#include "verification/measures/norms.hpp"
#include "verification/simulation/names.hpp"
#include "verification/simulation/progress.hpp"
#include "verification/support/collective.hpp"
#include "verification/support/option_names.hpp"

namespace shoal::verification {
namespace {

// Everything that the solution depends on, with all its digits.
std::map<std::string, std::string> settings_in_words(const Settings& settings,
                                                     const RunOptions& options) {
  const LimiterChoice limiter = options.limiter.value_or(default_limiter(settings.scheme)),
                      velocity_limiter = options.velocity_limiter.value_or(limiter);
  std::map<std::string, std::string> words{{"limiter", limiter.text()},
                                           {"sampling", name_of(options.sampling)},
                                           {"zeta", fmt::to_string(settings.zeta)},
                                           {"floor", fmt::to_string(settings.floor)}};
  words["step"] = settings.dt
                      ? fmt::format("dt {}", *settings.dt)
                      : fmt::format("cfl {}", settings.cfl.value_or(default_cfl(settings.scheme)));
  if (velocity_limiter != limiter) words["velocity_limiter"] = velocity_limiter.text();
  if (limiter == Limiter::van_leer || velocity_limiter == Limiter::van_leer) {
    words["zeta_plus"] = fmt::to_string(settings.zeta_plus);
    words["zeta_minus"] = fmt::to_string(settings.zeta_minus);
  }
  return words;
}

void measure_outcome(Outcome& outcome, const Case& subject, const RunOptions& options) {
  reports::Run& run = outcome.run;
  const Solver& solver = outcome.solver;
  const Totals totals = solver.totals();
  run.steps = totals.steps;
  run.min_depth = totals.min_depth;
  run.max_speed = totals.max_speed;
  run.volume = {run.volume.initial, totals.volume,  totals.inflow,   totals.floor_volume,
                totals.outflow,     totals.sources, totals.withdrawn};
  max_over(options.comm, {&run.seconds, 1});
  if (!run.breakdown.empty()) {
    run.quantities["time_reached"] = totals.time;
    return;
  }
  run.quantities = integrals_of(solver, subject.problem.gravity).quantities(options.comm);
  run.quantities.erase("potential_energy");  // stored baselines would count it as new
  if (outcome.energy) {
    outcome.energy->finish(run, subject, solver);
    outcome.warnings = outcome.energy->warnings(run);
  }
  const auto readings = read_gauges(solver, subject.gauges, options.comm);
  const auto columns = gauge_columns(subject.gauges);
  for (std::size_t k = 0; k < columns.size(); ++k) run.quantities[columns[k]] = readings[k];
  if (subject.exact) {
    run.errors = errors_of(solver, problem_of(subject, options), subject.exact(run.end_time),
                           subject.dry_land, options.comm);
  }
}

// An adaptive step is known only as the run goes, so the limit on steps is applied to its pace.
struct Pace {
  static constexpr std::int64_t steps = 100;
  double time;

  void check(const Solver& solver, double end_time) {
    if (solver.steps() % steps != 0 || solver.time() == time) return;
    const double before = std::exchange(time, solver.time());
    require_few_steps((time - before) / steps, end_time - time, option_name("cfl"));
  }
};

}  // namespace

reports::Run planned_run(const Case& subject, const RunOptions& options) {
  reports::Run run;
  run.case_name = subject.name;
  run.scheme = name_of(options.scheme);
  run.cells = cells_of(subject, options);
  run.end_time = options.end_time.value_or(subject.end_time);
  run.settings = settings_in_words(settings_of(subject, options), options);
  return run;
}

Outcome set_up(const Case& subject, const RunOptions& options) {
  require_room(subject, options);
  // A series that ends too soon throws now, not after hours.
  const auto& [west, east, south, north] = subject.problem.boundaries;
  const Rectangle corner = subject.problem.grid.cell(0, 0);
  for (const Boundary* side : {&west, &east, &south, &north}) {
    const bool upright = side == &west || side == &east;
    for (const Boundary& part : detail::parts_of(*side)) {
      const double x = upright ? corner.x0 : std::max(corner.x0, part.from),
                   y = upright ? std::max(corner.y0, part.from) : corner.y0;
      for (const Forcing* value : {&part.level, &part.discharge, &part.flow}) {
        if (*value) (*value)(x, y, options.end_time.value_or(subject.end_time));
      }
    }
  }
  const Sources& sources = subject.problem.sources;
  if (sources.rain && sources.uniform)
    sources.rain(corner.x0, corner.y0, options.end_time.value_or(subject.end_time));
  for (const PointSource& point : sources.points)
    point.flow(point.x, point.y, options.end_time.value_or(subject.end_time));
  inlet_warnings(subject, options);
  Problem problem = problem_of(subject, options);
  add_later_breaks(subject, options.end_time.value_or(subject.end_time), problem);
  Outcome outcome{planned_run(subject, options), Solver(problem, settings_of(subject, options))};
  outcome.run.volume.initial = outcome.solver.totals().volume;
  if (options.scheme == Scheme::robust)
    outcome.energy.emplace(subject, outcome.solver, options.comm);
  return outcome;
}

void run_to_end(Outcome& outcome, const Case& subject, const RunOptions& options,
                const std::vector<Observer>& observers) {
  using Clock = std::chrono::steady_clock;
  reports::Run& run = outcome.run;
  Progress progress(run_name(run), options.progress && is_root(options.comm));
  Pace pace{outcome.solver.time()};
  try {
    for (bool stepped = true; stepped;) {
      for (const Observer& observe : observers) observe(outcome.solver);
      if (options.cancel.asked) {
        double code = options.cancel.asked();
        max_over(options.comm, {&code, 1});
        if (code != 0) throw Cancelled{static_cast<int>(code)};
      }
      progress.show(outcome.solver.time() / run.end_time);
      const auto start = Clock::now();
      stepped = outcome.solver.step(run.end_time);
      if (stepped && outcome.energy) outcome.energy->observe(outcome.solver);
      pace.check(outcome.solver, run.end_time);
      run.seconds += std::chrono::duration<double>(Clock::now() - start).count();
    }
  } catch (const Breakdown& breakdown) {
    run.breakdown = breakdown.what();
  }
  measure_outcome(outcome, subject, options);
}

Outcome simulate(const Case& subject, const RunOptions& options,
                 const std::vector<Observer>& observers) {
  Outcome outcome = set_up(subject, options);
  run_to_end(outcome, subject, options, observers);
  return outcome;
}

}  // namespace shoal::verification
