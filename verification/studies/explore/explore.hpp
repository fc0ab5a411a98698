// Searches for a solver's faults with random cases, and shrinks what it finds. See docs/explore.md.
#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "verification/runners/program_runner.hpp"
#include "verification/simulation/simulate.hpp"

namespace shoal::verification {

// Makes a runner, on any thread. It must poll `cancel`, and allow `effort` times its usual time.
using RunnerMaker = std::function<std::unique_ptr<Runner>(const Cancel& cancel, double effort)>;
// The paper's schemes get a depth floor, unless the options have one.
RunnerMaker scheme_runners(RunOptions options);
RunnerMaker program_runners(ProgramOptions options, SolverMaker make = program_runner);

struct ExploreOptions {
  RunnerMaker runners;
  std::string solver;            // its name, for the title
  std::filesystem::path folder;  // which gets findings/
  std::uint64_t seed = 1;
  std::optional<std::int64_t> count = {};  // of cases; 200 unless there are `minutes`
  std::optional<double> minutes = {};
  int threads = 1;           // no result depends on it
  bool takes_tasks = false;  // it is another solver, for which one row is a channel
  // The command that checks one case file with this solver, into a folder.
  std::function<std::string(const std::filesystem::path& file, const std::filesystem::path& out)>
      command = {};
  bool progress = false;  // draw a bar if standard error is a terminal
  Cancel cancel = {};     // ends the search, which still reports what it has found
};

reports::Report explore(const ExploreOptions& options);

// Holds the solver to every law that applies to one case.
reports::Report explore(const Case& subject, const ExploreOptions& options);

}  // namespace shoal::verification
