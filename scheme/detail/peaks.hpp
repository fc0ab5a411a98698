// The worst that each cell has seen. A step adds the state that it starts from, while it has that
// state's rows and most of its fluxes at hand. Adding a state again changes nothing.
#pragma once

#include <algorithm>
#include <cmath>

#include "scheme/detail/engine/chunks.hpp"
#include "shoal/solver.hpp"

namespace shoal::detail {

struct Peaks {
  // Speed and hazard, which is depth times speed, are doubled and squared. Until the water arrives,
  // that time is minus the depth that it waits for. While a cell is flooded, its duration is stored
  // less the present time, and so is negative and constant.
  enum Map { depth, arrival, speed, peak_time, duration, hazard, maps };

  double* values = nullptr;  // each map in turn, row by row; none are kept without it
  std::ptrdiff_t columns = 1, cells = 1;
  double film = 0, flood = 0;   // the depths above which a speed counts, and a cell is flooded
  double time = 0, before = 0;  // of the state, and of the one before it

  double& at(Map map, std::ptrdiff_t cell) const { return values[map * cells + cell]; }

  // Puts those that every step reads of row j into the first three places.
  void name_rows(int j, std::array<const double*, 4>& rows) const {
    if (values != nullptr)
      rows = {&at(depth, j * columns), &at(speed, j * columns), &at(hazard, j * columns), rows[3]};
  }

  void add_depth(std::ptrdiff_t cell, double h) const {
    const double known = at(depth, cell), waits = -at(arrival, cell), last = at(peak_time, cell);
    at(depth, cell) = h > known ? h : known;
    at(peak_time, cell) = h > known ? time : last;
    const double reached = h >= waits ? time : -waits;
    at(arrival, cell) = waits > 0 ? reached : -waits;
  }
  // A step counts as flooded if it ends so.
  void add_flooding(std::ptrdiff_t cell, double h) const {
    double& stored = at(duration, cell);
    if (std::signbit(stored) != (h >= flood))
      stored = std::copysign(before - std::abs(stored), -stored);
  }
  void add_speed(std::ptrdiff_t cell, State water) const {
    const double square = (water.h > film ? 4 : 0) * (water.u * water.u + water.v * water.v);
    at(speed, cell) = std::max(at(speed, cell), square);
    at(hazard, cell) = std::max(at(hazard, cell), water.h * water.h * square);
  }

  // Adds the depths of some `runs` of row j, which were `earlier` in the state before. Returns the
  // chunks whose faces are fast enough to raise the speed or the hazard.
  Chunks add_depths(const Unknowns<double>& state, const double* earlier, int j, Runs runs,
                    int origin) const;
  void add_speeds(int j, Runs runs, const double* h, const double* u, const double* v) const;
};

// Those that a solver's steps add to, with the size of its block. A column and a row lie alike.
Peaks& peaks_of(Solver& solver);

}  // namespace shoal::detail
