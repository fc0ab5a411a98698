// At the greatest CFL number, the step of `robust` lets no disturbance grow.
#include <catch2/catch.hpp>
#include <numbers>

#include "scheme/tests/reach.hpp"

namespace shoal::testing {
namespace {

// The energy of the difference from a uniform stream of unit depth, which linear waves keep.
double disturbance(const Solver& solver, double u, double v) {
  double sum = 0;
  for (int j = 0; j < solver.grid().y.cells(); ++j) {
    for (int i = 0; i < solver.grid().x.cells(); ++i) {
      sum += g * std::pow(solver.depth(i, j) - 1, 2) + std::pow(solver.u(i, j) - u, 2) +
             std::pow(solver.v(i, j) - v, 2);
    }
  }
  return sum;
}

void check_streams(Limiter limiter, int steps) {
  for (const double froude : {0.0, 0.03, 0.1, 0.2, 0.3, 0.55, 1.0, 1.5, 2.0, 3.0, 5.0, 30.0}) {
    for (const double degrees : {0, 25, 45, 90, 200}) {
      for (const double aspect : {1.0, 0.3, 10.0}) {
        CAPTURE(limiter, froude, degrees, aspect);
        const double angle = degrees * std::numbers::pi / 180, speed = froude * std::sqrt(g);
        const double u = speed * std::cos(angle), v = speed * std::sin(angle);
        Random random(7);
        Problem p{.grid = {Axis(0, 16, 16), Axis(0, 12 * aspect, 12)},
                  .u = u,
                  .v = v,
                  .boundaries = Boundaries::all(Boundary::periodic())};
        p.depth = rough_field(p.grid, 1 - 1e-6, 1 + 1e-6, random);
        Solver solver(p, {.limiter = limiter, .cfl = 1.0});
        const double start = disturbance(solver, u, v);
        for (int k = 0; k < steps; ++k) solver.step(1e9);
        CHECK(disturbance(solver, u, v) < start);
      }
    }
  }
}

TEST_CASE("a stream is stable at any Froude number, direction and shape of cell") {
  check_streams(Limiter::fifth_order, 100);
}
TEST_CASE("and so it is with every limiter, over 1,000 steps", "[.long]") {
  for (const Limiter limiter :
       {Limiter::upwind, Limiter::paper, Limiter::van_leer, Limiter::koren, Limiter::fifth_order})
    check_streams(limiter, 1000);
}

TEST_CASE("ripples are stable over a bed of any roughness, between any sides") {
  const double roughness = GENERATE(0.002, 0.06, 0.25, 0.5);
  const Boundary side =
      GENERATE(Boundary::wall(), Boundary::open(), Boundary::with_level(steady(0)));
  CAPTURE(roughness, side.kind);
  Random random(4);
  Problem p{.grid = {Axis(0, 800, 16), Axis(0, 800, 16)}, .boundaries = Boundaries::all(side)};
  p.bed = rough_field(p.grid, -10, 10 * (roughness - 1), random);
  // An open side would keep the levels that it starts with.
  p.level = Field(
      [ripples = rough_field(p.grid, -0.01, 0.01, random)](double x, double y) {
        return std::max(std::abs(x - 400), std::abs(y - 400)) < 250 ? ripples(x, y) : 0;
      },
      Sampling::point);
  Solver solver(p, {.cfl = 1.0});
  const double start = detail::block_energy(solver, g, 0);
  for (int k = 0; k < 600; ++k) solver.step(1e9);
  CHECK(detail::block_energy(solver, g, 0) < start);
}

TEST_CASE("and over pits, stripes and chequers, where a cell counts the depths of its faces") {
  const auto [across, up] = GENERATE(table<int, int>({{1, 0}, {0, 1}, {1, 1}, {1, 2}, {2, 2}}));
  const int period = GENERATE(2, 3);
  const double shallow = GENERATE(0.94, 0.88, 0.7, 0.4, 0.02);
  CAPTURE(across, up, period, shallow);
  Random random(5);
  Problem p{.grid = {Axis(0, 12, 12), Axis(0, 12, 12)},
            .boundaries = Boundaries::all(Boundary::periodic())};
  p.bed = [=, across = across, up = up](double x, double y) {
    const int i = static_cast<int>(x), j = static_cast<int>(y);
    const bool deep =
        across == 2 ? i % period + j % period == 0 : (across * i + up * j) % period == 0;
    return deep ? -1 : -shallow;
  };
  p.level = rough_field(p.grid, -1e-6, 1e-6, random);
  // A wave of that height moves the shallowest water at 2e-5 m/s.
  CHECK(after_steps(p, {.cfl = 1.0}, 1000).totals().max_speed < 1e-4);
}

TEST_CASE("a sheet's step is the time in which its waves cross the cell, whichever way it runs") {
  const double angle = GENERATE(0, 30, 135, 200, 270) * std::numbers::pi / 180;
  const double east = std::cos(angle), north = std::sin(angle), slope = 0.3, h = 0.01, n = 0.008;
  const double speed = std::cbrt(h * h) * std::sqrt(slope) / n;
  Solver solver({.grid = {Axis(0, 120, 6), Axis(0, 70, 7)},
                 .bed = [=](double x, double y) { return -slope * (east * x + north * y); },
                 .manning = n,
                 .depth = h,
                 .u = speed * east,
                 .v = speed * north},
                {.cfl = 1.0});
  solver.step(1e9);
  // The fall is less than the bed's by the depth, which is up to 0.7 % of it.
  const double crossing = 5.0 / 3 * speed * (std::abs(east) / 20 + std::abs(north) / 10);
  CHECK(solver.last_dt() * crossing == Approx(1).epsilon(0.005));
}

TEST_CASE("still water takes steps twice as long as three-stage Runge-Kutta allows") {
  Solver solver({.grid = {Axis(0, 8, 8), Axis(0, 8, 8)}, .depth = 1}, {.cfl = 1.0});
  solver.step(1e9);
  const double fastest_frequency = std::sqrt(8 * g);
  CHECK(solver.last_dt() * fastest_frequency > 2 * std::sqrt(3.0));
}

}  // namespace
}  // namespace shoal::testing
