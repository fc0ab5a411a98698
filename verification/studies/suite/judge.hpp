// Holds a solver's results on one case to the case's plan.
#pragma once

#include <vector>

#include "verification/runners/graded_field.hpp"
#include "verification/studies/suite/plan.hpp"

namespace shoal::verification {

// Adds the checks of a report whose runs are those of `fields`, one for each mesh of the plan.
void judge_case(reports::Report& report, const std::vector<GradedField>& fields,
                const SuitePlan& plan);

}  // namespace shoal::verification
