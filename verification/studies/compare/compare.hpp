// Schemes, limiters and outside solvers side by side, on one case and a series of meshes.
#pragma once

#include "verification/studies/compare/lineup.hpp"

namespace shoal::verification {

inline constexpr int most_repeats = 100;

struct CompareOptions {
  Lineup lineup;
  std::vector<Cells> meshes = {};  // default: the case's, its half and its quarter
  int repeats = 3;                 // a run's `seconds` is the median of so many
  std::optional<std::array<double, 2>> through =
      {};  // a point of the profiles; default: the middle
};

// A run for each contender and mesh, also if it breaks down. docs/comparing.md has their keys.
reports::Report compare(const Case& given, const CompareOptions& options);

}  // namespace shoal::verification
