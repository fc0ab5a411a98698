// The velocities of a solver's cells. Under `robust` each is the cell's discharge over its depth.
#pragma once

#include <array>
#include <cstddef>

#include "scheme/detail/engine/chunks.hpp"

namespace shoal::detail {

template <class T>
class Engine;

// Of a cell in the engine's indices, now or before the last step. Cells in a row are cheapest.
std::array<double, 2> centre_velocity(const Engine<double>& engine, bool before, int i, int j);

// Four times the greatest squared speed in each cell, while it was deeper than `film`; and the same
// of its depth times its speed. A step raises them by the state that it starts from, when it has
// most of what that needs at hand.
struct SpeedMap {
  double *squares = nullptr, *hazards = nullptr;  // none: no map is kept
  std::array<std::ptrdiff_t, 2> strides = {};
  double film = 0;

  double square(double h, double u, double v) const { return (h > film ? 4 : 0) * (u * u + v * v); }
  // The chunks among `cells` of row j whose faces are fast enough to raise it.
  Chunks may_rise(const Unknowns<double>& state, int j, Runs cells, int origin) const;
  void raise(int j, Runs cells, const double* h, const double* u, const double* v) const;
};

// `map` has the grid's axes. It must last until the next call, or the engine's last step.
void keep_speeds(Engine<double>& engine, SpeedMap map);

}  // namespace shoal::detail
