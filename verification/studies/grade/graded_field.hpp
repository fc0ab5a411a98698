// Another solver's values, laid on the grid that they imply.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "verification/cases/case.hpp"
#include "verification/input/outputs/samples.hpp"

namespace shoal::verification {

struct GradedField {
  std::string source;
  Problem problem;            // the case's, on the file's grid
  std::vector<State> states;  // row by row; the depth is NaN in solid cells
  bool has_velocity = false;
  std::int64_t not_finite = 0;  // cells with a NaN or an infinity
  std::string first_not_finite;
  std::vector<std::string> notes;

  Cells cells() const { return {problem.grid.x.cells(), problem.grid.y.cells()}; }
  std::size_t index(int i, int j) const {
    return static_cast<std::size_t>(std::int64_t{j} * problem.grid.x.cells() + i);
  }
  const State& at(int i, int j) const { return states[index(i, j)]; }
};

// Refuses a cell that is given twice, and one that is missing but not solid.
GradedField lay_on_grid(const Samples& samples, const Case& subject, Sampling sampling);

// The depths of `fine` in the cells of `grid`, to fourth order; NaN near solid cells.
std::vector<double> depths_on(const Grid& grid, const GradedField& fine);

}  // namespace shoal::verification
