// Maps and line cuts of a field. With a Communicator they are collective, and no rank holds more
// than its block and the picture.
#pragma once

#include <cmath>
#include <concepts>
#include <functional>
#include <string>
#include <vector>

#include "reports/record/record.hpp"
#include "verification/cases/case.hpp"
#include "verification/support/collective.hpp"

namespace shoal::verification {

inline constexpr int max_pixels = 500;

// A value for each cell, or NaN where there is none.
class CellValue {
 public:
  template <std::invocable<int, int> F>
  requires(!std::same_as<F, CellValue>) CellValue(F of_cell) : of_cell_(std::move(of_cell)) {}
  // Fetches a row of the block at a time, so ask row by row.
  CellValue(Block block, RowFiller fill)
      : fill_(std::move(fill)), i0_(block.i0), row_(static_cast<std::size_t>(block.i1 - i0_)) {}

  double operator()(int i, int j) const {
    if (of_cell_) return of_cell_(i, j);
    if (j != held_) fill_(held_ = j, row_.data());
    return row_[static_cast<std::size_t>(i - i0_)];
  }

 private:
  std::function<double(int i, int j)> of_cell_;
  RowFiller fill_;
  int i0_ = 0;
  mutable int held_ = -1;
  mutable std::vector<double> row_;
};

// The solver's state at cell centres, NaN in solid cells, now or at a time within the last step.
// Valid until the solver next changes.
enum class Quantity { depth, level, bed, speed };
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

// Maps of water over the shaded relief of a solver's bed, with the case's gauges on them.
class Landscape {
 public:
  Landscape(const Case& subject, const Solver& solver, Communicator* comm);

  // A cell counts as dry under `least`: the arrival depth, or 1 % of the greatest if that is less.
  struct Water {
    CellValue depth;
    double least, greatest;
  };
  Water water(CellValue depth) const;
  double least_depth(double greatest) const;

  // As field_figure(). A map has values only in wet cells.
  reports::Figure figure(std::string name, std::string title, std::string label,
                         const CellValue& value, const Water& water) const;
  // Under rain, gives a map of depths a scale on which a film is faint and a river is clear.
  void colour_as_depth(reports::Figure& map, double greatest) const;
  // Adds the gauges and the sections to a map, and the relief if any of it shows.
  void put_under(reports::Figure& map) const;

 private:
  const Case& subject_;
  const Solver& solver_;
  Communicator* comm_;
  std::optional<reports::Image> relief_;  // none for a profile
};

}  // namespace shoal::verification
