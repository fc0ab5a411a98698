// The discrete energy of section 3 of the paper, for unit density.
#pragma once

#include <algorithm>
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

// How much of a cell's depth h moves with a face's velocity, given the depth beyond the face and
// the step up to it. In the paper all does. Under `robust` a pool does not move with the film above
// it.
using MovingDepth = double (*)(double h, double beyond, double step);
inline double whole_depth(double h, double /*beyond*/, double /*step*/) { return h; }
inline double reaching_depth(double h, double beyond, double step) {
  return h - std::max(std::min(h - beyond, step), 0.0);
}

// Potential in the cells of the solver's block, and kinetic, |D| h_D u^2 / 2, in its dual cells.
inline double block_energy(const Solver& solver, double gravity, std::optional<double> level = {},
                           MovingDepth moving = whole_depth) {
  const Block block = solver.block();
  Sum sum;
  for (int j = block.j0; j < block.j1; ++j) {
    const Row row = solver.row(j);
    for (std::size_t k = 0; k < row.depth.size(); ++k) {
      if (row.fluid[k] == 0) continue;
      const int i = block.i0 + static_cast<int>(k);
      const double h = row.depth[k];
      const auto on_face = [&](double u, int di, int dj) {  // the halo holds the cells beyond
        if (u == 0 || moving == whole_depth) return h * u * u;
        return moving(h, solver.depth(i + di, j + dj), solver.bed(i + di, j + dj) - row.bed[k]) *
               u * u;
      };
      const double kinetic = on_face(row.u[k], -1, 0) + on_face(row.u[k + 1], 1, 0) +
                             on_face(row.v_south[k], 0, -1) + on_face(row.v_north[k], 0, 1);
      sum += solver.grid().area(i, j) *
             (kinetic / 4 + potential_density(h, row.bed[k], gravity, level));
    }
  }
  return sum.value();
}

}  // namespace shoal::detail
