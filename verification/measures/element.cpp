#include "verification/measures/element.hpp"

#include <algorithm>
#include <cmath>

namespace shoal::verification {
namespace {

using Corner = std::array<double, 2>;

// A triangle is quartered at most this often, so a mean costs at most 13 (4^6 - 1) / 3 values. A
// straight shore costs under a sixth of that, and a smooth field 13.
constexpr int most_quarterings = 5;

struct TriangleMean {
  double mean, misfit, variation;
};

// Radon's seven points are exact for quintics. A rule for cubics on the corners and the sides tells
// whether the field is smooth. Values count from `base`, which keeps a uniform field exact.
TriangleMean sample_triangle(const Field& field, const std::array<Corner, 3>& corners,
                             double base) {
  const Corner centre{(corners[0][0] + corners[1][0] + corners[2][0]) / 3,
                      (corners[0][1] + corners[1][1] + corners[2][1]) / 3};
  const double middle = field(centre[0], centre[1]) - base;
  double variation = 0;
  // The sum over the three points that lie this share of the way from the centre to a corner.
  const auto ring = [&](double share) {
    double sum = 0;
    for (const auto& [x, y] : corners) {
      const double value =
          field(centre[0] + share * (x - centre[0]), centre[1] + share * (y - centre[1])) - base;
      variation = std::max(variation, std::abs(value - middle));
      sum += value;
    }
    return sum;
  };
  constexpr double root = 3.872983346207417;  // of 15
  constexpr double inside = 1 - 1e-9;         // so that a jump along a side is not sampled
  const double quintic = 9 * middle / 40 + (155 - root) / 1200 * ring((1 + root) / 7) +
                         (155 + root) / 1200 * ring((1 - root) / 7),
               cubic = 9 * middle / 20 + ring(inside) / 20 + 2 * ring(-inside / 2) / 15;
  return {quintic, std::abs(quintic - cubic), variation};
}

double refined_mean(const Field& field, const std::array<Corner, 3>& corners, double base,
                    double tolerance, int quarterings) {
  const auto [mean, misfit, variation] = sample_triangle(field, corners, base);
  if (quarterings == 0) tolerance = 1e-5 * variation + 1e-13 * std::abs(base);
  if (!(misfit > tolerance) || quarterings == most_quarterings) return mean;  // or it is NaN
  const auto between = [](const Corner& p, const Corner& q) {
    return Corner{(p[0] + q[0]) / 2, (p[1] + q[1]) / 2};
  };
  const auto& [a, b, c] = corners;
  const Corner ab = between(a, b), bc = between(b, c), ca = between(c, a);
  double sum = 0;
  for (const auto& quarter : {std::array{a, ab, ca}, {ab, b, bc}, {ca, bc, c}, {bc, ca, ab}})
    sum += refined_mean(field, quarter, base, 2 * tolerance, quarterings + 1);
  return sum / 4;
}

}  // namespace

double value_on(const Field& field, const MeshElement& element, Sampling sampling) {
  if (sampling == Sampling::point || field.sampling() == Sampling::point || field.is_constant() ||
      element.shape == MeshElement::Shape::point)
    return field(element.x, element.y);
  const auto& corners = element.corners;
  if (element.shape == MeshElement::Shape::rectangle)
    return field.mean({corners[0][0], corners[2][0], corners[0][1], corners[2][1]});

  const double centre = field(element.x, element.y);
  double sum = 0, area = 0;
  for (std::size_t k = 1; k < 3; ++k) {
    const auto &a = corners[0], &b = corners[k], &c = corners[k + 1];
    const double part = (b[0] - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (b[1] - a[1]);
    if (part == 0) continue;
    sum += part * refined_mean(field, {a, b, c}, centre, 0, 0);
    area += part;
  }
  return centre + sum / area;
}

}  // namespace shoal::verification
