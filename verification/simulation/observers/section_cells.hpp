// The flow across a straight line, as a sum over the scheme's own mass fluxes.
#pragma once

#include <vector>

#include "scheme/detail/meters.hpp"
#include "verification/cases/case.hpp"

namespace shoal::verification {

// Within a cell, each component of the discharge is linear between its two faces. So the flow
// across any closed line is what the water within it loses. Solid cells are left out.
std::vector<detail::Crossing> crossings_of(const Section& section, const Problem& problem);

}  // namespace shoal::verification
