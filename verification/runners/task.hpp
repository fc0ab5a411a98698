// A case on a mesh, as files that another program reads.
#pragma once

#include <filesystem>
#include <stdexcept>
#include <string>
#include <vector>

#include "verification/cases/case.hpp"

namespace shoal::verification {

// The case is sound, but its task would be too large, or its formulas too long.
struct Undescribable : std::runtime_error {
  using std::runtime_error::runtime_error;
};

struct Task {
  Problem problem;   // on the task's mesh
  std::string text;  // of task.json
  std::vector<std::string> needs;
  std::vector<double> source_times;
};
Task task_of(const Case& subject, Cells cells, Sampling sampling);

// Writes task.json and its tables into a new folder. Returns what the task needs.
std::vector<std::string> write_task(const std::filesystem::path& folder, const Case& subject,
                                    Cells cells, Sampling sampling);

}  // namespace shoal::verification
