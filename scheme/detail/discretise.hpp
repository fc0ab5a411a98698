// From what a user states to what the engine takes. Both throw std::invalid_argument.
#pragma once

#include "scheme/detail/engine/setup.hpp"

namespace shoal::detail {

void validate(const Settings& settings);

// The result refers to `problem`, and its functions check each value that they return.
Setup<double> discretise(const Problem& problem);

// Six significant digits, for messages.
std::string shown(double value, int digits = 6);

}  // namespace shoal::detail
