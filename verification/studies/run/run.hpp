// One simulation, with its files.
#pragma once

#include "verification/simulation/checkpoints/checkpointer.hpp"
#include "verification/simulation/observers/recorder.hpp"

namespace shoal::verification {

// The output's folder must exist. Collective.
reports::Report run_case(const Case& subject, const RunOptions& options,
                         const OutputOptions& output, const CheckpointOptions& checkpoints = {},
                         bool monitored = false);

}  // namespace shoal::verification
