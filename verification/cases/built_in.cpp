#include "verification/cases/built_in.hpp"

#include <stdexcept>

#include "verification/cases/case_file.hpp"
#include "verification/cases/probes.hpp"
#include "verification/support/nearest_name.hpp"

namespace shoal::verification {

const std::vector<Case>& built_in_cases() {
  // A manufactured case evaluates its formulas in place, so threads cannot share one.
  thread_local const std::vector<Case> all = [] {
    using namespace cases;
    std::vector<Case> list{vortex(),
                           riemann(),
                           circular_dam_break(),
                           partial_dam_break(),
                           paraboloid(),
                           lake_at_rest(),
                           island(),
                           ritter(),
                           dry_gap(),
                           diagonal_channel(),
                           dressler(),
                           step_dam_break(),
                           carrier_greenspan(),
                           hunter(),
                           runoff(),
                           oblique_jump()};
    for (const auto& family : {bowls(), bumps(), macdonald_channels(), manufactured_flows()})
      list.insert(list.end(), family.begin(), family.end());
    return list;
  }();
  return all;
}

Case find_case(const std::string& name_or_file) {
  std::vector<std::string> names;
  for (const Case& known : built_in_cases()) {
    if (known.name == name_or_file) return known;
    names.push_back(known.name);
  }
  std::error_code ignored;
  if (name_or_file.find_first_of("./") != std::string::npos ||
      std::filesystem::is_regular_file(name_or_file, ignored)) {
    return load_case(name_or_file);
  }
  for (const Case& known : probe_cases()) {
    if (known.name == name_or_file) return known;
    names.push_back(known.name);
  }
  if (std::filesystem::exists(name_or_file + ".json", ignored)) {
    names.insert(names.begin(), name_or_file + ".json");
  }
  throw std::invalid_argument(unknown_name("case", name_or_file, names));
}

}  // namespace shoal::verification
