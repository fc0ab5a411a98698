// Gives another solver its exact fields, and judges its own.
#pragma once

#include <filesystem>
#include <optional>
#include <vector>

#include "verification/input/outputs/samples.hpp"
#include "verification/simulation/observers/recorder.hpp"

namespace shoal::verification {

struct GradeOptions {
  SampleRequest request;
  Sampling sampling = Sampling::mean;
  std::optional<double> expected_order = {};
};

// One run for each file, the coarsest first. Throws std::runtime_error for a file that cannot be
// graded; a NaN or too low an order is a failed check.
reports::Report grade(const Case& subject, const std::vector<std::filesystem::path>& files,
                      const GradeOptions& options);

// Writes the exact fields at the options' end time; at time 0, the initial state.
reports::Report write_exact(const Case& subject, const RunOptions& options,
                            const OutputOptions& output);

}  // namespace shoal::verification
