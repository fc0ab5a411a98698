// Flow over land, held back by Manning's friction.
#pragma once

#include <algorithm>
#include <cmath>

#include "reference/flow.hpp"

namespace shoal::reference {

// Hunter's wave advances over a flat plain at one velocity, so friction balances the pressure.
template <class Real>
struct FloodWave {
  Real speed = 1, manning = 0.01;

  auto at(Real t) const {
    return [*this, t](Real x, Real) -> Flow<Real> {
      using std::pow;
      const Real behind = std::max<Real>(speed * t - x, 0);
      return {pow(7 * manning * manning * speed * speed * behind / 3, Real(3) / 7), speed, 0};
    };
  }
};

// Rain on a dry plane that falls away from x = 0, as a kinematic wave: friction balances gravity
// alone. It is an approximation, good where the bed falls much more steeply than the depth grows.
template <class Real>
struct Runoff {
  Real slope = 0.05, manning = 0.03, rain = 3e-5;

  auto at(Real t) const {
    return [*this, t](Real x, Real) -> Flow<Real> {
      using std::cbrt, std::pow, std::sqrt;
      const Real ease = sqrt(slope) / manning;
      const Real h = std::min<Real>(rain * t, pow(rain * std::max<Real>(x, 0) / ease, Real(3) / 5));
      return {h, ease * cbrt(h * h), 0};
    };
  }
};

}  // namespace shoal::reference
