// Cells or nodes that form no grid. Their areas are their weights, so these must fill the domain.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "verification/input/outputs/infer_axis.hpp"
#include "verification/input/text.hpp"
#include "verification/runners/graded_field.hpp"
#include "verification/support/collective.hpp"

namespace shoal::verification {
namespace {

MeshElement element_of_sample(const Samples& samples, std::size_t point) {
  MeshElement element{samples.values[Role::x][point],
                      samples.has(Role::y) ? samples.values[Role::y][point] : 0,
                      samples.values[Role::area][point]};
  if (!(element.area >= 0 && std::isfinite(element.area)))
    refuse(samples.place(point), "the area is missing, negative or not finite");
  if (samples.mesh.cells.empty() || samples.mesh.values_on_nodes) return element;
  element.shape = MeshElement::Shape::polygon;
  for (std::size_t k = 0; k < 4; ++k)
    element.corners[k] = samples.mesh.nodes[samples.mesh.cells[point][k]];
  return element;
}

// The area that is not solid, on the case's grid or one of 400 x 400, whichever is finer.
double open_area(const Case& subject) {
  const Grid& own = subject.problem.grid;
  if (subject.problem.solid.is_constant()) return own.x.length() * own.y.length();
  constexpr int enough = 400;
  const Grid grid =
      grid_with(subject, {std::max(own.x.cells(), enough), std::max(own.y.cells(), enough)});
  double area = 0;
  for_cells({0, grid.x.cells(), 0, grid.y.cells()}, [&](int i, int j) {
    if (subject.problem.solid(grid.x.centre(i), grid.y.centre(j)) == 0) area += grid.area(i, j);
  });
  return area;
}

// A strip of any width stands for a case of one dimension. Returns the length of its cells.
double fit_strip(GradedField& field, const Samples& samples) {
  const Grid& grid = field.problem.grid;
  ValueRange width;
  double area = 0, lengths = 0;
  for (const auto& node : samples.mesh.nodes) width.add(node[1]);
  for (const MeshElement& element : field.elements) area += element.area;
  for (const auto& cell : samples.mesh.cells) {
    ValueRange along;
    for (const auto node : cell) along.add(samples.mesh.nodes[node][0]);
    lengths += along.greatest - along.least;
  }
  const double scale =
      grid.y.length() / (width.empty() ? area / grid.x.length() : width.greatest - width.least);
  for (MeshElement& element : field.elements) {
    element.area *= scale;
    element.y = grid.y.centre(0);
    for (auto& corner : element.corners)
      corner[1] = width.empty() ? 0 : grid.y.edge(0) + scale * (corner[1] - width.least);
  }
  if (!width.empty()) return lengths / static_cast<double>(samples.mesh.cells.size());
  return grid.x.length() /
         static_cast<double>(distinct_positions(samples.values[Role::x], grid.x.length()).size());
}

void require_full_domain(const GradedField& field, const Samples& samples, const Case& subject) {
  const Grid& grid = field.problem.grid;
  const double due = open_area(subject),
               mean_area = field.area / static_cast<double>(field.elements.size());
  // Half a cell may not be missing. Five digits place the rim, and a solid's rim has any shape.
  double slack = std::max(mean_area / 2, 1e-4 * due);
  if (samples.mesh.cells.empty())
    slack += std::min(mean_rounding(samples.values[Role::area]) / mean_area, 0.005) * due;
  if (!subject.problem.solid.is_constant()) slack += 0.05 * due;
  if (!(std::abs(field.area - due) <= slack)) {
    refuse(field.source,
           fmt::format("its cells cover {:.6g} m2, and the case's domain has {:.6g}; are "
                       "cells missing or repeated, or is it of another case?",
                       field.area, due));
  }
  if (!subject.problem.solid.is_constant()) return;
  double x = 0, y = 0;
  for (const MeshElement& element : field.elements) {
    x += element.area / field.area * (element.x - grid.x.edge(0)) / grid.x.length();
    y += element.area / field.area * (element.y - grid.y.edge(0)) / grid.y.length();
  }
  // The points of a table need not be centroids.
  if (std::hypot(x - 0.5, y - 0.5) > (samples.mesh.cells.empty() || field.on_nodes ? 0.02 : 1e-3))
    refuse(field.source,
           "its cells have the domain's area, but not its centre; some are misplaced, or the "
           "origin differs");
}

}  // namespace

SampleIndices lay_on_elements(GradedField& field, const Samples& samples, const Case& subject) {
  field.on_nodes = samples.mesh.values_on_nodes;
  for (std::size_t point = 0; point < samples.size(); ++point)
    field.elements.push_back(element_of_sample(samples, point));
  const double length = subject.one_dimensional ? fit_strip(field, samples) : 0;
  SampleIndices points;
  for (std::uint32_t point = 0; point < samples.size(); ++point) {
    MeshElement element = field.elements[point];
    if (element.area == 0) continue;  // a node of no cell
    const auto hold_within = [&](const Axis& axis, double& at) {
      const double held = std::clamp(at, axis.edge(0), axis.edges().back());
      if (std::abs(at - held) > 1e-4 * axis.length())
        refuse(samples.place(point),
               "lies outside the case's domain (ghost cells, another unit, or another case?)");
      at = held;
    };
    hold_within(subject.problem.grid.x, element.x);
    hold_within(subject.problem.grid.y, element.y);
    if (subject.problem.solid(element.x, element.y) != 0) continue;
    field.elements[points.size()] = element;
    field.area += element.area;
    points.push_back(point);
  }
  if (points.empty()) refuse(field.source, "every cell is solid, or has no area");
  field.elements.resize(points.size());
  require_full_domain(field, samples, subject);
  field.mesh_size =
      length > 0 ? length : std::sqrt(field.area / static_cast<double>(points.size()));

  // Nodes are often repeated, once for each cell around them, but a polygon never is.
  if (field.elements[0].shape == MeshElement::Shape::point) return points;
  SampleIndices sorted = points;
  const auto position = [&](std::uint32_t k) {
    return std::pair(samples.values[Role::x][k], samples.values[Role::y][k]);
  };
  std::ranges::sort(sorted, {}, position);
  if (const auto twice = std::ranges::adjacent_find(sorted, {}, position); twice != sorted.end())
    refuse(samples.place(*twice), "duplicate cell");
  return points;
}

}  // namespace shoal::verification
