// Problems and comparisons that the solver's tests share.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>
#include <memory>
#include <utility>
#include <vector>

#include "scheme/detail/random.hpp"
#include "shoal/solver.hpp"

namespace shoal::testing {

inline constexpr double g = 9.81;
inline constexpr std::array all_schemes{Scheme::first_order, Scheme::segregated,
                                        Scheme::second_order, Scheme::robust};

struct Random : detail::Random {
  using detail::Random::Random;
  double operator()(double from = 0, double to = 1) { return from + (to - from) * share(); }
};

inline Axis uneven_axis(double length, int cells, Random& random) {
  std::vector<double> edges{0};
  for (int i = 1; i < cells; ++i) edges.push_back(length * (i + random(-0.2, 0.2)) / cells);
  edges.push_back(length);
  return Axis(edges);
}

// One value for each cell, row by row.
inline Field cell_field(const Grid& grid, std::vector<double> values) {
  return {[grid, shared = std::make_shared<std::vector<double>>(std::move(values))](double x,
                                                                                    double y) {
            return (*shared)[grid.y.locate(y) * grid.x.cells() + grid.x.locate(x)];
          },
          Sampling::point};
}

// A different random value in each cell.
inline Field rough_field(const Grid& grid, double from, double to, Random& random) {
  std::vector<double> values(grid.x.cells() * grid.y.cells());
  for (double& value : values) value = random(from, to);
  return cell_field(grid, std::move(values));
}

// The depth and the four velocities of every cell of the block, row by row.
inline std::vector<double> unknowns_of(const Solver& solver, const Block& block) {
  std::vector<double> values;
  for (int j = block.j0; j < block.j1; ++j) {
    for (int i = block.i0; i < block.i1; ++i) {
      for (const double value : {solver.depth(i, j), solver.u(i, j), solver.v(i, j),
                                 solver.u(i + 1, j), solver.v(i, j + 1)})
        values.push_back(value);
    }
  }
  return values;
}
inline std::vector<double> unknowns_of(const Solver& solver) {
  return unknowns_of(solver, solver.block());
}

inline bool same_bits(const std::vector<double>& a, const std::vector<double>& b) {
  return a.size() == b.size() && std::memcmp(a.data(), b.data(), a.size() * sizeof(double)) == 0;
}

inline Solver after_steps(const Problem& problem, const Settings& settings, int steps) {
  Solver solver(problem, settings);
  for (int k = 0; k < steps; ++k) solver.step(1e6);
  return solver;
}

inline double depth_error(const Solver& solver, const Field& exact) {
  const Grid& grid = solver.grid();
  double sum = 0;
  for (int j = 0; j < grid.y.cells(); ++j) {
    for (int i = 0; i < grid.x.cells(); ++i)
      sum += grid.area(i, j) * std::abs(solver.depth(i, j) - exact.mean(grid.cell(i, j)));
  }
  return sum;
}

// With them come the other laws of friction, and the other kinds of side.
inline void add_varied_sources(Problem& p, unsigned kind) {
  Sources& s = p.sources;
  s.steady = [](double x, double) { return 0.02 * std::sin(0.2 * x); };
  s.uniform = kind % 2 == 0;
  s.rain = [uniform = s.uniform](double, double y, double t) {
    return 0.01 * (t + (uniform ? 0 : std::cos(y)));
  };
  if (kind % 3 == 0) {
    s = {.points = {{steady(2), 0.4, 0.3, 2.5},
                    {steady(-0.3), p.grid.x.length() / 2, p.grid.y.length(), 1.6}}};
    p.solid = 0;
  }
  if (kind % 4 == 1)
    s.rates = [](double x, double y, double t) {
      return Rates{0, 0.1 * std::sin(y + t), 0.1 * std::cos(x)};
    };
  if (p.manning.is_constant()) return;
  (kind % 2 == 0 ? p.darcy : p.linear) = std::exchange(p.manning, 0);
  if (p.boundaries.east.kind != Boundary::Kind::open) return;
  p.boundaries.east = Boundary::with_slope(0.001);
  p.boundaries.north = Boundary::with_state([](double x, double, double t) {
    return State{1, 0.1 * std::sin(x + t), -0.1};
  });
}

// Sides in parts; for `robust`, behind a ragged mask whose edge lets water through.
inline void add_varied_openings(Problem& p, unsigned kind, Scheme scheme) {
  const double nx = p.grid.x.length(), ny = p.grid.y.length();
  p.boundaries.west = Boundary::of_parts({Boundary::with_flow([=](double, double, double t) {
                                            return 0.1 * ny * (1 + t);
                                          }).between(0.2 * ny, 0.9 * ny)});
  if (nx < 5) return;
  p.boundaries.south =
      Boundary::of_parts({Boundary::with_wave(steady(1.1)).between(0, 0.4 * nx),
                          Boundary::with_level(steady(1.05)).between(0.6 * nx, nx)});
  if (scheme != Scheme::robust || nx < 20 || ny < 20) return;
  p.solid = [=](double x, double y) {
    return std::hypot(x / nx - 0.5, y / ny - 0.5) > 0.48 + 0.05 * std::sin(x + 2 * y);
  };
  p.mask = {p.solid, true, kind % 2 == 0 ? Boundary::Kind::free : Boundary::Kind::open};
}

// A random problem with unit cells. Its traits follow the bits of `kind`: uneven cells, solid
// cells, a bed, friction; the rest of `kind` picks the boundaries. Only `robust` gets dry land.
inline Problem varied_problem(int nx, int ny, unsigned kind, Scheme scheme) {
  Random random(kind + 1);
  Problem p;
  p.grid = kind & 1U ? Grid{uneven_axis(nx, nx, random), uneven_axis(ny, ny, random)}
                     : Grid{Axis(0, nx, nx), Axis(0, ny, ny)};
  if (kind & 2U)
    p.solid = [noise = rough_field(p.grid, 0, 1, random)](double x, double y) {
      return noise(x, y) < 0.01;
    };
  const double height = scheme == Scheme::robust ? 0.8 : 0.1;
  if (kind & 4U)
    p.bed = [=](double x, double y) {
      return height * (std::sin(0.07 * x + 1) + std::cos(0.11 * y));
    };
  if (kind & 8U) p.manning = rough_field(p.grid, 0, 0.1, random);
  p.level = Field(
      [noise = rough_field(p.grid, 0, 0.02, random)](double x, double y) {
        return (std::sin(0.1 * x + 0.07 * y) > 0.9 ? 1.3 : 1) + noise(x, y);
      },
      Sampling::point);
  p.u = rough_field(p.grid, -0.2, 0.3, random);
  p.v = rough_field(p.grid, -0.3, 0.2, random);
  const Boundary tide =
      Boundary::with_level([](double x, double, double t) { return 1 + 0.1 * std::sin(t + x); });
  const std::array<Boundaries, 4> choices{
      Boundaries{}, Boundaries::all(Boundary::periodic()),
      Boundaries{Boundary::with_discharge(steady(0.2)), Boundary::open(), tide,
                 Boundary::far_field({1, 0.1, -0.1})},
      Boundaries{Boundary::periodic(), Boundary::periodic(), Boundary::wall(), tide}};
  p.boundaries = choices[kind / 16 % choices.size()];
  if (kind % 5 == 2) add_varied_sources(p, kind / 5);
  if (kind / 16 % choices.size() == 2 && kind % 5 != 2 && kind % 16 < 14)
    add_varied_openings(p, kind, scheme);
  return p;
}

}  // namespace shoal::testing
