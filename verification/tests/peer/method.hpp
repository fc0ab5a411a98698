// The choices among sound methods. The suite must pass every one of them.
#pragma once

#include "bugs.hpp"

namespace peer {

struct Method {
  enum class Flux { hllc, hll, rusanov, roe };
  enum class Limiter { minmod, mc, van_leer, superbee };

  int order = 2;  // in space
  Flux flux = Flux::hllc;
  Limiter limiter = Limiter::minmod;
  bool ghosts = false;  // the sides are plain ghost cells, instead of exact waves
  bool euler = false;   // forward Euler instead of Heun's method
  bool split = false;   // friction and rain follow the step, at first order
};

}  // namespace peer
