// A case on a mesh, as files that another program reads.
#pragma once

#include <filesystem>
#include <stdexcept>
#include <string>
#include <vector>

#include "verification/cases/case.hpp"

namespace shoal::verification {

// The case is sound, but the protocol has no words for it.
struct Undescribable : std::runtime_error {
  using std::runtime_error::runtime_error;
};

// Writes task.json and initial.csv into a new folder. Returns what the task needs.
std::vector<std::string> write_task(const std::filesystem::path& folder, const Case& subject,
                                    Cells cells, Sampling sampling);

// Row j of problem.grid. The bed is taken at centres, as the solver takes it. Dry cells have no
// velocity.
reports::Strip exact_row(const Problem& problem, const Exact& exact, int j);

}  // namespace shoal::verification
