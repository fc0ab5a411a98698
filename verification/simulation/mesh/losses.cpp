#include "verification/simulation/mesh/losses.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "verification/input/netcdf/stored_fields.hpp"
#include "verification/support/collective.hpp"

namespace shoal::verification {
namespace {

// Calls visit(k, n, length) where cell k of one axis overlaps cell n of the other, in their order.
template <class F>
void for_overlaps(const Axis& axis, const Axis& other, const F& visit) {
  for (int k = 0; k < axis.cells(); ++k) {
    for (int n = other.locate(axis.edge(k)); n <= other.locate(axis.edge(k + 1)); ++n) {
      const double length =
          std::min(axis.edge(k + 1), other.edge(n + 1)) - std::max(axis.edge(k), other.edge(n));
      if (length > 0) visit(k, n, length);
    }
  }
}

std::vector<std::string> changed_start(const Problem& problem, const StoredFields& stored) {
  const Grid& grid = problem.grid;
  double before = 0, after = 0;
  std::array<double, 3> worst{};  // the change in depth, x and y
  std::vector<double> old(static_cast<std::size_t>(grid.x.cells()));
  for (int j = 0; j < grid.y.cells(); ++j) {
    const Axis row(std::vector{grid.y.edge(j), grid.y.edge(j + 1)});
    for_overlaps(row, stored.grid().y, [&](int, int m, double height) {
      for_overlaps(grid.x, stored.grid().x, [&](int i, int n, double width) {
        old[static_cast<std::size_t>(i)] += width * height * stored.own_depth(n, m);
      });
    });
    for (int i = 0; i < grid.x.cells(); ++i) {
      const double x = grid.x.centre(i), y = grid.y.centre(j), area = grid.area(i, j);
      const double was = std::exchange(old[static_cast<std::size_t>(i)], 0);
      const double depth = problem.solid(x, y) != 0 ? 0 : problem.depth(x, y);
      before += was;
      after += area * depth;
      if (std::abs(depth - was / area) > std::abs(worst[0])) worst = {depth - was / area, x, y};
    }
  }
  if (std::abs(after - before) <= 0.01 * before) return {};
  return {
      fmt::format("Warning: on the {}x{} mesh the warm start has {:.7g} m³ of water, but its file "
                  "has {:.7g} m³ there. The depth "
                  "changes most at x = {:.8g}, y = {:.8g}, by {:+.3g} m. To keep the volume, spin "
                  "up on the same mesh and bed.",
                  grid.x.cells(), grid.y.cells(), after, before, worst[1], worst[2], worst[0])};
}

}  // namespace

std::vector<std::string> mesh_warnings(const Case& subject, const RunOptions& options,
                                       const reports::Volume& volume) {
  if (!is_root(options.comm)) return {};
  std::vector<std::string> warnings = inlet_warnings(subject, options);
  const auto add = [&](const std::vector<std::string>& more) {
    warnings.insert(warnings.end(), more.begin(), more.end());
  };
  const Problem problem = problem_of(subject, options);
  for (const Outlines& outlines : subject.outlines) add(lost_polygons(problem, outlines));
  if (subject.bed_pixels) {
    add(lowered_crests(problem, *subject.bed_pixels));
    add(new_hollows(problem, *subject.bed_pixels,
                    volume.initial + volume.came_in() + volume.sources + volume.withdrawn));
  }
  if (subject.warm_start) add(changed_start(problem, *subject.warm_start));
  return warnings;
}

}  // namespace shoal::verification
