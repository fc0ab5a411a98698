// For tests: the suite on the peer solver, and what failed.
#pragma once

#include "verification/runners/program_runner.hpp"
#include "verification/studies/suite/suite.hpp"
#include "verification/tests/support.hpp"

namespace shoal::verification::testing {

inline std::vector<std::string> peer_with(const std::string& options) {
  return options.empty() ? CommandLine{SHOAL_PEER}
                         : joined_words({SHOAL_PEER}, command_words(options));
}

inline reports::Report peer_suite(const std::string& options, std::vector<std::string> cases = {},
                                  int order = 2, bool quick = true) {
  const TemporaryFolder folder;
  return suite({peer_with(options), folder.path(), std::move(cases), order, quick});
}

// A line for each failed check.
inline std::string suite_failures(const reports::Report& report) {
  std::string text;
  for (const reports::Check& check : report.checks) {
    if (verdict(check) == reports::Verdict::fail) text += check.name + ". " + check.reason + "\n";
  }
  return text;
}

}  // namespace shoal::verification::testing
