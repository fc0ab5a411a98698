// Unsteady two-dimensional flows over a bed, which sources make exact.
#include "verification/cases/built_in.hpp"
#include "verification/cases/manufactured.hpp"

namespace shoal::verification::cases {

std::vector<Case> manufactured_flows() {
  struct Row {
    const char *name, *description, *depth, *u, *v, *bed;
    double manning;  // with it, the sides are exact; without, periodic
  };
  static constexpr std::array<Row, 2> rows{{
      {"manufactured-periodic", "A manufactured flow over a bed",
       "1 + 0.2*sin(2*pi*(x - t))*cos(2*pi*y)", "0.5 + 0.3*sin(2*pi*x)*cos(2*pi*(y + t))",
       "-0.4 + 0.2*sin(2*pi*(x + y - t))", "0.2*sin(2*pi*(x + y))", 0},
      {"manufactured-friction",
       "A manufactured flow over a bed, with friction, through all four sides",
       "0.8 + 0.15*sin(4*x + 2*y - 5*t)", "0.6 + 0.3*cos(2*x - 4*y + 4*t)",
       "0.1 + 0.4*sin(5*x + y + 3*t)", "0.2*cos(5*x)*sin(4*y) - 0.1*x", 0.3},
  }};
  std::vector<Case> family;
  for (const Row& row : rows) {
    Case& c = family.emplace_back();
    c.name = row.name;
    c.description = row.description;
    c.end_time = 0.3;
    c.group = Group::smooth;
    c.robust_only = true;
    const auto formula = [&](const std::string& text) {
      return Formula(text, c.name, c.problem.gravity);
    };
    const Manufactured formulas{{formula(row.depth), false, formula(row.u), formula(row.v)},
                                formula(row.bed),
                                formula(std::to_string(row.manning))};
    set_exact(c, formulas.exact);
    c.problem.grid = square(0, 1, 64);
    c.problem.bed = [bed = *formulas.bed](double x, double y) { return bed(x, y, 0); };
    c.problem.manning = row.manning;
    c.problem.boundaries =
        Boundaries::all(row.manning > 0 ? exact_boundary(c) : Boundary::periodic());
    start_from_exact(c);
    manufacture(c, formulas, c.name, true);
  }
  return family;
}

}  // namespace shoal::verification::cases
