// Steady frictionless flow over the bump z = max(0, 0.2 - 0.05 (x - 10)^2). The discharge q is
// constant, and so is the head z + h + q^2 / (2 g h^2) on each side of a jump.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <stdexcept>
#include <utility>

#include "reference/flow.hpp"

namespace shoal::reference {

template <class Real>
class Bump {
 public:
  static constexpr double crest = 10, height = 0.2, half_width = 2;

  static Real bed(Real x) { return height - drop(x); }

  // The regime follows from the tailwater's depth: subcritical if its head clears the crest; else
  // critical at the crest, with a jump on the lee side unless the stream sweeps it away.
  Bump(Real discharge, Real tailwater, Real g = gravity) : q_(std::move(discharge)), g_(g) {
    using std::cbrt;
    const Real critical_depth = cbrt(q_ * q_ / g);
    if (!(q_ > 0 && tailwater > critical_depth)) {
      throw std::invalid_argument("the bump needs a discharge > 0 and a subcritical tailwater");
    }
    critical_ = 3 * critical_depth / 2;
    tail_ = tailwater + q_ * q_ / (2 * g * tailwater * tailwater) - height - critical_;
    if (tail_ >= 0) return;

    // The jump stands where the stream and the tailwater have the same momentum flux.
    const auto stream_wins = [&](Real x) {
      return tail_ + drop(x) <= 0 ||
             momentum_flux(root(drop(x), 1)) > momentum_flux(root(tail_ + drop(x), -1));
    };
    const Real foot = crest + half_width;
    if (!stream_wins(foot)) jump_ = bisect(Real(crest), foot, stream_wins);
  }

  const std::optional<Real>& jump() const { return jump_; }

  Real depth(Real x) const {
    if (tail_ >= 0 || (jump_ && x >= *jump_)) return root(tail_ + drop(x), -1);
    return root(drop(x), x < crest ? -1 : 1);
  }

  auto at(Real) const {
    return [*this](Real x, Real) -> Flow<Real> {
      const Real h = depth(x);
      return {h, q_ / h, 0};
    };
  }

 private:
  // How far the bed lies below the crest.
  static Real drop(Real x) {
    const Real s = (x - crest) / half_width;
    return height * std::min<Real>(1, s * s);
  }

  Real momentum_flux(Real h) const { return q_ * q_ / h + g_ * h * h / 2; }

  // The depth whose specific energy is `excess` above the critical one: subcritical for branch -1,
  // supercritical for +1. It is the cubic's trigonometric root, arranged to lose no digits where
  // the two branches meet.
  Real root(Real excess, int branch) const {
    using std::atan, std::cos, std::sin, std::sqrt;
    const Real s = excess / critical_;
    const Real angle = 2 * atan(sqrt(s * (3 + s * (3 + s)))) / 3;
    return (critical_ + excess) / 3 * (1 + cos(angle) - branch * sqrt(Real(3)) * sin(angle));
  }

  Real q_, g_;
  Real critical_ = 0;  // the least specific energy that carries q
  Real tail_ = 0;      // the tailwater's head, less that of critical flow at the crest
  std::optional<Real> jump_;
};

}  // namespace shoal::reference
