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
// The same for any solver, by default labelled with its name. Throws std::runtime_error if it skips
// the case.
reports::Report converge(const Case& subject, const std::vector<Cells>& meshes, Runner& solver,
                         const std::string& label = {});

// The order in time, from fixed steps on one mesh. Errors are taken against a run with a sixteenth
// of the shortest step, which has the same error in space. Collective.
reports::Report converge_in_time(const Case& subject, const RunOptions& options,
                                 std::vector<double> steps);

// The coarsest first; by default the case's, its half and its quarter. `vet` sees each in the order
// given. Throws std::invalid_argument if two have the same size.
std::vector<Cells> meshes_in_order(const Case& subject, std::vector<Cells> meshes,
                                   const std::function<void(Cells)>& vet = {});

// That the depth's error falls, or stays within the mismatch of an approximate solution.
reports::Check convergence_check(const Case& subject, const reports::Run& coarse,
                                 const reports::Run& fine);

}  // namespace shoal::verification
