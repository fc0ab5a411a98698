#include "verification/studies/lemmas/steps.hpp"

#include "scheme/detail/engine/scalar_passes.hpp"
#include "verification/measures/balances/capture.hpp"

namespace shoal::verification::lemmas {

Stepper<double> production_step(const PassesFor& passes_for) {
  return [passes_for](const Sample& sample) { return engine_step<double>(sample, passes_for); };
}

Stepper<double> production_step(const std::string& simd) {
  return production_step([simd](Limiter limiter, bool uniform) {
    return shoal::detail::simd_passes(simd, limiter, uniform);
  });
}

StepRecord<Rational> rational_step(const Sample& sample) {
  return engine_step<Rational>(sample, shoal::detail::scalar::row_passes<Rational, Rational>);
}

StepRecord<FiftyDigits> fifty_digit_step(const Sample& sample) {
  return engine_step<FiftyDigits>(sample,
                                  shoal::detail::scalar::row_passes<FiftyDigits, FiftyDigits>);
}

}  // namespace shoal::verification::lemmas
