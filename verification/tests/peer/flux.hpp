// The flux through a face, in the face's frame: u is normal to it, and v along it.
#pragma once

#include <algorithm>
#include <cmath>

namespace peer {

struct Water {
  double h = 0, u = 0, v = 0;
};

struct Flux {
  double mass = 0, normal = 0, along = 0;
  double speed = 0;  // of the fastest wave
};

inline double pressure(double g, double h) { return g * h * h / 2; }

inline Water mirrored(Water w) { return {w.h, -w.u, w.v}; }

inline Flux flux_of(double g, Water w) {
  const double mass = w.h * w.u;
  return {mass, mass * w.u + pressure(g, w.h), mass * w.v, std::abs(w.u) + std::sqrt(g * w.h)};
}

// Suliciu's relaxation solver, an HLLC flux, with the speeds of Bouchut (2004). These keep the
// depth positive and the energy from growing, beside dry land too.
inline Flux riemann_flux(double g, Water left, Water right) {
  constexpr double vacuum = 1e-100;  // m: the pressure of less might underflow
  if (left.h + right.h < vacuum) return {};
  const double pl = pressure(g, left.h), pr = pressure(g, right.h), closing = left.u - right.u;

  // The waves run at u_left - al and u_right + ar, and faster than sqrt(g h) into a compression.
  double al = std::sqrt(g * left.h), ar = std::sqrt(g * right.h);
  const auto excess = [&](double push, double impedance) {
    return impedance > 0 ? 1.5 * std::max(0.0, push / impedance + closing) : 0;
  };
  if (pr >= pl) al += excess(pr - pl, right.h * ar);
  ar += excess(pl - pr, left.h * al);
  if (pr < pl) al += excess(pr - pl, right.h * ar);
  const double speed = std::max(std::abs(left.u - al), std::abs(right.u + ar));

  // The velocity and the pressure between them.
  const double cl = left.h * al, cr = right.h * ar;
  const double u = (cl * left.u + cr * right.u + (pl - pr)) / (cl + cr);
  const double p = (cr * pl + cl * pr + cl * cr * closing) / (cl + cr);

  const Water& upwind = u >= 0 ? left : right;
  const double a = u >= 0 ? -al : ar;
  const bool supercritical = u >= 0 ? left.u >= al : right.u <= -ar;
  const double mass = upwind.h * (supercritical ? upwind.u : a * u / (a + upwind.u - u));
  const double normal = supercritical ? mass * upwind.u + pressure(g, upwind.h) : mass * u + p;
  return {mass, normal, mass * upwind.v, speed};
}

}  // namespace peer
