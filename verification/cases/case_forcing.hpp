// What drives a case file's flow: its sides and its sources.
#pragma once

#include "verification/cases/case_values.hpp"

namespace shoal::verification {

// Both need the case's grid and bed, and the first its exact solution.
void read_boundaries(const Node& node, CaseValues& values, Case& subject);
void read_sources(const Node& root, CaseValues& values, Case& subject);

}  // namespace shoal::verification
