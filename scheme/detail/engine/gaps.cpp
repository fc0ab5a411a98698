#include "scheme/detail/engine/gaps.hpp"

#include <algorithm>
#include <cmath>

#include "scheme/detail/side_kinds.hpp"

namespace shoal::detail {

std::vector<Gap> parts_along(const Boundary& side, const Axis& along) {
  constexpr double round_off = 1e-6;  // of a cell, with room for map coordinates
  const auto count = static_cast<std::size_t>(along.cells());
  const bool whole = side.kind != Boundary::Kind::parts;
  std::vector<Gap> gaps(count, {whole ? 0 : -1});
  if (whole) return gaps;

  const auto ends = [&](const Boundary& part) {
    return std::pair(std::max(part.from, along.edge(0)), std::min(part.to, along.edges().back()));
  };
  std::vector<double> claims(count, round_off);
  for (std::size_t p = 0; p < side.parts.size(); ++p) {
    const Boundary::Kind kind = side.parts[p].kind;
    const auto [from, to] = ends(side.parts[p]);
    if (kind == Boundary::Kind::wall || !(from < to)) continue;
    for (int k = along.locate(from); k <= along.locate(to); ++k) {
      double claim =
          (std::min(to, along.edge(k + 1)) - std::max(from, along.edge(k))) / along.width(k);
      if (!is_inlet(kind) && claim < 0.5 - round_off) continue;
      if (is_inlet(kind) && claim > round_off && k == along.locate((from + to) / 2)) claim += 1;
      if (claim <= claims[static_cast<std::size_t>(k)]) continue;
      claims[static_cast<std::size_t>(k)] = claim;
      gaps[static_cast<std::size_t>(k)].part = static_cast<int>(p);
    }
  }
  for (std::size_t n = 0; n < count; ++n) {
    Gap& gap = gaps[n];
    if (gap.part < 0) continue;
    const Boundary& part = side.parts[static_cast<std::size_t>(gap.part)];
    if (!is_inlet(part.kind)) continue;
    const auto [from, to] = ends(part);
    const auto k = static_cast<int>(n);
    if (n == 0 || gaps[n - 1].part != gap.part) gap.before = along.edge(k) - from;
    if (n + 1 == count || gaps[n + 1].part != gap.part) gap.after = to - along.edge(k + 1);
  }
  return gaps;
}

std::vector<Gap> gaps_of(const Boundary& side, const Grid& grid, std::size_t axis, bool high,
                         const CellTest& solid, const CellTest& passed) {
  const Axis& along = axis == X ? grid.y : grid.x;
  const int depth = (axis == X ? grid.x : grid.y).cells();
  std::vector<Gap> gaps = parts_along(side, along);
  // A band of lines advances together, so that a raster is read a few tiles at a time.
  constexpr int band = 256;
  for (int first = 0; first < along.cells(); first += band) {
    std::vector<int> lines;
    for (int k = first; k < std::min(first + band, along.cells()); ++k) {
      if (gaps[static_cast<std::size_t>(k)].part >= 0) lines.push_back(k);
    }
    for (int n = 0; n < depth && !lines.empty(); ++n) {
      const int cell = high ? depth - 1 - n : n;
      std::erase_if(lines, [&](int k) {
        const int i = axis == X ? cell : k, j = axis == X ? k : cell;
        if (solid && solid(i, j)) return !passed || !passed(i, j);
        gaps[static_cast<std::size_t>(k)].cell = cell;
        return true;
      });
    }
  }
  return gaps;
}

}  // namespace shoal::detail
