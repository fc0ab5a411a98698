// Convergence tables and plots, made from runs.
#pragma once

#include <utility>
#include <vector>

#include "reports/record/record.hpp"

namespace shoal::reports {

// The x axis of a convergence plot, and the index in Run::cells of what it counts.
std::pair<Scale, std::size_t> mesh_axis(const std::vector<const Run*>& runs);

// One for each case whose runs have errors: L1 errors, with the orders that the runs carry.
std::vector<Table> convergence_tables(const std::vector<Run>& runs);

// One for each case and field with errors on two meshes or more: a curve for each label, on
// log-log axes with reference slopes.
std::vector<Figure> convergence_figures(const std::vector<Run>& runs);

// Appends both to the report.
void add_convergence(Report& report);

}  // namespace shoal::reports
