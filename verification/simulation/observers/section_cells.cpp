#include "verification/simulation/observers/section_cells.hpp"

#include <algorithm>
#include <cmath>

namespace shoal::verification {

std::vector<detail::Crossing> crossings_of(const Section& section, const Problem& problem) {
  const Grid& grid = problem.grid;
  const std::array axes{&grid.x, &grid.y};
  const std::array run{section.to[0] - section.from[0], section.to[1] - section.from[1]};
  std::vector<double> cuts{0, 1};  // as shares of its length
  for (const std::size_t a : {0U, 1U}) {
    for (const double edge : axes[a]->edges()) {
      const double share = run[a] != 0 ? (edge - section.from[a]) / run[a] : 0;
      if (share > 0 && share < 1) cuts.push_back(share);
    }
  }
  std::ranges::sort(cuts);

  const auto is_solid = [&](std::array<int, 2> cell) {
    return problem.solid.on_cell(grid, cell[0], cell[1], Sampling::point) != 0;
  };
  std::vector<detail::Crossing> crossings;
  for (std::size_t k = 1; k < cuts.size(); ++k) {
    std::array<int, 2> cell{};
    std::array<double, 2> within{};  // where the piece's middle lies in it, from 0 to 1
    for (const std::size_t a : {0U, 1U}) {
      const double place = section.from[a] + run[a] * (cuts[k - 1] + cuts[k]) / 2;
      cell[a] = axes[a]->locate(place);
      within[a] = std::clamp((place - axes[a]->edge(cell[a])) / axes[a]->width(cell[a]), 0.0, 1.0);
    }
    // A line along a face belongs to the cell beside it that has water.
    for (const std::size_t a : {0U, 1U}) {
      const int other = cell[a] + (within[a] < 0.5 ? -1 : 1);
      if (run[a] != 0 || std::min(within[a], 1 - within[a]) > 1e-6 || other < 0 ||
          other == axes[a]->cells() || !is_solid(cell))
        continue;
      cell[a] = other;
      within[a] = 1 - std::round(within[a]);
    }
    const double dx = run[0] * (cuts[k] - cuts[k - 1]), dy = run[1] * (cuts[k] - cuts[k - 1]);
    crossings.push_back(
        {cell[0],
         cell[1],
         {(1 - within[0]) * dy, within[0] * dy, (within[1] - 1) * dx, -within[1] * dx}});
  }
  return crossings;
}

}  // namespace shoal::verification
