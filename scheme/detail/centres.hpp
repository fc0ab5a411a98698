// The velocities of a solver's cells. Under `robust` each is the cell's discharge over its depth.
#pragma once

#include <array>

namespace shoal::detail {

template <class T>
class Engine;

// Of a cell in the engine's indices, now or before the last step. Cells in a row are cheapest.
std::array<double, 2> centre_velocity(const Engine<double>& engine, bool before, int i, int j);

}  // namespace shoal::detail
