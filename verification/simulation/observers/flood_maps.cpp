#include "verification/simulation/observers/flood_maps.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "verification/support/collective.hpp"

namespace shoal::verification {

FloodMaps::FloodMaps(const Solver& solver, double rise)
    : solver_(solver), block_(solver.block()), cells_(index(block_.i0, block_.j1)) {
  for_row_cells(solver, [&](int i, int j, const Row& row, std::size_t k) {
    const double depth = cells_[index(i, j)] = row.depth[k];
    cells_[index(i, j) + 1] = -std::max(depth + rise, std::nextafter(depth, HUGE_VAL));
  });
}

std::size_t FloodMaps::index(int i, int j) const {
  return static_cast<std::size_t>(
      2 * (std::ptrdiff_t{j - block_.j0} * (block_.i1 - block_.i0) + i - block_.i0));
}

void FloodMaps::observe() {
  const double time = solver_.time();
  constexpr std::size_t worth_threads = 1 << 14;
#pragma omp parallel for num_threads(solver_.threads()) if (cells_.size() > worth_threads)
  for (int j = block_.j0; j < block_.j1; ++j) {
    double* next = &cells_[index(block_.i0, j)];
    for (const double depth : solver_.row(j).depth) {
      double* const cell = std::exchange(next, next + 2);
      if (depth <= cell[0]) continue;
      cell[0] = depth;
      if (cell[1] < 0 && depth >= -cell[1]) cell[1] = time;
    }
  }
}

void FloodMaps::fill(Map map, int j, double* values) const {
  const double* cell = &cells_[index(block_.i0, j)] + map;
  for (const double fluid : solver_.row(j).fluid) {
    const double value = *std::exchange(cell, cell + 2);
    *values++ = fluid == 0 || value < 0 ? NAN : value;
  }
}

}  // namespace shoal::verification
