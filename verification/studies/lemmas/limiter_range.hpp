// The range in which the paper's lemmas assume that a limiter's formula stays.
#pragma once

#include <optional>
#include <string>

#include "reports/record/record.hpp"
#include "verification/input/formulas/limiter_formula.hpp"

namespace shoal::verification::lemmas {

// The simplest trial ratio at which 0 <= phi(r) <= max(0, min(ceiling, 2 r)) does not hold.
std::optional<double> ratio_out_of_range(const LimiterFormula& formula, double ceiling);

// Adds the check with a ceiling of 2, and a plot of the formula within that range.
void check_limiter_range(reports::Report& report, const LimiterFormula& formula,
                         const std::string& name);

}  // namespace shoal::verification::lemmas
