// Computed peak levels against surveyed ones.
#pragma once

#include "verification/measures/pictures.hpp"

namespace shoal::verification {

// A mark reads the cell that holds it, or if that is solid, the nearest open one beside it. It
// stays dry under the case's arrival depth, and then counts as the bed. Adds the tables "marks" and
// "marks-summary", a figure, and the last run's quantities "marks.*". Collective.
void add_mark_comparison(reports::Report& report, const Case& subject, const Solver& solver,
                         const CellValue& greatest_depth, Communicator* comm);

}  // namespace shoal::verification
