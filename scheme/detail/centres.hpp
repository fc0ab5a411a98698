// The velocities of a solver's cells. Under `robust` each is the cell's discharge over its depth.
#pragma once

#include <array>
#include <cstddef>

namespace shoal::detail {

template <class T>
class Engine;

// Of a cell in the engine's indices, now or before the last step. Cells in a row are cheapest.
std::array<double, 2> centre_velocity(const Engine<double>& engine, bool before, int i, int j);

// Raises `squares[j * row_stride + i]` to four times the squared speed, in each cell (i, j) of the
// solver's block that is deeper than `film`.
void raise_speeds(const Engine<double>& engine, double film, double* squares,
                  std::ptrdiff_t row_stride);

}  // namespace shoal::detail
