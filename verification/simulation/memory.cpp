#include "verification/simulation/memory.hpp"

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <limits>

#include "verification/simulation/mpi.hpp"

namespace shoal::verification {

double memory_for_this_rank() {
  double bytes = static_cast<double>(sysconf(_SC_PHYS_PAGES)) * getpagesize();
  bytes = std::min(bytes, cgroup_memory_limit("/proc/self/cgroup", "/sys/fs/cgroup"));
  rlimit space{RLIM_INFINITY, RLIM_INFINITY};
  getrlimit(RLIMIT_AS, &space);
  return std::min(bytes / ranks_on_this_machine(), static_cast<double>(space.rlim_cur));
}

// A line is "0::/PATH" in version 2, and "N:memory:/PATH" in version 1.
double cgroup_memory_limit(const std::filesystem::path& groups, const std::filesystem::path& root) {
  double least = std::numeric_limits<double>::infinity();
  std::ifstream list(groups);
  for (std::string id, kinds, group; getline(getline(getline(list, id, ':'), kinds, ':'), group);) {
    if (!kinds.empty() && kinds.find("memory") == std::string::npos) continue;
    const char* name = kinds.empty() ? "memory.max" : "memory.limit_in_bytes";
    std::filesystem::path folder = root / kinds;
    for (const auto& part : "." / std::filesystem::path(group).relative_path()) {
      if (double limit = 0; std::ifstream((folder /= part) / name) >> limit)
        least = std::min(least, limit);
    }
  }
  return least;
}

}  // namespace shoal::verification
