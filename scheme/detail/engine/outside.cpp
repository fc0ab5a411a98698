#include "scheme/detail/engine/outside.hpp"

#include <algorithm>
#include <cmath>
#include <span>

namespace shoal::detail {
namespace {

// A plateau is a tenth of a stretch of water, over which it varies by under 1 % of its whole range.
constexpr std::size_t plateau_parts = 10;
constexpr double plateau_variation = 0.01;

using Stretch = std::span<const InitialCell>;

double height(const InitialCell& cell, bool by_depth) {
  return by_depth ? cell.h : cell.h + cell.bed;
}

template <class F>
double range_of(Stretch cells, const F& value) {
  const auto [least, most] = std::ranges::minmax_element(cells, {}, value);
  return value(*most) - value(*least);
}

// How the level, or the depth, varies along a stretch of wet cells.
struct Shape {
  Shape(Stretch stretch, bool depth) : cells(stretch), by_depth(depth) {
    const std::size_t window = std::max<std::size_t>(2, cells.size() / plateau_parts),
                      last = cells.size() - window;
    const auto over = [&](std::size_t from, std::size_t count) {
      return range_of(cells.subspan(from, count),
                      [&](const InitialCell& c) { return height(c, by_depth); });
    };
    range = flattest = over(0, cells.size());
    ends = {over(0, window), over(last, window)};
    constexpr std::size_t trials = 4 * plateau_parts;
    for (std::size_t k = 0; k <= trials; ++k) {
      if (const double here = over(last * k / trials, window); here < flattest) {
        flattest = here;
        calmest = last * k / trials + window / 2;
      }
    }
  }
  bool is_plateau(double variation) const { return variation <= plateau_variation * range; }

  Stretch cells;
  bool by_depth;
  double range, flattest;
  std::array<double, 2> ends;
  std::size_t calmest = 0;
};

bool moves(Stretch cells) {
  return std::ranges::any_of(cells, [](const InitialCell& c) {
    return c.velocity != std::array{0.0, 0.0};
  });
}

// A stream down a slope is uniform in its depth, and any other water in its level.
Shape shape_of(Stretch cells) {
  const Shape level(cells, false), depth(cells, true);
  return moves(cells) && depth.flattest < level.flattest ? depth : level;
}

// Nothing if the water is uniform, steps between two plateaus, or may be a steady flow.
std::optional<Background> background_of(const Shape& shape, std::size_t along) {
  const Stretch cells = shape.cells;
  const double first = height(cells.front(), shape.by_depth),
               last = height(cells.back(), shape.by_depth);
  if (shape.range <= 1e-12 * (std::abs(first) + cells.front().h)) return {};
  if (shape.is_plateau(std::max(shape.ends[0], shape.ends[1])) &&
      !shape.is_plateau(std::abs(last - first)))
    return {};
  // A hump on a stream changes its discharge; a backwater does not.
  const double discharges =
      range_of(cells, [&](const InitialCell& c) { return c.h * c.velocity[along]; });
  const double depths = range_of(cells, [](const InitialCell& c) { return c.h; });
  if (discharges < 0.5 * depths * std::abs(cells[shape.calmest].velocity[along])) return {};

  const bool by_first = std::pair(shape.ends[0], first) < std::pair(shape.ends[1], last);
  const Background end{by_first ? cells.front() : cells.back(), shape.by_depth};
  if (shape.is_plateau(shape.ends[by_first ? 0 : 1])) return end;
  if (shape.is_plateau(shape.flattest)) return Background{cells[shape.calmest], shape.by_depth};
  return moves(cells) ? std::nullopt : std::optional(end);
}

constexpr std::size_t shortest_stretch = 4;

Stretch wet_start(Stretch cells) {
  return {cells.begin(), std::ranges::find(cells, 0.0, &InitialCell::h)};
}

}  // namespace

double Background::depth_over(double bed) const {
  return keeps_depth ? cell.h : std::max(cell.h + cell.bed - bed, 0.0);
}

std::vector<std::optional<Background>> backgrounds(const Line& side,
                                                   const std::array<Line, 2>& inward,
                                                   std::size_t along) {
  std::vector<std::optional<Background>> all(side.size());
  for (std::size_t from = 0; from < side.size(); ++from) {
    const Stretch cells = wet_start(Stretch(side).subspan(from));
    if (cells.empty()) continue;
    auto found =
        cells.size() >= shortest_stretch ? background_of(shape_of(cells), along) : std::nullopt;

    // A ridge may lie along the side. It shows in the lines that run inward from the corners.
    std::optional<Background> further;
    for (const std::size_t end : {0U, 1U}) {
      const Stretch line = wet_start(inward[end]);
      if ((end == 0 ? from != 0 : from + cells.size() != side.size()) ||
          line.size() < shortest_stretch)
        continue;
      const Shape shape = shape_of(line);
      const InitialCell& corner = line.front();
      // A hump at this corner alone says nothing about the rest of the side.
      if (found && std::abs(found->depth_over(corner.bed) - corner.h) > 0.1 * shape.ends[0])
        continue;
      const auto beyond =
          shape.is_plateau(shape.ends[0]) ? std::nullopt : background_of(shape, 1 - along);
      if (!beyond) {
        further.reset();
        break;
      }
      if (!further || beyond->depth_over(0) < further->depth_over(0)) further = beyond;
    }
    std::fill_n(all.begin() + static_cast<std::ptrdiff_t>(from), cells.size(),
                further ? further : found);
    from += cells.size();
  }
  return all;
}

}  // namespace shoal::detail
