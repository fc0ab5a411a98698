#include "verification/measures/norms.hpp"

#include <algorithm>
#include <cmath>

#include "verification/support/collective.hpp"

namespace shoal::verification {
namespace {

// The exact discharge of a cell whose exact depth is h.
double exact_discharge(const Problem& problem, const Exact& exact, const Field& velocity, double h,
                       const MeshElement& element) {
  if (h == 0) return 0;
  if (exact.level || velocity.is_constant() || exact.depth.sampling() == Sampling::point) {
    return h * value_on(velocity, element, problem.sampling);
  }
  const Field product([&](double x, double y) { return exact.depth(x, y) * velocity(x, y); });
  return value_on(product, element, problem.sampling);
}

// The errors that lie in the cells.
struct CellErrors {
  NormSum h, q;

  // Returns the exact depth.
  double add(const Problem& problem, const Exact& exact, const MeshElement& element, State value) {
    const double area = element.area, depth = exact_depth(problem, exact, element);
    h.add(value.h - depth, area);
    if (exact.has_velocity) {
      q.add(value.h * value.u - exact_discharge(problem, exact, exact.u, depth, element), area);
      q.add(value.h * value.v - exact_discharge(problem, exact, exact.v, depth, element), area);
    }
    return depth;
  }

  Errors with(const NormSum& u, const Exact& exact, Communicator* comm) const {
    if (!exact.has_velocity) return {{"h", h.total(comm)}};
    return {{"h", h.total(comm)}, {"u", u.total(comm)}, {"q", q.total(comm)}};
  }
};

bool is_solid_cell(const Problem& problem, int i, int j) {
  return problem.solid(problem.grid.x.centre(i), problem.grid.y.centre(j)) != 0;
}

// Adds the error on face k of one direction: u(k, m) if `along_x`, and otherwise v(m, k).
void add_face_error(NormSum& sum, const Problem& problem, const Exact& exact, bool dry_land,
                    bool along_x, int k, int m, double value) {
  using Kind = Boundary::Kind;
  const Grid& grid = problem.grid;
  const Boundaries& sides = problem.boundaries;
  const int n = (along_x ? grid.x : grid.y).cells();
  const Boundary& side =
      k == 0 ? (along_x ? sides.west : sides.south) : (along_x ? sides.east : sides.north);
  const bool on_side = k == 0 || k == n, wraps = on_side && side.kind == Kind::periodic;
  if ((on_side && side.kind == Kind::wall) || (wraps && k == n)) return;

  for (const int cell : {wraps ? n - 1 : std::max(k - 1, 0), std::min(k, n - 1)}) {
    const int i = along_x ? cell : m, j = along_x ? m : cell;
    if (is_solid_cell(problem, i, j)) return;
    if (!dry_land) continue;
    const double x = grid.x.centre(i), y = grid.y.centre(j);
    if ((exact.level ? (*exact.level)(x, y) - problem.bed(x, y) : exact.depth(x, y)) <= 0) return;
  }

  const auto area = [&](int face) {
    return (along_x ? grid.u_cell(face, m) : grid.v_cell(m, face)).area();
  };
  // The velocity on an open side is that of the side itself, not of the half cell within.
  const Sampling sampling = on_side && !wraps ? Sampling::point : problem.sampling;
  const auto truth = [&](int face) {
    return along_x ? exact.u.on_u_face(grid, face, m, sampling)
                   : exact.v.on_v_face(grid, m, face, sampling);
  };
  if (wraps) {
    const double whole = area(0) + area(n);
    sum.add(value - std::lerp(truth(0), truth(n), area(n) / whole), whole);
  } else {
    sum.add(value - truth(k), area(k));
  }
}

}  // namespace

void NormSum::add(double error, double area) {
  l1_ += area * std::abs(error);
  l2_ += area * error * error;
  linf_ = std::max(linf_, std::abs(error));
}

reports::Norms NormSum::total(Communicator* comm) const {
  std::array sums{l1_.value(), l2_.value()};
  double largest = linf_;
  sum_over(comm, sums);
  max_over(comm, {&largest, 1});
  return {sums[0], std::sqrt(sums[1]), std::isnan(sums[0]) ? sums[0] : largest};
}

double exact_depth(const Problem& problem, const Exact& exact, int i, int j) {
  return exact_depth(problem, exact, element_of(problem.grid, i, j));
}

double exact_depth(const Problem& problem, const Exact& exact, const MeshElement& element) {
  if (!exact.level) return value_on(exact.depth, element, problem.sampling);
  const double bed = problem.bed(element.x, element.y);
  return std::max(value_on(*exact.level, element, problem.sampling) - bed, 0.0);
}

double initial_volume(const Problem& problem) {
  const Exact initial = initial_fields(problem);
  Sum volume;
  for_cells(block_of(problem.grid, 0, 1), [&](int i, int j) {
    if (!is_solid_cell(problem, i, j))
      volume += problem.grid.area(i, j) * exact_depth(problem, initial, i, j);
  });
  return volume.value();
}

Errors errors_of(const Solver& solver, const Problem& problem, const Exact& exact, bool dry_land,
                 Communicator* comm) {
  const int nx = problem.grid.x.cells(), ny = problem.grid.y.cells();
  CellErrors cells;
  NormSum velocity;
  const auto add_face = [&](bool along_x, int k, int m, double value) {
    add_face_error(velocity, problem, exact, dry_land, along_x, k, m, value);
  };
  for_cells(solver.block(), [&](int i, int j) {
    if (solver.solid(i, j)) return;
    cells.add(problem, exact, element_of(problem.grid, i, j), solver.centre(i, j));
    if (!exact.has_velocity) return;
    add_face(true, i, j, solver.u(i, j));
    add_face(false, j, i, solver.v(i, j));
    if (i + 1 == nx) add_face(true, nx, j, solver.u(nx, j));
    if (j + 1 == ny) add_face(false, ny, i, solver.v(i, ny));
  });
  return cells.with(velocity, exact, comm);
}

Errors errors_of(const std::function<void(const ElementVisitor&)>& each, const Problem& problem,
                 const Exact& exact, bool dry_land) {
  CellErrors cells;
  NormSum velocity;
  each([&](const MeshElement& element, State value) {
    const double depth = cells.add(problem, exact, element, value);
    if (!exact.has_velocity || (dry_land && depth <= 0)) return;
    velocity.add(value.u - value_on(exact.u, element, problem.sampling), element.area);
    velocity.add(value.v - value_on(exact.v, element, problem.sampling), element.area);
  });
  return cells.with(velocity, exact, nullptr);
}

double refinement_ratio(Cells coarse, Cells fine) {
  const double x = 1.0 * fine[0] / coarse[0], y = 1.0 * fine[1] / coarse[1];
  return coarse[0] == fine[0] || coarse[1] == fine[1] ? x * y : std::sqrt(x * y);
}

double refinement_ratio(const reports::Run& coarse, const reports::Run& fine) {
  if (coarse.quantities.contains("mesh_size") && fine.quantities.contains("mesh_size"))
    return coarse.quantities.at("mesh_size") / fine.quantities.at("mesh_size");
  return refinement_ratio(coarse.cells, fine.cells);
}

double observed_order(double coarse_error, double fine_error, double ratio) {
  return std::log(coarse_error / fine_error) / std::log(ratio);
}

void add_orders(std::vector<reports::Run>& runs) {
  for (std::size_t k = 1; k < runs.size(); ++k) {
    const reports::Run& before = runs[k - 1];
    reports::Run& run = runs[k];
    const double ratio = refinement_ratio(before, run);
    if (before.case_name != run.case_name || before.scheme != run.scheme || ratio == 1) continue;
    for (const auto& [name, error] : run.errors) {
      const auto earlier = before.errors.find(name);
      if (earlier == before.errors.end() || earlier->second.l1 == 0 || error.l1 == 0) continue;
      run.orders[name] = observed_order(earlier->second.l1, error.l1, ratio);
    }
  }
}

}  // namespace shoal::verification
