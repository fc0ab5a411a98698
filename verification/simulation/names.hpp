// The names by which users know schemes, limiters and samplings.
#pragma once

#include <string>
#include <vector>

#include "shoal/settings.hpp"
#include "verification/cases/case.hpp"

namespace shoal::verification {

// In the order of their enums.
const std::vector<std::string>& scheme_names();
const std::vector<std::string>& limiter_names();
const std::vector<std::string>& sampling_names();

std::string name_of(Scheme value);
std::string name_of(Limiter value);
std::string name_of(Sampling value);

// These throw std::invalid_argument, with the nearest known name.
Scheme scheme_named(const std::string& name);
Limiter limiter_named(const std::string& name);
Sampling sampling_named(const std::string& name);

}  // namespace shoal::verification
