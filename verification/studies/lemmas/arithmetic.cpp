#include "verification/studies/lemmas/properties.hpp"

namespace shoal::verification::lemmas {

// Wide enough for whole packs far from any edge, and a part of one at the end of each row.
Arithmetic in_double(const Stepper<double>& stepper, const std::string& simd) {
  return arithmetic_of("double", "double, " + simd, {37, 13}, stepper);
}

Arithmetic in_fifty_digits() {
  return arithmetic_of<FiftyDigits>("50 digits", "50 decimal digits", {7, 6}, fifty_digit_step);
}

Arithmetic in_rationals(const Stepper<Rational>& stepper) {
  return arithmetic_of("rational", "exact rationals", {5, 4}, stepper);
}

}  // namespace shoal::verification::lemmas
