// Users' own cases, read from JSON. docs/case-files.md describes the format.
#pragma once

#include <filesystem>

#include "verification/cases/case.hpp"

namespace shoal::verification {

// Throws std::runtime_error with one line that names the file, the place and the cause. The case's
// fields and boundary values throw the same way when a formula has no finite value, or a series
// does not reach the time asked for. Call them from one thread.
Case load_case(const std::filesystem::path& file);

}  // namespace shoal::verification
