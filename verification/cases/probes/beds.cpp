// Still and moving water over beds that slope both ways, below the datum.
#include <algorithm>
#include <cmath>

#include "verification/cases/probes.hpp"

namespace shoal::verification::probes {
namespace {

Case rough_lake(const std::string& name, const char* description, double level, bool dry_land) {
  Case c = probe(name, description, box(22, 17), high_gravity, 0.5,
                 [](double, double, double) { return Water(); });
  c.problem.bed = [](double x, double y) {
    return -2.1 + 0.45 * std::sin(3.1 * x + 0.4) * std::cos(5.3 * y) + 0.11 * x - 0.17 * (y - 2);
  };
  c.exact = [level](double) { return Exact{.level = level}; };
  start_from_exact(c);
  c.group = Group::still_water;
  c.dry_land = dry_land;
  return c;
}

// The discharge across the ridges and Bernoulli's head are the same everywhere.
Case ridges() {
  const Grid grid = box(40, 32);
  const Diagonal wave(grid);
  const double c = std::sqrt(low_gravity * depth);
  const auto across = [=](double x, double y) {
    const double h = depth * (1 + 0.15 * std::sin(wave.phase(x, y)));
    return Water{h, -0.45 * c * depth / h, 0.25 * c};
  };
  Case flow = probe("ridges", "A steady flow across diagonal ridges", grid, low_gravity,
                    0.4 * turn / wave.k / c,
                    [=](double x, double y, double) { return wave.turned(across(x, y)); });
  flow.problem.bed = [=](double x, double y) {
    const Water w = across(x, y);
    return -1.7 - w.h - w.u * w.u / (2 * low_gravity);
  };
  flow.problem.boundaries = Boundaries::all(Boundary::periodic());
  flow.group = Group::bed;
  return flow;
}

// In a paraboloid a lens slides without changing its shape, and swings along each axis at that
// axis' own frequency.
Case oval_bowl() {
  constexpr double thickness = 0.3, x0 = 0.8, y0 = 1.85, half_x = 0.95, half_y = 0.5;
  const auto rise = [](double x, double y) {
    return thickness * (std::pow((x - x0) / half_x, 2) + std::pow((y - y0) / half_y, 2));
  };
  const double root = std::sqrt(2 * low_gravity * thickness), wx = root / half_x,
               wy = root / half_y;
  Case c = probe(
      "bowl", "A lens slides in an oval bowl", box(40, 30), low_gravity, 1.2,
      [=](double x, double y, double t) {
        constexpr double ax = 0.35, ay = -0.17;
        const double h = thickness - rise(x - ax * std::cos(wx * t), y - ay * std::sin(wy * t));
        return Water{std::max(h, 0.0), -ax * wx * std::sin(wx * t), ay * wy * std::cos(wy * t)};
      });
  c.problem.bed = [=](double x, double y) { return rise(x, y) - 0.8; };
  c.group = Group::shores;
  c.promise = cases::moving_shore;
  c.dry_land = true;
  return c;
}

}  // namespace

Family beds() {
  Case piers = rough_lake("piers", "Still water over a rough bed, among solid cells", -1.1, false);
  piers.problem.solid = [](double x, double y) {
    return std::sin(4.7 * x) * std::sin(9.1 * y) > 0.6 ? 1.0 : 0.0;
  };
  return {rough_lake("tarn", "Still water over a rough bed", -1.1, false),
          rough_lake("skerries", "Still water among islands", -1.9, true), piers, ridges(),
          oval_bowl()};
}

}  // namespace shoal::verification::probes
