// From the cases that failed and those that passed to the likely place of the bug.
#pragma once

#include <string>
#include <vector>

#include "verification/studies/suite/case_trial.hpp"

namespace shoal::verification {

struct Diagnosis {
  std::vector<std::size_t> failed;  // the cases, the most telling first
  std::vector<std::string> advice;  // for each of those
  std::string summary;              // of them all
};

// There is a trial for each plan.
Diagnosis diagnose(const std::vector<SuitePlan>& plans, const std::vector<CaseTrial>& trials);

}  // namespace shoal::verification
