#include "verification/studies/lemmas/properties.hpp"

namespace shoal::verification::lemmas {
namespace {

Arithmetic in_precision(Precision precision, std::string name, std::string detail, Index cells,
                        const Stepper<Number>& stepper) {
  const WorkingPrecision for_epsilon(precision);
  return {std::move(name), std::move(detail), epsilon_of(Number()), cells,
          [precision, stepper](Property property, const Sample& sample) {
            const WorkingPrecision working(precision);
            return Measure<Number>(stepper, sample).of(property);
          }};
}

}  // namespace

Arithmetic in_double(const Stepper<double>& stepper, const std::string& simd) {
  // Wide enough for whole packs far from any edge, and a part of one at the end of each row.
  constexpr Index cells{37, 13};
  return {"double", "double, " + simd, epsilon_of(0.0), cells,
          [stepper](Property property, const Sample& sample) {
            return Measure<double>(stepper, sample).of(property);
          }};
}

Arithmetic in_fifty_digits() {
  return in_precision(Precision::fifty_digits, "50 digits", "50 decimal digits", {7, 6},
                      multiprecision_step);
}

Arithmetic in_rationals(const Stepper<Number>& stepper) {
  return in_precision(Precision::exact, "rational", "exact rationals", {5, 4}, stepper);
}

}  // namespace shoal::verification::lemmas
