// Manning's uniform flow in a channel at 45 degrees, whose banks are staircases. It is three cells
// across on the default mesh, and seven on 70 x 70.
#include <cmath>
#include <numbers>

#include "verification/cases/built_in.hpp"

namespace shoal::verification::cases {

Case diagonal_channel() {
  using std::numbers::sqrt2;
  constexpr double size = 300, mouth = 15, slope = 0.002, manning = 0.03, discharge = 1;
  const double depth = std::pow(discharge * manning / std::sqrt(slope), 0.6),
               u = discharge / depth / sqrt2;
  const auto bed = [](double x, double y) { return slope * (2 * size - x - y) / sqrt2; };
  Case c;
  c.name = "diagonal-channel";
  c.group = Group::friction;
  c.promise = {0.8, "Its banks are staircases, which narrow it by a cell."};
  c.description = "Uniform flow down a channel that crosses the grid at 45 degrees";
  c.problem = {
      .grid = square(0, size, 30),
      .solid = [](double x, double y) { return std::abs(x - y) > 1.000001 * mouth ? 1.0 : 0.0; },
      .bed = bed,
      .manning = manning,
      .depth = depth,
      .u = u,
      .v = u};
  Boundary inlet = Boundary::with_discharge(
      [](double x, double y, double) { return x + y < mouth ? discharge / sqrt2 : 0; });
  inlet.places = {mouth};
  const Boundary outlet =
      Boundary::with_level([=](double x, double y, double) { return bed(x, y) + depth; });
  c.problem.boundaries = {inlet, outlet, inlet, outlet};
  c.end_time = 800;
  c.steady = c.robust_only = true;
  c.exact = [=](double) { return Exact{depth, u, u}; };
  return c;
}

}  // namespace shoal::verification::cases
