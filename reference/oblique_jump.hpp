// A supercritical stream meets the wall y = 0 at an angle, and a straight jump from the origin
// turns it along the wall.
#pragma once

#include <cmath>

#include "reference/flow.hpp"

namespace shoal::reference {

template <class Real>
struct ObliqueJump {
  // `angle` lies between the stream and the jump.
  explicit ObliqueJump(Real depth = 1, Real speed = 8.57, Real angle = 0.5235987755982988) {
    using std::atan, std::cos, std::sin, std::sqrt;
    const Real through = speed * sin(angle), along = speed * cos(angle);
    const Real ratio = (sqrt(1 + 8 * through * through / (gravity * depth)) - 1) / 2;
    rise = through / ratio / along;
    const Real turn = angle - atan(rise);
    before = {depth, speed * cos(turn), -speed * sin(turn)};
    after = {ratio * depth, along * sqrt(1 + rise * rise), 0};
  }

  auto at(Real) const {
    return [*this](Real x, Real y) { return y < rise * x ? after : before; };
  }

  Flow<Real> before, after;
  Real rise;  // dy/dx of the jump
};

}  // namespace shoal::reference
