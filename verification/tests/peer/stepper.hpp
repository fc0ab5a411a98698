// Heun's method, which preserves strong stability, with friction implicit in each stage.
#pragma once

#include "task.hpp"

namespace peer {

// The state at the task's end.
State solve(const Task& task);

}  // namespace peer
