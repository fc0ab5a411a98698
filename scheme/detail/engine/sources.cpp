#include "scheme/detail/engine/sources.hpp"

#include "scheme/detail/discretise.hpp"

namespace shoal::detail {

std::vector<Footing> footings_of(const PointSource& source, const Grid& grid,
                                 const std::function<bool(int, int)>& solid) {
  const double x = source.x, y = source.y, r = source.radius;
  const Field disc([=](double a, double b) { return std::hypot(a, b) < r ? 1.0 : 0.0; });
  std::vector<Footing> cells;
  double total = 0;
  for (int j = grid.y.locate(y - r); j <= grid.y.locate(y + r); ++j) {
    for (int i = grid.x.locate(x - r); i <= grid.x.locate(x + r); ++i) {
      if (solid && solid(i, j)) continue;
      const auto [x0, x1, y0, y1] = grid.cell(i, j);
      const Rectangle near{std::max(x0 - x, -r), std::min(x1 - x, r), std::max(y0 - y, -r),
                           std::min(y1 - y, r)};
      if (near.x1 < near.x0 - 1e-9 * (x1 - x0) || near.y1 < near.y0 - 1e-9 * (y1 - y0)) continue;
      const bool point = !(r > 1e-6 * std::min(x1 - x0, y1 - y0));
      const double covered = point ? 1 : near.area() > 0 ? near.area() * disc.mean(near) : 0;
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
