// What a report and a field file show of the flood maps.
#pragma once

#include <vector>

#include "reports/fields/fields.hpp"
#include "verification/measures/pictures.hpp"
#include "verification/simulation/observers/flood_maps.hpp"

namespace shoal::verification {

// After an old checkpoint, the maps that it lacks know the run only from its time on.
struct MapsSince {
  double speed = 0, hazard = 0;  // the first is also that of the peak's time and the duration
};

// In the order of FloodMaps::Map.
std::vector<reports::MapDescription> flood_map_descriptions(MapsSince since);

// Of the land that began dry and was flooded, in m^2. Collective.
double flooded_area(const Solver& solver, const FloodMaps& maps, Communicator* comm);

// Adds the maps' figures, the run-up and the marks to a report that ends with the run. Collective.
void add_flood_results(reports::Report& report, const Case& subject, const Solver& solver,
                       const FloodMaps& maps, const Landscape& land, MapsSince since,
                       Communicator* comm);

}  // namespace shoal::verification
