// Finds the grid whose centres, or whose nodes, a file's points are.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "reports/fields/fields.hpp"
#include "verification/input/outputs/infer_axis.hpp"
#include "verification/input/text.hpp"
#include "verification/runners/graded_field.hpp"

namespace shoal::verification {
namespace {

// If the positions run from edge to edge: the axis of their weights by the trapezoid rule. Between
// periodic sides the last may be left out.
std::optional<Axis> axis_of_nodes(std::vector<double>& nodes, const Axis& own,
                                  const Boundary& side) {
  if (nodes.size() < 3 || std::ssize(nodes) > max_axis_cells) return {};
  const double from = own.edge(0), to = own.edges().back(), gap = nodes[1] - nodes[0];
  const double slack = std::min(1e-4 * own.length(), gap / 10);  // for five digits
  const bool wraps =
      side.kind == Boundary::Kind::periodic && std::abs(nodes.back() + gap - to) <= 2 * slack;
  if (std::abs(nodes[0] - from) > slack || !(wraps || std::abs(nodes.back() - to) <= slack))
    return {};
  std::vector<double> edges{wraps ? from - gap / 2 : from};
  for (std::size_t k = 1; k < nodes.size(); ++k) edges.push_back((nodes[k - 1] + nodes[k]) / 2);
  edges.push_back(wraps ? to - gap / 2 : to);
  if (!(edges.back() > edges[edges.size() - 2])) return {};
  for (double& node : nodes) node = std::clamp(node, from, to);
  return Axis(edges);
}

// Returns the file's y for a case of one dimension, whose strip may have any width.
std::vector<double> find_grid(GradedField& field, const Samples& samples, const Case& subject) {
  const Grid& own = subject.problem.grid;
  Grid& grid = field.problem.grid;
  const auto xs = distinct_positions(samples.values[Role::x], own.x.length()),
             ys = distinct_positions(samples.values[Role::y], own.y.length());
  const bool strip = subject.one_dimensional && std::ssize(ys) <= max_axis_cells;
  field.positions = {xs, ys};
  const auto across = axis_of_nodes(field.positions[0], own.x, subject.problem.boundaries.west),
             up = axis_of_nodes(field.positions[1], own.y, subject.problem.boundaries.south);
  field.on_nodes = across && (strip || up);
  const auto inferred = [&](bool along_x) {
    const auto resized = [&](int n) {
      return along_x ? grid_with(subject, {n, 1}).x : grid_with(subject, {1, n}).y;
    };
    return infer_axis(along_x ? xs : ys, along_x ? own.x : own.y, resized,
                      samples.source + (along_x ? ": x" : ": y"));
  };
  grid.x = across && field.on_nodes ? *across : inferred(true);
  if (!strip) grid.y = up && field.on_nodes ? *up : inferred(false);
  if (strip && !ys.empty())
    grid.y = Axis(own.y.edge(0), own.y.edges().back(), static_cast<int>(ys.size()));
  if (!field.on_nodes) field.positions[0] = reports::centres_of(grid.x.edges());
  if (!field.on_nodes || strip) field.positions[1] = reports::centres_of(grid.y.edges());
  return strip ? ys : std::vector<double>();
}

}  // namespace

SampleIndices lay_on_grid(GradedField& field, const Samples& samples, const Case& subject) {
  const std::vector<double> rows = find_grid(field, samples, subject);
  const Grid& grid = field.problem.grid;
  const int nx = grid.x.cells(), ny = grid.y.cells();
  // Few domains are 99 % solid. This spares the memory that scattered points would ask for.
  if (field.index(0, ny) > std::min(max_graded_cells, 100 * samples.size() + 10'000)) {
    refuse(samples.source,
           fmt::format("has {} points, but they imply a grid of {}x{} cells; cells are "
                       "missing, or it is no grid and needs a column area",
                       samples.size(), nx, ny));
  }
  SampleIndices points(field.index(0, ny), no_sample);
  for (std::uint32_t point = 0; point < samples.size(); ++point) {
    const double y = samples.has(Role::y) ? samples.values[Role::y][point] : grid.y.centre(0);
    const int j =
        rows.empty()
            ? grid.y.locate(y)
            : static_cast<int>(std::upper_bound(rows.begin(), rows.end(), y) - rows.begin()) - 1;
    auto& slot = points[field.index(grid.x.locate(samples.values[Role::x][point]), j)];
    if (slot != no_sample)
      refuse(samples.place(point), "duplicate cell, first given at " + samples.place(slot));
    slot = point;
  }

  std::int64_t missing = 0, count = 0;
  std::string first_missing;
  for (std::size_t k = 0; k < points.size(); ++k) {
    const MeshElement place = field.element(k);
    if (field.problem.solid(place.x, place.y) != 0) {
      points[k] = no_sample;
    } else if (points[k] != no_sample) {
      field.area += place.area;
      ++count;
    } else if (missing++ == 0) {
      first_missing = fmt::format("x = {:.10g}, y = {:.10g}", place.x,
                                  rows.empty() ? place.y : rows[k / field.positions[0].size()]);
    }
  }
  if (missing > 0) {
    refuse(samples.source,
           fmt::format("{} missing from its {}x{} grid, the first at {}; points that form no grid "
                       "need a column area",
                       missing == 1 ? "1 cell is" : fmt::format("{} cells are", missing), nx, ny,
                       first_missing));
  }
  if (count == 0) refuse(field.source, "every cell of its grid is solid");
  set_grid_spacing(field, count, subject);
  return points;
}

void set_grid_spacing(GradedField& field, std::int64_t water_cells, const Case& subject) {
  const Grid& grid = field.problem.grid;
  const auto spacing = [&](const Axis& axis, const std::vector<double>& nodes) {
    return field.on_nodes ? (nodes.back() - nodes.front()) / (axis.cells() - 1)
                          : axis.length() / axis.cells();
  };
  const auto [dx, dy] =
      field.spacing = {spacing(grid.x, field.positions[0]),
                       subject.one_dimensional ? 1 : spacing(grid.y, field.positions[1])};
  field.mesh_size = subject.one_dimensional ? dx
                    : field.on_nodes        ? std::sqrt(dx * dy)
                                     : std::sqrt(field.area / static_cast<double>(water_cells));
}

}  // namespace shoal::verification
