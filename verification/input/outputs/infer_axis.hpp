// Finds a grid's cells from the centres that a file lists.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "shoal/grid.hpp"

namespace shoal::verification {

// In increasing order. Positions that differ by round-off in `length` count as one.
std::vector<double> distinct_positions(const std::vector<double>& positions, double length);

// The axis over the extent of `own`, the case's axis, whose cells have these distinct centres.
// It may have more cells, if some are absent. `resized(n)` is the case's axis with n cells.
// `place`, such as "a.csv: x", starts the refusal if no axis fits.
Axis infer_axis(const std::vector<double>& centres, const Axis& own,
                const std::function<Axis(int)>& resized, const std::string& place);

}  // namespace shoal::verification
