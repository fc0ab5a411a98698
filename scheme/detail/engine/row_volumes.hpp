// Counts the water that one row of a tile gains from the floor and the sources.
#pragma once

#include "scheme/detail/engine/step.hpp"

namespace shoal::detail {

// The stage has a `share` in the step.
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
