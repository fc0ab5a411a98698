// Where a graded field's error lies.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "verification/measures/pictures.hpp"
#include "verification/studies/grade/findings.hpp"

namespace shoal::verification {
namespace {

bool polygon_holds(const MeshElement& element, double x, double y) {
  bool inside = false;
  for (std::size_t k = 0; k < 4; ++k) {
    const auto &a = element.corners[k], &b = element.corners[(k + 1) % 4];
    if ((a[1] > y) != (b[1] > y) && x < a[0] + (y - a[1]) / (b[1] - a[1]) * (b[0] - a[0]))
      inside = !inside;
  }
  return inside;
}

// For each pixel, the element that holds its centre or, failing that, the nearest.
std::vector<std::size_t> elements_under(const Grid& pixels, const GradedField& field) {
  const auto columns = static_cast<std::size_t>(pixels.x.cells());
  std::vector<std::size_t> owners(columns * static_cast<std::size_t>(pixels.y.cells()),
                                  field.elements.size());
  std::vector<double> distances(owners.size(), HUGE_VAL);
  for (std::size_t k = 0; k < field.elements.size(); ++k) {
    const MeshElement& element = field.elements[k];
    const bool polygon = element.shape == MeshElement::Shape::polygon;
    double reach = 2 * std::sqrt(element.area);
    for (const auto& [x, y] : element.corners)
      reach = std::max(reach, polygon ? std::hypot(x - element.x, y - element.y) : 0);
    const Block near{pixels.x.locate(element.x - reach), pixels.x.locate(element.x + reach) + 1,
                     pixels.y.locate(element.y - reach), pixels.y.locate(element.y + reach) + 1};
    for_cells(near, [&](int i, int j) {
      const double x = pixels.x.centre(i), y = pixels.y.centre(j);
      const double distance =
          polygon && polygon_holds(element, x, y) ? -1 : std::hypot(x - element.x, y - element.y);
      const std::size_t pixel = static_cast<std::size_t>(j) * columns + static_cast<std::size_t>(i);
      if (distance >= distances[pixel]) return;
      distances[pixel] = distance;
      owners[pixel] = k;
    });
  }
  return owners;
}

reports::Figure map_of_difference(const GradedField& field, const std::string& title,
                                  const std::function<double(std::size_t)>& other) {
  std::vector<double> differences(field.states.size(), NAN);
  for (std::size_t k = 0; k < field.states.size(); ++k) {
    if (!std::isnan(field.states[k].h)) differences[k] = field.states[k].h - other(k);
  }
  return map_of_values(field, "depth-error", title, "difference of depth (m)", differences);
}

}  // namespace

reports::Figure map_of_values(const GradedField& field, const std::string& name,
                              const std::string& title, const std::string& label,
                              std::vector<double> values) {
  values.push_back(NAN);  // for a pixel that no element is near
  Grid grid = field.problem.grid;
  std::vector<std::size_t> owners;
  if (!field.on_grid()) {
    const auto pixels = [](const Axis& axis) {
      return Axis(axis.edge(0), axis.edges().back(), axis.cells() == 1 ? 1 : max_pixels);
    };
    grid = {pixels(grid.x), pixels(grid.y)};
    owners = elements_under(grid, field);
  }
  auto figure = field_figure(name, title, label, grid, {0, grid.x.cells(), 0, grid.y.cells()},
                             [&](int i, int j) -> double {
                               if (field.on_grid()) return values[field.index(i, j)];
                               if (field.problem.solid(grid.x.centre(i), grid.y.centre(j)) != 0)
                                 return NAN;
                               const int pixel = j * grid.x.cells() + i;
                               return values[owners[static_cast<std::size_t>(pixel)]];
                             });
  figure.caption = field.source;
  figure.diverging = true;
  return figure;
}

reports::Figure error_map(const GradedField& field, const Exact& truth) {
  return map_of_difference(field, "Error of the depth on " + field.mesh(), [&](std::size_t k) {
    return exact_depth(field.problem, truth, field.element(k));
  });
}

reports::Figure difference_map(const GradedField& coarse, const GradedField& fine) {
  const std::vector<double> depths = depths_on(coarse, fine);
  return map_of_difference(coarse,
                           fmt::format("Depth on {} minus depth on {}", coarse.mesh(), fine.mesh()),
                           [&](std::size_t k) { return depths[k]; });
}

}  // namespace shoal::verification
