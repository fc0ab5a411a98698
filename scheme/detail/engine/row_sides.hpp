// Applies the sides to one row of a stage, as a sweep reaches it.
#pragma once

#include "scheme/detail/engine/step.hpp"

namespace shoal::detail {

// Sets the mass fluxes through the sides of the `cells` of row j, of which some are `active`.
// Returns whether the row lies beside a south side whose flux it has set.
template <class T>
bool set_side_fluxes(const Step<T>& step, const Stage<T>& stage, int j, Runs cells, Chunks active,
                     Moment moment) {
  const Range columns = cells.columns();
  bool south = false;
  for (const Side<T>& side : step.sides) {
    side.rim.set_fluxes(stage, j, cells.among(active), moment);
    if (!side.sets_flux()) continue;
    if (side.axis == X && columns.contains(side.cell())) {
      side.set_flux(stage, j, moment);
    } else if (side.axis == Y && j == side.cell()) {
      for (int i = columns.begin; i < columns.end; ++i) side.set_flux(stage, i, moment);
      south = south || !side.high;
    }
  }
  return south;
}

// Fills the sides' faces and ghost cells, once row j of a stage's `box` is written. It computed the
// cells `here`, and those `below` in the row before.
template <class T>
void fill_sides(const Step<T>& step, const Unknowns<T>& state, const Box& box, int j, Runs here,
                Runs below, Moment moment) {
  for (const Side<T>& side : step.sides) {
    if (side.axis == Y && step.domain.one_row) continue;  // nothing was written behind its walls
    const int row = side.axis == Y ? j - 1 : j;  // faces along y need the row above their cell
    if (box[Y].contains(row)) side.rim.fill(state, row, row == j ? here : below, moment);
    if (!box[side.axis].contains(side.cell())) continue;
    const auto fill = [&](Range along, Range layers) { side.fill(state, along, layers, moment); };
    if (side.axis == X) {
      if (j < box[Y].end) fill({j, j + 1}, {0, ghost_layers});
    } else if (side.high) {
      // One row at a time, as the ring has no room for more.
      if (Range{0, ghost_layers}.contains(j - side.face))
        fill(box[X], {j - side.face, j - side.face + 1});
    } else if (j == side.face + Edge<T>::depth - 1) {
      fill(box[X], {0, ghost_layers});
    }
  }
}

}  // namespace shoal::detail
