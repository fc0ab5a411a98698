// A case and options that tests start from.
#pragma once

#include "verification/simulation/simulate.hpp"

namespace shoal::verification {

// (0, 2) x (0, 3), one metre deep, not stepped.
inline Case unstepped_basin() {
  Case basin;
  basin.name = "basin";
  basin.problem.grid = {{0, 2, 8}, {0, 3, 6}};
  basin.problem.depth = 1;
  basin.problem.boundaries = Boundaries::all(Boundary::periodic());
  return basin;
}

inline RunOptions on_one_thread(Scheme scheme = Scheme::robust, std::optional<Cells> cells = {}) {
  RunOptions options;
  options.scheme = scheme;
  options.cells = cells;
  options.threads = 1;
  return options;
}

}  // namespace shoal::verification
