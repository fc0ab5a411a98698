// What the engine hands to each tile of a step.
#pragma once

#include <array>
#include <functional>
#include <vector>

#include "scheme/detail/engine/activity.hpp"
#include "scheme/detail/engine/dials.hpp"
#include "scheme/detail/engine/ghosts.hpp"
#include "scheme/detail/engine/pass.hpp"
#include "scheme/detail/engine/sides.hpp"
#include "scheme/detail/engine/sources.hpp"
#include "scheme/detail/engine/tiles.hpp"
#include "scheme/detail/peaks.hpp"

namespace shoal::detail {

// Sees a stage when it has the fluxes of row j, for the rows of the tile and the one below.
template <class T>
using Tap = std::function<void(std::size_t index, const Stage<T>&, const Box& tile, int j)>;

// Volumes that a step makes or takes within the grid.
template <class T>
struct Made {
  T floor = T(0), sources = T(0), withdrawn = T(0);
};

// What all tiles of a step share.
template <class T>
struct Step {
  const Domain<T>& domain;
  const Passes<T>& passes;
  const Stage<T>& constants;  // of every stage; `start` and `out` are those of the step
  bool segregated;
  Sides<T>& sides;
  const std::vector<Ghosts>& ghosts;
  const Tiling& tiling;
  const Activity& activity;
  ChunkMap& restless;          // of `out`
  ChunkMap* rated;             // where the step has found the rate of `out`, if it should
  std::vector<Made<T>>& made;  // for each slot of the tiling
  const SourceFields<T>* sources;
  const Tap<T>& tap;
  const Peaks& peaks;
  Dials* dials;
  bool is_short = false;  // its CFL number is at most 1

  // When the input of stage k holds. Forward Euler takes the step's mean boundary values.
  Moment moment_of(std::size_t k) const {
    const std::size_t stages = domain.footprint.stages;
    if (stages == 3) return std::array{step_start, step_third, step_middle}[k];
    return stages == 1 ? step_middle : std::array{step_start, step_end}[k];
  }
  Timing<T> timing_of(std::size_t k) const {
    const std::size_t stages = domain.footprint.stages;
    const Moment input = moment_of(k), result = k + 1 < stages ? moment_of(k + 1) : step_end;
    if (stages == 3) return {input, result, k == 2 ? input_weight : 0, forward_weights[k]};
    return {input, result, stages == 1 ? 0.0 : 1.0, stages == 1 ? 1.0 : 0.0};
  }
};

}  // namespace shoal::detail
