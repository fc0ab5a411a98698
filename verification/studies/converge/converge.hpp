// Errors and observed orders on a series of meshes.
#pragma once

#include "verification/simulation/checkpoints/checkpointer.hpp"

namespace shoal::verification {

struct ConvergeOptions {
  RunOptions run;
  std::vector<Cells> meshes = {};      // default: the case's, its half and its quarter
  std::filesystem::path folder = ".";  // of the checkpoints
  CheckpointOptions checkpoints = {};
};

reports::Report converge(const Case& subject, const ConvergeOptions& options);  // collective

}  // namespace shoal::verification
