// What the exact solutions have in common. Each is a template over the number type, so the formula
// that the cases use in double is the one that the tests put into the equations at 50 digits.
//
// `solution.at(t)` gives a function (x, y) -> Flow, with all that depends on t alone worked out.
// SI units throughout.
#pragma once

namespace shoal::reference {

inline constexpr double gravity = 9.81;

template <class Real>
struct Flow {
  Real h = 0, u = 0, v = 0;
};

// Where `holds` turns false between the two, to the last digit.
template <class Real, class F>
Real bisect(Real low, Real high, const F& holds) {
  for (Real x = (low + high) / 2; low < x && x < high; x = (low + high) / 2)
    (holds(x) ? low : high) = x;
  return high;
}

}  // namespace shoal::reference
