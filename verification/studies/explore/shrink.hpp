// Makes a scenario smaller while a law stays broken.
#pragma once

#include "verification/studies/explore/features.hpp"
#include "verification/studies/explore/laws.hpp"

namespace shoal::verification::exploration {

// Where one thread runs its scenarios.
struct Workbench {
  RunnerFor runners;
  std::filesystem::path folder;

  // None if its case file would be refused, as one with an inlet behind solid cells is.
  std::optional<Trial> trial_of(const Scenario& scenario) const;
};

struct Finding {
  const Law* law = nullptr;
  Scenario scenario;
  Reading reading = {};
  std::optional<reports::Figure> picture = {};
  bool known = false;  // it has become one of an earlier group, so its shrinking has stopped

  Names families() const { return families_of(scenario); }
};

// The law is broken on the scenario's own mesh, in `trial`. `groups` are the families of its
// earlier findings. `found` stays empty if a finer mesh removes the fault; otherwise it is always
// the smallest scenario that is confirmed so far, even after an exception.
void shrink(std::optional<Finding>& found, const Law& law, const Scenario& scenario, Trial& trial,
            const std::vector<Names>& groups, const Workbench& bench);

// The features for which the solver skips a scenario: none if it skips even the plainest.
Names blamed_for_skip(Scenario scenario, const Workbench& bench);

reports::Figure picture_of(const Result& result);

}  // namespace shoal::verification::exploration
