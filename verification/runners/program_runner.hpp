// Another program, as a runner. docs/grading.md has the protocol.
#pragma once

#include "verification/runners/runner.hpp"
#include "verification/support/cancel.hpp"

namespace shoal::verification {

struct ProgramOptions {
  std::vector<std::string> command;    // the program and its arguments
  std::filesystem::path folder;        // a task goes to CASE/MESH in it, unless the request has one
  double timeout = 600;                // seconds for each run
  Sampling sampling = Sampling::mean;  // of the initial state and the results
  Cancel cancel = {};
  std::string name = "solver";
};

// A task's folder is emptied first. run() throws if the program cannot be started.
class ProgramRunner final : public Runner {
 public:
  explicit ProgramRunner(ProgramOptions options) : options_(std::move(options)) {}

  std::string name() const override { return options_.name; }
  Answer run(const Case& subject, const Request& request) override;

 private:
  ProgramOptions options_;
  std::set<std::string> taken_;  // the needs of the tasks that it did not skip
};

// Splits a command at blanks, with a POSIX shell's quotes and ~/. Refuses what else needs a shell.
std::vector<std::string> command_words(const std::string& command);

}  // namespace shoal::verification
