// Where a mesh departs from the case. Each search gives warnings with the place and the size.
#pragma once

#include <string>
#include <vector>

#include "verification/simulation/simulate.hpp"

namespace shoal::verification {

// All of those below, and inlet_warnings(). `volume` is that of a run on the mesh, which the water
// that is at stake is held against. Only the first rank gets any.
std::vector<std::string> mesh_warnings(const Case& subject, const RunOptions& options,
                                       const reports::Volume& volume = {});

// `problem` is on the mesh, and `pixels` are those of the bed's raster.
std::vector<std::string> lowered_crests(const Problem& problem, const Grid& pixels);
std::vector<std::string> new_hollows(const Problem& problem, const Grid& pixels, double water);
std::vector<std::string> lost_polygons(const Problem& problem, const Outlines& outlines);

}  // namespace shoal::verification
