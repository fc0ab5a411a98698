// Gives another solver its exact fields, and judges its own.
#pragma once

#include <filesystem>
#include <vector>

#include "verification/simulation/observers/recorder.hpp"
#include "verification/studies/grade/graded_field.hpp"

namespace shoal::verification {

// One run for each file of fields, the coarsest first. Throws std::runtime_error for a file that
// cannot be graded; a NaN or too low an order is a failed check.
reports::Report grade(const Case& subject, const std::vector<std::filesystem::path>& files,
                      const GradeOptions& options);

// Writes the exact fields at the options' end time; at time 0, the initial state.
reports::Report write_exact(const Case& subject, const RunOptions& options,
                            const OutputOptions& output);

}  // namespace shoal::verification
