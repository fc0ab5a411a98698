#include "verification/studies/regress/solver_commit.hpp"

#include "reports/files.hpp"
#include "verification/input/text.hpp"
#include "verification/runners/solver_process.hpp"

namespace shoal::verification {

std::string solver_commit(const std::vector<std::string>& command,
                          const std::filesystem::path& log) {
  std::vector<std::filesystem::path> folders{"."};
  std::error_code ignored;
  for (const std::filesystem::path word : command) {
    if (is_regular_file(word, ignored)) folders = {absolute(word).parent_path(), "."};
  }
  constexpr double patience = 60;  // s
  for (const auto& folder : folders) {
    // Through sh, so that a missing git is a status like any other. The folder stays an argument.
    const SolverExit exit = run_solver(
        {"/bin/sh", "-c",
         R"(git -C "$0" --no-optional-locks describe --always --abbrev=12 --dirty --exclude='*' 2>/dev/null)",
         folder.string()},
        log, patience, {});
    const std::string said = printable(reports::read_file(log));
    remove(log, ignored);
    if (exit.fault.empty() && !trimmed(said).empty()) return std::string(trimmed(said));
  }
  return "unknown";
}

}  // namespace shoal::verification
