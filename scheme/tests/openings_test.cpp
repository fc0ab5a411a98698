// Parts of a side, total flows, incoming waves, and the edge of a mask.
#include <catch2/catch.hpp>

#include "scheme/tests/support.hpp"

namespace shoal::testing {
namespace {

// 200 x 10 m, falling by 0.002 away from the inlet, with `rim` masked cells at both ends.
Problem manning_channel(bool along_x, bool reversed, int rim) {
  const Axis length(-5.0 * rim, 200 + 5.0 * rim, 40 + 2 * rim), width(0, 10, 2);
  const auto distance = [=](double x, double y) {
    return reversed ? 200 - (along_x ? x : y) : along_x ? x : y;
  };
  Problem p{.grid = along_x ? Grid{length, width} : Grid{width, length}};
  p.bed = [=](double x, double y) { return -0.002 * distance(x, y); };
  p.solid = [=](double x, double y) { return std::abs(distance(x, y) - 100) > 100; };
  p.mask = {p.solid, rim > 0};
  p.manning = 0.03;
  Boundary &low = along_x ? p.boundaries.west : p.boundaries.south,
           &high = along_x ? p.boundaries.east : p.boundaries.north;
  (reversed ? high : low) = Boundary::with_flow(steady(8));
  (reversed ? low : high) = Boundary::with_slope(0.002);
  return p;
}

TEST_CASE("a channel from a flow to a slope has Manning's depth, also behind a rim") {
  const bool along_x = GENERATE(true, false), reversed = GENERATE(true, false);
  const int rim = GENERATE(0, 3);
  CAPTURE(along_x, reversed, rim);
  Solver solver(manning_channel(along_x, reversed, rim));
  solver.advance_to(1500);
  const double normal = std::pow(0.8 * 0.03 / std::sqrt(0.002), 0.6);
  double worst = 0;
  for (int k = rim; k < rim + 40; ++k)
    worst = std::max(worst, std::abs(solver.depth(along_x ? k : 1, along_x ? 1 : k) / normal - 1));
  CHECK(worst < 0.01);
  const Totals totals = solver.totals();
  CHECK(totals.inflow + totals.outflow == Approx(8 * 1500).epsilon(1e-12));
  CHECK(totals.volume == Approx(totals.inflow).epsilon(1e-11));
}

TEST_CASE("a flow is shared among channel and floodplain by their conveyance") {
  Problem p{.grid = {Axis(0, 100, 10), Axis(0, 30, 3)}};
  p.bed = [](double, double y) { return y < 10 ? 0 : y < 20 ? 1.5 : 3; };
  p.manning = [](double, double y) { return y < 10 ? 0.03 : 0.06; };
  p.level = 2;
  p.boundaries.west = Boundary::with_flow(steady(5));
  const Solver solver(p);
  const double channel = 2 * solver.u(0, 0), plain = 0.5 * solver.u(0, 1);
  CHECK(channel / plain == Approx(2 * std::pow(4, 5.0 / 3)));
  CHECK(10 * (channel + plain) == Approx(5));
  CHECK(solver.u(0, 2) == 0);
}

TEST_CASE("parts deliver their volume wherever their ends fall, and the rest is wall") {
  const int cells = GENERATE(4, 7, 23);
  Problem p{.grid = {Axis(0, 40, cells), Axis(0, 20, 5)}, .manning = 0.03};
  p.boundaries.north = Boundary::of_parts(
      {Boundary::with_flow([](double, double, double t) { return 0.1 * t; }).between(3.3, 4.1),
       Boundary::with_discharge(steady(0.2)).between(17.5, 31)});
  Solver solver(p, {.max_dt = 1});
  solver.advance_to(30);
  CHECK(solver.totals().volume == Approx(0.05 * 900 + 0.2 * 13.5 * 30).epsilon(1e-12));
  if (cells == 23) CHECK(solver.v(p.grid.x.locate(12), 5) == 0);
}

TEST_CASE("parts that overlap, or that a mesh cannot hold, are refused") {
  Problem p{.grid = {Axis(0, 40, 4), Axis(0, 20, 4)}};
  p.boundaries.south = Boundary::of_parts({Boundary::open().between(1, 3)});
  CHECK_THROWS_WITH(Solver(p), Catch::Contains("from 1 to 3 has no cell of its own"));
  p.boundaries.south.parts.push_back(Boundary::free().between(2, 30));
  CHECK_THROWS_WITH(Solver(p), Catch::Contains("overlaps"));
}

TEST_CASE("a wave comes in at its height, and under 1 % of it stays behind") {
  const bool from_east = GENERATE(false, true);
  const double height = GENERATE(0.001, 0.05);
  Problem p{.grid = {Axis(0, 100, 200), Axis()}, .bed = -1, .level = 0};
  (from_east ? p.boundaries.east : p.boundaries.west) = Boundary::with_wave(
      [=](double, double, double t) { return height * std::exp(-std::pow((t - 12) / 3, 2)); });
  Solver solver(p);
  const auto highest = [&] {
    double most = 0;
    for (int i = 0; i < 200; ++i) most = std::max(most, std::abs(solver.depth(i, 0) - 1));
    return most;
  };
  solver.advance_to(25);
  CHECK(highest() == Approx(height).epsilon(0.02));  // the higher one steepens, and loses 1.2 %
  solver.advance_to(100);
  CHECK(highest() < 0.01 * height);
}

TEST_CASE("water leaves over a mask's free edge as over a weir, and rests against an open one") {
  Problem p{.grid = {Axis(0, 60, 240), Axis(0, 1, 2)}, .depth = 1};
  p.solid = [](double x, double) { return x > 50; };
  p.mask = {p.solid, false, Boundary::Kind::free};
  Solver falling(p);
  falling.advance_to(10);
  // Ritter's discharge at the dam is 8/27 h sqrt(g h).
  CHECK(falling.totals().outflow == Approx(10 * 8.0 / 27 * std::sqrt(g)).epsilon(0.02));
  CHECK(falling.totals().volume == Approx(50 - falling.totals().outflow).epsilon(1e-13));

  p.mask.edge = Boundary::Kind::open;
  CHECK(after_steps(p, {}, 20).totals().max_speed == 0);
  CHECK_THROWS_WITH(Solver(p, {.scheme = Scheme::segregated}), Catch::Contains("only the robust"));
}

}  // namespace
}  // namespace shoal::testing
