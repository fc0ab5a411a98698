// The paper's schemes in rationals, written plainly, with a place for each fault to be planted.
#pragma once

#include "verification/studies/lemmas/steps.hpp"

namespace shoal::verification::lemmas {

enum class Fault {
  none,
  dual_flux_weight,
  upwind_bed_depth,
  old_pressure,
  advective_momentum,
  unlimited_slope,
  cell_width_gradient,
  mean_dual_depth,
  own_depth_outflow,
  heun_averages_velocity
};

// For closed or periodic domains, and the upwind and the paper's limiters.
StepRecord<Number> plain_step(const Sample& sample, Fault fault);

}  // namespace shoal::verification::lemmas
