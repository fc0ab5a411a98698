// Crests, slopes and banks, each in all four directions.
#include <catch2/catch.hpp>

#include "scheme/tests/reach.hpp"

namespace shoal::testing {
namespace {

// The settled discharge over a crest 2 m high, as a share of the critical one. The crest is `width`
// cells wide and each face `ramp` cells. `tail` is the tailwater's head as a share of that
// upstream.
double share_of_critical(int from, int width, int ramp, double head,
                         std::optional<double> tail = {}) {
  constexpr double height = 2, dx = 5;
  constexpr int pool = 6;
  const int cells = 2 * (pool + ramp) + width;
  const Reach reach{from, cells * dx, cells};
  const double upper = height * (1 + head), lower = tail ? height * (1 + head * *tail) : 0;
  Problem p = reach.problem(Boundary::with_level(steady(upper)),
                            tail ? Boundary::with_level(steady(lower)) : Boundary::open());
  p.bed = reach.field([=](double s) {
    const double into = std::min(s, cells * dx - s) / dx - pool + 0.5;
    return height * std::clamp(into / (ramp + 1), 0.0, 1.0);
  });
  p.level = reach.field([=](double s) { return s < (pool + ramp) * dx ? upper : lower; });
  const double settling = 4 * (cells + 5) * dx / std::sqrt(g * height * head);
  Solver solver = solved(p, settling);
  const double before = solver.totals().outflow;
  solver.advance_to(1.25 * settling);
  const double q = (solver.totals().outflow - before) / (0.25 * settling) / dx;
  const double energy = height * head + q * q / (2 * g * upper * upper);
  return q / (std::sqrt(g) * std::pow(2 * energy / 3, 1.5));
}

void check_crests(unsigned count) {
  for (unsigned seed = 0; seed < count; ++seed) {
    Random random(seed);
    const int from = seed % 4, width = 1 + seed % 10,
              ramp = seed % 3 == 0 ? 0 : static_cast<int>(random(1, 6));
    const double head = 0.02 * std::pow(25, random());
    CAPTURE(from, width, ramp, head);
    const double free = share_of_critical(from, width, ramp, head);
    CHECK(free > 0.75);  // a real crest loses some head
    CHECK(free < 1.05);
    CHECK(share_of_critical(from, width, ramp, head, 0.97) < free);
  }
}

TEST_CASE("crests obey the weir law, and pass less when drowned") { check_crests(10); }
TEST_CASE("200 crests obey the weir law", "[.long]") { check_crests(200); }

TEST_CASE("a sheet runs down a slope at Manning's depth, behind a front that hardly overshoots") {
  const Reach reach{GENERATE(0, 1, 2, 3), 300, 30};
  const auto [slope, froude] =
      GENERATE(table<double, double>({{0.002, 0.4}, {0.05, 0.9}, {0.01, 1.45}, {0.3, 1.2}}));
  const double h = 0.02, u = froude * std::sqrt(g * h);
  Problem p = reach.problem(Boundary::with_discharge(steady(h * u)), Boundary::open());
  p.bed = reach.field([slope = slope](double s) { return slope * (300 - s); });
  p.manning = std::pow(h, 2.0 / 3) * std::sqrt(slope) / u;
  Solver solver(p);
  double deepest = 0;
  while (solver.step(1500 / u)) deepest = std::max(deepest, reach.depth(solver, 15));
  CHECK(reach.depth(solver, 15) == Approx(h).epsilon(1e-3));
  CHECK(deepest < 1.04 * h);  // the true front is monotone; friction at the mean depth gives 13 %
}

TEST_CASE("a film slides as a stone does, and its box gains no energy") {
  const Reach reach{GENERATE(0, 1, 2, 3), 1000, 60};
  const auto [slope, depth] =
      GENERATE(table<double, double>({{0.02, 1e-4}, {0.2, 0.01}, {0.5, 0.2}}));
  Problem p = reach.problem({}, {});
  p.bed = reach.field([slope = slope](double s) { return slope * (1000 - s); });
  p.depth = reach.field([depth = depth](double s) { return s > 100 && s < 300 ? depth : 0; });
  Solver solver(p);
  const double start = detail::block_energy(solver, g), time = std::sqrt(2 * 400 / (g * slope));
  double most = 0, moment = 0;
  while (solver.step(time)) most = std::max(most, detail::block_energy(solver, g));
  for (int k = 0; k < reach.cells; ++k) moment += reach.depth(solver, k) * reach.centre(k);
  CHECK(moment / (12 * depth) - 200 == Approx(400).epsilon(0.03));  // it lags by under a cell
  while (solver.step(2 * time)) most = std::max(most, detail::block_energy(solver, g));
  CHECK(most <= start);
}

// Of three cells across, two faces pass water: (3/2)^0.6 is 1.28 times Manning's depth.
TEST_CASE("the stairs of a diagonal channel's banks, solid or dry, take no momentum") {
  const double east = GENERATE(1, -1), north = GENERATE(1, -1);
  const bool solid = GENERATE(true, false);
  const double depth = std::pow(0.03 / std::sqrt(0.002), 0.6);
  const auto bank = [=](double x, double y) {
    return std::abs(east * x - north * y) > 15 ? 1.0 : 0.0;
  };
  const auto floor = [=](double x, double y) {
    return -0.002 * (east * x + north * y) / std::sqrt(2.0);
  };
  Problem p{.grid = {Axis(-200, 200, 40), Axis(-200, 200, 40)}, .manning = 0.03};
  p.bed = [=](double x, double y) { return floor(x, y) + 5 * bank(x, y); };
  if (solid) p.solid = bank;
  p.level = Field([=](double x, double y) { return floor(x, y) + depth; }, Sampling::point);
  const Boundary inlet = Boundary::with_discharge(
      [=](double x, double y, double) { return (1 - bank(x, y)) / std::sqrt(2.0); });
  const Boundary outlet =
      Boundary::with_level([=](double x, double y, double) { return floor(x, y) + depth; });
  p.boundaries = {east > 0 ? inlet : outlet, east > 0 ? outlet : inlet, north > 0 ? inlet : outlet,
                  north > 0 ? outlet : inlet};
  const double found = solved(p, 900).depth(east > 0 ? 10 : 29, north > 0 ? 10 : 29) / depth;
  CHECK((found > 1 && found < 1.3));
}

}  // namespace
}  // namespace shoal::testing
