// The water beyond an open side: the initial state along it, without the humps that touch it.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "scheme/detail/engine/setup.hpp"

namespace shoal::detail {

// A cell of the initial state. It is dry or solid if h is 0.
struct InitialCell {
  double h = 0, bed = 0;
  std::array<double, 2> velocity = {};
};
using Line = std::vector<InitialCell>;

// Undisturbed water, as found in one cell. Elsewhere it has that cell's level, or its depth.
struct Background {
  InitialCell cell;
  bool keeps_depth = false;
  double depth_over(double bed) const;
};

// For each cell of a side that runs along the axis `along`, the background that lies outside it, or
// nothing if the cell's own state does. `inward` are the lines that run inward from its two ends.
std::vector<std::optional<Background>> backgrounds(const Line& side,
                                                   const std::array<Line, 2>& inward,
                                                   std::size_t along);

// The same from a whole grid's initial state, of which it reads three lines.
template <class T>
std::vector<std::optional<Background>> backgrounds_of(const Setup<T>& setup, std::size_t axis,
                                                      bool high) {
  const std::array count{static_cast<int>(setup.widths[X].size()),
                         static_cast<int>(setup.widths[Y].size())};
  const auto is_water = [&](std::array<int, 2> p) {
    return p[X] >= 0 && p[X] < count[X] && p[Y] >= 0 && p[Y] < count[Y] &&
           !(setup.solid && setup.solid(p[X], p[Y]));
  };
  const auto line = [&](std::size_t along, bool at_high) {
    Line cells(setup.widths[along].size());
    std::array<int, 2> p{};
    p[1 - along] = at_high ? count[1 - along] - 1 : 0;
    for (InitialCell& cell : cells) {
      if (is_water(p))
        cell = {static_cast<double>(setup.depth(p[X], p[Y])),
                static_cast<double>(setup.bed(p[X], p[Y]))};
      for (std::size_t a = 0; a < 2 && cell.h > 0; ++a) {
        auto before = p, after = p;
        --before[a];
        ++after[a];
        const auto on = [&](std::array<int, 2> q) {
          return static_cast<double>(setup.velocity[a](q[X], q[Y]));
        };
        if (is_water(before) && is_water(after)) {
          cell.velocity[a] = (on(p) + on(after)) / 2;
        } else if (is_water(before) || is_water(after)) {
          cell.velocity[a] = on(is_water(before) ? p : after);
        }
      }
      ++p[along];
    }
    return cells;
  };
  std::array inward{line(axis, false), line(axis, true)};
  for (Line& cells : inward) {
    if (high) std::ranges::reverse(cells);
  }
  return backgrounds(line(1 - axis, high), inward, 1 - axis);
}

}  // namespace shoal::detail
