// One look at all of a raster that a grid uses, a few rows at a time.
#pragma once

#include <cstdint>
#include <functional>

#include "verification/input/plausible.hpp"
#include "verification/input/rasters/raster.hpp"

namespace shoal::verification {

struct Survey {
  ValueRange range;  // in SI units
  std::int64_t pixels = 0, missing = 0;
  bool complete = true;  // of a vast raster only evenly spaced strips are seen
};

// Refuses values that cannot be real, except where `unused(x, y, value)`, and depths that pass for
// elevations. Without `plausible` it only counts.
Survey survey(const Raster& raster, Rectangle area, const std::optional<Plausible>& plausible,
              const std::function<bool(double x, double y, double value)>& unused = {});

}  // namespace shoal::verification
