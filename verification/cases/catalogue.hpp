// The cases that other solvers are given, how they are posed, and what they ask.
#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

#include "verification/cases/case.hpp"

namespace shoal::verification {

// For a built-in case, both are of the depth's L1 error, and the ceiling is a share of the volume.
// For any other they are of depth and discharge together, as a share of the flow's motion.
struct Demand {
  double order = 0;    // 0 asks for none
  double ceiling = 0;  // on the second mesh, or the only one
};

struct CatalogueEntry {
  enum Trait {
    none = 0,
    quick = 1,
    one_mesh = 2,
    // Each of these adds a check.
    momentum = 4,
    symmetric = 8,
    depth_bounded = 16,
    shear_bounded = 32,
    sonic = 64,
    plateaus = 128,
    budget = 256,
    in_time = 512,  // its order is that in time
  };
  std::string_view name;  // of a case, or of the probes NAME-x, NAME-east and so on
  int cells = 0;          // along the longer axis of the coarsest mesh; 0 for the case's own
  double end_time = 0;    // 0 for the case's own
  std::array<Demand, 2> demands = {};  // of a solver of first order, and of second
  int traits = none;
  std::string_view suspects = {};  // what a failure of a probe usually means

  bool is_probe() const { return !suspects.empty(); }
};

std::vector<std::string> catalogue_names(bool quick);
const CatalogueEntry* catalogue_entry(const Case& subject);  // none for a case file
std::string_view why_left_out(std::string_view name);        // empty for a case that is not

// Every solver has open sides, so they replace a far field, unless that must drive a steady flow.
// Returns whether any side changed.
bool open_far_fields(Case& subject);
// Gives the case the end time and the sides that it has for other solvers, and returns its meshes.
std::vector<Cells> pose_for_others(Case& subject, bool quick);

inline Cells doubled(Cells cells) {
  return {cells[0] > 1 ? 2 * cells[0] : 1, cells[1] > 1 ? 2 * cells[1] : 1};
}

}  // namespace shoal::verification
