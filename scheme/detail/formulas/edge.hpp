// The last cells before a side, and the water that they imply on it.
#pragma once

#include <array>

#include "scheme/detail/formulas/boundary.hpp"

namespace shoal::detail {

// From the side inward. Changes are outward, over the width of the last cell.
template <class T>
struct Edge {
  static constexpr int depth = 4;  // the cells that give slopes

  int cells = 0;  // of water, up to `depth`
  std::array<T, 3> bed = {};
  std::array<T, 2> per_gap = {}, per_width = {};  // the last width over gaps 0-1, 1-2; widths 1, 2
  T datum = T(0);  // the change of the level at which the depth counts as the same
  T sill = T(0);   // the drop from the second cell's bed that the slope does not explain

  T change(const std::array<T, 3>& values, const std::array<T, 2>& scale,
           const T& less = T(0)) const {
    if (cells < depth) return T(0);
    // The lesser change while the two are within a factor of two; nothing across a jump.
    const T a = scale[0] * (values[0] - values[1]) - less,
            b = scale[1] * (values[1] - values[2]) - less;
    return scalar::minmod(scalar::minmod(a, b), scalar::minmod(T(3 * a - b), T(3 * b - a)));
  }
};

// The depths of three cells, and the velocities on their inner faces.
template <class T>
struct Approach {
  std::array<T, 3> h = {}, out = {};
  T tangential = T(0);  // in the last cell
};

template <class T>
struct Extrapolated : Water<T> {
  T bed;  // under that depth
};

// The water on the side, to second order. It is that of the last cell where the surface is broken.
// Beside a given level the slope is not limited: only a linear law is sure to feed no wave.
template <class T>
Extrapolated<T> extrapolate(const Edge<T>& edge, const Approach<T>& water, bool linear) {
  using scalar::larger, scalar::smaller;
  const auto &h = water.h, &z = edge.bed;
  Extrapolated<T> side{
      {h[0], water.out[0] + edge.change(water.out, edge.per_width), water.tangential}, z[0]};
  const std::array<T, 3> level{h[0] + z[0], h[1] + z[1], h[2] + z[2]};
  const bool joined = smaller(level[0], level[1]) > larger(z[0], z[1]) ||
                      2 * smaller(h[0], h[1]) > larger(h[0], h[1]);
  if (edge.cells < 2 || !joined) return side;
  const T rise = linear ? T(edge.per_gap[0] * (level[0] - level[1]) - edge.datum)
                        : edge.change(level, edge.per_gap, edge.datum);
  if (scalar::flipped(rise, rise) > h[0]) return side;
  // Behind a sill the water is slower than on it.
  if (edge.sill > 0 && h[0] > edge.sill) side.out *= 1 - edge.sill / h[0];
  side.h += rise / 2;
  side.bed += edge.datum / 2;
  return side;
}

// How the water goes on beyond the side, as far as it is smooth up to there.
template <class T>
Water<T> change_beyond(const Edge<T>& edge, const Approach<T>& water, const Water<T>& side) {
  using scalar::minmod;
  const T h = minmod(edge.change(water.h, edge.per_gap), T(2 * (side.h - water.h[0])));
  return {4 * scalar::flipped(h, h) < side.h ? h : T(0),
          minmod(edge.change(water.out, edge.per_width), T(side.out - water.out[0]))};
}

}  // namespace shoal::detail
