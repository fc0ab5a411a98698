// Who is compared: every combination of some lists of settings, and outside solvers.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "verification/runners/runner.hpp"
#include "verification/simulation/simulate.hpp"

namespace shoal::verification {

// An empty list leaves its setting as in `run`. Our schemes take part unless there are solvers and
// no lists.
struct Lineup {
  RunOptions run = {};  // what our schemes share, and the study's Cancel
  std::vector<Scheme> schemes = {};
  std::vector<std::string> limiters = {};  // as choose_limiter() takes them
  std::vector<double> zetas = {}, cfls = {}, dts = {};
  std::vector<std::shared_ptr<Runner>> solvers = {};  // each is labelled with its name
  std::vector<std::string> velocity_limiters = {};
};

struct Contender {
  std::string label;  // "second-order, koren, cfl 0.2". It is the user's text: name no file by it.
  std::optional<RunOptions> ours = {};
  std::shared_ptr<Runner> outside = {};

  // As Runner::run. The run has the setting "label", and says why if it has no result: it has a
  // breakdown, or the setting "skipped". Only our schemes are observed.
  Answer run(const Case& subject, const Request& request,
             std::vector<Observer> observers = {}) const;
};

inline constexpr std::size_t most_contenders = 256;

// Ours first, with the last list changing fastest. Throws std::invalid_argument for a bad value,
// for two of the same label, and beyond `most_contenders`.
std::vector<Contender> contenders_of(const Lineup& lineup);

}  // namespace shoal::verification
