// What a report and a field file show of the flood maps.
#pragma once

#include <vector>

#include "reports/fields/fields.hpp"
#include "verification/measures/pictures.hpp"
#include "verification/simulation/observers/flood_maps.hpp"

namespace shoal::verification {

// In the order of FloodMaps::Map. The newer maps know the run from `since` on.
std::vector<reports::MapDescription> flood_map_descriptions(double since);

// Adds the maps' figures, the run-up and the marks to a report that ends with the run. Collective.
void add_flood_results(reports::Report& report, const Case& subject, const Solver& solver,
                       const FloodMaps& maps, const Landscape& land, double since,
                       Communicator* comm);

}  // namespace shoal::verification
