// Tries the cases of a seed on several threads, and gathers what they show.
#pragma once

#include <map>

#include "verification/studies/explore/explore.hpp"
#include "verification/studies/explore/shrink.hpp"

namespace shoal::verification::exploration {

// The cases that break one law with the same families of features.
struct FindingGroup {
  Finding first;
  std::int64_t number = 0;  // of the case that was shrunk to it
  std::int64_t cases = 0;
  std::string name() const;  // of its folder
};

struct Tally {
  std::int64_t tried = 0, excused = 0, broken = 0;
};

struct Harvest {
  std::int64_t cases = 0, skipped = 0;
  std::map<std::string, std::int64_t> features;  // the cases with each that the solver took
  std::map<std::string, Tally> laws;
  std::vector<Names> unsupported;  // the solver skips a case that has all of one of these
  std::vector<FindingGroup> groups;
  bool interrupted = false;
};

// Calls `keep` with each new group, as soon as it is found.
Harvest search(const ExploreOptions& options, const std::function<void(const FindingGroup&)>& keep);

}  // namespace shoal::verification::exploration
