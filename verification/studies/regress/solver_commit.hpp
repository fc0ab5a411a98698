// Which version of another solver is being tested.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace shoal::verification {

// The commit of the git repository that holds the command's last file, or else the working
// directory: twelve digits, and "-dirty" if it has changes. "unknown" without one, or without git.
// What git prints goes to `log` for a moment.
std::string solver_commit(const std::vector<std::string>& command,
                          const std::filesystem::path& log);

}  // namespace shoal::verification
