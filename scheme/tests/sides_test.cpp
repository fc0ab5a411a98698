// Level, discharge and open sides, each against all four sides of the grid.
#include <catch2/catch.hpp>
#include <numbers>

#include "scheme/tests/reach.hpp"

namespace shoal::testing {
namespace {

TEST_CASE("a short basin follows its tide, over a step or a slope at its mouth") {
  const Reach reach{GENERATE(0, 1, 2, 3), 1000, 10};
  constexpr double period = 20'000;
  const auto tide = [](double, double, double t) {
    return 0.25 * (1 - std::cos(2 * std::numbers::pi * t / period));
  };
  for (const Profile& bed : {Profile([](double s) { return s < 100 ? -10 : -5; }),
                             Profile([](double s) { return -12 + 0.0075 * s; })}) {
    Problem p = reach.problem(Boundary::with_level(tide), {});
    p.bed = reach.field(bed);
    p.level = 0;
    Solver solver(p);
    double worst = 0;
    while (solver.step(period / 2))
      worst = std::max(worst, std::abs(reach.level(solver, 9) - tide(0, 0, solver.time())));
    CHECK(worst < 0.01 * 0.25);  // the true response differs by (omega L / c)^2, which is 0.2 %
  }
}

TEST_CASE("a wave enters through a level side, and leaves through an open one, at second order") {
  const int from = GENERATE(0, 1, 2, 3);
  const auto wave = [](double t) {
    return 1 + (t < 0 ? 0 : 1e-6 * std::pow(std::sin(0.2 * t), 4));
  };
  const auto error = [&](int cells) {
    const Reach reach{from, 100, cells};
    Problem p = reach.problem(
        Boundary::with_level([&](double, double, double t) { return wave(t); }), Boundary::open());
    p.depth = 1;
    const Field exact =
        reach.field([&](double s) { return wave(50 - s / std::sqrt(g)); }, Sampling::mean);
    return depth_error(solved(p, 50), exact) * cells;
  };
  CHECK(std::log2(error(100) / error(200)) > 1.8);
}

TEST_CASE("an open side reflects under 1 % of a ten-cell pulse, in still water or a stream") {
  const Reach reach{GENERATE(0, 1, 2, 3), 10, 100};
  const double stream = GENERATE(0, 1.5), height = GENERATE(0.01, 0.1);
  Problem p = reach.problem(Boundary::open(), Boundary::open());
  p.depth = reach.field([=](double s) { return 1 + 2 * height * std::exp(-std::pow(s - 5, 2)); });
  reach.set_speed(p, [=](double) { return stream; });
  const Solver solver = solved(p, 8.5 / (std::sqrt(g) - stream));
  for (int k = 0; k < reach.cells; ++k) CHECK(std::abs(reach.depth(solver, k) - 1) < 0.01 * height);
}

TEST_CASE("a hump that touches open sides leaves no current") {
  const Reach reach{GENERATE(0, 1, 2, 3), 4000, 40, GENERATE(1, 12)};
  const Profile ridge =
      GENERATE(Profile([](double s) { return std::exp(-std::pow(s / 400, 2)); }),
               Profile([](double s) { return std::exp(-std::pow((s - 1500) / 600, 2)); }),
               Profile([](double s) { return s > 1000 && s < 3200 ? 1 : 0; }));
  Problem p = reach.problem(Boundary::open(), Boundary::open());
  if (reach.across > 1) p.boundaries = Boundaries::all(Boundary::open());
  p.bed = -100;
  p.level = reach.field([&](double s) { return 0.1 * ridge(s); });
  const Solver solver = solved(p, 1000);
  CHECK(top_speed(solver) < 0.01 * 0.1 * std::sqrt(g / 100));  // of the wave's own
  CHECK(reach.level(solver, 20) == Approx(0).margin(1e-4));
}

TEST_CASE("a uniform stream persists through open sides, also down a slope") {
  const Reach reach{GENERATE(0, 1, 2, 3), 400, 20, 6};
  const double slope = GENERATE(0, 0.001, 0.02), speed = slope > 0 ? std::sqrt(slope) / 0.03 : 1;
  Problem p = reach.problem({}, {});
  p.boundaries = Boundaries::all(Boundary::open());
  p.bed = reach.field([=](double s) { return -slope * s; });
  p.manning = slope > 0 ? 0.03 : 0;
  p.depth = 1;
  reach.set_speed(p, [=](double) { return speed; });
  const Solver solver = solved(p, 200);
  for (const int k : {0, 10, 19}) {
    CHECK(reach.depth(solver, k) == Approx(1).epsilon(1e-9));
    CHECK(reach.speed(solver, k) == Approx(speed).epsilon(1e-9));
  }
}

TEST_CASE("lakes stay at rest against level and open sides, on rough beds with shores") {
  Random random(GENERATE(1U, 2U));
  Problem p{.grid = {uneven_axis(100, 17, random), Axis(0, 80, 13)}, .level = 0.3};
  p.bed = rough_field(p.grid, -3, 1, random);
  const Boundary level = Boundary::with_level(steady(0.3));
  for (const Boundaries& sides : {Boundaries::all(level), Boundaries::all(Boundary::open()),
                                  Boundaries{level, Boundary::open(), Boundary::open(), level}}) {
    p.boundaries = sides;
    CHECK(after_steps(p, {}, 200).totals().max_speed < 1e-12);
  }
}

TEST_CASE("an inlet delivers its water on any mesh, and a pulse with any step") {
  const int from = GENERATE(0, 1, 2, 3);
  const Settings settings =
      GENERATE(Settings(), Settings{.dt = 0.7}, Settings{.scheme = Scheme::segregated, .dt = 0.3},
               Settings{.scheme = Scheme::second_order, .zeta = 0.5});
  Boundary inlet = Boundary::with_discharge([=](double x, double y, double t) {
    const double along = from < 2 ? y : x;
    return along < 106 || along > 109 || t < 10.1 || t >= 10.6 ? 0 : t - 10;
  });
  inlet.times = {10.6, 10.1};
  inlet.places = {106, 109};
  for (const int cells : {2, 5, 14}) {
    Problem p = Reach{from, 200, cells, cells}.problem(inlet, {});
    p.depth = settings.scheme == Scheme::robust ? 0 : 0.5;
    const Totals totals = solved(p, 20, settings).totals();
    CHECK(totals.inflow == Approx(3 * 0.5 * 0.35).epsilon(1e-10));
    CHECK(totals.volume == Approx(totals.inflow + 200 * 200 * p.depth(0, 0)).epsilon(1e-13));
  }
}

TEST_CASE("a forced side with no water cell is refused") {
  const Reach reach{GENERATE(0, 1, 2, 3), 10, 10, 4};
  Problem p = reach.problem(
      GENERATE(Boundary::with_level(steady(1)), Boundary::with_discharge(steady(1))), {});
  p.solid = reach.field([](double s) { return s < 1 ? 1 : 0; });
  CHECK_THROWS_WITH(Solver(p), Catch::Contains("has no water cell"));
}

TEST_CASE("water that comes in and leaves again is counted both ways") {
  const Reach reach{GENERATE(0, 1, 2, 3), 10, 10};
  Problem p =
      reach.problem(Boundary::with_discharge(steady(0.3)), Boundary::with_discharge(steady(-0.1)));
  p.depth = 2;
  const Totals totals = solved(p, 10).totals();
  CHECK(totals.inflow == Approx(2).epsilon(1e-13));
  CHECK(totals.outflow == Approx(1).epsilon(1e-13));
}

TEST_CASE("a lake stays at rest beside sides that give its own state, on any bed") {
  for (unsigned seed = 0; seed < 200; ++seed) {
    CAPTURE(seed);
    Random random(seed);
    Problem p{.grid = {uneven_axis(70, 7, random), Axis(0, 40, 5)}, .level = 0};
    // Its steps do not line up with the cells, so a side may be wet where its cell is dry.
    p.bed = rough_field({Axis(-1, 71, 23), Axis(-1, 41, 19)}, -1, 0.3, random);
    p.boundaries = Boundaries::all(Boundary::with_state(
        [bed = p.bed](double x, double y, double) { return State{std::max(-bed(x, y), 0.0)}; }));
    REQUIRE(after_steps(p, {}, 20).totals().max_speed < 1e-12);  // the levels' rounding
  }
}

}  // namespace
}  // namespace shoal::testing
