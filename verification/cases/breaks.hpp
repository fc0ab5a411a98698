// Finds where a value that drives a case changes abruptly, so that no step or face passes it
// unseen.
#pragma once

#include <array>
#include <vector>

#include "verification/cases/case.hpp"
#include "verification/input/formulas/formula.hpp"

namespace shoal::verification {

struct Breaks {
  std::vector<double> times;
  std::array<std::vector<double>, 2> places;  // x and y
};

// The rows at which a series jumps or bends. Between them it is straight to within `slack`.
std::vector<double> bends_of(const std::vector<double>& time, const std::vector<double>& value,
                             double slack);

// Of a formula on `region`, which may be a line or a point, between two times. It is scanned at
// 32,000 times and places, so a feature narrower than that is missed.
Breaks breaks_of(const Formula& formula, Rectangle region, double start, double end);
void add_breaks(const Breaks& breaks, Boundary& part);

// Adds those of the case's formulas after its own end, for a run to `end_time`. Each scan doubles
// the time, so what is found does not depend on where the run ends.
void add_later_breaks(const Case& subject, double end_time, Problem& problem);

}  // namespace shoal::verification
