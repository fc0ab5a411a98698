// The solver's interface: means, steps, errors and memory.
#include <atomic>
#include <catch2/catch.hpp>
#include <cstdlib>
#include <limits>
#include <new>
#include <numbers>

#include "scheme/tests/support.hpp"

using namespace shoal;
using namespace shoal::testing;
using Catch::Contains;

namespace {
std::atomic<long> allocations;
}  // namespace

// Every form that pairs with the plain delete is replaced, as AddressSanitizer requires.
void* operator new(std::size_t size, const std::nothrow_t& /*unused*/) noexcept {
  ++allocations;
  return std::malloc(std::max<std::size_t>(size, 1));
}
void* operator new(std::size_t size) {
  if (void* memory = operator new(size, std::nothrow)) return memory;
  throw std::bad_alloc();
}
void operator delete(void* memory) noexcept { std::free(memory); }
void operator delete(void* memory, std::size_t /*size*/) noexcept { std::free(memory); }

TEST_CASE("a step allocates nothing") {
  for (const Scheme scheme : all_schemes) {
    const long at_first = allocations;
    Solver solver(varied_problem(130, 70, 47, scheme), {.scheme = scheme, .threads = 2});
    const long before = allocations;
    for (int k = 0; k < 5; ++k) solver.step(100);
    const long after = allocations;
    CHECK(before > at_first);
    CHECK(after == before);
  }
}

TEST_CASE("cell means are exact for constants and quintics, and accurate across jumps and kinks") {
  const Rectangle unit{0, 1, 0, 1};
  CHECK(Field([](double, double) { return 0.7; }).mean({0.1, 0.3, 5, 5.7}) == 0.7);
  CHECK(Field([](double x, double y) { return std::pow(x, 5) * std::pow(y, 3); }).mean(unit) ==
        Approx(1.0 / 24).epsilon(1e-13));
  CHECK(Field([](double x, double) { return x < 1 ? 3 : 5; }).mean(unit) == 3);

  // A jump is located to 1e-10; smooth pieces beside a curved one settle to 1e-5 / 63 each.
  Random random(1);
  for (int k = 0; k < 20; ++k) {
    const double r = random(0.02, 1);
    CAPTURE(r);
    CHECK(Field([=](double x, double) { return x < r; }).mean(unit) ==
          Approx(r).epsilon(0).margin(1e-10));
    CHECK(Field([=](double x, double y) { return x * x + y * y < r * r; }).mean(unit) ==
          Approx(std::numbers::pi * r * r / 4).epsilon(0).margin(1e-6));
    CHECK(Field([=](double x, double y) { return std::max(0.0, r - x - y); }).mean(unit) ==
          Approx(r * r * r / 6).epsilon(0).margin(1e-6));
  }
}

TEST_CASE("the means of a narrow Gaussian are accurate and cheap, far into its tails") {
  const Axis axis(-4, 4, 32);
  long calls = 0;
  const Field bell = [&](double x, double y) { return ++calls, std::exp(-x * x - y * y); };
  const auto exact = [&](int k) {
    return std::sqrt(std::numbers::pi) / 2 *
           (std::erfc(axis.edge(k)) - std::erfc(axis.edge(k + 1))) / axis.width(k);
  };
  for (int j = 16; j < 32; ++j) {
    for (int i = 16; i < 32; ++i)
      CHECK(bell.mean(Grid{axis, axis}.cell(i, j)) ==
            Approx(exact(i) * exact(j)).epsilon(1e-6).scale(0));
  }
  CHECK(calls < 256 * 500);
}

TEST_CASE("the mean of noise takes bounded work") {
  long calls = 0;
  const double mean =
      Field([&](double x, double y) { return ++calls, std::sin(1e9 * x * y); }).mean({1, 2, 1, 2});
  CHECK(std::abs(mean) < 0.1);
  CHECK(calls < 2'000'000);
}

// Its rim passes through the corner (10, 6), and no other first sample of the cell to the
// north-west touches it. So that cell seems to vary by a mere rounding error.
TEST_CASE("the mean of a hump that hides between the samples takes bounded work") {
  long calls = 0;
  const Field hump = [&](double x, double y) {
    if (++calls > 20'000'000) throw std::runtime_error("the quadrature does not end");
    const double a = (x - 18) / 10, b = (y - 9) / 5, inside = std::max(1 - a * a - b * b, 0.0);
    return inside * inside;
  };
  double volume = 0;
  for (const double x : {0, 10, 20})
    volume += 60 * hump.mean({x, x + 10, 0, 6}) + 140 * hump.mean({x, x + 10, 6, 20});
  CHECK(volume == Approx(std::numbers::pi * 10 * 5 / 3).epsilon(1e-5));  // as for any kink
}

TEST_CASE("the mean of a bell far narrower than its cell is found, from its tail") {
  const double width = GENERATE(0.05, 0.03, 0.02, 0.01);
  long calls = 0;
  const auto bell = [&](double x, double y) {
    if (++calls > 20'000'000) throw std::runtime_error("the quadrature does not end");
    return std::exp(-((x - 0.35) * (x - 0.35) + (y - 0.33) * (y - 0.33)) / (width * width));
  };
  const double mean = Field(bell).mean({0, 1, 0, 1});
  CHECK(mean == Approx(std::numbers::pi * width * width).epsilon(1e-5).scale(0));
  CHECK(Field([&](double x, double y) { return bell(y, -x); }).mean({-1, 0, 0, 1}) == mean);
}

TEST_CASE("steps land exactly on the end time") {
  const Problem problem = varied_problem(9, 9, 0, Scheme::robust);
  Solver fixed(problem, {.dt = 0.03});
  while (fixed.step(1)) CHECK(fixed.last_dt() == Approx(1.0 / 34).epsilon(1e-12));
  CHECK(fixed.steps() == 34);
  CHECK(fixed.time() == 1);

  Solver dividing({.depth = 1}, {.scheme = Scheme::first_order, .dt = 0.1 / 3000});
  dividing.advance_to(0.1);
  CHECK(dividing.steps() == 3000);

  Solver adaptive(problem);
  adaptive.advance_to(0.77);
  CHECK(adaptive.time() == 0.77);
  CHECK_FALSE(adaptive.step(0.77));
}

TEST_CASE("a sliver that rounding leaves before the end time is no collapse") {
  // Ten steps of 0.1 add up to one unit in the last place less than 1.
  Solver solver({.depth = 1}, {.max_dt = 0.1});
  solver.advance_to(1);
  CHECK(solver.time() == 1);
  CHECK(solver.depth(0, 0) == 1);
}

TEST_CASE("values within a step lie on the line between its ends") {
  Solver solver(varied_problem(9, 9, 0, Scheme::robust));
  const double before = solver.depth(4, 4);
  solver.step(1);
  REQUIRE(solver.depth(4, 4) != before);
  CHECK(solver.unknowns(4, 4, 0).h == before);
  CHECK(solver.unknowns(4, 4, solver.time() / 4).h ==
        Approx(0.75 * before + 0.25 * solver.depth(4, 4)).epsilon(1e-14));
}

TEST_CASE("volume changes only by what the sides and the floor add") {
  for (const Scheme scheme : all_schemes) {
    for (unsigned kind = 0; kind < 64; kind += 5) {
      CAPTURE(scheme, kind);
      const double floor = kind % 2 == 0 ? 0.98 : 0;
      Solver solver(varied_problem(29, 17, kind, scheme), {.scheme = scheme, .floor = floor});
      const double initial = solver.totals().volume;
      solver.advance_to(1);
      const Totals end = solver.totals();
      CHECK((end.floor_volume > 0) == (floor > 0 && scheme != Scheme::robust));
      CHECK((end.inflow != 0) == (kind >= 32));
      CHECK(end.volume == Approx(initial + end.inflow + end.floor_volume).epsilon(1e-14));
    }
  }
}

TEST_CASE("a breakdown names the step, the time, the cell and a remedy, and keeps the last state") {
  Problem p{.grid = {Axis(0, 10, 10), Axis(0, 10, 10)}, .depth = 1, .sampling = Sampling::point};
  p.u = [](double x, double y) { return x == 7 && y == 3.5 ? 20 : 0; };
  Solver solver(p, {.scheme = Scheme::first_order, .dt = 0.1});
  CHECK_THROWS_WITH(solver.step(1), Contains("negative depth in step 1 at t = 0.1, cell (6, 3)") &&
                                        Contains("smaller time step"));
  CHECK(solver.steps() == 0);
  CHECK(solver.depth(6, 3) == 1);

  p.depth = [](double x, double) { return x < 3; };
  p.u = 0;
  Solver dry(p, {.scheme = Scheme::second_order, .dt = 0.01});
  CHECK_THROWS_WITH(dry.step(1), Contains("NaN") && Contains("robust"));
}

TEST_CASE("bad problems and settings are refused by name") {
  const double nan = std::numeric_limits<double>::quiet_NaN();
  const auto start = [](const Problem& p, const Settings& s = {}) { Solver(p, s).step(1); };
  CHECK_THROWS_WITH(Axis(0, 1, 0), Contains("not 0"));
  CHECK_THROWS_WITH(Axis(0, 1, 2'000'000'000), Contains("250000"));
  CHECK_THROWS_WITH(Axis(std::vector{0.0, 1.0, 1.0}), Contains("edges 1 and 2"));
  CHECK_THROWS_WITH(start({}, {.dt = nan}), Contains("dt must be positive"));
  CHECK_THROWS_WITH(start({}, {.dt = 1e-300}), Contains("too small"));
  CHECK_THROWS_WITH(start({}, {.zeta_plus = 3}), Contains("zeta+"));
  CHECK_THROWS_WITH(start({}, {.simd = "mmx"}), Contains("scalar"));
  CHECK_THROWS_WITH(start({.depth = -1}), Contains("initial depth in the cell at (0.5, 0.5)"));
  CHECK_THROWS_WITH(start({.bed = nan}), Contains("the bed"));
  CHECK_THROWS_WITH(start({.boundaries = {Boundary::periodic()}}), Contains("east"));
  CHECK_THROWS_WITH(start({.boundaries = {Boundary::with_level(steady(nan))}}),
                    Contains("west boundary's level"));
  CHECK_THROWS_WITH(block_of({}, 0, 2), Contains("2 ranks"));
}

TEST_CASE("a row holds what the cells give one by one, now and within the last step") {
  const Solver solver = after_steps(varied_problem(37, 11, 38, Scheme::robust), {}, 3);
  std::vector<double> storage;
  for (const double time : {solver.time(), solver.time() - 0.3 * solver.last_dt()}) {
    for (int j = 0; j < 11; ++j) {
      const Row row = solver.row(j, time, storage);
      REQUIRE(row.u.size() == 38);
      CHECK(row.u[37] == solver.unknowns(37, j, time).u);
      for (int i = 0; i < 37; ++i) {
        const State a = row.centre(i), b = solver.centre(i, j, time);
        CHECK((a.h == b.h && a.u == b.u && a.v == b.v && row.bed[i] == solver.bed(i, j)));
        CHECK((row.fluid[i] == 0) == solver.solid(i, j));
      }
    }
  }
}
