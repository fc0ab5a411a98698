// The longest step at which one of our schemes lets no noise grow on a uniform stream.
#pragma once

#include <array>

#include "verification/simulation/simulate.hpp"

namespace shoal::verification::dispersing {

// The step in seconds that the options give on square cells, for a stream in that direction.
double own_step(const RunOptions& options, double froude, std::array<double, 2> direction);

// Steps are c dt sqrt(1/dx^2 + 1/dy^2), without dy in one dimension, and 0 if none is stable.
double stable_step_in_line(const RunOptions& options, double froude);

struct StableSteps {
  double square = 0;  // on square cells, with the stream in the given direction
  double any = 0;     // the least over directions of the stream and shapes of cell
};
StableSteps stable_steps(const RunOptions& options, double froude, std::array<double, 2> direction);

}  // namespace shoal::verification::dispersing
