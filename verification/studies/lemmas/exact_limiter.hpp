// A limiter's formula, without rounding.
#pragma once

#include <functional>

#include "verification/input/formulas/limiter_formula.hpp"
#include "verification/studies/lemmas/numbers.hpp"

namespace shoal::verification::lemmas {

// For one thread. A number in the text stands for the nearest double.
// Empty unless the formula is piecewise rational: made of + - * /, whole powers, comparisons, abs,
// sign, min and max.
std::function<Number(const Number&)> exact_limiter(const LimiterFormula& formula);

}  // namespace shoal::verification::lemmas
