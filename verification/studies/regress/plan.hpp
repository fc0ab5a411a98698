// Which simulations make up a tier of the regression.
#pragma once

#include <string>
#include <vector>

#include "verification/simulation/simulate.hpp"

namespace shoal::verification {

// Each scheme runs on each mesh, from coarse to fine.
struct CasePlan {
  std::vector<Scheme> schemes;
  std::vector<Cells> meshes;
  bool promised = false;  // they are fine enough to hold the case to its Promise
};

// False for the few runs of a plan that the scheme cannot finish.
bool applies(const Case& subject, Scheme scheme, Cells cells);

CasePlan built_in_plan(const Case& subject, const std::string& tier);
CasePlan case_file_plan(const Case& subject);

}  // namespace shoal::verification
