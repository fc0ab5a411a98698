// Thacker's flows in a parabolic bowl. Their velocities are smooth across the shore, so
// they are given on dry land too, where they mean nothing.
#pragma once

#include <algorithm>
#include <cmath>

#include "reference/flow.hpp"

namespace shoal::reference {

// Still water at level 0 is `depth` deep in the middle, and its shore has the given radius.
template <class Real>
struct Bowl {
  Real g = gravity;
  Real depth = 0.1, radius = 1;
  Real centre = 2;  // in x and in y

  Real bed(Real x, Real y) const {
    x -= centre;
    y -= centre;
    return depth * ((x * x + y * y) / (radius * radius) - 1);
  }
  // Of a particle that slides on the bed, in rad/s.
  Real frequency() const {
    using std::sqrt;
    return sqrt(2 * g * depth) / radius;
  }
};

// A drop with a plane surface circles the bowl's axis without changing shape.
template <class Real>
struct CirclingDrop {
  Bowl<Real> bowl = {};
  Real orbit = 0.5;  // the radius of its centre's path

  Real frequency() const { return bowl.frequency(); }

  auto at(Real t) const {
    using std::cos, std::sin;
    const Real w = frequency(), dx = orbit * cos(w * t), dy = orbit * sin(w * t);
    return [bowl = bowl, w, dx, dy](Real x, Real y) -> Flow<Real> {
      return {std::max<Real>(0, -bowl.bed(x - dx, y - dy)), -w * dy, w * dx};
    };
  }
};

// A drop on the bowl's axis spreads and gathers. Its depth is the still lake's, stretched in area
// by k(t) = (1 - A cos wt) / sqrt(1 - A^2), and its velocity is r k' / 2k.
template <class Real>
struct BreathingDrop {
  Bowl<Real> bowl = {};
  Real r0 = 0.8;  // k(0) = r0 / radius

  Real frequency() const { return 2 * bowl.frequency(); }

  auto at(Real t) const {
    using std::cos, std::sin, std::sqrt;
    const Real a2 = bowl.radius * bowl.radius, w = frequency();
    const Real amplitude = (a2 - r0 * r0) / (a2 + r0 * r0), swing = 1 - amplitude * cos(w * t);
    const Real k = swing / sqrt(1 - amplitude * amplitude);
    const Real rate = w * amplitude * sin(w * t) / (2 * swing);
    return [centre = bowl.centre, peak = Real(bowl.depth / k), shore2 = Real(k * a2), rate](
               Real x, Real y) -> Flow<Real> {
      x -= centre;
      y -= centre;
      return {std::max<Real>(0, peak * (1 - (x * x + y * y) / shore2)), rate * x, rate * y};
    };
  }
};

// In one dimension, a lens slides to and fro unchanged, with the velocity B exp(-tau t / 2) sin(s
// t). Thacker's has no friction; Sampson's has the linear friction tau.
template <class Real>
struct SlidingLens {
  Real depth = 0.5, radius = 1, centre = 2;
  Real speed = 1, tau = 0;

  Real bed(Real x) const { return depth * (x - centre) * (x - centre) / (radius * radius); }

  auto at(Real t) const {
    using std::cos, std::exp, std::sin, std::sqrt;
    const Real stiffness = 2 * gravity * depth / (radius * radius),
               s = sqrt(stiffness - tau * tau / 4);
    const Real amplitude = speed * exp(-tau * t / 2), u = amplitude * sin(s * t);
    const Real shift = -(amplitude * s * cos(s * t) + tau * u / 2) / stiffness;
    return [*this, u, shift](Real x, Real) -> Flow<Real> {
      return {std::max<Real>(0, depth - bed(x - shift)), u, 0};
    };
  }
};

}  // namespace shoal::reference
