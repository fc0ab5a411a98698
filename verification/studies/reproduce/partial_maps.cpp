// Section 6.4: the partial dam break with the second-order and the first-order scheme.
#include <fmt/format.h>

#include <cmath>

#include "verification/cases/built_in.hpp"
#include "verification/simulation/names.hpp"
#include "verification/studies/reproduce/measures.hpp"
#include "verification/studies/reproduce/study.hpp"

namespace shoal::verification::reproduce {
namespace {

// Of the stated depths over the stated domain, in m^3: 200000 + 60000 less the dam's 9312.5.
constexpr double reservoir_volume = 250687.5;

}  // namespace

void add_partial_dam_break(Study& study) {
  const Case dam = cases::partial_dam_break();
  const int cells = study.quick ? 120 : dam.problem.grid.x.cells();  // both fit the dam's outline

  std::vector<reports::Figure> maps;
  std::array levels{std::nan(""), std::nan("")};  // one colour scale for both
  const auto run = [&](Scheme scheme) {
    const Outcome outcome = study.run(dam, scheme, cells);
    const Solver& solver = outcome.solver;
    const std::string name = name_of(scheme);
    reports::Figure map = field_figure(
        "partial-dam-break-" + name,
        fmt::format("Partial dam break: {0}, {1}x{1} cells, t = 20 s", name, cells), "level (m)",
        solver.grid(), solver.block(), values_of(solver, Quantity::level));
    for (const double level : map.image->values) {
      levels = {std::fmin(levels[0], level), std::fmax(levels[1], level)};  // these skip the dam
    }
    maps.push_back(std::move(map));
    study.check(reports::at_most("partial-dam-break final volume (" + name + ")",
                                 std::abs(outcome.run.volume.final / reservoir_volume - 1), 1e-13,
                                 "The basin ends with the 250687.5 m³ that the paper puts in it."),
                "The value is the relative deviation, and the limit is round-off.");
    return enstrophy(solver);
  };
  const double second = run(Scheme::second_order);
  const double first = run(Scheme::first_order);
  for (reports::Figure& map : maps) {
    map.colour.range = levels;
    study.report.figures.push_back(std::move(map));
  }

  // Diffusion shows most in the shear layers and eddies that the breach sheds.
  study.claim(reports::at_least("second-order is less diffusive on the partial dam break",
                                second / first, 1, "second-order is less diffusive."),
              "enstrophy: second-order / first-order");
}

}  // namespace shoal::verification::reproduce
