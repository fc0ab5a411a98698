// The shallow water equations at 50 digits.
#pragma once

#include <array>
#include <boost/multiprecision/cpp_bin_float.hpp>
#include <cmath>
#include <functional>
#include <random>

#include "reference/flow.hpp"

namespace shoal::reference::testing {

using Wide = boost::multiprecision::cpp_bin_float_50;
using WideFlow = Flow<Wide>;
using Triple = std::array<Wide, 3>;
using Braking = std::function<Wide(const WideFlow&)>;
using WideBed = std::function<Wide(Wide, Wide)>;

// A central difference over 1e-17 has truncation and round-off errors near 1e-33 each, times the
// size of the third derivative and of the flux.
inline constexpr double difference_step = 1e-17, differential_limit = 1e-27;
inline constexpr double algebraic_limit = 1e-44;  // round-off alone

inline double size_of(const Wide& value) { return std::abs(static_cast<double>(value)); }
inline Wide flat_bed(const Wide&, const Wide&) { return 0; }

inline Triple conserved(const WideFlow& f) { return {f.h, f.h * f.u, f.h * f.v}; }
inline Triple x_flux(const WideFlow& f) {
  return {f.h * f.u, f.h * f.u * f.u + f.h * f.h * gravity / 2, f.h * f.u * f.v};
}
inline Triple y_flux(const WideFlow& f) {
  return {f.h * f.v, f.h * f.u * f.v, f.h * f.v * f.v + f.h * f.h * gravity / 2};
}

// The residuals of mass and momentum, summed, with the force of friction over the velocity.
template <class Solution>
double residual(const Solution& solution, const WideBed& bed, const Wide& x, const Wide& y,
                const Wide& t, const Braking& braking = {}, double rain = 0) {
  const Wide d = difference_step;
  const auto now = solution.at(t);
  const WideFlow f = now(x, y);
  const Wide drag = braking ? braking(f) / gravity : Wide(0);
  Triple sum{-rain, gravity * (f.h * (bed(x + d, y) - bed(x - d, y)) / (2 * d) + drag * f.u),
             gravity * (f.h * (bed(x, y + d) - bed(x, y - d)) / (2 * d) + drag * f.v)};
  const auto add = [&](const Triple& ahead, const Triple& behind) {
    for (std::size_t k = 0; k < 3; ++k) sum[k] += (ahead[k] - behind[k]) / (2 * d);
  };
  add(conserved(solution.at(t + d)(x, y)), conserved(solution.at(t - d)(x, y)));
  add(x_flux(now(x + d, y)), x_flux(now(x - d, y)));
  add(y_flux(now(x, y + d)), y_flux(now(x, y - d)));
  return size_of(sum[0]) + size_of(sum[1]) + size_of(sum[2]);
}

// The residuals of the Rankine-Hugoniot conditions, summed.
inline double jump_residual(const WideFlow& left, const WideFlow& right, const Wide& speed) {
  const Triple a = conserved(left), b = conserved(right), fa = x_flux(left), fb = x_flux(right);
  double sum = 0;
  for (std::size_t k = 0; k < 3; ++k) sum += size_of(fb[k] - fa[k] - speed * (b[k] - a[k]));
  return sum;
}

inline Wide froude(const WideFlow& f) { return f.u / sqrt(gravity * f.h); }

struct Dice {
  std::mt19937 engine{2021};
  double operator()(double from, double to) {
    return from + (to - from) * std::ldexp(static_cast<double>(engine()), -32);
  }
};

inline Braking friction(const Wide& manning, double darcy = 0) {
  return [=](const WideFlow& f) {
    return (gravity * manning * manning / cbrt(f.h) + darcy / 8) * abs(f.u);
  };
}

}  // namespace shoal::reference::testing
