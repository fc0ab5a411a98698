// How much memory a run may use, in bytes.
#pragma once

#include <filesystem>

namespace shoal::verification {

// This process's share of the machine or the container, within its own limit.
double memory_for_this_rank();
// The least limit of the listed control groups and those above them.
double cgroup_memory_limit(const std::filesystem::path& groups, const std::filesystem::path& root);

}  // namespace shoal::verification
