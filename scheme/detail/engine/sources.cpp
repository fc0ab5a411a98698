#include "scheme/detail/engine/sources.hpp"

#include "scheme/detail/discretise.hpp"

namespace shoal::detail {

std::vector<Footing> footings_of(const PointSource& source, const Grid& grid,
                                 const std::function<bool(int, int)>& solid) {
  constexpr double round_off = 1e-6;  // of a cell, with room for map coordinates
  const double x = source.x, y = source.y, r = source.radius;
  const Field disc([=](double a, double b) { return std::hypot(a, b) < r ? 1.0 : 0.0; });
  std::vector<Footing> cells;
  double total = 0;
  // One more on each side, since all the cells that touch a point share it.
  const auto around = [r](const Axis& axis, double at) {
    return Range{axis.locate(at - r) - 1, axis.locate(at + r) + 2}.within({0, axis.cells()});
  };
  const Range columns = around(grid.x, x), rows = around(grid.y, y);
  for (int j = rows.begin; j < rows.end; ++j) {
    for (int i = columns.begin; i < columns.end; ++i) {
      if (solid && solid(i, j)) continue;
      const auto [x0, x1, y0, y1] = grid.cell(i, j);
      const Rectangle near{std::max(x0 - x, -r), std::min(x1 - x, r), std::max(y0 - y, -r),
                           std::min(y1 - y, r)};
      if (near.x1 < near.x0 - round_off * (x1 - x0) || near.y1 < near.y0 - round_off * (y1 - y0))
        continue;
      const bool point = !(r > round_off * std::min(x1 - x0, y1 - y0));
      const bool overlaps = near.x0 < near.x1 && near.y0 < near.y1;
      const double covered = point ? 1 : overlaps ? near.area() * disc.mean(near) : 0;
      if (covered > 0) cells.push_back({i, j, covered});
      total += covered;
    }
  }
  if (cells.empty()) {
    throw std::invalid_argument(
        "the source at (" + shown(x) + ", " + shown(y) +
        ") covers no water cell: it lies outside the grid, or in solid cells");
  }
  for (Footing& cell : cells) cell.density /= total * grid.area(cell.i, cell.j);
  return cells;
}

}  // namespace shoal::detail
