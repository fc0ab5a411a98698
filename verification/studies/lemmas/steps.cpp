#include "verification/studies/lemmas/steps.hpp"

#include "scheme/detail/engine/scalar_passes.hpp"
#include "verification/measures/balances/capture.hpp"
#include "verification/studies/lemmas/exact_limiter.hpp"

namespace shoal::verification::lemmas {
namespace {

template <class T>
StepRecord<T> exact_step(const Sample& sample) {
  using namespace shoal::detail;
  const auto exact = [&](Limited what) -> std::function<T(const T&)> {
    const auto* formula = limiter_function_of(sample.settings, what).target<LimiterFormula>();
    return formula != nullptr ? exact_limiter<T>(*formula) : nullptr;
  };
  return engine_step<T>(sample, scalar::row_passes<T, T>, {exact(of_depth), exact(of_velocity)});
}

}  // namespace

Stepper<double> production_step(const PassesFor& passes_for) {
  return [passes_for](const Sample& sample) { return engine_step<double>(sample, passes_for); };
}

Stepper<double> production_step(const std::string& simd) {
  return production_step([simd](Limiter limiter, bool uniform) {
    return shoal::detail::simd_passes(simd, limiter, uniform);
  });
}

StepRecord<Rational> rational_step(const Sample& sample) { return exact_step<Rational>(sample); }

StepRecord<FiftyDigits> fifty_digit_step(const Sample& sample) {
  return exact_step<FiftyDigits>(sample);
}

}  // namespace shoal::verification::lemmas
