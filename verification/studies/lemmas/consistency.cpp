// Sections 4 and 5 of the paper: the limit under refinement is a weak entropy solution.
#include <fmt/format.h>

#include "reference/riemann.hpp"
#include "verification/cases/built_in.hpp"
#include "verification/measures/balances/residual.hpp"
#include "verification/simulation/names.hpp"
#include "verification/studies/lemmas/runs.hpp"
#include "verification/studies/lemmas/weak_form.hpp"

namespace shoal::verification::lemmas {
namespace {

struct WeakTrial {
  std::string name;
  Case subject;
  std::vector<TestFunction> functions;
  std::vector<int> meshes;
};

// The dam break of section 6.2. The shock runs from x = 0.5 to 0.8.
WeakTrial shock_trial(bool quick) {
  Case c = cases::riemann();
  c.exact = nullptr;
  return {"shock",
          c,
          {{{0.7, 0.25}}, {{0.5, 0.4}}, {{0.35, 0.25}}, {{0.6, 0.15}}},
          quick ? std::vector{200, 400} : std::vector{200, 400, 800, 1600}};
}

// Cells that shrink by a factor of 1.9 towards the middle.
Axis stretched_axis(int cells) {
  std::vector<double> edges;
  for (int k = 0; k <= cells; ++k) {
    const double s = static_cast<double>(k) / cells;
    edges.push_back(s + 0.05 * std::sin(2 * M_PI * s));
  }
  return Axis(edges);
}

// A square dam breaks beside a hill, on a non-uniform grid.
WeakTrial hill_trial(bool quick) {
  Case c;
  c.name = "dam-break-by-a-hill";
  c.problem.grid = {stretched_axis(256), stretched_axis(256)};
  c.problem.bed = [](double x, double y) {
    return 0.25 * std::exp(-30 * ((x - 0.6) * (x - 0.6) + (y - 0.55) * (y - 0.55)));
  };
  // The dam lies on edges of every mesh, so the centres' values are the means.
  const double from = c.problem.grid.x.edge(64), to = c.problem.grid.x.edge(160);
  const auto level = [=](double x, double y) {
    return from < std::min(x, y) && std::max(x, y) < to ? 1 : 0.5;
  };
  c.problem.level = Field(level, Sampling::point);
  c.end_time = 0.06;
  c.step_divisor = 10;
  return {"non-flat bed",
          c,
          {{{0.65, 0.3}, {0.5, 0.4}}, {{0.5, 0.4}, {0.68, 0.3}}, {{0.4, 0.35}, {0.4, 0.35}}},
          quick ? std::vector{32, 64} : std::vector{32, 64, 128}};
}

// A hydraulic jump run backwards: a steady weak solution that makes energy, and must not last.
constexpr double jump_before = 1, jump_after = 0.4;  // m
double jump_discharge() {
  return std::sqrt(reference::gravity * jump_before * jump_after * (jump_before + jump_after) / 2);
}

WeakTrial reversed_jump_trial(bool quick) {
  const double q = jump_discharge();
  WeakTrial trial = shock_trial(quick);
  trial.name = "reversed jump";
  Case& c = trial.subject =
      cases::riemann_channel({jump_before, q / jump_before}, {jump_after, q / jump_after}, 1);
  c.problem.boundaries.west = Boundary::far_field({jump_before, q / jump_before});
  c.problem.boundaries.east = Boundary::far_field({jump_after, q / jump_after});
  c.end_time = 0.07;
  c.step_divisor = 20;
  c.exact = nullptr;
  trial.functions = {{{0.5, 0.2}}, {{0.45, 0.15}}, {{0.55, 0.15}}};
  return trial;
}

std::vector<WeakResiduals> weak_residuals(const Bench& bench, const WeakTrial& trial,
                                          const RunOptions& options) {
  WeakForm form(trial.subject.problem, trial.subject.end_time, trial.functions);
  const Outcome outcome =
      bench.run(trial.subject, options, [&](Solver& solver) { form.observe(solver); });
  if (outcome.run.breakdown.empty()) return form.residuals();
  return {trial.functions.size(), {NAN, NAN, NAN, NAN}};
}

// A bore through which `flow` passes loses g flow (high - low)^3 / (4 high low) each second. This
// weighs that loss with phi along its path.
double bore_loss(const WeakTrial& trial, double flow, double low, double high, double speed) {
  constexpr int points = 1000;
  const double end = trial.subject.end_time;
  double path = 0;
  for (int k = 0; k < points; ++k) {
    const double t = (k + 0.5) * end / points;
    path += Mollifier{0, end}(t)*trial.functions.front().x(0.5 + speed * t) * end / points;
  }
  return path * reference::gravity * flow * std::pow(high - low, 3) / (4 * high * low);
}

reference::Riemann<double> dam_break_solution() { return {{.h = 1}, {.h = 0.2}}; }

// The entropy theorem wants dt / dx -> 0. The other schemes keep their usual steps.
RunOptions entropy_options(const WeakTrial& trial, Scheme scheme, int cells) {
  RunOptions options = options_of(scheme, {cells, 1});
  if (is_euler(scheme)) {
    options.dt = std::sqrt(1.0 * trial.meshes.front() / cells) / trial.subject.step_divisor / cells;
  }
  return options;
}

}  // namespace

void check_consistency(reports::Report& report, const Bench& bench, Scheme scheme) {
  for (const WeakTrial& trial :
       {shock_trial(bench.options.quick), hill_trial(bench.options.quick)}) {
    reports::Curve curve{name_of(scheme), {}, {}, reports::Curve::Style::line_and_points};
    for (const int cells : trial.meshes) {
      double most = 0;
      // Momentum over the speed of the waves has the unit of mass.
      const double celerity = std::sqrt(trial.subject.problem.gravity);
      for (const WeakResiduals& r : weak_residuals(bench, trial, options_of(scheme, {cells, 0})))
        most =
            worse(most, worse(std::abs(r.mass), std::hypot(r.momentum_x, r.momentum_y) / celerity));
      curve.x.push_back(cells);
      curve.y.push_back(most);
    }
    const std::size_t last = curve.y.size() - 1;
    add_run_check(
        report,
        reports::at_least(fmt::format("weak form, {}: {}", trial.name, name_of(scheme)),
                          std::log2(curve.y[last - 1] / curve.y[last]), 0.75,
                          "Section 4: the residuals of the weak mass and momentum equations tend "
                          "to zero. The value is the order at which the largest falls."),
        "Bounded variation gives order 1, and an inconsistent term order 0. The limit allows 0.25 "
        "for terms of higher order.",
        fmt::format("from {:.2e} at {} cells a side to {:.2e} at {}", curve.y[last - 1],
                    curve.x[last - 1], curve.y[last], curve.x[last]),
        static_cast<std::int64_t>(trial.functions.size() * trial.meshes.size()));
    reports::Figure figure{
        trial.subject.one_dimensional ? "weak-form-shock" : "weak-form-bed",
        "Weak-form residual: " + trial.name,
        {"cells a side", true},
        {"residual (m³)", true},
        {},
        "The largest, over the test functions, of the mass and momentum residuals."};
    add_curve(report, figure, std::move(curve));
  }
}

void check_shock_speed(reports::Report& report, const Bench& bench, Scheme scheme) {
  const WeakTrial trial = shock_trial(bench.options.quick);
  const auto exact = dam_break_solution();
  const double half_height = (exact.middle().h + 0.2) / 2, speed = exact.right_wave().outer;
  const int cells = trial.meshes.back();
  std::vector<std::array<double, 2>> path;  // the time, and where the depth is half way up
  const auto follow = [&](Solver& s) {
    if (s.time() < trial.subject.end_time / 4) return;
    int i = cells - 2;
    while (i > 0 && s.depth(i, 0) < half_height) --i;
    const double share = (s.depth(i, 0) - half_height) / (s.depth(i, 0) - s.depth(i + 1, 0));
    path.push_back({s.time(), s.grid().x.centre(i) + share / cells});
  };
  const Outcome outcome = bench.run(trial.subject, options_of(scheme, {cells, 1}), follow);
  if (path.empty()) path.push_back({NAN, NAN});
  const double measured = (path.back()[1] - path.front()[1]) / (path.back()[0] - path.front()[0]);
  add_run_check(
      report,
      reports::at_most("Rankine-Hugoniot speed: " + name_of(scheme),
                       if_finished(outcome, std::abs(measured / speed - 1)),
                       1 / (cells * speed * 0.75 * trial.subject.end_time),
                       "The shock moves at the speed that the jump conditions give. The "
                       "value is the relative error."),
      "The limit is one cell's width, divided by the distance over which the shock is followed.",
      fmt::format("{:.5f} m/s against {:.5f}, on {} cells", measured, speed, cells),
      static_cast<std::int64_t>(path.size()));
}

void check_entropy(reports::Report& report, const Bench& bench, Scheme scheme) {
  const bool proven = is_euler(scheme);
  const std::string basis = proven ? "Section 5, on uniform grids with dt / dx -> 0"
                                   : "Measured, as the theorem does not cover this scheme";
  // Each test function's dissipation on the two finest meshes, extrapolated at first order.
  const auto limits = [&](const WeakTrial& trial) {
    const int cells = trial.meshes.back();
    const auto coarse = weak_residuals(bench, trial, entropy_options(trial, scheme, cells / 2));
    const auto fine = weak_residuals(bench, trial, entropy_options(trial, scheme, cells));
    std::vector<double> values;
    for (std::size_t k = 0; k < fine.size(); ++k)
      values.push_back(2 * fine[k].energy - coarse[k].energy);
    return values;
  };
  const auto meshes = [](const WeakTrial& trial) {
    return fmt::format("extrapolated from {} and {} cells", trial.meshes.back() / 2,
                       trial.meshes.back());
  };

  const WeakTrial shock = shock_trial(bench.options.quick);
  const auto exact = dam_break_solution();
  const double speed = exact.right_wave().outer;
  const double loss = bore_loss(shock, 0.2 * speed, 0.2, exact.middle().h, speed);
  const std::vector<double> at_shock = limits(shock);
  add_run_check(report,
                reports::at_most("entropy lost in a shock: " + name_of(scheme),
                                 std::abs(at_shock.front() / loss - 1), 0.02,
                                 basis + ": the weak energy balance tends to the loss of the exact "
                                         "bore. The value is the relative error."),
                "The limit allows for the error of first-order extrapolation. A shock that loses "
                "no energy gives 1.",
                fmt::format("{:.4e} against {:.4e}, {}", at_shock.front(), loss, meshes(shock)), 2);

  const WeakTrial jump = reversed_jump_trial(bench.options.quick);
  const double gain = bore_loss(jump, jump_discharge(), jump_after, jump_before, 0);
  Worst worst;
  std::string where;
  const auto see = [&](const WeakTrial& trial, const std::vector<double>& values) {
    for (std::size_t k = 0; k < values.size(); ++k) {
      if (worst.yields_to(-values[k] / gain)) {
        where = fmt::format("{}, phi centred on x = {}, {}", trial.name,
                            trial.functions[k].x.centre, meshes(trial));
      }
      worst.see(-values[k] / gain);
    }
  };
  see(shock, at_shock);
  see(jump, limits(jump));
  add_run_check(
      report,
      reports::at_most(
          "weak entropy inequality: " + name_of(scheme), worst.value, 0.02,
          basis + ": in the limit, the energy balance weighted by any test function phi >= 0 shows "
                  "no gain. The value is the gain, divided by that of a reversed hydraulic jump."),
      "The limit allows for the error of first-order extrapolation. A reversed jump that persists "
      "gives 1.",
      where, worst.samples);
}

}  // namespace shoal::verification::lemmas
