// What a comparison has found of one contender, and the table and plots of that.
#pragma once

#include "verification/studies/compare/lineup.hpp"

namespace shoal::verification::comparing {

struct Entry {
  Contender contender;
  std::vector<reports::Run> runs = {};  // one for each mesh, the coarsest first
  // Of the runs that gave a result: their places in `runs`, and their fields.
  std::vector<std::size_t> finished = {};
  std::vector<GradedField> fields = {};
};

// Of the depth, in L1: its error or, without an exact solution, its change from the mesh before.
// NaN if it has none.
double depth_measure(const reports::Run& run);

reports::Table comparison_table(const Case& subject, const std::vector<Entry>& entries);
// That measure against the mesh, the time and the operations.
std::vector<reports::Figure> measure_figures(const Case& subject,
                                             const std::vector<Entry>& entries);
// Cuts through the point, along each axis, of those that finished on the finest mesh.
std::vector<reports::Figure> profile_figures(const Case& subject, const std::vector<Entry>& entries,
                                             std::array<double, 2> through, Sampling sampling);

}  // namespace shoal::verification::comparing
