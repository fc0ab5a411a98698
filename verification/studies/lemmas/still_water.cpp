// Long runs in double: lakes that should stay at rest, and energy that should not grow.
#include <fmt/format.h>

#include <algorithm>

#include "scheme/detail/energy.hpp"
#include "scheme/detail/random.hpp"
#include "verification/cases/built_in.hpp"
#include "verification/measures/balances/residual.hpp"
#include "verification/simulation/names.hpp"
#include "verification/studies/lemmas/runs.hpp"
#include "verification/support/collective.hpp"
#include "verification/support/option_names.hpp"

namespace shoal::verification::lemmas {

using shoal::detail::block_energy, shoal::detail::Random;
namespace {

constexpr double still_speed = 1e-12;  // m/s
constexpr const char* still_reason =
    "The limit is round-off: a level off by 1e-16 m drives 1e-15 m/s, and 1e6 steps of a random "
    "walk make that 1e-12 m/s.";

// Over the water that is deeper than a centimetre, every ten steps.
struct LakeSpeeds {
  std::vector<double> time, mean;  // the root of the mean square
  double most = 0;
  std::string where = "nothing moved";
  std::int64_t steps = 0;
};

LakeSpeeds lake_speeds(const Bench& bench, const Case& subject, const RunOptions& options) {
  LakeSpeeds speeds;
  const auto watch = [&](Solver& s) {
    if (s.steps() % 10 != 0) return;
    double squares = 0, count = 0;
    Worst fastest;
    for_cells(s.block(), [&](int i, int j) {
      if (s.depth(i, j) < 0.01) return;
      const double u = s.u(i, j), v = s.v(i, j);
      fastest.see(u * u + v * v, "cell", {i, j});
      squares += u * u + v * v;
      ++count;
    });
    speeds.time.push_back(s.time());
    speeds.mean.push_back(std::sqrt(squares / count));
    if (std::sqrt(fastest.value) <= speeds.most) return;
    speeds.most = std::sqrt(fastest.value);
    speeds.where =
        fmt::format("cell ({}, {}) at t = {:.3g} s", fastest.at.i, fastest.at.j, s.time());
  };
  const Outcome outcome = bench.run(subject, options, watch);
  speeds.steps = outcome.run.steps;
  // Still water must be still on every face and in every step.
  if (speeds.most <= still_speed) speeds.most = worse(speeds.most, outcome.run.max_speed);
  speeds.most = if_finished(outcome, speeds.most);
  if (!outcome.run.breakdown.empty()) speeds.where = outcome.run.breakdown;
  return speeds;
}

void plot_speeds(reports::Report& report, const Case& subject, const std::string& label,
                 const LakeSpeeds& speeds) {
  reports::Curve curve{label, {}, {}};
  for (std::size_t k = 0; k < speeds.time.size(); ++k) {
    if (!(speeds.mean[k] > 0) || speeds.time[k] > subject.end_time) continue;
    curve.x.push_back(speeds.time[k]);
    curve.y.push_back(speeds.mean[k]);
  }
  if (curve.x.empty()) return;
  reports::Figure figure{subject.name + "-speed",
                         "Speed in " + subject.name,
                         {"time (s)"},
                         {"speed (m/s)", true},
                         {},
                         "The root mean square. A scheme that stays exactly at rest has no curve."};
  add_curve(report, figure, std::move(curve));
}

void check_still(reports::Report& report, const Bench& bench, const Case& subject,
                 RunOptions options, const std::string& label) {
  options.end_time = bench.options.quick ? 5 : 100;
  const LakeSpeeds speeds = lake_speeds(bench, subject, options);
  add_run_check(
      report,
      reports::at_most(fmt::format("{} stays still: {}", subject.name, label), speeds.most,
                       still_speed,
                       fmt::format("In double precision, no speed grows beyond round-off in {} s.",
                                   *options.end_time)),
      still_reason, speeds.where, speeds.steps);
  plot_speeds(report, subject, label, speeds);
}

// Heun's method multiplies a wave of frequency omega by sqrt(1 + (omega dt)^4 / 4) in each step.
// The fastest wave of a square staggered grid has omega^2 = 8 g h / dx^2, in the deepest water.
double heun_growth_rate(const Case& subject) {
  const Problem& p = subject.problem;
  const double dx = p.grid.x.width(0), dt = dx / subject.step_divisor;
  const double depth = p.level.value_or(0)(0, 0) - p.bed(dx / 2, dx / 2);
  const double angle_squared = 8 * p.gravity * depth * dt * dt / (dx * dx);
  return std::log1p(angle_squared * angle_squared / 4) / (2 * dt);
}

// Between 1e-11 m/s, well above the noise, and 1e-4 m/s, well below where upwinding damps.
double measured_growth_rate(const LakeSpeeds& speeds) {
  const auto first_above = [&](double speed) {
    const auto found =
        std::find_if(speeds.mean.begin(), speeds.mean.end(), [&](double s) { return s > speed; });
    return static_cast<std::size_t>(found - speeds.mean.begin());
  };
  const std::size_t from = first_above(1e-11), to = first_above(1e-4);
  if (to == speeds.mean.size()) return NAN;
  return std::log(speeds.mean[to] / speeds.mean[from]) / (speeds.time[to] - speeds.time[from]);
}

void check_heun_growth(reports::Report& report, const Bench& bench, const Case& subject,
                       const RunOptions& options) {
  const LakeSpeeds speeds = lake_speeds(bench, subject, options);
  const std::string cause =
      "Heun's method amplifies undamped gravity waves, and upwinding damps nothing at rest, so "
      "round-off grows. Use robust, or " +
      option_with("zeta", "0.25") + ".";
  add_run_check(
      report,
      reports::known_within("lake-at-rest stays still: second-order", speeds.most, 0.2, 2,
                            "In double precision, no speed grows beyond round-off.", cause),
      "", speeds.where, speeds.steps);
  const double measured = measured_growth_rate(speeds), theory = heun_growth_rate(subject);
  add_run_check(
      report,
      reports::known_within(
          "lake-at-rest growth against linear theory: second-order", measured / theory, 0.9, 1,
          "Round-off grows as linear theory predicts. The value is the growth rate, divided by "
          "ln(1 + (omega dt)^4 / 4) / (2 dt), where omega is the frequency of the fastest wave.",
          "Heun's method amplifies gravity waves. Theory bounds the rate; slower waves and the "
          "shallower water over the hill lower it by a few per cent."),
      "", fmt::format("{:.2f} /s against {:.2f} /s", measured, theory), speeds.steps);
  plot_speeds(report, subject, "second-order", speeds);
}

// A value for each cell of a square grid.
Field random_field(Random& random, const Grid& grid, double low, double high) {
  std::vector<double> values(static_cast<std::size_t>(grid.x.cells()) *
                             static_cast<std::size_t>(grid.y.cells()));
  for (double& value : values) value = random.between(low, high);
  return {[values, grid](double x, double y) {
            const int cell = grid.y.locate(y) * grid.x.cells() + grid.x.locate(x);
            return values[static_cast<std::size_t>(cell)];
          },
          Sampling::point};
}

}  // namespace

void check_lake(reports::Report& report, const Bench& bench, Scheme scheme) {
  const Case subject = cases::lake_at_rest();
  RunOptions options = options_of(scheme, cells_of(subject, {}));
  if (scheme != Scheme::second_order)
    return check_still(report, bench, subject, options, name_of(scheme));
  check_heun_growth(report, bench, subject, options);
  options.zeta = 0.25;
  check_still(report, bench, subject, options, "second-order with zeta 0.25");
}

void check_island(reports::Report& report, const Bench& bench, Scheme scheme) {
  const Case subject = cases::island();
  const RunOptions options = options_of(scheme, cells_of(subject, {}));
  if (scheme == Scheme::robust)
    return check_still(report, bench, subject, options, name_of(scheme));
  const LakeSpeeds speeds = lake_speeds(bench, subject, options);
  add_run_check(report,
                reports::known_within(
                    "island stays still: " + name_of(scheme), speeds.most, 1, 4,
                    "The lake around an island stays at rest. The value is its greatest speed.",
                    "The lemma needs h + z constant on dry land too. The film that the depth floor "
                    "leaves there slides down the island, and the unbalanced force at the shore "
                    "stirs the lake. Use robust."),
                "", speeds.where, speeds.steps);
  plot_speeds(report, subject, name_of(scheme), speeds);
}

// A level lake is a fixed point of `robust`, so round-off seeds nothing: this seeds every wave.
void check_ripples(reports::Report& report, const Bench& bench) {
  for (Case subject : {cases::lake_at_rest(), cases::island()}) {
    constexpr double ripple = 1e-8;  // m: far above round-off, far too low for upwinding to damp
    Problem& problem = subject.problem;
    const double level = problem.level.value_or(0)(0, 0);
    Random random(bench.options.seed);
    problem.level = random_field(random, problem.grid, level - ripple, level + ripple);
    subject.exact = nullptr;
    RunOptions options = options_of(Scheme::robust, cells_of(subject, {}));
    options.end_time = bench.options.quick ? 5 : 100;
    double initial = 0, when = 0;
    Worst ratio;
    const auto watch = [&](Solver& s) {
      if (s.steps() % 10 != 0) return;
      const double energy = block_energy(s, problem.gravity, level);
      if (s.steps() == 0) {
        initial = energy;
        return;
      }
      if (ratio.yields_to(energy / initial)) when = s.time();
      ratio.see(energy / initial);
    };
    const Outcome outcome = bench.run(subject, options, watch);
    add_run_check(report,
                  reports::at_most(fmt::format("ripples on {} do not grow: robust", subject.name),
                                   if_finished(outcome, ratio.value), 1,
                                   "Random ripples of 1e-8 m gain no energy. The value is their "
                                   "energy, divided by the initial one."),
                  "Its three stages amplify no gravity wave, within the stable step.",
                  fmt::format("t = {:.3g} s", when), ratio.samples);
  }
}

void check_energy(reports::Report& report, const Bench& bench) {
  Worst gain;
  std::string where;
  for (int trial = 0; trial < (bench.options.quick ? 3 : 24); ++trial) {
    Random random = Random(bench.options.seed).branch(static_cast<std::uint64_t>(trial));
    Case subject;
    Problem& problem = subject.problem;
    problem.grid = cases::square(0, 32, 32);
    problem.bed = random_field(random, problem.grid, 0, random.between(0.1, 2));
    const double dam = random.between(8, 16), above = random.between(2, 4);
    const double below = trial % 2 == 0 ? 0 : random.between(0.2, 1);
    problem.level = {[=](double x, double) { return x < dam ? above : below; }, Sampling::point};
    subject.end_time = 10;
    double initial = 0;
    const auto see = [&](double value, const Solver& s) {
      if (gain.yields_to(value)) where = fmt::format("dam break {}, step {}", trial, s.steps());
      gain.see(value);
    };
    const auto watch = [&](Solver& s) {
      const double energy = block_energy(s, problem.gravity, {}, shoal::detail::reaching_depth);
      if (s.steps() == 0)
        initial = energy;
      else
        see(energy / initial - 1, s);
    };
    const Outcome outcome = bench.run(subject, options_of(Scheme::robust, {32, 32}), watch);
    if (!outcome.run.breakdown.empty()) see(NAN, outcome.solver);
  }
  add_run_check(
      report,
      reports::at_most("no net gain of energy: robust", gain.value, 0,
                       "Measured, not proven: in dam breaks over random terrain the energy "
                       "never exceeds its initial value. The value is the relative gain."),
      "A closed domain has no source of energy.", where, gain.samples);
}

}  // namespace shoal::verification::lemmas
