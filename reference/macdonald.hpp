// MacDonald's steady channels, with the profiles of SWASHES. The depth is chosen, and the bed is
// the one that makes it steady: with q = q0 + R x, the head falls by S_f + q R / (g h^2) a metre.
#pragma once

#include <boost/math/quadrature/gauss.hpp>
#include <cmath>
#include <limits>

#include "reference/flow.hpp"

namespace shoal::reference {

enum class Profile {
  subcritical,
  supercritical,
  transcritical,
  jump,  // 1000 m long
  short_supercritical,
  short_transcritical,
  short_jump,  // 100 m
  undulating   // 5000 m
};

struct Channel {
  Profile profile = Profile::subcritical;
  double discharge = 2;               // at the inlet
  double manning = 0.033, darcy = 0;  // one of them
  double rain = 0;
};

template <class Real>
class MacDonald {
 public:
  explicit MacDonald(const Channel& channel = {}) : channel_(channel) {
    using std::cbrt;
    scale_ = cbrt(Real(4) / gravity);
  }

  Real length() const {
    return channel_.profile == Profile::undulating ? 5000
           : channel_.profile == Profile::short_supercritical ||
                   channel_.profile == Profile::short_transcritical ||
                   channel_.profile == Profile::short_jump
               ? 100
               : 1000;
  }
  // Where the formula for the depth changes.
  Real seam() const {
    return channel_.profile == Profile::short_jump ? 2 * length() / 3 : length() / 2;
  }
  Real discharge(Real x) const { return channel_.discharge + channel_.rain * x; }
  Real depth(Real x) const { return depth(x, x > seam()); }

  Real depth(Real x, bool beyond_seam) const {
    using std::acos, std::exp, std::sin, std::tanh;
    const Real s = (x - seam()) / length(), along = x / length();
    switch (channel_.profile) {
      case Profile::subcritical:
        return scale_ * (1 + exp(-16 * s * s) / 2);
      case Profile::supercritical:
        return scale_ * (1 - exp(-36 * s * s) / 5);
      case Profile::transcritical:
        return scale_ * (1 - (beyond_seam ? tanh(6 * s) / 6 : tanh(3 * s) / 3));
      case Profile::jump: {
        if (!beyond_seam) return scale_ * (Real(9) / 10 - exp(-4 * along) / 6);
        const Real e = exp(-20 * s);
        return scale_ *
               (1 + e * (-0.348427 + e * (0.552264 - 0.55558 * e)) + 4 * exp(along - 1) / 5);
      }
      case Profile::short_supercritical:
        return scale_ * (1 - exp(-4 * s * s) / 4);
      case Profile::short_transcritical:
        return scale_ * (1 - s / 2 + s * s / 3);
      case Profile::short_jump:
        if (!beyond_seam) return scale_ * (Real(4) / 3 - along) - 9 * along * s / 10;
        return scale_ * (1.4305 + s * (14.492 + s * (-21.7112 + 0.674202 * s * (1 + s))));
      default:
        return Real(9) / 8 + sin(10 * acos(Real(-1)) * along) / 4;
    }
  }

  // Zero at the outlet, and continuous under a jump.
  Real bed(Real x) const {
    if (x > seam()) return fall(x, length(), true);
    return fall(x, seam(), false) + fall(seam(), length(), true);
  }

  auto at(Real) const {
    return [*this](Real x, Real) -> Flow<Real> {
      const Real h = depth(x);
      return {h, discharge(x) / h, 0};
    };
  }

 private:
  // Of the bed, by Gauss's rule on panels short enough to leave only round-off.
  Real fall(Real from, Real to, bool beyond_seam) const {
    using std::cbrt;
    const auto energy = [&](Real x) {
      const Real h = depth(x, beyond_seam), u = discharge(x) / h;
      return h + u * u / (2 * Real(gravity));
    };
    const auto loss = [&](Real x) -> Real {
      const Real h = depth(x, beyond_seam), u = discharge(x) / h, n = channel_.manning;
      return n * n * u * u / (h * cbrt(h)) +
             (channel_.darcy / 8 * u + channel_.rain) * u / (gravity * h);
    };
    constexpr int panels = std::numeric_limits<Real>::digits10;
    Real sum = energy(to) - energy(from);
    for (int k = 0; k < panels; ++k) {
      sum += boost::math::quadrature::gauss<Real, 20>::integrate(
          loss, Real(from + (to - from) * k / panels), Real(from + (to - from) * (k + 1) / panels));
    }
    return sum;
  }

  Channel channel_;
  Real scale_;  // the critical depth of 2 m^2/s
};

}  // namespace shoal::reference
