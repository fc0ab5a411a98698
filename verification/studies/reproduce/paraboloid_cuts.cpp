// Section 6.5: three cuts through the drop after three turns, and the ranking of the schemes.
#include <algorithm>
#include <map>

#include "verification/cases/built_in.hpp"
#include "verification/simulation/names.hpp"
#include "verification/studies/reproduce/measures.hpp"
#include "verification/studies/reproduce/study.hpp"

namespace shoal::verification::reproduce {
namespace {

constexpr double bowl_axis = 2, bowl_side = 4;

// Along y = L/2, which lies between two rows of cells: the mean of both, and the v between them.
struct DropCut {
  reports::Curve level, depth, momentum;
};

DropCut drop_cut(const Solver& solver, const std::string& label) {
  const int j = solver.grid().y.cells() / 2;
  const auto depth = [&](int i) { return (solver.depth(i, j - 1) + solver.depth(i, j)) / 2; };
  const auto along = [&](const CellValue& value) {
    reports::Curve curve = cut_along_x(solver.grid(), solver.block(), value, bowl_axis);
    curve.label = label;
    return curve;
  };
  return {along([&](int i, int) { return depth(i) + solver.bed(i, j); }),
          along([&](int i, int) { return depth(i); }),
          along([&](int i, int) { return depth(i) * solver.v(i, j); })};
}

}  // namespace

void add_paraboloid(Study& study) {
  Case bowl = cases::paraboloid();
  const int cells = study.quick ? 50 : bowl.problem.grid.x.cells();
  const Exact exact = bowl.exact(bowl.end_time);
  const auto depth = [&](double x) { return exact.depth(x, bowl_axis); };
  const auto level = [&](double x) { return depth(x) + bowl.problem.bed(x, bowl_axis); };
  const auto momentum = [&](double x) { return depth(x) * exact.v(x, bowl_axis); };

  std::vector levels{exact_curve(level, 0, bowl_side)}, depths{exact_curve(depth, 0, bowl_side)},
      momenta{exact_curve(momentum, 0, bowl_side)};
  std::map<Scheme, double> misplaced, error;
  for (const Scheme scheme : paper_schemes) {
    const Outcome outcome = study.run(bowl, scheme, cells);
    const DropCut cut = drop_cut(outcome.solver, name_of(scheme));
    levels.push_back(cut.level);
    depths.push_back(cut.depth);
    momenta.push_back(cut.momentum);
    misplaced[scheme] = l1_error(outcome.run, "h") / outcome.run.volume.initial;
    error[scheme] = distance(cut.momentum, momentum);
  }
  const auto add_figure = [&](const std::string& name, const std::string& label,
                              const std::vector<reports::Curve>& curves) {
    study.report.figures.push_back({"paraboloid-" + name,
                                    "Paraboloid: " + name + " along y = 2 m after three turns",
                                    {"x (m)"},
                                    {label, false, {}},
                                    curves});
  };
  add_figure("level", "h + z (m)", levels);
  add_figure("depth", "depth (m)", depths);
  add_figure("momentum", "h v (m²/s)", momenta);

  const double first = error[Scheme::first_order], segregated = error[Scheme::segregated],
               second = error[Scheme::second_order];
  study.claim(
      reports::at_most("all schemes are good on the paraboloid",
                       std::max({misplaced[Scheme::first_order], misplaced[Scheme::segregated],
                                 misplaced[Scheme::second_order]}),
                       0.1, "All three schemes do well."),
      "worst error(h) / volume");

  // The paper's ranking does not come out. Each ratio is held within 10 % of its measured value,
  // and on the same side of 1.
  const auto refuted = [&](const char* name, double ratio, double measured, const char* statement,
                           const char* measure) {
    study.claim(reports::known_within(
                    name, ratio, std::max(0.9 * measured, measured > 1 ? 1.0 : 0.0), 1.1 * measured,
                    statement,
                    "Here second-order has the best momentum, and first-order the worst. The paper "
                    "traces its ranking to Heun's last average at the shore, and does not say how "
                    "that meets the depth floor."),
                measure);
  };
  refuted("segregated has the best momentum on the paraboloid",
          segregated / std::min(first, second), study.quick ? 1.06 : 1.24,
          "segregated has the best momentum.", "error of h v: segregated / best other");
  refuted("second-order has the worst momentum on the paraboloid",
          second / std::max(first, segregated), study.quick ? 0.502 : 0.225,
          "second-order has the worst momentum.", "error of h v: second-order / worst other");

  bowl.step_divisor /= 4;
  const reports::Run bold = study.run(bowl, Scheme::first_order, cells, {}, "longer steps").run;
  study.claim(
      reports::at_most("first-order takes longer steps on the paraboloid",
                       l1_error(bold, "h") / bold.volume.initial / misplaced[Scheme::first_order],
                       1.5, "first-order takes 4 times the step."),
      "error(h): long step / usual step");
}

}  // namespace shoal::verification::reproduce
