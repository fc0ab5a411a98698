// Drives another solver through the cases, and gives one scorecard. docs/grading.md has the
// protocol.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "verification/runners/runner.hpp"
#include "verification/support/cancel.hpp"

namespace shoal::verification {

struct SuiteOptions {
  std::vector<std::string> command;     // the program and its arguments
  std::filesystem::path folder;         // the tasks go to runs/CASE/MESH in it
  std::vector<std::string> cases = {};  // names or case files; by default the catalogue
  int order = 2;                        // that the solver declares: 1 or 2
  bool quick = false;
  double timeout = 600;                // seconds for each run
  Sampling sampling = Sampling::mean;  // of the initial state and the results
  bool progress = false;               // name each run, if standard error is a terminal
  Cancel cancel = {};
  std::function<Case(const std::string&)> find = find_case;  // for each of `cases`
};

// Throws std::exception for a case that cannot be posed, or a program that cannot be started.
// Whatever the solver then does is a finding.
reports::Report suite(const SuiteOptions& options);

// The same for any solver. The options' command, folder and time-out are not used.
reports::Report suite(const SuiteOptions& options, Runner& solver);

}  // namespace shoal::verification
