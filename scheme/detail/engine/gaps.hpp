// Where a side lets water through: which of its parts each line of cells meets, and in which cell.
#pragma once

#include <functional>
#include <vector>

#include "shoal/problem.hpp"

namespace shoal::detail {

// Of one row or column, in the grid's indices.
struct Gap {
  int part = -1;  // among parts_of(side); -1 at a wall
  int cell = -1;  // along the side's normal; -1 if it is solid
  // How far an inlet's end reaches beyond the face, or falls short of it. The face takes that too.
  double before = 0, after = 0;

  bool is_open() const { return part >= 0 && cell >= 0; }
};

// A face of a side, which runs along the axis `along`.
struct Face {
  std::size_t along;
  std::array<double, 2> start;  // its low end
  double length;
};
// Throws std::invalid_argument if a value is not finite. `side` is "west", say.
double face_mean(const Boundary& boundary, const Forcing Boundary::*which, const char* side,
                 const Face& face, double time);

// The parts alone. A face goes to the part that covers most of it, if that is an inlet or covers
// half. An inlet always has the face under its middle, unless another inlet has it.
std::vector<Gap> parts_along(const Boundary& side, const Axis& along);

// With their cells. The side reaches across the solid cells that are `passed`. Either test may be
// empty.
using CellTest = std::function<bool(int i, int j)>;
std::vector<Gap> gaps_of(const Boundary& side, const Grid& grid, std::size_t axis, bool high,
                         const CellTest& solid, const CellTest& passed);

}  // namespace shoal::detail
