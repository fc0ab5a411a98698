// Where films meet pools, and the velocity that a cell reports there.
#include <catch2/catch.hpp>

#include "scheme/tests/reach.hpp"

namespace shoal::testing {
namespace {

TEST_CASE("run-off from the hills hardly stirs a lake") {
  const double slope = GENERATE(0.08, 0.3);
  Problem p{.grid = {Axis(-240, 240, 40), Axis(-240, 240, 32)}, .manning = 0.04, .level = 0};
  p.bed = [=](double x, double y) { return std::max(-4.0, slope * (std::hypot(x, y) - 130)); };
  p.sources.steady = 50 / 3.6e6;
  const Solver solver = solved(p, 2400);
  double sum = 0, count = 0;
  for (int j = 0; j < 32; ++j) {
    for (int i = 0; i < 40; ++i) {
      const auto [h, u, v] = solver.centre(i, j);
      sum += h > 2 ? std::hypot(u, v) : 0;
      count += h > 2 ? 1 : 0;
    }
  }
  // All the rain, spread over the lake's shore and 2 m of depth, comes in at 0.002 m/s.
  CHECK(sum / count < 0.005);
}

TEST_CASE("under a cliff, a pool moves at its discharge over its depth") {
  const Reach reach{GENERATE(0, 1, 2, 3), 400, 40};
  const double rain = 2e-5;
  Problem p = reach.problem({}, {});
  p.bed = reach.field([](double s) { return s < 300 ? 12 + 0.07 * (300 - s) : 0; });
  p.level = 4;
  p.manning = 0.04;
  p.sources.steady = rain;
  const Solver solver = solved(p, 2500);
  // The hill's rain spreads evenly over the pool, so 95 % of it passes the first cell's centre.
  CHECK(reach.speed(solver, 30) ==
        Approx(0.95 * 300 * rain / reach.depth(solver, 30)).margin(3e-4));
}

TEST_CASE("depth times velocity is a steady river's discharge, through pools and over sills") {
  const Reach reach{GENERATE(0, 1, 2, 3), 400, 80};
  const auto [pool, q] = GENERATE(table<double, double>({{8, 1}, {1.5, 0.2}, {0.4, 2}}));
  Problem p = reach.problem(Boundary::with_discharge(steady(q)), Boundary::with_slope(0.02));
  p.bed = reach.field([pool = pool](double s) {
    return s < 100 ? -pool : 0.02 * (100 - s) - (s > 200 && s < 250 ? pool : 0);
  });
  p.manning = 0.04;
  p.level = 0;
  const Solver solver = solved(p, 6000);
  for (int k = 0; k < reach.cells; ++k) {
    CAPTURE(pool, k);
    // The last stage's input differs from the settled state by 2 % just below a drop.
    CHECK(reach.depth(solver, k) * reach.speed(solver, k) == Approx(q).epsilon(0.03));
  }
}

TEST_CASE("a steady river on a rough bed settles, and each section carries its flow") {
  const unsigned seed = GENERATE(1U, 2U, 3U);
  CAPTURE(seed);
  Random random(seed);
  Problem p{.grid = {Axis(0, 100, 20), Axis(0, 60, 12)}, .manning = 0.035};
  p.bed = [noise = rough_field(p.grid, -0.25, 0.25, random)](double x, double y) {
    return noise(x, y) - 0.004 * x + std::pow((y - 30) / 25, 2);
  };
  p.boundaries = {Boundary::with_flow(steady(25)), Boundary::with_slope(0.004)};
  Solver solver = solved(p, 2500);
  const std::vector<double> settled = unknowns_of(solver);
  std::vector<double> swings(settled.size() / 5);
  while (solver.step(2600)) {
    const std::vector<double> now = unknowns_of(solver);
    for (std::size_t k = 0; k < swings.size(); ++k)
      swings[k] = std::max(swings[k], std::abs(now[5 * k] - settled[5 * k]));
  }
  // A few cells lie on the threshold of a rule, and quiver: see the limits in docs/robust.md.
  std::ranges::sort(swings);
  CHECK(swings[swings.size() * 9 / 10] < 1e-3);
  for (int i = 0; i < 20; ++i) {
    double flow = 0;
    for (int j = 0; j < 12; ++j) flow += 5 * solver.depth(i, j) * solver.centre(i, j).u;
    CHECK(flow == Approx(25).epsilon(0.01));
  }
}

TEST_CASE("ripples do not grow in a pit between two shelves") {
  const Reach reach{GENERATE(0, 1, 2, 3), 6, 6};
  const auto by_cell = [&](std::array<double, 6> values) {
    return reach.field([=](double s) { return values.at(static_cast<std::size_t>(s)); });
  };
  Problem p = reach.problem({}, {});
  p.bed = by_cell({16.6, 9.22, 3.15, 9.1, 17, 0});
  p.level = by_cell({0, 10 + 1e-8, 10, 10 - 1e-8, 0, 10});
  // A wave of that height moves the water at 1e-8 sqrt(g / h), which is 4e-8 m/s on a shelf.
  CHECK(after_steps(p, {}, 20'000).totals().max_speed < 1e-7);
}

TEST_CASE("a cell's velocity does not depend on how it is asked for") {
  const Solver solver =
      after_steps(varied_problem(470, 9, GENERATE(14U, 47U), Scheme::robust), {}, 5);
  std::vector<double> by_rows, by_columns(std::size_t{2} * 470 * 9), storage;
  const double time = solver.time() - GENERATE(0.0, 0.4) * solver.last_dt();
  for (int j = 0; j < 9; ++j) {
    const Row row = solver.row(j, time, storage);
    for (std::size_t k = 0; k < 470; ++k)
      by_rows.insert(by_rows.end(), {row.centre(k).u, row.centre(k).v});
  }
  for (int i = 469; i >= 0; --i) {
    for (int j = 0; j < 9; ++j) {
      const std::size_t k = 2 * static_cast<std::size_t>(470 * j + i);
      by_columns[k] = solver.centre(i, j, time).u;
      by_columns[k + 1] = solver.centre(i, j, time).v;
    }
  }
  CHECK(same_bits(by_rows, by_columns));
}

TEST_CASE("one column gives what each of two alike gives") {
  const auto posed = [](int columns) {
    Problem p{.grid = {Axis(3, 3 + 2 * columns, columns), Axis(10, 70, 30)}, .manning = 0.02};
    p.bed = [](double, double y) { return 0.4 * std::sin(0.3 * y); };
    p.level = Field([](double, double y) { return y < 30 ? 0.9 : 0.2; });
    p.v = 0.1;
    p.boundaries.south = Boundary::with_state([](double, double y, double t) {
      return State{1, 0, 0.01 * (y + t)};
    });
    p.boundaries.north = Boundary::with_level([](double, double y, double) { return y / 200; });
    p.sources.rain = [](double, double y, double t) { return 1e-5 * (y + t); };
    p.sources.rates = [](double, double y, double) { return Rates{0, 0, 1e-4 * y}; };
    return solved(p, 4, {.dt = 0.1});
  };
  const Solver one = posed(1), two = posed(2);
  for (int j = 0; j < 30; ++j) {
    // Only the order of sums differs.
    CHECK(one.depth(0, j) == Approx(two.depth(0, j)).margin(1e-12));
    CHECK(one.row(j).v_north[0] == Approx(two.v(0, j + 1)).margin(1e-12));
    CHECK(one.centre(0, j).v == Approx(two.centre(0, j).v).margin(1e-12));
    CHECK((one.u(0, j) == 0 && one.u(1, j) == 0 && one.bed(0, j) == two.bed(0, j)));
  }
  CHECK(2 * one.totals().inflow == Approx(two.totals().inflow));
}

}  // namespace
}  // namespace shoal::testing
