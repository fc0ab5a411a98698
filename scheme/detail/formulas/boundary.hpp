// The water on a side of the grid, from the water inside and what the boundary gives.
#pragma once

#include "scheme/detail/formulas/scalar.hpp"
#include "scheme/detail/side_kinds.hpp"

namespace shoal::detail {

// Water beside a side. `out` is the velocity towards the outside.
template <class T>
struct Water {
  T h = T(0), out = T(0), tangential = T(0);
};

// On the side itself. It is `subcritical` if one wave leaves and one enters.
template <class T>
struct SideWater : Water<T> {
  bool subcritical = false;
};

// The most that can flow out of this water: its own discharge, or that of a free fall.
template <class T>
T free_discharge(const Water<T>& water, const T& g) {
  const T c = scalar::root(g * scalar::larger(water.h, T(0)));
  const T critical = scalar::larger(T((water.out + 2 * c) / 3), T(0));
  return water.out > c ? T(water.h * water.out) : T(critical * critical * critical / g);
}

// A simple wave of depth h that runs inward over `still` water, whose invariant u + 2c it keeps. It
// is at most critical, as it would not be over dry land.
template <class T>
Water<T> incoming_wave(const Water<T>& still, const T& h, const T& g) {
  const T c = scalar::root(g * h), out = still.out - 2 * (c - scalar::root(g * still.h));
  return {h, scalar::larger(out, scalar::smaller(T(-c), still.out)), still.tangential};
}

// The state on the side, from the state inside and the boundary's own data. For `discharge` and
// `inflow`, `given.out` is a discharge, and for `slope` the normal velocity. The Riemann invariant
// u + 2c leaves the domain with the outgoing waves, and takes the place of whatever the boundary
// does not give.
template <class T>
SideWater<T> water_outside(Boundary::Kind kind, const Water<T>& inside, const Water<T>& given,
                           const T& g) {
  using scalar::larger, scalar::root;
  using Kind = Boundary::Kind;
  if (kind == Kind::wall) return {};
  if (kind == Kind::far_field) return {given};
  const T c = root(g * larger(inside.h, T(0))), leaving = inside.out + 2 * c;

  if (gives_discharge(kind)) {
    const T& q = given.out;
    if (q == 0) return {{inside.h}};
    // No more can be drawn than critical flow brings.
    if (q > 0) return {{inside.h, q < c * inside.h ? T(q / inside.h) : c}};
    // Inflow is at most critical, unless it is given a depth: by its level, or by a steep reach.
    const T critical = T(std::cbrt(static_cast<double>(q * q / g)));
    const bool imposed =
        given.h > 0 && (kind == Kind::inflow || larger(inside.h, given.h) < critical);
    const T h = imposed ? given.h : larger(inside.h, critical);
    return {h > 0 ? Water<T>{h, q / h} : Water<T>{}};
  }

  if (kind == Kind::slope) {
    if (inside.out > c) return {inside};
    if (inside.h * given.out <= free_discharge(inside, g))
      return {{inside.h, given.out, inside.tangential}};
    const T critical = larger(T(leaving / 3), T(0));
    return {{critical * critical / g, critical, inside.tangential}};
  }

  const T c_given = root(g * given.h);
  Water<T> side{given.h, inside.out + 2 * (c - c_given)};
  bool subcritical = inside.h > 0 && given.h > 0;
  if (is_open(kind)) {
    // The Riemann problem against the water outside, taking both waves as rarefactions.
    const T entering = given.out - 2 * c_given, c_middle = larger((leaving - entering) / 4, T(0));
    if (given.h > 0 && given.out + c_given < 0 && leaving + entering < 0) return {given};
    side = {c_middle * c_middle / g, (leaving + entering) / 2, inside.tangential};
    if (inside.h == given.h && inside.out == given.out) side = inside;  // exactly
    if (side.out < -c_middle) {
      side = {entering * entering / (9 * g), scalar::smaller(entering / 3, T(0)),
              inside.tangential};
      subcritical = false;
    }
  } else if (given.h > inside.h && inside.h > 0) {
    // A higher level sends in a bore.
    side.out = inside.out - (given.h - inside.h) * root(g / 2 * (1 / given.h + 1 / inside.h));
  }
  // Supercritical outflow hears nothing from outside, unless a jump can run up against it.
  if (inside.h > 0 && inside.out > c &&
      (side.h <= inside.h || side.h * side.out >= inside.h * inside.out))
    return {{inside.h, inside.out, side.tangential}};
  const T c_side = root(g * side.h);
  if (side.out > c_side)
    return {{leaving * leaving / (9 * g), leaving / 3, side.tangential}};  // a free fall
  if (side.out > -c_side) return {side, subcritical};
  side.out = -c_side;
  return {side};
}

// Subcritical flow through a side needs more than that state's own discharge, to be of second order
// and to feed no wave whatever the bed. Both laws below start from the true fluxes of the last
// cell.

// An open side holds the entering invariant at the last cell's centre, where the discharge is the
// mean of the side's and that of the cell's inner face.
template <class T>
T open_discharge(const T& h, const T& inner_discharge, const Water<T>& given, const T& g) {
  const T u =
      given.out + 2 * (scalar::root(g * scalar::larger(h, T(0))) - scalar::root(g * given.h));
  const T most_in = free_discharge<T>({given.h, -given.out}, g);
  return scalar::larger(T(2 * h * u - inner_discharge), T(-most_in));
}

// A level side passes the discharge `following`, with which the last cell would rise as the given
// level does, and takes away the rest of the difference at half the speed of a wave.
template <class T>
T level_discharge(const T& h, const T& following, const T& given_h, const T& g) {
  const T c = scalar::root(g * scalar::larger(h, given_h));
  return scalar::larger(T(following + c * (h - given_h) / 2), T(-c * given_h));
}

}  // namespace shoal::detail
