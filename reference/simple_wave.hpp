// A periodic simple wave that runs along x over a flat bed, until it breaks at t = 1 / (3 a c k).
// Its celerity is c (1 + a sin p) on the characteristic that starts at the phase p = k x, and
// u - 2 sqrt(g h) is the same everywhere. The water carries a wave of v, of the same length.
#pragma once

#include <cmath>

#include "reference/flow.hpp"

namespace shoal::reference {

template <class Real>
struct SimpleWave {
  Real c = 1, a = 0, k = 1;
  Real shear = 0;  // the amplitude of v
  Real g = gravity;

  auto at(Real t) const {
    return [*this, t](Real x, Real) -> Flow<Real> {
      using std::abs, std::cos, std::sin;
      // p + lead sin p = k (x - c t), by Newton's method for as long as its steps shrink.
      const Real target = k * (x - c * t), lead = 3 * a * c * k * t;
      Real p = target;
      for (Real last = 10;;) {
        const Real step = (p + lead * sin(p) - target) / (1 + lead * cos(p));
        if (!(abs(step) < last)) break;
        p -= step;
        last = abs(step);
      }
      // The water's own phase counts the volume behind it, which grows by h sqrt(g h) a second
      // along the characteristic.
      const Real r = 1 + a * sin(p);
      const Real carried =
          p + (k * c * t * r * r * r - 2 * a * cos(p) - a * a * sin(2 * p) / 4) / (1 + a * a / 2);
      return {c * c * r * r / g, 2 * c * (r - 1), shear * sin(carried)};
    };
  }
};

}  // namespace shoal::reference
