// A value for each cell of a grid, in memory.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

namespace shoal::verification {

struct CellArray {
  std::size_t ny = 0, nx = 0;
  std::vector<double> values = {};  // [y][x]: row by row from the south-west
};

// Refuses an array that does not have `ny` rows of `nx` values, which is the shape of `whose`.
void require_shape(const CellArray& array, std::size_t ny, std::size_t nx, const std::string& place,
                   const std::string& whose);

}  // namespace shoal::verification
