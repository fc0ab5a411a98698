// The discrete energy of section 3 of the paper, for unit density.
#pragma once

#include <optional>

#include "scheme/detail/sum.hpp"
#include "shoal/solver.hpp"

namespace shoal::detail {

// For each unit of area: g h (z + h/2), less that of still water at `level` and with heights
// counted from there, if one is given. That is never negative, and keeps its digits in a ripple.
inline double potential_density(double h, double bed, double gravity,
                                std::optional<double> level = {}) {
  const double z = bed - level.value_or(0);
  return level && z < 0 ? gravity * (h + z) * (h + z) / 2 : gravity * h * (h / 2 + z);
}

// Potential in the cells of the solver's block, and kinetic, |D| h_D u^2 / 2, in its dual cells.
inline double block_energy(const Solver& solver, double gravity, std::optional<double> level = {}) {
  const Block block = solver.block();
  Sum sum;
  for (int j = block.j0; j < block.j1; ++j) {
    const Row row = solver.row(j);
    for (std::size_t k = 0; k < row.depth.size(); ++k) {
      if (row.fluid[k] == 0) continue;
      const double west = row.u[k], east = row.u[k + 1], south = row.v_south[k],
                   north = row.v_north[k], h = row.depth[k];
      const double kinetic = h * (west * west + east * east + south * south + north * north) / 4;
      sum += solver.grid().area(block.i0 + static_cast<int>(k), j) *
             (kinetic + potential_density(h, row.bed[k], gravity, level));
    }
  }
  return sum.value();
}

}  // namespace shoal::detail
