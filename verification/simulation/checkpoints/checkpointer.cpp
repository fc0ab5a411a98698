#include "verification/simulation/checkpoints/checkpointer.hpp"

#include <fmt/format.h>

#include <array>
#include <chrono>
#include <utility>

#include "verification/measures/checks.hpp"
#include "verification/support/collective.hpp"
#include "verification/support/messages.hpp"
#include "verification/support/option_names.hpp"

namespace shoal::verification {
namespace {

constexpr const char *fingerprint_key = "case file's fingerprint",
                     *endless_key = "case file's fingerprint without its end time";

// Returns whether the run is to go further than it was meant to.
bool require_same_run(Identity saved, Identity wanted, const std::string& file) {
  const bool extended = wanted["command"] == "run" && saved.contains("end time") &&
                        std::stod(wanted["end time"]) > std::stod(saved["end time"]);
  if (extended) saved["end time"] = wanted["end time"];
  const char* const unused = saved.contains(endless_key) ? fingerprint_key : endless_key;
  saved.erase(unused);
  wanted.erase(unused);
  const auto value = [](const Identity& identity, const std::string& name) {
    return identity.contains(name) ? identity.at(name) : "none";
  };
  // What else differs mostly follows from the first four.
  std::vector<std::string> names{"command", "case", "mesh", "scheme"};
  for (const auto& entry : wanted) names.push_back(entry.first);
  for (const auto& entry : saved) names.push_back(entry.first);
  for (const std::string& name : names) {
    if (value(saved, name) == value(wanted, name)) continue;
    const std::string shown =
        name.starts_with(option_mark) ? option_name(name.substr(option_mark.size())) : name;
    throw std::runtime_error(
        fmt::format("cannot resume: the {} differs: {} has {}, this run has {}", shown, file,
                    value(saved, name), value(wanted, name)));
  }
  return extended;
}

}  // namespace

Identity identity_of(const Case& subject, const RunOptions& options) {
  const reports::Run run = planned_run(subject, options);
  Identity identity = run.settings;
  identity["case"] = reports::printable(run.case_name);
  identity["scheme"] = run.scheme;
  identity["mesh"] = mesh_name(run.cells);
  identity["end time"] = fmt::to_string(run.end_time);
  if (subject.fingerprint.empty()) return identity;
  identity[fingerprint_key] = subject.fingerprint;
  identity[endless_key] = subject.endless_fingerprint;
  return identity;
}

Checkpointer::Checkpointer(std::filesystem::path folder, const CheckpointOptions& options,
                           Identity identity, Communicator* comm)
    : folder_(std::move(folder)),
      every_(options.every),
      speaks_(is_root(comm) && !options.quiet),
      identity_(std::move(identity)),
      comm_(comm) {
  const bool root = is_root(comm);
  double found = root && exists(file()) ? 1 : 0;
  max_over(comm_, {&found, 1});

  if (options.resume && found > 0) {
    saved_ = read_checkpoint(file(), comm_);
    extended_ = require_same_run(saved_->identity, identity_, file());
    finished_.assign(saved_->runs.begin(), saved_->runs.end() - 1);
  } else if (options.resume && !every_) {
    throw std::runtime_error("cannot resume: there is no " + file().string() +
                             "; a run leaves one if it is given " +
                             option_name("checkpoint-every"));
  } else if (options.resume && root) {
    tell("there is no " + file().string() + " yet; starting from the beginning");
  } else if (found > 0 && speaks_) {
    tell("starting from the beginning; " + option_name("resume") + " would continue from " +
         file().string());
  }
  if (!root) return;
  journal_.emplace(folder_, saved_ ? saved_->journal : JournalMark());
  if (saved_ || found == 0) journal_->remove_others();  // which killed runs left
}

std::optional<Checkpoint> Checkpointer::restore(Outcome& outcome, std::span<double> extra) {
  has_this_run_ = saved_.has_value();
  if (!saved_) return {};
  restore_cells(file(), *saved_, outcome.solver, extra);
  // Without its memo, the energy is watched from here on.
  if (const auto memo = saved_->memos.find("energy");
      outcome.energy && memo != saved_->memos.end()) {
    outcome.energy->resume(memo->second);
  } else if (outcome.energy) {
    outcome.energy->start(outcome.solver);
  }
  outcome.run.seconds = saved_->runs.back().seconds;
  outcome.run.volume.initial = saved_->runs.back().volume.initial;
  if (speaks_) {
    tell(fmt::format("resuming {} at t = {:g} s, step {}", run_name(outcome.run),
                     saved_->totals.time, saved_->totals.steps));
  }
  return std::exchange(saved_, std::nullopt);
}

void Checkpointer::save(const Outcome& outcome, std::span<const double> extra, Memos memos) {
  if (outcome.energy) memos["energy"] = outcome.energy->memo();
  Checkpoint checkpoint{identity_, finished_, outcome.solver.totals(), {}, std::move(memos)};
  has_this_run_ = true;
  checkpoint.runs.push_back(outcome.run);
  if (journal_) checkpoint.journal = journal_->sync();
  write_checkpoint(file(), checkpoint, outcome.solver, extra, comm_);
  if (journal_) journal_->keep();
  wait_for_all(comm_);  // a rank that ended now would have the launcher kill the writer
}

void Checkpointer::run(Outcome& outcome, const Case& subject, const RunOptions& options,
                       std::vector<Observer> observers, std::span<const double> extra,
                       const std::function<Memos()>& memos) {
  using Clock = std::chrono::steady_clock;
  auto shield = options.cancel.shielded();
  auto last_save = Clock::now();
  bool was_near_end = false;
  observers.emplace_back([&](const Solver& solver) {
    const bool at_end = solver.time() >= outcome.run.end_time;
    const std::chrono::duration<double> waited = Clock::now() - last_save;
    constexpr double last_steps = 4;
    const bool nears_end =
        !was_near_end && solver.time() + last_steps * solver.last_dt() >= outcome.run.end_time;
    was_near_end = was_near_end || nears_end;
    const bool timed = every_ && !was_near_end && waited.count() >= *every_;
    const bool due = (every_ || extended_) && (at_end ? !has_this_run_ : nears_end || timed);
    std::array<double, 2> asked{static_cast<double>(options.cancel.code()), due ? 1.0 : 0.0};
    max_over(comm_, asked);
    if (asked[0] > 0 || asked[1] > 0) {
      save(outcome, extra, memos ? memos() : Memos());
      last_save = Clock::now();
    }
    if (asked[0] > 0) {
      throw Cancelled{
          static_cast<int>(asked[0]),
          fmt::format("stopped at t = {:g} s of {:g} s; add {} to continue from {}", solver.time(),
                      outcome.run.end_time, option_name("resume"), file().string())};
    }
    if (at_end) shield.reset();  // measuring the errors may take long
  });
  RunOptions polled_above = options;
  polled_above.cancel = {};
  run_to_end(outcome, subject, polled_above, observers);
}

}  // namespace shoal::verification
