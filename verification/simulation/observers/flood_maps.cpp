#include "verification/simulation/observers/flood_maps.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "scheme/detail/peaks.hpp"
#include "verification/measures/integrals.hpp"
#include "verification/support/collective.hpp"

namespace shoal::verification {

using detail::Peaks;

FloodMaps::FloodMaps(Solver& solver, double rise)
    : solver_(solver),
      peaks_(detail::peaks_of(solver)),
      block_(solver.block()),
      cells_(static_cast<std::size_t>(values_per_cell * peaks_.cells)),
      began_dry_(static_cast<std::size_t>(peaks_.cells)) {
  static_assert(values_per_cell == Peaks::maps);
  peaks_.values = cells_.data();
  peaks_.film = thinnest_water;
  peaks_.flood = rise;
  for_row_cells(solver, [&](int i, int j, const Row& row, std::size_t k) {
    const double depth = peaks_.at(Peaks::depth, index(i, j)) = row.depth[k];
    peaks_.at(Peaks::arrival, index(i, j)) =
        -std::max(depth + rise, std::nextafter(depth, HUGE_VAL));
    began_dry_[static_cast<std::size_t>(index(i, j))] = depth < rise;
  });
  resume(values_per_cell, solver.time());
}

FloodMaps::~FloodMaps() { peaks_.values = nullptr; }

std::ptrdiff_t FloodMaps::index(int i, int j) const {
  return static_cast<std::ptrdiff_t>(extra_index(block_, 0, i, j));
}

void FloodMaps::observe() {
  if (solver_.time() != peaks_.time) peaks_.before = std::exchange(peaks_.time, solver_.time());
}

double FloodMaps::last_step_start() const { return peaks_.before; }

// Adding the present state also converts the plain durations of a checkpoint of format 2.
void FloodMaps::resume(int stored, double step_start) {
  for (int map = stored; map < values_per_cell; ++map)
    std::fill_n(&peaks_.at(Peaks::Map(map), 0), peaks_.cells, map == peak_time ? NAN : 0);
  peaks_.before = step_start;
  peaks_.time = solver_.time();
  for_row_cells(solver_, [&](int i, int j, const Row& row, std::size_t k) {
    peaks_.add_depth(index(i, j), row.depth[k]);
    peaks_.add_flooding(index(i, j), row.depth[k]);
  });
}

FloodMaps::Cell FloodMaps::present(int i, int j, State water) const {
  Cell cell;
  for (int map = 0; map < values_per_cell; ++map)
    cell.data()[map] = peaks_.at(Peaks::Map(map), index(i, j));
  Peaks own = peaks_;
  own.values = cell.data();
  own.cells = 1;
  own.add_depth(0, water.h);
  own.add_flooding(0, water.h);
  own.add_speed(0, water);
  if (std::signbit(cell[duration])) cell[duration] += own.time;
  for (const Map map : {max_speed, max_hazard}) cell[map] = std::sqrt(cell[map]) / 2;
  return cell;
}

double FloodMaps::greatest_depth(int i, int j) const {
  return std::max(peaks_.at(Peaks::depth, index(i, j)), solver_.depth(i, j));
}

bool FloodMaps::was_inundated(int i, int j) const {
  return began_dry_[static_cast<std::size_t>(index(i, j))] &&
         present(i, j, {solver_.depth(i, j)})[arrival_time] >= 0;
}

void FloodMaps::fill(Map map, int j, double* values) const {
  const Row row = solver_.row(j);
  for (std::size_t k = 0; k < row.depth.size(); ++k) {
    const Cell cell =
        present(block_.i0 + static_cast<int>(k), j,
                map == max_speed || map == max_hazard ? row.centre(k) : State{row.depth[k]});
    const bool never = map == arrival_time ? cell[arrival_time] < 0
                                           : (map == peak_time || map == max_level) &&
                                                 cell[max_depth] <= thinnest_water;
    values[k] = row.fluid[k] == 0 || never ? NAN
                : map == max_level         ? row.bed[k] + cell[max_depth]
                                           : cell[map];
  }
}

}  // namespace shoal::verification
