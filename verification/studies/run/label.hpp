// What a run of our schemes is called.
#pragma once

#include <string>

#include "verification/simulation/simulate.hpp"

namespace shoal::verification {

// The scheme, and each setting that is not its default on this case: "second-order, koren".
std::string scheme_label(const Case& subject, const RunOptions& options);

}  // namespace shoal::verification
