#include "verification/studies/lemmas/steps.hpp"

#include "scheme/detail/engine/scalar_passes.hpp"
#include "verification/measures/balances/capture.hpp"
#include "verification/studies/lemmas/exact_limiter.hpp"

namespace shoal::verification::lemmas {

Stepper<double> production_step(const PassesFor& passes_for) {
  return [passes_for](const Sample& sample) { return engine_step<double>(sample, passes_for); };
}

Stepper<double> production_step(const std::string& simd) {
  return production_step([simd](Limiter limiter, bool uniform) {
    return shoal::detail::simd_passes(simd, limiter, uniform);
  });
}

StepRecord<Number> multiprecision_step(const Sample& sample) {
  using namespace shoal::detail;
  const auto exact = [&](Limited what) -> std::function<Number(const Number&)> {
    const auto* formula = limiter_function_of(sample.settings, what).target<LimiterFormula>();
    return formula != nullptr ? exact_limiter(*formula) : nullptr;
  };
  return engine_step<Number>(sample, scalar::row_passes<Number, Number>,
                             {exact(of_depth), exact(of_velocity)});
}

}  // namespace shoal::verification::lemmas
