// Flows that turn or slide.
#include <catch2/catch.hpp>
#include <numbers>

#include "scheme/tests/reach.hpp"

namespace shoal::testing {
namespace {

// An eddy that turns at the rate w = (1 - r^2)^3 is held by the slope g h' = r w^2.
double eddy_error(int nx, int ny, const Settings& settings, double drift) {
  const auto turning = [](double x, double y) {
    return std::pow(std::max(1 - x * x - y * y, 0.0), 3);
  };
  const auto depth_at = [=](double t) {
    return Field([=](double x, double y) {
      return 0.2 - std::pow(turning(x - drift * t, y + drift * t), 7.0 / 3) / (14 * g);
    });
  };
  const Problem p{.grid = {Axis(-2, 2, nx), Axis(-2, 2, ny)},
                  .depth = depth_at(0),
                  .u = [=](double x, double y) { return drift - y * turning(x, y); },
                  .v = [=](double x, double y) { return x * turning(x, y) - drift; },
                  .boundaries = Boundaries::all(Boundary::periodic())};
  return depth_error(solved(p, 0.5, settings), depth_at(0.5));
}

}  // namespace

// Both schemes have the same face values, and the error in time is small.
TEST_CASE("an eddy keeps its shape better than with the paper's fluxes, on cells of any shape") {
  const auto [nx, ny] = GENERATE(table<int, int>({{48, 48}, {96, 32}, {32, 96}}));
  const double drift = GENERATE(0, 1);
  const Settings paper{.scheme = Scheme::second_order, .limiter = Limiter::fifth_order, .cfl = 0.2};
  CHECK(eddy_error(nx, ny, {}, drift) < 0.85 * eddy_error(nx, ny, paper, drift));
}

TEST_CASE("a layer of shear drifts across the grid, and hardly overshoots") {
  const double slant = GENERATE(0, 1, -1);
  const auto side = [=](double x, double y) {
    return std::sin(2 * std::numbers::pi * (y - slant * x)) > 0 ? 0.4 : -0.4;
  };
  const Problem p{.grid = {Axis(0, 1, 32), Axis(0, 1, 32)},
                  .depth = 1,
                  .u = side,
                  .v = [=](double x, double y) { return 0.6 + slant * side(x, y); },
                  .boundaries = Boundaries::all(Boundary::periodic())};
  const Solver solver = solved(p, 0.3);
  double most = 0;
  for (int j = 0; j < 32; ++j) most = std::max(most, std::abs(solver.u(5, j)));
  CHECK(most < 0.4 + 0.03 * 0.8);  // the limiter takes a rounded layer for a smooth extremum
}

// The exact layer keeps its two values. `shoal suite` allows any solver 1 % of the jump.
TEST_CASE("an overshoot of shear does not grow as a slow current carries it across many cells") {
  const Reach reach{GENERATE(0, 1, 2, 3), 200, 200};
  const double cells = GENERATE(5, 20, 60), speed = 0.1 * std::sqrt(g);
  Problem p = reach.problem(Boundary::periodic(), Boundary::periodic());
  p.boundaries = Boundaries::all(Boundary::periodic());
  p.depth = 1;
  const Field layer = reach.field([](double s) { return s > 50 && s < 150 ? 0.2 : 0; });
  p.u = reach.along_x() ? Field(speed) : layer;
  p.v = reach.along_x() ? layer : Field(speed);
  const Solver solver = solved(p, cells / speed);
  for (int k = 0; k < 200; ++k) {
    const auto [i, j] = reach.cell(k);
    REQUIRE(std::abs((reach.along_x() ? solver.v(i, j) : solver.u(i, j)) - 0.1) < 0.1 + 0.01 * 0.2);
  }
}

}  // namespace shoal::testing
