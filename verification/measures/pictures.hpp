// Maps and line cuts of a field. With a Communicator they are collective, and no rank holds more
// than its block and the picture.
#pragma once

#include <cmath>
#include <functional>
#include <string>

#include "reports/record/record.hpp"
#include "verification/support/collective.hpp"

namespace shoal::verification {

inline constexpr int max_pixels = 500;

using CellValue = std::function<double(int i, int j)>;  // NaN where there is none

// Fetches a row of the block at a time, so ask row by row.
CellValue by_rows(Block block, RowFiller fill);

// The solver's state at cell centres, NaN in solid cells, now or at a time within the last step.
// Valid until the solver next changes.
enum class Quantity { depth, level, bed, u, v, speed };
CellValue values_of(const Solver& solver, Quantity quantity, double at_time = HUGE_VAL);

// At most `pixels` a side. A pixel is the mean of the cells whose centres it holds, or else the
// cell under its own centre.
reports::Image image_of(const Grid& grid, Block block, const CellValue& value,
                        Communicator* comm = nullptr, int pixels = max_pixels);

// The row of cells that holds `y`, against x; and the column that holds `x`, against y.
reports::Curve cut_along_x(const Grid& grid, Block block, const CellValue& value, double y,
                           Communicator* comm = nullptr);
reports::Curve cut_along_y(const Grid& grid, Block block, const CellValue& value, double x,
                           Communicator* comm = nullptr);

// Along a grid that is one cell wide.
reports::Curve profile_of(const Grid& grid, Block block, const CellValue& value,
                          Communicator* comm = nullptr);

// A map with axes in metres, or a curve if the grid is one cell wide. `label` has the unit.
reports::Figure field_figure(std::string name, std::string title, std::string label,
                             const Grid& grid, Block block, const CellValue& value,
                             Communicator* comm = nullptr);

}  // namespace shoal::verification
