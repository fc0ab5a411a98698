#include <boost/multiprecision/cpp_bin_float.hpp>

#include "verification/measures/balances/capture.hpp"
#include "verification/studies/lemmas/properties.hpp"
#include "verification/studies/lemmas/rational.hpp"

namespace shoal::verification::lemmas {

Stepper<double> production_step(const PassesFor& passes_for) {
  return [passes_for](const Sample& sample) { return engine_step<double>(sample, passes_for); };
}

Stepper<double> production_step(const std::string& simd) {
  return production_step([simd](Limiter limiter, bool uniform) {
    return shoal::detail::simd_passes(simd, limiter, uniform);
  });
}

// Wide enough for whole packs far from any edge, and a part of one at the end of each row.
Arithmetic in_double(const Stepper<double>& stepper, const std::string& simd) {
  return arithmetic_of("double", "double, " + simd, {37, 13}, stepper);
}

Arithmetic in_fifty_digits() {
  using Real = boost::multiprecision::cpp_bin_float_50;
  return arithmetic_of<Real>("50 digits", "50 decimal digits", {7, 6}, [](const Sample& sample) {
    return engine_step<Real>(sample, shoal::detail::scalar::row_passes<Real, Real>);
  });
}

StepRecord<Rational> rational_step(const Sample& sample) {
  return engine_step<Rational>(sample, shoal::detail::scalar::row_passes<Rational, Rational>);
}

Arithmetic in_rationals(const Stepper<Rational>& stepper) {
  return arithmetic_of("rational", "exact rationals", {5, 4}, stepper);
}

Arithmetic in_rationals() { return in_rationals(rational_step); }

}  // namespace shoal::verification::lemmas
