// A part of the domain that holds one value: a cell of any mesh, or a node with its weight.
#pragma once

#include <array>

#include "shoal/field.hpp"

namespace shoal::verification {

struct MeshElement {
  enum class Shape { point, rectangle, polygon };
  double x = 0, y = 0, area = 0;
  Shape shape = Shape::point;
  // In order around it; a triangle repeats the last. A rectangle starts at the south-west.
  std::array<std::array<double, 2>, 4> corners = {};
};

inline MeshElement element_of(const Grid& grid, int i, int j) {
  const auto [x0, x1, y0, y1] = grid.cell(i, j);
  return {grid.x.centre(i),
          grid.y.centre(j),
          grid.area(i, j),
          MeshElement::Shape::rectangle,
          {{{x0, y0}, {x1, y0}, {x1, y1}, {x0, y1}}}};
}

// The mean over the element, or the value at its centre. On a grid it is Field::on_cell. Over a
// polygon its work is bounded, so across a jump it is good to about 1 % of that jump.
double value_on(const Field& field, const MeshElement& element, Sampling sampling);

}  // namespace shoal::verification
