// Counts the water that one row of a tile gains in a stage, which has a `share` in the step.
#pragma once

#include "scheme/detail/engine/step.hpp"

namespace shoal::detail {

// Through the sides. `own` spans the tile's columns, and holds those computed.
template <class T>
void count_at_sides(const Step<T>& step, const Stage<T>& s, const T& share, int j, Runs own) {
  const Domain<T>& domain = step.domain;
  const Range columns = own.columns();
  for (Side<T>& side : step.sides) {
    side.rim.count(s, j, own, share * s.dt);
    if (side.is_wall()) continue;
    if (side.axis == X && columns.contains(side.cell())) {
      side.count(j, share * s.dt * domain.width(Y, j) * s.mass_flux[X][j][side.face]);
    } else if (side.axis == Y && j == side.cell()) {
      for (int i = columns.begin; i < columns.end; ++i)
        side.count(i, share * s.dt * domain.width(X, i) * s.mass_flux[Y][side.face][i]);
    }
  }
}

// From the floor and the sources.
template <class T>
void count_made(const Domain<T>& domain, const Stage<T>& s, const T& share, int j, Runs own,
                Made<T>& made) {
  Made<T> row;
  while (!own.empty()) {
    const Range run = own.take();
    for (int i = run.begin; i < run.end; ++i) {
      if (s.floored && s.raised[j][i] > 0) row.floor += s.raised[j][i] * domain.width(X, i);
      if (!s.sourced) continue;
      const T gained = s.gained[j][i] * domain.width(X, i);
      row.sources += gained;
      row.withdrawn -= scalar::smaller(gained, T(0));
    }
  }
  const T height = share * domain.width(Y, j);
  made.floor += height * row.floor;
  made.sources += height / s.weight * row.sources;
  made.withdrawn += height / s.weight * row.withdrawn;
}

}  // namespace shoal::detail
