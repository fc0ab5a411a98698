// Section 6.3: snapshots and radial cuts of the circular dam break, and the effect of
// stabilisation.
#include <fmt/format.h>

#include "reference/radial.hpp"
#include "verification/cases/built_in.hpp"
#include "verification/studies/reproduce/measures.hpp"
#include "verification/studies/reproduce/study.hpp"

namespace shoal::verification::reproduce {
namespace {

constexpr std::array snapshot_times{0.38, 0.705, 1.88, 3.76, 4.28, 4.7};
constexpr int comparison_cells = 200;

struct RadialCut {
  reports::Curve h, u;
};

// The half row of cells just north of the positive x axis, at a time within the last step.
RadialCut radial_cut(const Solver& solver, double time, const std::string& label) {
  const Axis& x = solver.grid().x;
  RadialCut cut{{label, {}, {}}, {label, {}, {}}};
  for (int i = x.cells() / 2; i < x.cells(); ++i) {
    const State state = solver.unknowns(i, x.cells() / 2, time);
    cut.h.x.push_back(x.centre(i));
    cut.h.y.push_back(state.h);
    cut.u.x.push_back(x.edge(i));
    cut.u.y.push_back(state.u);
  }
  return cut;
}

// Calls `take` once, in the step that reaches `time`.
Observer at_time(double time, std::function<void(const Solver&)> take) {
  return [time, take = std::move(take), taken = false](Solver& solver) mutable {
    if (taken || solver.time() < time) return;
    taken = true;
    take(solver);
  };
}

reports::Figure circular_snapshot(const Solver& solver, double time) {
  reports::Figure map = field_figure(fmt::format("circular-dam-break-t{:.3f}", time),
                                     fmt::format("Circular dam break: depth at t = {} s", time),
                                     "depth (m)", solver.grid(), solver.block(),
                                     [&](int i, int j) { return solver.unknowns(i, j, time).h; });
  map.colour.range = {0.1, time < 1 ? 2.5 : 1};  // the paper's
  return map;
}

void add_cut_figures(Study& study, const std::string& name, const std::string& title,
                     const std::vector<RadialCut>& cuts, double reach = 20) {
  std::vector<reports::Curve> depths, speeds;
  for (const RadialCut& cut : cuts) {
    depths.push_back(cut.h);
    speeds.push_back(cut.u);
  }
  const reports::Scale along{"x (m)", false, {{0, reach}}};
  study.report.figures.push_back(
      {name + "-depth", "Circular dam break: depth " + title, along, {"depth (m)"}, depths});
  study.report.figures.push_back({name + "-velocity",
                                  "Circular dam break: radial velocity " + title,
                                  along,
                                  {"velocity (m/s)"},
                                  speeds});
}

Outcome run_symmetric(Study& study, const Case& dam, Scheme scheme, int cells,
                      const std::vector<Observer>& observers, const std::string& variant) {
  Outcome outcome = study.run(dam, scheme, cells, observers, variant);
  study.check(
      reports::at_most("circular-dam-break symmetry (" + variant + ")", asymmetry(outcome.solver),
                       1e-12, "The flow keeps the mirror and x-y symmetries of the grid."),
      "The limit is round-off in values near 1, over a thousand steps.");
  return outcome;
}

// The three runs on 200 x 200 cells, up to the time of the `fine` cut.
void compare_stabilisation(Study& study, Case dam, double time, const RadialCut& fine) {
  Exact radial = dam.exact(time);
  dam.exact = [&](double) { return radial; };  // solved once for all three
  dam.end_time = time;

  std::vector cuts{RadialCut{exact_curve([&](double x) { return radial.depth(x, 0); }, 0, 20),
                             exact_curve([&](double x) { return radial.u(x, 0); }, 0, 20)},
                   fine};
  cuts[0].h.label = cuts[0].u.label = "radial reference";
  struct Result {
    double error, h_variation, u_variation;
  };
  const auto run = [&](Scheme scheme, double zeta, const std::string& label) -> Result {
    dam.zeta = zeta;
    const Outcome outcome = run_symmetric(study, dam, scheme, comparison_cells, {}, label);
    cuts.push_back(radial_cut(outcome.solver, outcome.solver.time(), label));
    return {l1_error(outcome.run, "h"), total_variation(cuts.back().h),
            total_variation(cuts.back().u)};
  };
  const Result damped = run(Scheme::second_order, dam.zeta, "second-order, stabilised");
  const Result plain = run(Scheme::second_order, 0, "second-order");
  const Result first = run(Scheme::first_order, 0, "first-order");
  add_cut_figures(study, "circular-dam-break-comparison",
                  fmt::format("on 200x200 cells at t = {:.2f} s", time), cuts);
  add_cut_figures(study, "circular-dam-break-detail", "at the inner shock", cuts, 6);

  study.claim(reports::at_least("first-order is more diffusive on the circular dam break",
                                first.error / damped.error, 1, "first-order is more diffusive."),
              "error(h): first-order / second-order");
  study.claim(reports::at_most("stabilisation damps oscillations of depth",
                               damped.h_variation / plain.h_variation, 1,
                               "Stabilisation damps oscillations of h."),
              "variation: stabilised / plain");
  study.claim(reports::at_most("stabilisation damps oscillations of velocity",
                               damped.u_variation / plain.u_variation, 1,
                               "Stabilisation damps oscillations of u."),
              "variation: stabilised / plain");
}

}  // namespace

void add_circular_dam_break(Study& study) {
  const Case dam = cases::circular_dam_break();
  const int cells = study.quick ? 240 : dam.problem.grid.x.cells();
  const std::string mesh = fmt::format("{0}x{0}", cells);
  const double comparison_time = 3 * dam.end_time / 5;

  RadialCut fine;
  std::vector<RadialCut> cuts;
  std::vector observers{at_time(comparison_time, [&](const Solver& solver) {
    fine = radial_cut(solver, comparison_time, "stabilised, " + mesh);
  })};
  for (const double time : snapshot_times) {
    observers.push_back(at_time(time, [&, time](const Solver& solver) {
      study.report.figures.push_back(circular_snapshot(solver, time));
      cuts.push_back(radial_cut(solver, time, fmt::format("t = {} s", time)));
    }));
  }
  const double error =
      l1_error(run_symmetric(study, dam, Scheme::second_order, cells, observers, mesh).run, "h");
  add_cut_figures(study, "circular-dam-break-cuts", "along y = 0, " + mesh + " cells", cuts);

  // The leading shock ends 0.23 m high and 120 m long.
  const double shock_area = 28, spacing = dam.problem.grid.x.length() / cells;
  study.check(
      reports::at_most("circular-dam-break against the radial reference", error,
                       2 * spacing * shock_area,
                       "The depth is close to an independent radial solution. The value is their "
                       "L1 distance, in m³."),
      "The limit is what the leading shock alone would give if it stood two cells out of place.");
  study.check(
      reports::at_most(
          "radial reference error", reference::radial_error({}, dam.end_time), error / 4,
          "The reference solution is accurate enough. The value is its estimated L1 error, in m³."),
      "The limit is a quarter of the distance that the reference is used to measure.");

  compare_stabilisation(study, dam, comparison_time, fine);
}

}  // namespace shoal::verification::reproduce
