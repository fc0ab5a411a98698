// Rain, infiltration, point sources and the laws of friction.
#include <catch2/catch.hpp>

#include "scheme/tests/reach.hpp"

namespace shoal::testing {
namespace {

Problem endless_stream(double depth) {
  return {.grid = {Axis(0, 1e4, 2), Axis(0, 1e4, 2)},
          .depth = depth,
          .u = 0.6,
          .v = -0.8,
          .boundaries = Boundaries::all(Boundary::periodic())};
}

TEST_CASE("each law of friction, and a withdrawal, is of second order in time") {
  const Settings scheme{.scheme = GENERATE(Scheme::robust, Scheme::second_order)};
  const int law = GENERATE(0, 1, 2, 3);
  // The depth falls from 2 to 1 in 10 s, and u' = -k(h) u^2, or -u / 10.
  Problem p = endless_stream(2);
  p.sources.steady = -0.1;
  *std::array{&p.manning, &p.chezy, &p.darcy, &p.linear}[law] = std::array{0.1, 8.0, 1.2, 0.1}[law];
  const double integral = law == 0 ? g * 0.01 * 30 * (1 - 1 / std::cbrt(2))
                                   : (law == 1 ? g / 64 : 1.2 / 8) * 10 * std::log(2);
  const double speed = law == 3 ? std::exp(-1) : 1 / (1 + integral);
  const auto error = [&](double dt) {
    Settings settings = scheme;
    settings.dt = dt;
    return std::abs(solved(p, 10, settings).v(0, 0) + 0.8 * speed);
  };
  CAPTURE(law);
  CHECK(std::log2(error(0.05) / error(0.025)) > 1.9);
  CHECK(error(0.025) < 1e-4);
}

TEST_CASE("no law of friction reverses or speeds up a film, whatever the step") {
  Problem p = endless_stream(GENERATE(2e-6, 1e-3, 1.0));
  const int law = GENERATE(0, 1, 2);
  *std::array{&p.chezy, &p.darcy, &p.linear}[law] = 2;
  const double u = after_steps(p, {.dt = GENERATE(1e-3, 0.3, 100)}, 1).u(0, 0);
  CHECK((u > 0 && u < 0.6));
}

TEST_CASE("rain runs off a plane at the kinematic depth, where a cell drops 100 times that") {
  const double slope = GENERATE(0.01, 0.08, 0.3), depth = 0.002, manning = 0.08;
  const Reach reach{GENERATE(0, 1, 2, 3), 20 * 100 * depth / slope, 20};
  const double speed = std::cbrt(depth * depth) * std::sqrt(slope) / manning,
               rain = depth * speed / reach.length;
  Problem p = reach.problem({}, Boundary::with_slope(slope));
  p.bed = reach.field([&](double s) { return -slope * s; });
  p.manning = manning;
  p.sources.steady = rain;
  Solver solver(p);
  double deepest = 0;
  while (solver.step(4 * depth / rain)) deepest = std::max(deepest, reach.depth(solver, 19));
  // At the divide the depth rises with an infinite slope, which the first two cells cannot follow.
  for (int k = 2; k < reach.cells; ++k)
    CHECK(reach.depth(solver, k) ==
          Approx(depth * std::pow(reach.centre(k) / reach.length, 0.6)).epsilon(0.03));
  CHECK(deepest < 1.03 * depth);  // the first step, on dry land, did not hold the rain back
  const Totals totals = solver.totals();
  CHECK(totals.sources == Approx(4 * depth * reach.length * reach.length / 20).epsilon(1e-13));
  CHECK(totals.volume == Approx(totals.sources + totals.inflow).epsilon(1e-12));
}

// With h = R t, the balance d(h u)/dt = g h S gives u = g S t / 2.
TEST_CASE("rain on a dry, smooth slope starts to run in the first step") {
  const Reach reach{GENERATE(0, 1, 2, 3), 100, 20};
  Problem p = reach.problem(Boundary::wall(), Boundary::wall());
  p.bed = reach.field([](double s) { return -0.02 * s; });
  p.sources.steady = 1e-4;
  const Solver solver = after_steps(p, {.dt = 0.5}, 1);
  CHECK(reach.speed(solver, 10) == Approx(g * 0.02 * 0.5 / 2).epsilon(1e-10));  // but for rounding
}

TEST_CASE("on a rough slope, the first step's rain runs at the speed that its depth gives") {
  const Reach reach{GENERATE(0, 1, 2, 3), 2000, 20};
  const double slope = GENERATE(0.003, 0.2), dt = GENERATE(3.0, 40.0), h = 1e-5 * dt;
  const int law = GENERATE(0, 1, 2);
  Problem p = reach.problem(Boundary::wall(), Boundary::wall());
  p.bed = reach.field([=](double s) { return -slope * s; });
  p.sources.steady = 1e-5;
  *std::array{&p.manning, &p.chezy, &p.linear}[law] = std::array{0.1, 2.0, 100.0}[law];
  const double balanced = std::array{std::cbrt(h * h) * std::sqrt(slope) / 0.1,
                                     2 * std::sqrt(h * slope), g * slope / 100}[law];
  CAPTURE(slope, dt, law);
  // Friction takes under 2 % of the step to balance gravity.
  CHECK(reach.speed(after_steps(p, {.dt = dt}, 1), 10) == Approx(balanced).epsilon(0.02));
}

TEST_CASE("an outlet with the bed's slope leaves a channel at its normal depth, by each law") {
  const Reach reach{GENERATE(0, 1, 2, 3), 1000, 20};
  const int law = GENERATE(0, 1, 2);
  Problem p = reach.problem(Boundary::with_discharge(steady(1)), Boundary::with_slope(0.001));
  p.bed = reach.field([](double s) { return -0.001 * s; });
  *std::array{&p.manning, &p.chezy, &p.linear}[law] = std::array{0.03, 40.0, 0.01}[law];
  const double normal =
      std::array{std::pow(0.03 / std::sqrt(0.001), 0.6), std::cbrt(1 / 1.6), 10 / g}[law];
  const Solver solver = solved(p, 15'000);
  for (const int k : {0, 10, 19}) CHECK(reach.depth(solver, k) == Approx(normal).epsilon(1e-4));
}

TEST_CASE("a source delivers all its water, however small or awkwardly placed") {
  Random random(3);
  Problem p{.grid = {uneven_axis(100, 9, random), Axis(0, 60, 6)}, .manning = 0.03};
  p.solid = [](double x, double y) { return x > 60 && y > 30 ? 1 : 0; };
  const auto [x, y] = GENERATE(table<double, double>({{0, 0}, {33.3, 30}, {100, 12}, {52, 31}}));
  p.sources.points = {{[](double, double, double t) { return 0.1 * t; }, x, y,
                       GENERATE(0.0, 1e-9, 0.3, 25.0, 1e3)}};
  const Solver solver = solved(p, 20);
  CHECK(solver.totals().volume == Approx(20).epsilon(1e-13));
  p.sources.points = {{steady(1), 90, 50, 2}};
  CHECK_THROWS_WITH(Solver(p), Catch::Contains("covers no water cell"));
}

TEST_CASE("a point on an edge or a corner is shared by the water cells that touch it") {
  const double origin = GENERATE(0.0, 6354280.3);
  const auto [across, up] = GENERATE(table<double, double>({{3, 2.5}, {1.5, 4}, {3, 4}, {0, 2}}));
  const bool walled = GENERATE(false, true);
  CAPTURE(origin, across, up, walled);
  Problem p{.grid = {Axis(origin, origin + 4.2, 6), Axis(-origin, 0.6 - origin, 6)}};
  if (walled) p.solid = [=](double x, double) { return x > origin + 2.1 ? 1 : 0; };
  p.sources.points = {{steady(1e-9), origin + 0.7 * across, 0.1 * up - origin}};
  const Solver solver = after_steps(p, {.dt = 1}, 1);  // too thin a film to move
  const auto touches = [&, across = across, up = up](int i, int j) {
    return std::abs(i + 0.5 - across) <= 0.5 && std::abs(j + 0.5 - up) <= 0.5 &&
           !solver.solid(i, j);
  };
  int count = 0;
  for (int k = 0; k < 36; ++k) count += touches(k % 6, k / 6) ? 1 : 0;
  for (int k = 0; k < 36; ++k) {
    const double share = touches(k % 6, k / 6) ? 1.0 / count : 0;
    CHECK(solver.depth(k % 6, k / 6) * 0.07 / 1e-9 == Approx(share).epsilon(1e-7));
  }
}

TEST_CASE("infiltration takes no more than is there, and does not speed the water up") {
  Problem p = endless_stream(0.1);
  p.sources.steady = -0.003;
  const Totals totals = solved(p, 100, {.max_dt = 7}).totals();
  CHECK(totals.volume == 0);
  CHECK(totals.sources == Approx(-1e7).epsilon(1e-14));
  CHECK(totals.max_speed == Approx(1).epsilon(1e-12));
}

}  // namespace
}  // namespace shoal::testing
