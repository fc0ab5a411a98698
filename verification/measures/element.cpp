#include "verification/measures/element.hpp"

namespace shoal::verification {

double value_on(const Field& field, const MeshElement& element, Sampling sampling) {
  if (sampling == Sampling::point || field.sampling() == Sampling::point || field.is_constant() ||
      element.shape == MeshElement::Shape::point)
    return field(element.x, element.y);
  const auto& corners = element.corners;
  if (element.shape == MeshElement::Shape::rectangle)
    return field.mean({corners[0][0], corners[2][0], corners[0][1], corners[2][1]});

  // A triangle (a, b, c) is the image of the unit square under a + s (b - a) + s t (c - b), whose
  // Jacobian grows as s. Counting from the centre's value keeps a uniform field exact.
  const double centre = field(element.x, element.y);
  double sum = 0, area = 0;
  for (std::size_t k = 1; k < 3; ++k) {
    const auto &a = corners[0], &b = corners[k], &c = corners[k + 1];
    const double part = (b[0] - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (b[1] - a[1]);
    if (part == 0) continue;
    const Field weighted([&](double s, double t) {
      const auto along = [&](std::size_t m) {
        return a[m] + s * (b[m] - a[m] + t * (c[m] - b[m]));
      };
      // The term centre, whose mean is known, tells the quadrature what round-off is.
      return centre + 2 * s * (field(along(0), along(1)) - centre);
    });
    sum += part * (weighted.mean({0, 1, 0, 1}) - centre);
    area += part;
  }
  return centre + sum / area;
}

}  // namespace shoal::verification
