// Another program, as a runner. docs/grading.md has the protocol.
#pragma once

#include "verification/runners/runner.hpp"
#include "verification/runners/solver_process.hpp"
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

// Any solver that is given a task, which it may skip or fail.
class TaskRunner : public Runner {
 public:
  explicit TaskRunner(ProgramOptions options) : options_(std::move(options)) {}

  std::string name() const final { return options_.name; }
  Answer run(const Case& subject, const Request& request) final;

 protected:
  struct Attempt {
    std::vector<std::string> needs;  // of the task
    SolverExit exit;
    std::string account;                  // what the solver has said, for a failure
    std::function<GradedField()> result;  // throws std::runtime_error if there is none to grade
  };
  virtual Attempt attempt(const Case& subject, const Request& request) = 0;

  ProgramOptions options_;

 private:
  std::set<std::string> taken_;  // the needs of the tasks that it did not skip
};

// A task's folder is emptied first. run() throws if the program cannot be started.
class ProgramRunner final : public TaskRunner {
 public:
  using TaskRunner::TaskRunner;

 private:
  Attempt attempt(const Case& subject, const Request& request) override;
};

using SolverMaker = std::function<std::unique_ptr<Runner>(ProgramOptions)>;
inline std::unique_ptr<Runner> program_runner(ProgramOptions options) {
  return std::make_unique<ProgramRunner>(std::move(options));
}

// Splits a command at blanks, with a POSIX shell's quotes and ~/. Refuses what else needs a shell.
std::vector<std::string> command_words(const std::string& command);

}  // namespace shoal::verification
