// The water on a side of the grid, from the water inside and what the boundary gives.
#pragma once

#include "scheme/detail/formulas/scalar.hpp"
#include "shoal/problem.hpp"

namespace shoal::detail {

inline bool gives_level(Boundary::Kind kind) {
  return kind == Boundary::Kind::level || kind == Boundary::Kind::inflow;
}
inline bool gives_discharge(Boundary::Kind kind) {
  return kind == Boundary::Kind::discharge || kind == Boundary::Kind::inflow;
}
inline bool is_forced(Boundary::Kind kind) { return gives_level(kind) || gives_discharge(kind); }

// Water beside a side. `out` is the velocity towards the outside.
template <class T>
struct Water {
  T h = T(0), out = T(0), tangential = T(0);
};

// The state on the side, from the state inside and the boundary's own data. For `discharge` and
// `inflow`, `given.out` is a discharge. The Riemann invariant u + 2c leaves the domain with the
// outgoing waves, and takes the place of whatever the boundary does not give.
template <class T>
Water<T> water_outside(Boundary::Kind kind, const Water<T>& inside, const Water<T>& given,
                       const T& g) {
  using scalar::larger, scalar::root;
  using Kind = Boundary::Kind;
  if (kind == Kind::wall) return {};
  if (kind == Kind::far_field) return given;
  const T c = root(g * larger(inside.h, T(0))), leaving = inside.out + 2 * c;

  if (gives_discharge(kind)) {
    const T& q = given.out;
    if (q == 0) return {inside.h};
    // No more can be drawn than critical flow brings.
    if (q > 0) return {inside.h, q < c * inside.h ? q / inside.h : c};
    // Inflow is at most critical, unless its level is given too.
    const T critical = T(std::cbrt(static_cast<double>(q * q / g)));
    const T h = kind == Kind::inflow && given.h > 0 ? given.h : larger(inside.h, critical);
    return h > 0 ? Water<T>{h, q / h} : Water<T>{};
  }

  const T c_given = root(g * given.h);
  Water<T> side{given.h, leaving - 2 * c_given};
  if (kind == Kind::open) {
    // The Riemann problem against the water outside, taking both waves as rarefactions.
    const T entering = given.out - 2 * c_given, c_middle = larger((leaving - entering) / 4, T(0));
    if (given.h > 0 && given.out + c_given < 0 && leaving + entering < 0) return given;
    side = {c_middle * c_middle / g, (leaving + entering) / 2, inside.tangential};
    if (inside.h == given.h && inside.out == given.out) side = inside;  // exactly
    if (side.out < -c_middle)
      side = {entering * entering / (9 * g), scalar::smaller(entering / 3, T(0)),
              inside.tangential};
  } else if (given.h > inside.h && inside.h > 0) {
    // A higher level sends in a bore.
    side.out = inside.out - (given.h - inside.h) * root(g / 2 * (1 / given.h + 1 / inside.h));
  } else {
    side.out = inside.out + 2 * (c - c_given);
  }
  // Supercritical outflow hears nothing from outside, unless a jump can run up against it.
  if (inside.h > 0 && inside.out > c &&
      (side.h <= inside.h || side.h * side.out >= inside.h * inside.out))
    return inside;
  const T c_side = root(g * side.h);
  if (side.out > c_side)
    return {leaving * leaving / (9 * g), leaving / 3, side.tangential};  // a free fall
  side.out = larger(side.out, T(-c_side));
  return side;
}

}  // namespace shoal::detail
