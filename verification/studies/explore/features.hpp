// What a scenario may have, and how each thing is taken out of it.
#pragma once

#include <functional>
#include <set>
#include <string>
#include <vector>

#include "verification/studies/explore/scenario.hpp"

namespace shoal::verification::exploration {

struct Feature {
  std::string name;
  // Findings are grouped by the families of their features. One without a family only describes a
  // case, such as its size, and shrinking does not take it out.
  std::string family;
  std::function<bool(const Scenario&)> has;
  std::function<void(Scenario&)> remove = {};  // none if every solver supports it

  Scenario without(Scenario scenario) const {
    remove(scenario);
    return settled(scenario);
  }
};

const std::vector<Feature>& all_features();

using Names = std::set<std::string>;
Names features_of(const Scenario& scenario);
Names families_of(const Scenario& scenario);

// Tasks of one row describe a channel, so other solvers are not given this.
inline constexpr const char* across_one_cell = "side across one cell";

}  // namespace shoal::verification::exploration
