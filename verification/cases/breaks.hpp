// Finds where a value that drives a case changes abruptly, so that no step or face passes it
// unseen.
#pragma once

#include <array>
#include <vector>

#include "shoal/problem.hpp"

namespace shoal::verification {

struct Breaks {
  std::vector<double> times;
  std::array<std::vector<double>, 2> places;  // x and y
};

// The rows at which a series jumps or bends. Between them it is straight to within `slack`.
std::vector<double> bends_of(const std::vector<double>& time, const std::vector<double>& value,
                             double slack);

// Of a formula on `region`, which may be a line or a point, up to `end_time`. It is scanned at
// 32,000 times and places, so a feature narrower than that is missed.
Breaks breaks_of(const Forcing& formula, const Rectangle& region, double end_time);

}  // namespace shoal::verification
