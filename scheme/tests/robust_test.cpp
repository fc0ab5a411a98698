// What `robust` promises: shocks, dry land, friction and open sides.
#include <catch2/catch.hpp>
#include <numbers>

#include "scheme/tests/dam_breaks.hpp"
#include "scheme/tests/reach.hpp"

using namespace shoal;
using namespace shoal::testing;

namespace {

// The dam break from depth 1 to 0.2: its middle state and its shock's speed.
constexpr double middle_h = 0.507871434456667, middle_u = 1.80000703966553,
                 shock_speed = 2.96933087956136;

Problem channel(double length, int cells) { return {.grid = {Axis(0, length, cells), Axis()}}; }

Problem dam_at_half(int cells, double right) {
  Problem p = channel(1, cells);
  p.depth = [=](double x, double) { return x < 0.5 ? 1 : right; };
  return p;
}

Field dam_break_depth(double t, bool dry) {
  return [=](double x, double) {
    const double c = std::sqrt(g), s = (x - 0.5) / t;
    const double fan = std::pow(std::clamp(2 * c - s, 0.0, 3 * c), 2) / (9 * g);
    return dry ? fan : s < shock_speed ? std::max(fan, middle_h) : 0.2;
  };
}

std::pair<double, double> depth_range(const Solver& solver, int from, int to) {
  double least = solver.depth(from, 0), most = least;
  for (int i = from; i < to; ++i) {
    least = std::min(least, solver.depth(i, 0));
    most = std::max(most, solver.depth(i, 0));
  }
  return {least, most};
}

void check_rough_dam_break(const RoughDamBreak& dam) {
  Solver solver(dam.problem());
  const double volume = solver.totals().volume,
               energy = detail::block_energy(solver, g, {}, detail::reaching_depth);
  const double c = std::sqrt(g * dam.level), end = 3 * dam.length / c;
  double shortest = end, most_energy = 0;
  while (solver.step(end)) {
    if (solver.time() < end) shortest = std::min(shortest, solver.last_dt());
    most_energy =
        std::max(most_energy, detail::block_energy(solver, g, {}, detail::reaching_depth));
  }
  const Totals totals = solver.totals();
  CHECK(totals.min_depth >= 0);
  CHECK(std::abs(totals.volume / volume - 1) <= 1e-13);
  CHECK(most_energy <= energy * (1 + 1e-14));
  // A front on a flat bed moves at 2c, so fronts along both axes need dt = dx / (4 c).
  CHECK(shortest > 0.1 * dam.length / RoughDamBreak::cells / c);
}

void check_rough_dam_breaks(unsigned count) {
  for (unsigned seed = 0; seed < count; ++seed) {
    CAPTURE(seed);
    check_rough_dam_break(random_dam_break(seed));
  }
}

void check_lakes(int steps) {
  Random random(1);
  const Grid grid{Axis(0, 4, 50), Axis(0, 4, 50)};
  const auto hill = [](double base) {
    return [=](double x, double y) {
      return base + 0.2 * std::exp(-2 * (std::pow(x - 2, 2) + std::pow(y - 2, 2)));
    };
  };
  const auto speed = [&](const Field& bed, double level) {
    return after_steps({.grid = grid, .bed = bed, .level = level}, {}, steps).totals().max_speed;
  };
  CHECK(speed(hill(0.013), 0.7) < 1e-12);
  CHECK(speed(hill(0), 0.1) < 1e-12);
  // Levels of 1000 m round a thousand times more coarsely than those of 1 m.
  CHECK(speed(rough_field(grid, 998.3, 1000.4, random), 1000) < 1e-9);
  CHECK(speed(rough_field(grid, -700, 1300, random), 1000.1) < 1e-9);
}

}  // namespace

TEST_CASE("lakes stay at rest, around islands and at a level of 1000 m") { check_lakes(300); }
TEST_CASE("lakes stay at rest for 100,000 steps", "[.long]") { check_lakes(100'000); }
TEST_CASE("dam breaks over rough terrain keep their volume, gain no energy and keep their step") {
  check_rough_dam_breaks(8);
}
TEST_CASE("1,000 dam breaks over rough terrain are all sound", "[.long]") {
  check_rough_dam_breaks(1000);
}

TEST_CASE("films on ledges neither run away nor make energy") {
  // Terrains in which a film is fed over a crest, falls, or is met by a pool.
  const std::string terrain = GENERATE("ledges-1", "ledges-2", "ledges-3", "ledges-4", "ledges-5");
  CAPTURE(terrain);
  check_rough_dam_break(stored_dam_break(terrain));
}

TEST_CASE("a film at the least depth gains no more speed than its fall gives") {
  const auto by_cell = [](std::array<double, 5> values) {
    return [=](double x, double) {
      return values.at(static_cast<std::size_t>(std::clamp(x, 0.0, 4.0)));
    };
  };
  const Problem p{.grid = {Axis(0, 4, 4), Axis(0, 1, 1)},
                  .bed = by_cell({0.26, 1.06, 0.14, 0.17}),
                  .depth = by_cell({3e-5, 6.3e-7, 1.65e-6, 3.4e-6}),
                  .u = by_cell({0, 0, 11, 4.3}),
                  .sampling = Sampling::point};
  Solver solver(p, {.dt = 0.065});
  solver.advance_to(0.65);
  CHECK(solver.totals().max_speed < std::sqrt(11 * 11 + 2 * g * 0.92));
}

TEST_CASE("a shock is nearly as sharp as the paper's, and overshoots by under 2 %") {
  const Solver robust = solved(dam_at_half(200, 0.2), 0.1);
  const Solver paper =
      solved(dam_at_half(200, 0.2), 0.1, {.scheme = Scheme::second_order, .dt = 0.1 / 200});
  CHECK(depth_error(robust, dam_break_depth(0.1, false)) <=
        1.25 * depth_error(paper, dam_break_depth(0.1, false)));
  CHECK(depth_range(robust, 110, 200).second - middle_h < 0.02 * (middle_h - 0.2));
}

TEST_CASE("still water behind a reflected shock does not ring") {
  for (const double u : {0.3, middle_u}) {
    Problem p = channel(1, 200);
    p.depth = middle_h;
    p.u = u;
    p.boundaries.west = Boundary::far_field({middle_h, u, 0});
    const auto range = depth_range(solved(p, 0.3), 100, 200);
    const double jump = range.second - middle_h;
    // The jump conditions against a wall. Under `second-order` the ripples are 40 % of the jump.
    CHECK(jump * std::sqrt(g / 2 * (1 / range.second + 1 / middle_h)) == Approx(u).epsilon(2e-3));
    CHECK(range.second - range.first < 2e-3 * jump);
  }
}

TEST_CASE("a dam break onto dry land is accurate, and the land ahead is exactly dry") {
  const Solver solver = solved(dam_at_half(800, 0), 0.06);
  CHECK(depth_error(solver, dam_break_depth(0.06, true)) <= 4.5e-4);
  CHECK(solver.totals().min_depth == 0);
  CHECK(depth_range(solver, 704, 800).second == 0);  // the exact front is in cell 700
}

TEST_CASE("an unstable step stops the run, though no depth would turn negative") {
  CHECK_THROWS_WITH(solved(dam_at_half(200, 0.2), 0.1, {.dt = 0.01}),
                    Catch::Contains("unstable CFL number"));
  CHECK_THROWS_AS(solved(dam_at_half(200, 0.2), 0.1, {.cfl = 50}), Breakdown);
}

TEST_CASE("friction slows a uniform flow as Manning's law says, however thin") {
  for (const double h : {1.0, 1e-2, 1e-5}) {
    const Problem p{.grid = {Axis(0, 1e3, 4), Axis(0, 1e3, 4)},
                    .manning = 0.03,
                    .depth = h,
                    .u = 0.6,
                    .v = -0.8,
                    .boundaries = Boundaries::all(Boundary::periodic())};
    const double rate = g * 0.03 * 0.03 / std::pow(h, 4.0 / 3);
    // Friction is of second order in time: a hundred steps leave under 1e-4.
    const Solver resolved = solved(p, 1 / rate, {.dt = 1e-2 / rate});
    CHECK(resolved.u(1, 1) == Approx(0.3).epsilon(1e-4));
    CHECK(resolved.v(1, 1) == Approx(-0.4).epsilon(1e-4));
    const double u = after_steps(p, {.dt = 10}, 1).u(1, 1);
    CHECK((u > 0 && u < 0.6));
  }
}

TEST_CASE("flow down a slope settles at the normal depth, sub- or supercritical") {
  for (const double slope : {0.002, 0.05}) {
    const double q = 0.5, n = 0.03, normal = std::pow(q * n / std::sqrt(slope), 0.6);
    Problem p = channel(200, 100);
    p.bed = [=](double x, double) { return -slope * x; };
    p.manning = n;
    p.boundaries.west = Boundary::with_discharge(steady(q));
    p.boundaries.east = Boundary::with_level(steady(normal - slope * 200));
    const Solver solver = solved(p, 1500);  // from dry
    CHECK(solver.depth(50, 0) ==
          Approx(normal).epsilon(1e-3));  // what is left of the ends' backwater
    CHECK(solver.depth(50, 0) * solver.u(50, 0) == Approx(q).epsilon(1e-3));
    CHECK(solver.totals().volume == Approx(solver.totals().inflow).epsilon(1e-12));
  }
}

TEST_CASE("a hydrograph that starts from nothing on dry land delivers its integral") {
  Problem p = channel(100, 50);
  p.boundaries.west =
      Boundary::with_discharge([](double, double, double t) { return 0.01 * t * t; });
  const Solver solver = solved(p, 10);
  CHECK(solver.steps() > 10);
  CHECK(solver.totals().volume ==
        Approx(10.0 / 3).epsilon(1e-13));  // the stages are Simpson's rule
}

TEST_CASE("supercritical inflow keeps the level and discharge that it is given") {
  Problem p = channel(10, 50);
  p.boundaries = {Boundary::inflow(steady(0.1), steady(0.4)), Boundary::open()};
  const Solver solver = solved(p, 20);
  CHECK(solver.depth(49, 0) == Approx(0.1).epsilon(1e-9));
  CHECK(solver.u(49, 0) == Approx(4).epsilon(1e-9));
}

TEST_CASE("shocks and fronts leave through open sides") {
  for (const double right : {0.2, 0.0}) {
    Problem dam = dam_at_half(200, right);
    dam.boundaries = {Boundary::open(), Boundary::open()};
    CHECK(depth_error(solved(dam, 0.3), dam_break_depth(0.3, right == 0)) <
          5e-3);  // dx times the jump
  }
}

TEST_CASE("a basin follows a slow tide, onto dry land and off it") {
  Problem p = channel(10, 40);
  p.bed = [](double x, double) { return 0.1 * x - 0.5; };
  p.level = 0;
  p.manning = 0.02;
  p.boundaries.west = Boundary::with_level(
      [](double, double, double t) { return 0.15 * (1 - std::cos(std::numbers::pi * t / 300)); });
  Solver solver = solved(p, 300);
  CHECK(solver.depth(28, 0) + solver.bed(28, 0) ==
        Approx(0.3).margin(2e-3));  // the lag of a 600 s tide
  solver.advance_to(600);
  CHECK(solver.depth(28, 0) < 1e-4);
  CHECK(solver.depth(5, 0) + solver.bed(5, 0) == Approx(0).margin(2e-3));
}
