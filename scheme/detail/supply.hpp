// What the sides and the sources of a solver's block gave in its last step, for checks of the run.
#pragma once

#include <array>
#include <cmath>

#include "shoal/solver.hpp"

namespace shoal::detail {

struct Supply {
  // The greatest of each. Those that count downward are negated.
  enum Greatest : std::size_t {
    level,  // of the water outside
    minus_level,
    fixed_level,  // on the level sides alone
    minus_fixed_level,
    minus_outlet,  // the bed where water falls out; infinite if it is drawn off
    inlet_level,   // of the water that an inlet pushes against
    inlet_gain,    // the fastest that an inlet could raise its own cell, m/s
    speed,         // that is given
    gain,          // of depth from the sources, in m/s
    count
  };
  std::array<double, count> most{-HUGE_VAL, -HUGE_VAL, -HUGE_VAL, -HUGE_VAL, -HUGE_VAL, -HUGE_VAL};
  // Of the west, east, south and north sides, where they are open onto still water: the flow out,
  // and that which a rise of 1 m would drive out.
  std::array<double, 4> outflow = {}, conductance = {};
};

Supply supply_of(Solver& solver);

}  // namespace shoal::detail
