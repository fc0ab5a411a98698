// The production step, in each kind of number.
#pragma once

#include <functional>
#include <string>

#include "verification/measures/balances/sample.hpp"
#include "verification/studies/lemmas/numbers.hpp"

namespace shoal::detail {
template <class T>
struct Passes;
}

namespace shoal::verification::lemmas {

// The row passes of a step, from the limiter and whether the grid is uniform.
using PassesFor = std::function<shoal::detail::Passes<double>(Limiter, bool)>;
Stepper<double> production_step(const PassesFor& passes_for);
Stepper<double> production_step(const std::string& simd);

StepRecord<Number> multiprecision_step(const Sample& sample);  // in the working precision

}  // namespace shoal::verification::lemmas
