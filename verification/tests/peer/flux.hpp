// The flux through a face, in the face's frame: u is normal to it, and v along it.
#pragma once

#include <algorithm>
#include <cmath>

#include "method.hpp"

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
inline Flux relaxation_flux(double g, Water left, Water right) {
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

// A weighted mean of both sides' fluxes, less a viscosity times the jump.
inline Flux viscous_flux(double g, Water left, Water right, double share, double viscosity) {
  const Flux a = flux_of(g, left), b = flux_of(g, right);
  const auto mixed = [&](double Flux::*part, double jump) {
    return share * (a.*part) + (1 - share) * (b.*part) - viscosity * jump;
  };
  return {mixed(&Flux::mass, right.h - left.h), mixed(&Flux::normal, b.mass - a.mass),
          mixed(&Flux::along, right.h * right.v - left.h * left.v), std::max(a.speed, b.speed)};
}

inline Flux rusanov_flux(Bug bug, double g, Water left, Water right) {
  const auto speed = [&](Water w) {
    if (bug("speed-without-gravity")) return std::abs(w.u) + std::sqrt(w.h);
    if (bug("speed-without-abs")) return w.u + std::sqrt(g * w.h);
    return std::abs(w.u) + std::sqrt(g * w.h);
  };
  return viscous_flux(g, left, right, 0.5, std::max(speed(left), speed(right)) / 2);
}

inline Flux hll_flux(Bug bug, double g, Water left, Water right) {
  const double cl = std::sqrt(g * left.h), cr = std::sqrt(g * right.h);
  double slow = std::min(left.u - cl, right.u - cr), fast = std::max(left.u + cl, right.u + cr);
  if (bug("supercritical-left") && fast <= 0) return flux_of(g, left);
  if (!bug("hll-unclipped")) slow = std::min(slow, 0.0), fast = std::max(fast, 0.0);
  if (fast == slow) return {};
  return viscous_flux(g, left, right, fast / (fast - slow), -slow * fast / (fast - slow));
}

// With the entropy fix of Harten and Hyman. It does not keep depths positive, so HLL takes over
// where they differ tenfold.
inline Flux roe_flux(Bug bug, double g, Water left, Water right) {
  if (10 * std::min(left.h, right.h) <= std::max(left.h, right.h) ||
      right.u - left.u > std::sqrt(g * (left.h + right.h)))
    return hll_flux(bug, g, left, right);
  const double a = std::sqrt(left.h), b = std::sqrt(right.h);
  const double u = (a * left.u + b * right.u) / (a + b), c = std::sqrt(g * (left.h + right.h) / 2);
  const double dh = right.h - left.h, dq = right.h * right.u - left.h * left.u;
  Flux flux = viscous_flux(g, left, right, 0.5, 0);
  for (const double sign : {-1.0, 1.0}) {
    const double speed = u + sign * c, strength = (dh + sign * (dq - u * dh) / c) / 2;
    double spread = std::max(speed - (left.u + sign * std::sqrt(g) * a),
                             right.u + sign * std::sqrt(g) * b - speed);
    if (bug("no-entropy-fix")) spread = 0;
    const double damping = std::max(std::abs(speed), spread) * strength / 2;
    flux.mass -= damping;
    flux.normal -= damping * speed;
  }
  flux.along = flux.mass * (flux.mass >= 0 ? left.v : right.v);
  return flux;
}

inline Flux riemann_flux(const Method& method, Bug bug, double g, Water left, Water right) {
  using enum Method::Flux;
  Method::Flux kind = method.flux;
  if (bug("speed-without-gravity") || bug("speed-without-abs") || bug("wall-no-slip"))
    kind = rusanov;
  if (bug("hll-unclipped") || bug("supercritical-left")) kind = hll;
  if (bug("no-entropy-fix")) kind = roe;
  Flux flux = kind == hllc  ? relaxation_flux(g, left, right)
              : kind == hll ? hll_flux(bug, g, left, right)
              : kind == roe ? roe_flux(bug, g, left, right)
                            : rusanov_flux(bug, g, left, right);
  if (bug("cross-downwind")) flux.along = flux.mass * (flux.mass >= 0 ? right.v : left.v);
  if (bug("cross-centred")) flux.along = flux.mass * (left.v + right.v) / 2;
  if (bug("cross-from-left")) flux.along = flux.mass * left.v;
  if (bug("advection-halved")) flux.normal -= flux.mass * (left.u + right.u) / 4;
  if (bug("step-ignores-flow")) flux.speed = std::sqrt(g * std::max(left.h, right.h));
  return flux;
}

}  // namespace peer
