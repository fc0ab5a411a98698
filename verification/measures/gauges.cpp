#include "verification/measures/gauges.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <stdexcept>

#include "verification/support/collective.hpp"

namespace shoal::verification {
namespace {

// The cell that holds a position, its neighbour on that side, and the neighbour's weight.
struct GaugeSpan {
  std::array<int, 2> cells;
  double weight;
};

GaugeSpan gauge_span(const Axis& axis, double position) {
  const int own = axis.locate(position);
  const double offset = position - axis.centre(own);
  const int other = std::clamp(offset < 0 ? own - 1 : own + 1, 0, axis.cells() - 1);
  return {{own, other}, other == own ? 0 : offset / (axis.centre(other) - axis.centre(own))};
}

}  // namespace

std::vector<std::string> gauge_columns(const std::vector<Gauge>& gauges) {
  std::vector<std::string> columns;
  for (const Gauge& gauge : gauges) {
    for (const char* part : {".level", ".h", ".u", ".v"}) columns.push_back(gauge.name + part);
  }
  return columns;
}

std::vector<double> read_gauges(const Solver& solver, const std::vector<Gauge>& gauges,
                                Communicator* comm) {
  if (gauges.empty()) return {};
  constexpr std::size_t n = values_per_gauge;
  constexpr double thinnest_water = 1e-6;  // m; under it a cell's level is its bed's
  const Grid& grid = solver.grid();

  // Each number comes from one rank and is zero on the others, so the sum is exact.
  std::vector<double> corners(gauges.size() * 4 * n);
  for (std::size_t g = 0; g < gauges.size(); ++g) {
    const auto x = gauge_span(grid.x, gauges[g].x), y = gauge_span(grid.y, gauges[g].y);
    for (std::size_t corner = 0; corner < 4; ++corner) {
      const int i = x.cells[corner % 2], j = y.cells[corner / 2];
      if (!solver.block().contains(i, j)) continue;
      if (solver.solid(i, j) && corner == 0) {
        throw std::invalid_argument(
            fmt::format("gauge '{}' at ({}, {}) is in a solid cell of the {}x{} mesh",
                        gauges[g].name, gauges[g].x, gauges[g].y, grid.x.cells(), grid.y.cells()));
      }
      const auto [h, u, v] = solver.centre(i, j);
      const std::array values{solver.bed(i, j) + h, h, u, v};
      for (std::size_t k = 0; k < n; ++k) corners[(4 * g + corner) * n + k] += values[k];
    }
  }
  sum_over(comm, corners);

  std::vector<double> readings;
  for (std::size_t g = 0; g < gauges.size(); ++g) {
    const auto at = [&](std::size_t corner, std::size_t k) {
      return corners[(4 * g + corner) * n + k];
    };
    const bool wet = std::min({at(0, 1), at(1, 1), at(2, 1), at(3, 1)}) > thinnest_water;
    const double wx = wet ? gauge_span(grid.x, gauges[g].x).weight : 0;
    const double wy = wet ? gauge_span(grid.y, gauges[g].y).weight : 0;
    for (std::size_t k = 0; k < n; ++k) {
      readings.push_back(
          std::lerp(std::lerp(at(0, k), at(1, k), wx), std::lerp(at(2, k), at(3, k), wx), wy));
    }
  }
  return readings;
}

}  // namespace shoal::verification
