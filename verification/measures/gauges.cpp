#include "verification/measures/gauges.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <stdexcept>
#include <utility>

#include "verification/input/plausible.hpp"
#include "verification/support/collective.hpp"

namespace shoal::verification {
namespace {

// Along one axis: the cell that holds a position, its neighbour on that side, and that one's
// weight.
struct GaugeSpan {
  std::array<int, 2> cells;
  double weight;
};

GaugeSpan gauge_span(const Axis& axis, double position) {
  const int own = axis.locate(position);
  const double offset = position - axis.centre(own);
  const int other = std::clamp(offset < 0   ? own - 1
                               : offset > 0 ? own + 1
                                            : own,
                               0, axis.cells() - 1);
  return {{own, other}, other == own ? 0 : offset / (axis.centre(other) - axis.centre(own))};
}

// The 2 x 2 cells around a gauge, each with its level, depth and velocities.
constexpr std::size_t window_size = 4 * values_per_gauge;
struct Window {
  const double* values;
  double operator()(std::size_t i, std::size_t j, std::size_t k) const {
    return values[(2 * j + i) * values_per_gauge + k];
  }

  // How far all lie under one surface, from 0 to 1: the depth that they have in common, over the
  // differences between them. It is continuous in the depths wherever the levels differ.
  double joined() const {
    ValueRange levels, beds;
    for (std::size_t k = 0; k < window_size; k += values_per_gauge) {
      levels.add(values[k]);
      beds.add(values[k] - values[k + 1]);
    }
    const double common = levels.least - beds.greatest;
    const double uneven =
        std::max(levels.greatest - levels.least, (beds.greatest - beds.least) / 4);
    return common <= 0 ? 0 : common >= uneven ? 1 : common / uneven;
  }
};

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
  const Grid& grid = solver.grid();

  // Each number comes from one rank and is zero on the others, so the sum is exact.
  std::vector<double> windows(gauges.size() * window_size);
  double* next = windows.data();
  for (const Gauge& gauge : gauges) {
    const auto x = gauge_span(grid.x, gauge.x), y = gauge_span(grid.y, gauge.y);
    if (solver.block().contains(x.cells[0], y.cells[0]) && solver.solid(x.cells[0], y.cells[0])) {
      throw std::invalid_argument(
          fmt::format("gauge '{}' at ({}, {}) is in a solid cell of the {}x{} mesh", gauge.name,
                      gauge.x, gauge.y, grid.x.cells(), grid.y.cells()));
    }
    for (const int j : y.cells) {
      const Block block = solver.block();
      const Row row = block.contains(block.i0, j) ? solver.row(j) : Row();
      for (const int i : x.cells) {
        double* const cell = std::exchange(next, next + values_per_gauge);
        if (!block.contains(i, j)) continue;
        const auto k = static_cast<std::size_t>(i - block.i0);
        const auto [h, u, v] = row.centre(k);
        std::ranges::copy(std::array{row.bed[k] + h, h + 0.0, u + 0.0, v + 0.0}, cell);
      }
    }
  }
  sum_over(comm, windows);

  std::vector<double> readings;
  for (std::size_t g = 0; g < gauges.size(); ++g) {
    const Window at{&windows[g * window_size]};
    const double wx = at.joined() * gauge_span(grid.x, gauges[g].x).weight;
    const double wy = at.joined() * gauge_span(grid.y, gauges[g].y).weight;
    for (std::size_t k = 0; k < values_per_gauge; ++k) {
      readings.push_back(std::lerp(std::lerp(at(0, 0, k), at(1, 0, k), wx),
                                   std::lerp(at(0, 1, k), at(1, 1, k), wx), wy));
    }
  }
  return readings;
}

}  // namespace shoal::verification
