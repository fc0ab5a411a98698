// What a case's sides and sources do to its water, from the case alone.
#pragma once

#include <cmath>

#include "verification/input/plausible.hpp"
#include "verification/studies/explore/posed.hpp"

namespace shoal::verification::exploration {

struct Drive {
  double added = 0, taken = 0;  // the volumes that inlets and sources ask for, m^3
  bool exact_volumes = true;    // they need no integral in time, and cross no side

  bool exchanges = false;    // water may cross some side either way, as the flow decides
  bool drains = false;       // it may leave by an outlet, and never comes back
  ValueRange levels;         // given at the sides, or of the water outside them, m
  double outside_speed = 0;  // the greatest of that water, and of a stream of given depth
  double lowest_outlet = HUGE_VAL;
  double discharge = 0;  // the most that an inlet or a point source may pass through a face, m^2/s
  bool rains = false;

  bool closed() const { return !exchanges && !drains && added == 0 && taken == 0; }
};

Drive drive_of(const Posed& posed);

}  // namespace shoal::verification::exploration
