#include "verification/simulation/observers/flood_maps.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "verification/measures/integrals.hpp"
#include "verification/support/collective.hpp"

namespace shoal::verification {

FloodMaps::FloodMaps(const Solver& solver, double rise)
    : solver_(solver),
      block_(solver.block()),
      rise_(rise),
      cells_(values_per_cell * index(block_.i0, block_.j1)),
      began_dry_(index(block_.i0, block_.j1)) {
  for_row_cells(solver, [&](int i, int j, const Row& row, std::size_t k) {
    double* const cell = &cells_[values_per_cell * index(i, j)];
    const double depth = cell[max_depth] = row.depth[k];
    cell[arrival_time] = -std::max(depth + rise, std::nextafter(depth, HUGE_VAL));
    began_dry_[index(i, j)] = depth < rise;
  });
}

std::size_t FloodMaps::index(int i, int j) const {
  return static_cast<std::size_t>(std::ptrdiff_t{j - block_.j0} * (block_.i1 - block_.i0) + i -
                                  block_.i0);
}

void FloodMaps::observe() {
  if (std::exchange(seen_steps_, solver_.steps()) == solver_.steps()) return;
  const double time = solver_.time(), dt = solver_.last_dt(), rise = rise_;
  constexpr std::size_t worth_threads = 1 << 13;
  constexpr std::ptrdiff_t prefetched = 256;  // values ahead
  double* const last = cells_.data() + cells_.size();
#pragma omp parallel for num_threads(solver_.threads()) \
    schedule(static, 8) if (began_dry_.size() > worth_threads)
  for (int j = block_.j0; j < block_.j1; ++j) {
    const Row row = solver_.row(j);
    double* const first = &cells_[values_per_cell * index(block_.i0, j)];
    for (std::size_t k = 0; k < row.depth.size(); ++k) {
      const double depth = row.depth[k];
      if (depth == 0) continue;
      double* const cell = first + values_per_cell * k;
      __builtin_prefetch(cell + std::min(+prefetched, last - cell));
      const double u = row.u[k] + row.u[k + 1], v = row.v_south[k] + row.v_north[k];
      if (depth > thinnest_water && u * u + v * v > cell[max_speed])
        cell[max_speed] = u * u + v * v;
      if (depth >= rise) cell[duration] += dt;
      if (depth <= cell[max_depth]) continue;
      cell[max_depth] = depth;
      cell[peak_time] = time;
      if (cell[arrival_time] < 0 && depth >= -cell[arrival_time]) cell[arrival_time] = time;
    }
  }
}

void FloodMaps::keep_only_depth_and_arrival() {
  for (std::size_t k = 0; k < cells_.size(); k += values_per_cell) {
    cells_[k + max_speed] = cells_[k + duration] = 0;
    cells_[k + peak_time] = NAN;
  }
}

bool FloodMaps::was_inundated(int i, int j) const {
  return began_dry_[index(i, j)] && cells_[values_per_cell * index(i, j) + arrival_time] >= 0;
}

void FloodMaps::fill(Map map, int j, double* values) const {
  const Row row = solver_.row(j);
  for (std::size_t k = 0; k < row.depth.size(); ++k) {
    const double* const cell = &cells_[values_per_cell * (index(block_.i0, j) + k)];
    const bool never = map == arrival_time ? cell[arrival_time] < 0
                                           : (map == peak_time || map == max_level) &&
                                                 cell[max_depth] <= thinnest_water;
    values[k] = row.fluid[k] == 0 || never ? NAN
                : map == max_level         ? row.bed[k] + cell[max_depth]
                : map == max_speed         ? std::sqrt(cell[max_speed]) / 2
                                           : cell[map];
  }
}

}  // namespace shoal::verification
