#include "shoal/grid.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <string>
#include <utility>

namespace shoal {
namespace {

void require_cell_count(long long cells) {
  if (cells < 1 || cells > max_axis_cells) {
    throw std::invalid_argument("a grid has 1 to " + std::to_string(max_axis_cells) +
                                " cells along each axis, not " + std::to_string(cells));
  }
}

// Weighting both ends alike makes the edges of (-a, a) exact mirror images.
std::vector<double> equal_cells(double from, double to, int cells) {
  require_cell_count(cells);
  std::vector<double> edges{from};
  for (int i = 1; i < cells; ++i) edges.push_back((from * (cells - i) + to * i) / cells);
  edges.push_back(to);
  return edges;
}

std::pair<double, double> dual_cell(const Axis& axis, int i) {
  return {i > 0 ? axis.centre(i - 1) : axis.edge(i),
          i < axis.cells() ? axis.centre(i) : axis.edge(i)};
}

}  // namespace

Axis::Axis(double from, double to, int cells) : Axis(equal_cells(from, to, cells)) {
  uniform_ = true;
}

Axis::Axis(std::vector<double> edges) : edges_(std::move(edges)) {
  require_cell_count(std::max(std::ssize(edges_) - 1, std::ptrdiff_t{0}));
  for (int i = 0; i < cells(); ++i) {
    if (!(width(i) > 0 && std::isfinite(width(i)))) {
      throw std::invalid_argument("grid edges must be finite and increasing, but edges " +
                                  std::to_string(i) + " and " + std::to_string(i + 1) + " are not");
    }
  }
}

int Axis::locate(double position) const {
  if (const double even = (position - edge(0)) / length() * cells(); even >= 0 && even < cells()) {
    const int guess = static_cast<int>(even);
    if (edge(guess) <= position && position < edge(guess + 1)) return guess;
  }
  const auto above = std::upper_bound(edges_.begin(), edges_.end(), position);
  return std::clamp(static_cast<int>(above - edges_.begin()) - 1, 0, cells() - 1);
}

Rectangle Grid::cell(int i, int j) const {
  return {x.edge(i), x.edge(i + 1), y.edge(j), y.edge(j + 1)};
}

Rectangle Grid::u_cell(int i, int j) const {
  const auto [x0, x1] = dual_cell(x, i);
  return {x0, x1, y.edge(j), y.edge(j + 1)};
}

Rectangle Grid::v_cell(int i, int j) const {
  const auto [y0, y1] = dual_cell(y, j);
  return {x.edge(i), x.edge(i + 1), y0, y1};
}

}  // namespace shoal
