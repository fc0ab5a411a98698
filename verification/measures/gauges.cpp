#include "verification/measures/gauges.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <stdexcept>
#include <utility>

#include "verification/measures/integrals.hpp"
#include "verification/support/collective.hpp"

namespace shoal::verification {
namespace {

// Along one axis: the cell that holds a position and its neighbour on that side, between the cells
// beyond each; and the neighbour's weight.
struct GaugeSpan {
  std::array<int, 4> cells;
  double weight;
};

GaugeSpan gauge_span(const Axis& axis, double position) {
  const int own = axis.locate(position);
  const double offset = position - axis.centre(own);
  const auto cell = [&](int n) {
    return std::clamp(offset < 0 ? own - n : own + n, 0, axis.cells() - 1);
  };
  return {{cell(-1), own, cell(1), cell(2)},
          cell(1) == own ? 0 : offset / (axis.centre(cell(1)) - axis.centre(own))};
}

// The 4 x 4 cells around a gauge, each with its level, depth and velocities.
constexpr std::size_t window_size = 16 * values_per_gauge;
struct Window {
  const double* values;
  double operator()(std::size_t i, std::size_t j, std::size_t k) const {
    return values[(4 * j + i) * values_per_gauge + k];
  }

  // Whether the middle two cells of a row, or a column, lie under one surface: of a pool that
  // covers both beds, or of a sheet on an even slope.
  bool joined(bool along_x, std::size_t line) const {
    const auto level = [&](std::size_t n) {
      return along_x ? (*this)(n, line, 0) : (*this)(line, n, 0);
    };
    const auto depth = [&](std::size_t n) {
      return along_x ? (*this)(n, line, 1) : (*this)(line, n, 1);
    };
    const auto rise = [&](std::size_t n) {
      return (level(n + 1) - depth(n + 1)) - (level(n) - depth(n));
    };
    const double thinner = std::min(depth(1), depth(2));
    if (!(thinner > thinnest_water)) return false;
    if (std::min(level(1), level(2)) > std::max(level(1) - depth(1), level(2) - depth(2)))
      return true;
    return 2 * thinner > std::max(depth(1), depth(2)) &&
           2 * std::max(rise(0) / rise(1), rise(2) / rise(1)) > 1;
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
    if (solver.block().contains(x.cells[1], y.cells[1]) && solver.solid(x.cells[1], y.cells[1])) {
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
    const bool joined =
        at.joined(true, 1) && at.joined(true, 2) && at.joined(false, 1) && at.joined(false, 2);
    const double wx = joined ? gauge_span(grid.x, gauges[g].x).weight : 0;
    const double wy = joined ? gauge_span(grid.y, gauges[g].y).weight : 0;
    for (std::size_t k = 0; k < values_per_gauge; ++k) {
      readings.push_back(std::lerp(std::lerp(at(1, 1, k), at(2, 1, k), wx),
                                   std::lerp(at(1, 2, k), at(2, 2, k), wx), wy));
    }
  }
  return readings;
}

}  // namespace shoal::verification
