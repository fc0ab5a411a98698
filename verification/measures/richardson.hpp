// Error estimates without an exact solution: Richardson extrapolation and the grid convergence
// index (GCI), for any refinement ratios.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "reports/record/record.hpp"

namespace shoal::verification {

struct MeshValue {
  double spacing = 0, value = 0;
};

struct Extrapolation {
  enum class Trend { monotone, oscillating, diverging, unchanged };
  Trend trend = Trend::diverging;
  // Only for a monotone trend.
  std::optional<double> order;  // p in value = limit + C spacing^p
  std::optional<double> limit;
  std::optional<double> gci;  // of the finest mesh, as a fraction of its value
};

// From three meshes, the coarsest first. A last change within `noise` counts as none.
Extrapolation extrapolate(const std::array<MeshValue, 3>& meshes, double noise = 0);

// The order p > 0 at which the first of two successive changes is `ratio` times the second.
std::optional<double> order_of_differences(const std::array<double, 3>& spacing, double ratio);

// Adds the table "richardson" for the named entries of Run::quantities (all of them if none is
// named), from the finest meshes of report.runs, in any order. A note says whether the meshes are
// in the asymptotic range, or that there are fewer than three. Adds no check.
void add_richardson(reports::Report& report, const std::vector<std::string>& quantities = {});

}  // namespace shoal::verification
