// Which chunks a step has to compute. It leaves out solid and dry land, and water at rest.
#pragma once

#include <array>
#include <vector>

#include "scheme/detail/engine/chunks.hpp"
#include "shoal/solver.hpp"

namespace shoal::detail {

class Activity {
 public:
  static constexpr int stencil_rows = 4;  // how far beyond its own row a stage reads

  explicit Activity(const ChunkMap& empty)
      : restless{empty, empty},
        forced(empty),
        wet(empty),
        rated(empty),
        active(empty),
        read(empty) {}

  // One copy of the state is read and the other overwritten, so a chunk is left out only if all is
  // at rest around it in both. They are then equal there.
  void plan(bool everything) {
    ChunkMap& disturbed = read;  // until that is known
    disturbed.fill(everything ? all_chunks : 0);
    for (const ChunkMap& some : restless) disturbed.add(some);
    disturbed.add(forced);
    disturbed.share_margins();
    active.surround(disturbed, spread);
    for (const int j : rows_behind_walls) active.clear_row(j);
    read.surround(active, stencil_rows);
    read.widen();
    wet.add(active);
  }

  // These two include the `spread` along x.
  std::array<ChunkMap, 2> restless;  // in each copy of the state
  ChunkMap forced;                   // along the sides that are not walls
  ChunkMap wet;                      // has ever held water, or been active
  ChunkMap rated;                    // where the last step has found its result's rate
  ChunkMap active, read;             // in the planned step: computed; or read by those that are
  std::vector<int> rows_behind_walls;
};

// That of a solver's last step, for those who need nothing else of its engine.
const Activity& activity_of(Solver& solver);

}  // namespace shoal::detail
