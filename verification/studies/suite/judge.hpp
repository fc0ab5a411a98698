// Holds a solver's results on one case to the case's plan.
#pragma once

#include <vector>

#include "verification/studies/grade/graded_field.hpp"
#include "verification/studies/suite/plan.hpp"

namespace shoal::verification {

// The one result.* in a task's folder. Throws std::runtime_error if there is none, if it cannot be
// graded, or if its mesh is not the task's.
GradedField read_result(const std::filesystem::path& folder, const Case& subject, Cells cells,
                        Sampling sampling);

// Adds the checks of a report whose runs are those of `fields`, one for each mesh of the plan.
void judge_case(reports::Report& report, const std::vector<GradedField>& fields,
                const SuitePlan& plan);

}  // namespace shoal::verification
