#include "verification/measures/pictures.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <vector>

namespace shoal::verification {
namespace {

constexpr double no_picture_value = std::numeric_limits<double>::quiet_NaN();

// The cells [first, last) that make each pixel along an axis.
std::vector<std::array<int, 2>> cells_of_pixels(const Axis& axis, int most) {
  const Axis pixels(axis.edges().front(), axis.edges().back(),
                    axis.uniform() ? std::min(axis.cells(), most) : most);
  std::vector<std::array<int, 2>> spans;
  for (int p = 0, cell = 0; p < pixels.cells(); ++p) {
    const int first = cell, under = axis.locate(pixels.centre(p));
    while (cell < axis.cells() && axis.centre(cell) < pixels.edge(p + 1)) ++cell;
    spans.push_back(cell > first ? std::array{first, cell} : std::array{under, under + 1});
  }
  return spans;
}

// value(k) for the cells [first, last) of an axis, which this rank holds.
reports::Curve cut_through(const Axis& axis, int first, int last,
                           const std::function<double(int)>& value, Communicator* comm) {
  reports::Curve curve;
  for (int k = 0; k < axis.cells(); ++k) {
    curve.x.push_back(axis.centre(k));
    curve.y.push_back(first <= k && k < last ? value(k) : 0);
  }
  sum_over(comm, curve.y);
  return curve;
}

}  // namespace

CellValue values_of(const Solver& solver, Quantity quantity, double at_time) {
  return {solver.block(),
          [=, &solver, storage = std::vector<double>()](int j, double* values) mutable {
            const Row row = solver.row(j, at_time, storage);
            const auto fill = [&](const auto& value) {
              for (std::size_t k = 0; k < row.depth.size(); ++k)
                values[k] = row.fluid[k] != 0 ? value(k) : no_picture_value;
            };
            if (quantity == Quantity::depth)
              return fill([&](std::size_t k) { return row.depth[k]; });
            if (quantity == Quantity::bed) return fill([&](std::size_t k) { return row.bed[k]; });
            if (quantity == Quantity::level)
              return fill([&](std::size_t k) { return row.bed[k] + row.depth[k]; });
            fill([&](std::size_t k) {
              const State water = row.centre(k);
              return std::sqrt(water.u * water.u + water.v * water.v);
            });
          }};
}

reports::Image image_of(const Grid& grid, Block block, const CellValue& value, Communicator* comm,
                        int pixels) {
  const auto columns = cells_of_pixels(grid.x, pixels), rows = cells_of_pixels(grid.y, pixels);
  std::vector<double> sums(2 * columns.size() * rows.size());  // of values, and of their number
  for (std::size_t r = 0; r < rows.size(); ++r) {
    for (int j = std::max(rows[r][0], block.j0); j < std::min(rows[r][1], block.j1); ++j) {
      double* pixel = &sums[2 * r * columns.size()];
      for (const auto& [i0, i1] : columns) {
        double sum = pixel[0];
        int count = 0;
        for (int i = std::max(i0, block.i0); i < std::min(i1, block.i1); ++i) {
          const double here = value(i, j);
          if (std::isnan(here)) continue;
          sum += here;
          ++count;
        }
        pixel[0] = sum;
        pixel[1] += count;
        pixel += 2;
      }
    }
  }
  sum_over(comm, sums);

  reports::Image image{static_cast<int>(columns.size()),
                       static_cast<int>(rows.size()),
                       {grid.x.edges().front(), grid.x.edges().back()},
                       {grid.y.edges().front(), grid.y.edges().back()},
                       {}};
  for (std::size_t k = 0; k < sums.size(); k += 2) {
    image.values.push_back(
        static_cast<float>(sums[k + 1] > 0 ? sums[k] / sums[k + 1] : no_picture_value));
  }
  return image;
}

reports::Curve cut_along_x(const Grid& grid, Block block, const CellValue& value, double y,
                           Communicator* comm) {
  const int j = grid.y.locate(y), last = block.contains(block.i0, j) ? block.i1 : 0;
  return cut_through(
      grid.x, block.i0, last, [&](int i) { return value(i, j); }, comm);
}

reports::Curve cut_along_y(const Grid& grid, Block block, const CellValue& value, double x,
                           Communicator* comm) {
  const int i = grid.x.locate(x), last = block.contains(i, block.j0) ? block.j1 : 0;
  return cut_through(
      grid.y, block.j0, last, [&](int j) { return value(i, j); }, comm);
}

reports::Curve profile_of(const Grid& grid, Block block, const CellValue& value,
                          Communicator* comm) {
  return grid.y.cells() == 1 ? cut_along_x(grid, block, value, grid.y.centre(0), comm)
                             : cut_along_y(grid, block, value, grid.x.centre(0), comm);
}

reports::Figure field_figure(std::string name, std::string title, std::string label,
                             const Grid& grid, Block block, const CellValue& value,
                             Communicator* comm) {
  reports::Figure figure{std::move(name), std::move(title)};
  const bool row = grid.y.cells() == 1, column = !row && grid.x.cells() == 1;
  figure.x.label = column ? "y (m)" : "x (m)";
  if (row || column) {
    figure.y.label = std::move(label);
    figure.curves = {profile_of(grid, block, value, comm)};
  } else {
    figure.y.label = "y (m)";
    figure.colour.label = std::move(label);
    figure.image = image_of(grid, block, value, comm);
  }
  return figure;
}

Landscape::Landscape(const Case& subject, const Solver& solver, Communicator* comm)
    : subject_(subject), solver_(solver), comm_(comm) {
  const Grid& grid = solver.grid();
  if (grid.x.cells() > 1 && grid.y.cells() > 1)
    relief_ = image_of(grid, solver.block(), values_of(solver, Quantity::bed), comm);
}

double Landscape::least_depth(double greatest) const {
  return std::max(std::min(subject_.arrival_depth, greatest / 100), 1e-12);
}

Landscape::Water Landscape::water(CellValue depth) const {
  double greatest = 0;
  for_cells(solver_.block(), [&](int i, int j) { greatest = std::max(greatest, depth(i, j)); });
  max_over(comm_, {&greatest, 1});
  return {std::move(depth), least_depth(greatest), greatest};
}

reports::Figure Landscape::figure(std::string name, std::string title, std::string label,
                                  const CellValue& value, const Water& water) const {
  const Block block = solver_.block();
  const CellValue wet(block, [&](int j, double* values) {
    for (int i = block.i0; i < block.i1; ++i)
      *values++ = water.depth(i, j) >= water.least ? value(i, j) : no_picture_value;
  });
  reports::Figure map = field_figure(std::move(name), std::move(title), std::move(label),
                                     solver_.grid(), block, relief_ ? wet : value, comm_);
  put_under(map);
  if (map.relief)
    map.caption = fmt::format("Water shallower than {:.2g} m is drawn as land.", water.least);
  return map;
}

void Landscape::colour_as_depth(reports::Figure& map, double greatest) const {
  if (!map.image || subject_.rain.empty()) return;
  const double least = std::max(least_depth(greatest), subject_.arrival_depth / 100);
  map.blues = map.colour.logarithmic = true;
  map.colour.range = {least, std::max(greatest, 100 * subject_.arrival_depth)};
}

void Landscape::put_under(reports::Figure& map) const {
  if (!map.image || !relief_) return;
  for (const Gauge& gauge : subject_.gauges) map.places.push_back({gauge.name, gauge.x, gauge.y});
  const bool named = subject_.sections.size() <= 8;  // more would crowd the map out
  for (const auto& [name, from, to, measured] : subject_.sections)
    map.curves.push_back({named ? name : "", {from[0], to[0]}, {from[1], to[1]}});
  const auto alike = [](float value, float bed) { return std::isnan(value) == std::isnan(bed); };
  if (!std::ranges::equal(map.image->values, relief_->values, alike)) map.relief = relief_;
}

}  // namespace shoal::verification
