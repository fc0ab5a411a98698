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

// Face k of one direction, in row or column m: u(k, m) if `along_x`, and otherwise v(m, k).
struct GridFace {
  const Problem& problem;
  bool along_x;
  int k, m;
  int n = (along_x ? problem.grid.x : problem.grid.y).cells();

  bool lies_on(Boundary::Kind kind) const {
    const auto& [west, east, south, north] = problem.boundaries;
    return (k == 0 && (along_x ? west : south).kind == kind) ||
           (k == n && (along_x ? east : north).kind == kind);
  }
  bool wraps() const { return lies_on(Boundary::Kind::periodic); }
  std::array<Cells, 2> cells() const {
    const int low = wraps() ? n - 1 : std::max(k - 1, 0), high = wraps() ? 0 : std::min(k, n - 1);
    return along_x ? std::array{Cells{low, m}, Cells{high, m}}
                   : std::array{Cells{m, low}, Cells{m, high}};
  }
  bool closed() const {
    return lies_on(Boundary::Kind::wall) || std::ranges::any_of(cells(), [&](Cells cell) {
             return is_solid_cell(problem, cell[0], cell[1]);
           });
  }
  int dry_cells(const Exact& exact) const {
    return static_cast<int>(std::ranges::count_if(cells(), [&](Cells cell) {
      const double x = problem.grid.x.centre(cell[0]), y = problem.grid.y.centre(cell[1]);
      return (exact.level ? (*exact.level)(x, y) - problem.bed(x, y) : exact.depth(x, y)) <= 0;
    }));
  }
  double part(int face) const {
    return (along_x ? problem.grid.u_cell(face, m) : problem.grid.v_cell(m, face)).area();
  }
  double area() const { return wraps() ? part(0) + part(n) : part(k); }
  double velocity(const Exact& exact) const {
    // The velocity on an open side is that of the side itself, not of the half cell within.
    const Sampling sampling = (k == 0 || k == n) && !wraps() ? Sampling::point : problem.sampling;
    const auto on = [&](int face) {
      return along_x ? exact.u.on_u_face(problem.grid, face, m, sampling)
                     : exact.v.on_v_face(problem.grid, m, face, sampling);
    };
    return wraps() ? std::lerp(on(0), on(n), part(n) / area()) : on(k);
  }
};

// Adds the errors on a cell's west and south faces, and on those that it has on the far sides.
template <class U, class V>
void add_face_errors(NormSum& sum, const Problem& problem, const Exact& exact, bool dry_land, int i,
                     int j, const U& u, const V& v) {
  const auto add = [&](const GridFace& face, double value) {
    if (face.closed() || (face.wraps() && face.k > 0) || (dry_land && face.dry_cells(exact) > 0))
      return;
    sum.add(value - face.velocity(exact), face.area());
  };
  add({problem, true, i, j}, u(i, j));
  add({problem, false, j, i}, v(i, j));
  if (i + 1 == problem.grid.x.cells()) add({problem, true, i + 1, j}, u(i + 1, j));
  if (j + 1 == problem.grid.y.cells()) add({problem, false, j + 1, i}, v(i, j + 1));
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
  CellErrors cells;
  NormSum velocity;
  const auto u = [&](int i, int j) { return solver.u(i, j); };
  const auto v = [&](int i, int j) { return solver.v(i, j); };
  for_cells(solver.block(), [&](int i, int j) {
    if (solver.solid(i, j)) return;
    cells.add(problem, exact, element_of(problem.grid, i, j), solver.centre(i, j));
    if (exact.has_velocity) add_face_errors(velocity, problem, exact, dry_land, i, j, u, v);
  });
  return cells.with(velocity, exact, comm);
}

reports::Norms error_on_faces(const FaceValues& u, const FaceValues& v, const Problem& problem,
                              const Exact& exact, bool dry_land) {
  NormSum velocity;
  for_cells(block_of(problem.grid, 0, 1),
            [&](int i, int j) { add_face_errors(velocity, problem, exact, dry_land, i, j, u, v); });
  return velocity.total();
}

bool is_closed_face(const Problem& problem, bool along_x, int i, int j) {
  return GridFace{problem, along_x, along_x ? i : j, along_x ? j : i}.closed();
}

double exact_on_face(const Problem& problem, const Exact& exact, bool along_x, int i, int j) {
  const GridFace face{problem, along_x, along_x ? i : j, along_x ? j : i};
  return face.closed() || face.dry_cells(exact) == 2 ? 0 : face.velocity(exact);
}

State exact_state(const Problem& problem, const Exact& exact, const MeshElement& element) {
  const double h = exact_depth(problem, exact, element);
  if (h == 0 || !exact.has_velocity) return {h};
  return {h, exact_discharge(problem, exact, exact.u, h, element) / h,
          exact_discharge(problem, exact, exact.v, h, element) / h};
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
