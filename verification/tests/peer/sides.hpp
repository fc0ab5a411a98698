// What crosses the sides of the domain.
#pragma once

#include "flux.hpp"
#include "task.hpp"

namespace peer {

struct SideFace {
  Index axis = X;
  bool high = false;
  Index place = 0;  // along the side
  Index cell = 0;   // inside it
};

// The flux outward. The normal velocity of `inside` is outward too.
Flux side_flux(const Task& task, SideFace face, Water inside, Moment now);

}  // namespace peer
