// Gives another solver its exact fields, and judges its own.
#pragma once

#include <filesystem>
#include <vector>

#include "verification/runners/graded_field.hpp"
#include "verification/simulation/observers/recorder.hpp"

namespace shoal::verification {

struct GradeOptions {
  SampleRequest request;
  Sampling sampling = Sampling::mean;
  std::optional<double> expected_order = {}, expected_velocity_order = {};
  std::optional<double> max_error = {}, max_velocity_error = {};  // L1, on the finest mesh
  std::array<double, 2> shift = {};                               // added to the file's x and y
  Cancel cancel = {};
};

// One run for each file of fields, the coarsest first. Throws std::runtime_error for a file that
// cannot be graded; a NaN or too low an order is a failed check.
reports::Report grade(const Case& subject, const std::vector<std::filesystem::path>& files,
                      const GradeOptions& options);

// The same for fields in memory.
reports::Report grade_arrays(const Case& subject, std::vector<FieldArrays> meshes,
                             const GradeOptions& options);

// Writes the exact fields at the options' end time; at time 0, the initial state.
reports::Report write_exact(const Case& subject, const RunOptions& options,
                            const OutputOptions& output);

}  // namespace shoal::verification
