// A limiter's formula, without rounding.
#pragma once

#include <functional>

#include "verification/input/formulas/limiter_formula.hpp"
#include "verification/studies/lemmas/numbers.hpp"

namespace shoal::verification::lemmas {

// For Rational or FiftyDigits, and one thread. A number in the text stands for the nearest double.
// Empty unless the formula is piecewise rational: made of + - * /, whole powers, comparisons, abs,
// sign, min and max.
template <class T>
std::function<T(const T&)> exact_limiter(const LimiterFormula& formula);

}  // namespace shoal::verification::lemmas
