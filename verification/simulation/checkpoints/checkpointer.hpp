// Lets the runs of a study be stopped and continued.
#pragma once

#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "verification/simulation/checkpoints/checkpoint.hpp"
#include "verification/simulation/simulate.hpp"

namespace shoal::verification {

// The case, its files, the scheme and the settings. The command adds what else matters to it.
Identity identity_of(const Case& subject, const RunOptions& options);
// In stored identities, this starts a key whose first word is an option's name.
inline const std::string option_mark = "--";

struct CheckpointOptions {
  std::optional<double> every = {};  // seconds of wall time
  bool resume = false, quiet = false;
};

// Every member but journal() is collective.
class Checkpointer {
 public:
  // Throws std::runtime_error if the checkpoint to resume from is missing, damaged or another
  // run's.
  Checkpointer(std::filesystem::path folder, const CheckpointOptions& options, Identity identity,
               Communicator* comm);

  // By this process and earlier ones.
  const std::vector<reports::Run>& finished() const { return finished_; }
  void keep_finished(const reports::Run& run) { finished_.push_back(run); }
  Journal& journal() { return *journal_; }  // on the first rank

  // Puts a run that has just been set up where the checkpoint left it, if there is one to resume
  // from, and returns that. `extra` is as in write_checkpoint().
  std::optional<Checkpoint> restore(Outcome& outcome, std::span<double> extra = {});

  // run_to_end() with checkpoints, each after the observers have seen the step. The last
  // comes before the step that is shortened to meet the end, so a longer run can go on from it.
  // A run that is cancelled saves one too.
  void run(Outcome& outcome, const Case& subject, const RunOptions& options,
           std::vector<Observer> observers = {}, std::span<const double> extra = {},
           const std::function<Memos()>& memos = {});

 private:
  std::filesystem::path file() const { return folder_ / "checkpoint.bin"; }
  void save(const Outcome& outcome, std::span<const double> extra, Memos memos);

  std::filesystem::path folder_;
  std::optional<double> every_;
  bool speaks_, extended_ = false, has_this_run_ = false;
  Identity identity_;
  Communicator* comm_;
  std::optional<Checkpoint> saved_;
  std::optional<Journal> journal_;
  std::vector<reports::Run> finished_;
};

}  // namespace shoal::verification
