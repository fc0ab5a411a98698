// Errors, orders and invariants against a baseline.
#pragma once

#include "verification/runners/runner.hpp"
#include "verification/simulation/simulate.hpp"

namespace shoal::verification {

struct RegressOptions {
  std::vector<std::string> cases;   // names or files; default: every built-in case
  std::optional<std::string> tier;  // default: the baseline's, or "quick"
  std::optional<Scheme> scheme;
  std::optional<std::string> baseline, history;  // files; default: the built-in baseline, and none
  std::optional<std::string> accept;             // the reason for rewriting the baseline
  RunOptions machine;              // threads, instruction set, progress and cancelling
  reports::Provenance provenance;  // which the baseline and the history record
  Runner* solver = nullptr;        // in place of our schemes; it needs a baseline of its own
  std::string solver_commit = {};  // which they record in place of ours, if it is given
  std::function<Case(const std::string&)> find = find_case;  // for each of `cases`
};

reports::Report regress(const RegressOptions& options);

}  // namespace shoal::verification
