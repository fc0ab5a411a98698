// Runs another solver once, without a shell, and leaves nothing of it running.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "verification/support/cancel.hpp"

namespace shoal::verification {

inline constexpr int unsupported_status = 77;

struct SolverExit {
  bool unsupported = false;
  std::string fault;  // "ended with status 1"; empty if all went well
  double seconds = 0;
};

// Both of its outputs go to `log`. A cancellation ends the solver first.
SolverExit run_solver(std::vector<std::string> words, const std::filesystem::path& log,
                      double timeout, const Cancel& cancel);

std::string end_of_log(const std::filesystem::path& log);  // a sentence with its last lines

}  // namespace shoal::verification
