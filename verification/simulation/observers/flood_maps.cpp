#include "verification/simulation/observers/flood_maps.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <utility>

#include "scheme/detail/centres.hpp"
#include "scheme/detail/engine/activity.hpp"
#include "verification/measures/integrals.hpp"
#include "verification/support/collective.hpp"

namespace shoal::verification {

FloodMaps::FloodMaps(Solver& solver, double rise)
    : solver_(solver),
      wet_(detail::activity_of(solver).wet),
      block_(solver.block()),
      rise_(rise),
      cells_(values_per_cell * index(block_.i0, block_.j1)),
      began_dry_(index(block_.i0, block_.j1)) {
  for_row_cells(solver, [&](int i, int j, const Row& row, std::size_t k) {
    const double depth = cells_[place(max_depth, i, j)] = row.depth[k];
    cells_[place(arrival_time, i, j)] = -std::max(depth + rise, std::nextafter(depth, HUGE_VAL));
    began_dry_[index(i, j)] = depth < rise;
  });
  const std::ptrdiff_t row = std::ptrdiff_t{values_per_cell} * (block_.i1 - block_.i0);
  detail::keep_speeds(solver.engine(), {&cells_[place(max_speed, block_.i0, block_.j0)],
                                        &cells_[place(max_hazard, block_.i0, block_.j0)],
                                        {1, row},
                                        thinnest_water});
}

FloodMaps::~FloodMaps() { detail::keep_speeds(solver_.engine(), {}); }

std::size_t FloodMaps::index(int i, int j) const {
  return static_cast<std::size_t>(std::ptrdiff_t{j - block_.j0} * (block_.i1 - block_.i0) + i -
                                  block_.i0);
}

std::size_t FloodMaps::place(Map map, int i, int j) const {
  return extra_index(block_, values_per_cell, map, i, j);
}

void FloodMaps::observe() {
  if (std::exchange(seen_steps_, solver_.steps()) == solver_.steps()) return;
  const detail::Strips& strips = wet_.strips();
  if (strips.total != block_.i1 - block_.i0) {  // the engine has a column as a row
    for (int j = block_.j0; j < block_.j1; ++j) observe(j, 0, 1);
    return;
  }
  constexpr int band = 8;
  const auto bands = static_cast<std::size_t>((block_.j1 - block_.j0 + band - 1) / band);
  detail::share_jobs(bands, solver_.threads(), [&](std::size_t k, std::size_t /*thread*/) {
    const int first = block_.j0 + band * static_cast<int>(k);
    for (int j = first; j < std::min(first + band, block_.j1); ++j) {
      for (int strip = 0; strip < strips.count; ++strip) {
        const detail::Range columns = strips.columns(strip);
        detail::Runs wet(wet_(strip, j - block_.j0), columns.begin, columns);
        while (!wet.empty()) {
          const detail::Range run = wet.take();
          observe(j, static_cast<std::size_t>(run.begin), static_cast<std::size_t>(run.end));
        }
      }
    }
  });
}

// It works in pieces, so that falling water touches less memory. Rows are too short for the
// processor to see what comes next, so each piece fetches the one above it.
void FloodMaps::observe(int j, std::size_t first, std::size_t last) {
  constexpr std::size_t piece = 32, line = 8;
  const double time = solver_.time(), dt = solver_.last_dt(), rise = rise_;
  const int above = std::min(j + 1, block_.j1 - 1);
  const Row row = solver_.row(j), next = solver_.row(above);
  const auto values = [&](Map map) { return &cells_[place(map, block_.i0, j)]; };
  double *const deepest = values(max_depth), *const arrival = values(arrival_time),
                *const peak = values(peak_time), *const flooded = values(duration);
  const std::ptrdiff_t up = &cells_[place(max_depth, block_.i0, above)] - deepest;
  for (std::size_t begin = first; begin < last; begin += piece) {
    const std::size_t end = std::min(begin + piece, last);
    const auto fetch = [&](const auto*... rows) {
      for (std::size_t k = begin; k < end; k += line) (__builtin_prefetch(rows + k), ...);
    };
    fetch(next.depth.data(), deepest + up, flooded + up);

    std::uint64_t signs = 0;
#ifndef __clang__  // which warns where it cannot follow
#pragma omp simd reduction(| : signs)
#endif
    for (std::size_t k = begin; k < end; ++k) {
      const double depth = row.depth[k];
      flooded[k] += depth >= rise ? dt : 0;
      signs |= std::bit_cast<std::uint64_t>(deepest[k] - depth);
    }
    if (!std::signbit(std::bit_cast<double>(signs))) continue;

    fetch(arrival + up, peak + up);
    for (std::size_t k = begin; k < end; ++k) {
      const double depth = row.depth[k], known = deepest[k], waits = -arrival[k], last = peak[k];
      deepest[k] = depth > known ? depth : known;
      peak[k] = depth > known ? time : last;
      const double reached = depth >= waits ? time : -waits;
      arrival[k] = waits > 0 ? reached : -waits;
    }
  }
}

void FloodMaps::forget_from(Map first) {
  for_cells(block_, [&](int i, int j) {
    for (int map = first; map < values_per_cell; ++map)
      cells_[place(Map(map), i, j)] = map == peak_time ? NAN : 0;
  });
}

bool FloodMaps::was_inundated(int i, int j) const {
  return began_dry_[index(i, j)] && cells_[place(arrival_time, i, j)] >= 0;
}

void FloodMaps::fill(Map map, int j, double* values) const {
  const Row row = solver_.row(j);
  for (std::size_t k = 0; k < row.depth.size(); ++k) {
    const auto cell = [&](Map which) { return cells_[place(which, block_.i0, j) + k]; };
    const bool never = map == arrival_time ? cell(arrival_time) < 0
                                           : (map == peak_time || map == max_level) &&
                                                 cell(max_depth) <= thinnest_water;
    const auto greatest = [&] {  // the next step would add the present state
      const auto [h, u, v] = row.centre(k);
      const double square = detail::SpeedMap{.film = thinnest_water}.square(h, u, v);
      return std::sqrt(std::max(cell(map), map == max_speed ? square : h * h * square)) / 2;
    };
    values[k] = row.fluid[k] == 0 || never              ? NAN
                : map == max_level                      ? row.bed[k] + cell(max_depth)
                : map == max_speed || map == max_hazard ? greatest()
                                                        : cell(map);
  }
}

}  // namespace shoal::verification
