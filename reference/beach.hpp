// Carrier and Greenspan's standing wave on a plane beach. In units of `length` and the depth there,
// with sigma^2 = 16 h and lambda = 2 (t + u):
//   u = -A J1(sigma) / sigma sin(lambda),  h + x = A J0(sigma) / 4 cos(lambda) - u^2 / 2.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "reference/flow.hpp"

namespace shoal::reference {

template <class Real>
struct BeachWave {
  Real length = 100, slope = 0.02;
  Real amplitude = 0.6;  // A; at 1 the wave would break

  Real bed(Real x) const { return slope * x; }
  Real period() const {
    using std::acos, std::sqrt;
    return acos(Real(-1)) * sqrt(length / (gravity * slope));
  }

  auto at(Real t) const {
    using std::sqrt;
    const Real speed = sqrt(gravity * slope * length);
    return [*this, speed, time = Real(t * speed / length)](Real x, Real) -> Flow<Real> {
      // Past the furthest run-up the formulas go on into negative depths.
      const auto [h, u] = solve(std::min<Real>(x / length, amplitude / 4), time);
      return {std::max<Real>(h, 0) * slope * length, u * speed, 0};
    };
  }

 private:
  // J0(sigma), J1(sigma) / sigma and J2(sigma) / sigma^2, as power series in h.
  static std::array<Real, 3> bessels(const Real& h) {
    using std::abs;
    std::array<Real, 3> sums{0, 0, 0};
    Real term = 1;
    for (int k = 1; abs(term) > std::numeric_limits<Real>::epsilon() / 8; ++k) {
      sums = {sums[0] + term, sums[1] + term / (2 * k), sums[2] + term / (4 * k * (k + 1))};
      term *= -4 * h / (k * k);
    }
    return sums;
  }

  // Newton's method for h and u.
  std::array<Real, 2> solve(const Real& x, const Real& t) const {
    using std::abs, std::cos, std::sin, std::sqrt;
    Real h = std::max<Real>(-x, 0), u = 0;
    for (int k = 0; k < 50; ++k) {
      const auto [j0, j1, j2] = bessels(h);
      const Real c = amplitude * cos(2 * (t + u)), s = amplitude * sin(2 * (t + u));
      const Real f = h + x - j0 * c / 4 + u * u / 2, f_h = 1 + 2 * j1 * c, f_u = j0 * s / 2 + u;
      const Real e = u + j1 * s, e_h = -8 * j2 * s, e_u = 1 + 2 * j1 * c;
      const Real determinant = f_h * e_u - f_u * e_h, dh = (f * e_u - e * f_u) / determinant,
                 du = (e * f_h - f * e_h) / determinant;
      h -= dh;
      u -= du;
      if (abs(dh) + abs(du) < sqrt(std::numeric_limits<Real>::epsilon()) / 16) break;
    }
    return {h, u};
  }
};

}  // namespace shoal::reference
