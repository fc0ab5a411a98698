// Dam breaks with friction, and over a step. The dam stands at x = `dam`.
#pragma once

#include <algorithm>
#include <cmath>

#include "reference/flow.hpp"

namespace shoal::reference {

// Dressler's first correction to Ritter's solution for Chezy's friction. It fails near the front,
// so from the fastest water on it is joined to Whitham's tip, in which friction balances the
// pressure. It is an approximation.
template <class Real>
struct Dressler {
  Real depth = 6, dam = 1000, chezy = 40;

  // On the ray x - dam = (2 - r) c0 t, before the tip.
  Flow<Real> corrected(Real r, Real t) const {
    using std::sqrt;
    const Real c0 = sqrt(gravity * depth), size = Real(gravity) * gravity / (chezy * chezy) * t,
               power = r * sqrt(3 * r);
    const Real c = c0 * r / 3 + size * (6 / (5 * r) - Real(2) / 3 + 4 * power / 135);
    const Real u =
        2 * c0 * (3 - r) / 3 + size * (12 / r - Real(8) / 3 + 8 * power / 189 - 108 / (7 * r * r));
    return {c * c / gravity, u, 0};
  }

  auto at(Real t) const {
    using std::sqrt;
    const Real reach = sqrt(gravity * depth) * t;
    const Real tip = bisect(Real(0), Real(3), [&](const Real& r) {
      return corrected(r * (1 + 1e-8), t).u > corrected(r, t).u;
    });
    return [*this, t, reach, tip, head = corrected(tip, t)](Real x, Real) -> Flow<Real> {
      using std::sqrt;
      if (x < dam - reach) return {depth, 0, 0};
      if (!(t > 0)) return {};
      const Real r = 2 - (x - dam) / reach;
      if (r > tip) return corrected(r, t);
      const Real squared =
          head.h * head.h - 2 * head.u * head.u / (chezy * chezy) * (tip - r) * reach;
      return {sqrt(std::max<Real>(squared, 0)), head.u, 0};
    };
  }
};

// A rarefaction, a standing wave that keeps the discharge and the head across the step, and a
// shock.
template <class Real>
class StepDamBreak {
 public:
  static constexpr double upstream = 4, downstream = 1, height = 1, dam = 10;

  StepDamBreak() {
    using std::sqrt;
    const auto head = [](const Flow<Real>& f) { return f.h + f.u * f.u / (2 * Real(gravity)); };
    const auto head_to_spare = [&](const Real& h) {
      above = {h, (h - downstream) * sqrt(gravity / 2 * (1 / h + 1 / Real(downstream))), 0};
      const Real on_fan = bisect(Real(4 * Real(upstream) / 9), Real(upstream),
                                 [&](const Real& d) { return d * fan(d).u > h * above.u; });
      below = fan(on_fan);
      return head(below) > head(above) + height;
    };
    head_to_spare(bisect(Real(downstream), Real(upstream - height), head_to_spare));
  }

  Real shock_speed() const { return above.h * above.u / (above.h - downstream); }

  auto at(Real t) const {
    return [*this, t](Real x, Real) -> Flow<Real> {
      using std::sqrt;
      if (x > dam) return x - dam < shock_speed() * t ? above : Flow<Real>{downstream, 0, 0};
      const Real c0 = sqrt(Real(gravity) * upstream);
      if (x - dam <= -c0 * t) return {upstream, 0, 0};
      const Real c = (2 * c0 - (x - dam) / t) / 3;
      return fan(std::max<Real>(c * c / gravity, below.h));
    };
  }

  Flow<Real> below, above;  // the plateaus on either side of the step

 private:
  static Flow<Real> fan(const Real& h) {
    using std::sqrt;
    return {h, 2 * (sqrt(Real(gravity) * upstream) - sqrt(gravity * h)), 0};
  }
};

}  // namespace shoal::reference
