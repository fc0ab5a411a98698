// A stepper in some number type, and the properties that can be measured on it.
#pragma once

#include <functional>
#include <string>

#include "reports/record/record.hpp"
#include "verification/measures/balances/residual.hpp"
#include "verification/studies/lemmas/steps.hpp"
#include "verification/studies/lemmas/verify.hpp"

namespace shoal::verification::lemmas {

// Each is stated in identities.cpp, and measured in properties.hpp.
enum class Property {
  mass,
  volume,
  sources,
  duality,
  dual_mass,
  steady_stream,
  convexity,
  entropy_weights,
  momentum_balance,
  momentum,
  kinetic,
  potential,
  pressure_velocity,
  lake,
  positivity,
  counter_example,
  friction,
  thin_friction,
  side_energy
};

struct Arithmetic {
  std::string name;    // in the names of the checks
  std::string detail;  // in full
  double epsilon = 0;  // 0 if it is exact
  Index cells;         // of a state that it can afford
  std::function<Worst(Property, const Sample&)> measure;
};

Arithmetic in_rationals(const Stepper<Number>& stepper = multiprecision_step);
Arithmetic in_fifty_digits();
Arithmetic in_double(const Stepper<double>& stepper, const std::string& simd);

// Adds the check for `robust` or for the paper's schemes, if they claim the property.
void check_property(reports::Report& report, Property property, const Arithmetic& arithmetic,
                    const VerifyOptions& options, bool robust);
void check_identities(reports::Report& report, const VerifyOptions& options);

}  // namespace shoal::verification::lemmas
