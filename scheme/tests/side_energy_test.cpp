// Sides that are given no energy make none.
#include <catch2/catch.hpp>
#include <numbers>

#include "scheme/tests/reach.hpp"

namespace shoal::testing {
namespace {

// A hump on 4 to 16 cells each way, or in a channel. Every other bed rises above the water.
Problem rough_basin(unsigned seed, bool walled) {
  Random random(seed);
  const auto pick = [&](int count) { return static_cast<int>(random(0, count)); };
  const int nx = seed % 10 == 3 ? 1 : 4 + pick(13), ny = seed % 10 == 6 ? 1 : 4 + pick(13);
  const double width = 50 * nx, length = (seed % 3 == 0 ? 25 : 50) * ny;
  Problem p{.grid = {seed % 5 == 0 ? uneven_axis(width, nx, random) : Axis(0, width, nx),
                     Axis(0, length, ny)}};
  p.bed = rough_field(p.grid, -12, std::array{2, -1, 4, -8}[seed % 4], random);
  const double x0 = random(0.2, 0.8), y0 = random(0.2, 0.8);
  p.level = Field(
      [=](double x, double y) {
        return 0.01 * std::exp(-25 * (std::pow(x / width - x0, 2) + std::pow(y / length - y0, 2)));
      },
      Sampling::point);
  if (walled) return p;
  Boundary open = Boundary::with_wave(steady(0));
  open.still = 0;
  const std::array passive{Boundary::wall(),
                           Boundary::with_discharge(steady(0)),
                           open,
                           open,
                           Boundary::with_level(steady(0)),
                           Boundary::with_level(steady(0))};
  Boundaries& b = p.boundaries;
  if (nx > 1) std::tie(b.west, b.east) = std::pair{passive[pick(6)], passive[pick(6)]};
  if (ny > 1) std::tie(b.south, b.north) = std::pair{passive[pick(6)], passive[pick(6)]};
  return p;
}

// Small waves keep the energy that counts, on each face, the depth that its flux carries. That is
// at least the lesser of its two, whereas their mean would count a pool at the speed of its shelf.
double peak_energy(Solver& solver, int steps, int every) {
  const auto lesser = [](double h, double beyond, double) { return std::min(h, beyond); };
  double most = 0;
  for (int k = 1; k <= steps; ++k) {
    solver.step(1e9);
    if (k % every == 0) most = std::max(most, detail::block_energy(solver, g, 0, lesser));
  }
  return most;
}

void check_rough_basins(unsigned count, int steps) {
  const double cfl = GENERATE(0.2, 0.9, 1.0);
  for (unsigned seed = 0; seed < count; ++seed) {
    CAPTURE(cfl, seed);
    Solver closed(rough_basin(seed, true), {.cfl = cfl}),
        open(rough_basin(seed, false), {.cfl = cfl});
    const double start = detail::block_energy(closed, g, 0);
    const double allowed = std::max(start, peak_energy(closed, steps, 1));
    CHECK(peak_energy(open, steps, 1) <= allowed);
    CHECK(peak_energy(open, 9 * steps, 30) <= allowed);
  }
}

TEST_CASE("passive sides add no energy, whatever the bed") { check_rough_basins(10, 100); }
TEST_CASE("passive sides add no energy on 1,000 rough beds", "[.long]") {
  check_rough_basins(1000, 300);
}

// A field of the distances s from the reach's first side, and r along it.
Field plan(const Reach& reach, const std::function<double(double s, double r)>& value) {
  return {[=](double x, double y) {
            const double s = reach.along_x() ? x : y;
            return value(reach.sign() > 0 ? s : reach.length - s, reach.along_x() ? y : x);
          },
          Sampling::point};
}

TEST_CASE("a hump beside one open side leaves the water at rest") {
  const Reach reach{GENERATE(0, 1, 2, 3), 360, 18, 21};
  Problem p = reach.problem(Boundary::open(), {});
  p.bed = -8;
  p.level = plan(reach, [](double s, double r) {
    return 0.01 * std::exp(-(std::pow(s - 220, 2) + std::pow(r - 170, 2)) / 4000);
  });
  Solver solver(p, {.cfl = 1});
  const double start = detail::block_energy(solver, g, 0);
  solver.advance_to(2500);
  CHECK(detail::block_energy(solver, g, 0) < 0.01 * start);
}

TEST_CASE("a current that enters and leaves by one level side does not become a jet") {
  const Reach reach{GENERATE(0, 1, 2, 3), 60, 12, 16};
  Problem p = reach.problem(Boundary::with_level(steady(0)), {});
  p.bed =
      plan(reach, [](double s, double r) { return -2 + 0.3 * std::sin(s / 6) * std::cos(r / 8); });
  p.level = 0;
  p.manning = 0.02;
  (reach.along_x() ? p.u : p.v) = plan(reach, [](double s, double r) {
    return 0.03 * std::sin(std::numbers::pi * r / 40) * (1 - s / 60);
  });
  CHECK(top_speed(solved(p, 4000)) < 0.03);
}

TEST_CASE("a wave from a level side leaves through the open sides beside it") {
  const Reach reach{GENERATE(0, 1, 2, 3), 8, 20, 24};
  constexpr double depth = 0.4, height = 0.03;
  Problem p = reach.problem(Boundary::with_level([](double, double, double t) {
                              return height / std::pow(std::cosh(1.5 * (t - 3)), 2);
                            }),
                            Boundary::open());
  Boundaries& b = p.boundaries;
  (reach.along_x() ? b.south : b.west) = (reach.along_x() ? b.north : b.east) = Boundary::open();
  p.bed = -depth;
  p.level = 0;
  CHECK(top_speed(solved(p, 150)) < 0.1 * height * std::sqrt(g / depth));  // of the wave's own
}

TEST_CASE("friction at an inlet on a short ramp only slows the water") {
  const Reach reach{GENERATE(0, 1, 2, 3), 16, 16};
  Problem p = reach.problem(Boundary::with_discharge(steady(1.5)), Boundary::free());
  p.bed = reach.field([](double s) { return std::max(0.0, 0.6 - 0.15 * s); });
  const auto on_faces = [&] {  // of the first cell
    const Solver solver = solved(p, 40);
    const auto [i, j] = reach.cell(0);
    return std::abs(solver.u(i, j) + solver.u(i + 1, j) + solver.v(i, j) + solver.v(i, j + 1)) / 2;
  };
  const double frictionless = on_faces();
  // It enters at the critical speed, and has fallen by under 0.15 m at the cell's far face.
  CHECK(frictionless < std::sqrt(std::pow(g * 1.5, 2.0 / 3) + 4 * g * 0.15));
  for (Field* law : {&p.manning, &p.linear}) {
    *law = 0.01;
    CHECK(on_faces() <= frictionless);
    *law = 0;
  }
}

TEST_CASE("a steep reach ends at the normal depth of a mild one, from a dry or a full start") {
  const Reach reach{GENERATE(0, 1, 2, 3), 150, 30};
  Problem p = reach.problem(Boundary::with_discharge(steady(0.8)), Boundary::with_slope(0.0002));
  p.bed = reach.field([](double s) { return -0.012 * s; });
  p.manning = 0.016;
  p.level = GENERATE(-5, -0.8);
  // The last centre lies half a cell upstream, in level water.
  const double normal = std::pow(0.8 * 0.016 / std::sqrt(0.0002), 0.6);
  CHECK(reach.depth(solved(p, 2000), 29) == Approx(normal - 0.012 * 2.5).epsilon(0.01));
}

TEST_CASE("a dry cell without friction on a slope side does not shorten the step") {
  const Reach reach{GENERATE(0, 1, 2, 3), 200, 10, 4};
  Problem p = reach.problem(Boundary::with_flow(steady(30)), Boundary::with_slope(0.002));
  p.bed = plan(reach, [](double s, double r) { return -0.002 * s + (r > 40 ? 3 : 0); });
  p.manning = plan(reach, [](double, double r) { return r < 60 ? 0.03 : 0; });
  const double normal = std::pow(0.75 * 0.03 / std::sqrt(0.002), 0.6);
  CHECK(reach.depth(solved(p, 1500), 5) == Approx(normal).epsilon(0.01));
}

TEST_CASE("a river between two levels runs at Manning's speed, in channel and floodplain") {
  const Reach reach{GENERATE(0, 1, 2, 3), 2000, 20, 4};
  const double plain = GENERATE(0.0, 1.2), slope = 0.0005;
  Problem p = reach.problem(Boundary::with_level(steady(2)), Boundary::with_level(steady(1)));
  p.bed = plan(reach, [=](double s, double r) { return -slope * s + (r > 200 ? plain : 0); });
  p.level = reach.field([=](double s) { return 2 - slope * s; });
  p.manning = 0.03;
  const Solver solver = solved(p, 20'000);
  for (const int line : {0, 3}) {
    const State water = reach.along_x() ? solver.centre(10, line) : solver.centre(line, 10);
    const double manning = std::pow(line == 0 ? 2 : 2 - plain, 2.0 / 3) * std::sqrt(slope) / 0.03;
    CHECK(std::hypot(water.u, water.v) == Approx(manning).epsilon(0.01));
  }
}

TEST_CASE("a frictionless stream between equal levels keeps its speed, under every scheme") {
  const Reach reach{GENERATE(0, 1, 2, 3), 100, 10, 3};
  Problem p = reach.problem(Boundary::with_level(steady(2)), Boundary::with_level(steady(2)));
  p.depth = 2;
  reach.set_speed(p, [](double) { return 0.7; });
  for (const Scheme scheme : all_schemes) {
    const Solver solver = solved(p, 60, {.scheme = scheme});
    for (const int k : {0, 9}) CHECK(reach.speed(solver, k) == Approx(0.7).epsilon(1e-9));
  }
}

TEST_CASE("a stream from a narrow level side to a wide one at that level does not speed up") {
  const Reach reach{GENERATE(0, 1, 2, 3), 100, 10, 8};
  Problem p = reach.problem(Boundary::of_parts({Boundary::with_level(steady(2)).between(30, 50)}),
                            Boundary::with_level(steady(2)));
  p.depth = 2;
  reach.set_speed(p, [](double) { return 0.1; });
  CHECK(top_speed(solved(p, 3000)) < 0.1);
}

TEST_CASE("a state restored without the velocities on its sides goes on as it was") {
  const Reach reach{GENERATE(0, 1, 2, 3), 400, 20, 3};
  Problem p = reach.problem(Boundary::with_level(steady(1.1)), Boundary::with_level(steady(1)));
  p.depth = 1;
  p.manning = 0.03;
  Solver first = solved(p, 3000), second(p);
  Totals totals = first.totals();
  CHECK(totals.side_velocities.size() == 3);
  totals.side_velocities.clear();
  second.restore(totals, [&](int i, int j) { return first.unknowns(i, j, first.time()); });
  for (Solver* solver : {&first, &second}) solver->advance_to(3020);
  // The velocity changes by 0.5 % from one face to the next.
  for (const int k : {0, 19})
    CHECK(reach.speed(second, k) == Approx(reach.speed(first, k)).epsilon(0.005));
}

}  // namespace
}  // namespace shoal::testing
