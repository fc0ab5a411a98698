// Exact arithmetic.
#pragma once

#include <boost/multiprecision/gmp.hpp>

#include "verification/studies/lemmas/arithmetic.hpp"

namespace shoal::verification::lemmas {

using Rational = boost::multiprecision::number<boost::multiprecision::gmp_rational,
                                               boost::multiprecision::et_off>;

StepRecord<Rational> rational_step(const Sample& sample);  // the production step
Arithmetic in_rationals(const Stepper<Rational>& stepper);

}  // namespace shoal::verification::lemmas
