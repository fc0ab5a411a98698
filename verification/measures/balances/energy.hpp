// The discrete energy of section 3 of the paper, for unit density.
#pragma once

#include "scheme/detail/sum.hpp"
#include "shoal/solver.hpp"
#include "verification/support/collective.hpp"

namespace shoal::verification::lemmas {

// The cell's share of sum |D| h_D u^2 / 2, for each unit of its area.
inline double kinetic_density(const Solver& s, int i, int j) {
  const double west = s.u(i, j), east = s.u(i + 1, j), south = s.v(i, j), north = s.v(i, j + 1);
  return s.depth(i, j) * (west * west + east * east + south * south + north * north) / 4;
}

// Sums |K| density(i, j) over the water of the solver's block.
template <class F>
double block_integral(const Solver& solver, const F& density) {
  shoal::detail::Sum sum;
  const Grid& grid = solver.grid();
  for_cells(solver.block(), [&](int i, int j) {
    if (!solver.solid(i, j)) sum += grid.area(i, j) * density(i, j);
  });
  return sum.value();
}

inline double block_energy(const Solver& s, double gravity) {
  return block_integral(s, [&](int i, int j) {
    const double h = s.depth(i, j);
    return kinetic_density(s, i, j) + gravity * h * (h / 2 + s.bed(i, j));
  });
}

}  // namespace shoal::verification::lemmas
