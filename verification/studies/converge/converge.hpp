// Errors and observed orders on a series of meshes.
#pragma once

#include "verification/runners/runner.hpp"
#include "verification/simulation/checkpoints/checkpointer.hpp"

namespace shoal::verification {

struct ConvergeOptions {
  RunOptions run;
  std::vector<Cells> meshes = {};      // default: the case's, its half and its quarter
  std::filesystem::path folder = ".";  // of the checkpoints
  CheckpointOptions checkpoints = {};
};

reports::Report converge(const Case& subject, const ConvergeOptions& options);  // collective
// The same for any solver. Throws std::runtime_error if it skips the case.
reports::Report converge(const Case& subject, const std::vector<Cells>& meshes, Runner& solver);

// The order in time, from fixed steps on one mesh. Errors are taken against a run with a sixteenth
// of the shortest step, which has the same error in space. Collective.
reports::Report converge_in_time(const Case& subject, const RunOptions& options,
                                 std::vector<double> steps);

}  // namespace shoal::verification
