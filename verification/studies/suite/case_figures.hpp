// The suite's pictures of one case. Each title starts with the case's name, by which the page puts
// those of a failed case beside its failures.
#pragma once

#include <vector>

#include "verification/studies/suite/case_trial.hpp"

namespace shoal::verification {

// A map of the depth's error. In `full`, also profiles against the exact solution, the convergence
// of `runs`, and a map of the discharge's error.
std::vector<reports::Figure> failure_figures(const GradedField& field,
                                             const std::vector<reports::Run>& runs,
                                             const SuitePlan& plan, bool full);

reports::Figure error_against_time(const CaseTrial& trial, const SuitePlan& plan);

}  // namespace shoal::verification
