// The exact solutions, put into the shallow water equations at 50 digits.
#include <catch2/catch.hpp>

#include "reference/bump.hpp"
#include "reference/riemann.hpp"
#include "reference/tests/equations.hpp"
#include "reference/thacker.hpp"
#include "reference/vortex.hpp"

namespace {

using namespace shoal::reference;
using namespace shoal::reference::testing;

// Checks the jump conditions on each edge of a wave, and that a shock compresses.
void check_wave(const Riemann<Wide>& solution, const Riemann<Wide>::Wave& wave, int sign) {
  const Wide gap = 1e-46;
  for (const Wide& speed : {wave.outer, wave.inner}) {
    const WideFlow outer = solution.on_ray(speed + sign * gap);
    const WideFlow inner = solution.on_ray(speed - sign * gap);
    CHECK(jump_residual(outer, inner, speed) < 1e3 * algebraic_limit);  // fluxes reach 1e3
    CHECK(static_cast<double>(inner.h - outer.h) > -algebraic_limit);
  }
  CHECK(static_cast<double>(sign * (wave.outer - wave.inner)) >= 0);
}

}  // namespace

TEST_CASE("the vortex solves the equations") {
  const Vortex<Wide> vortex;
  Dice dice;
  for (int k = 0; k < 40; ++k) {
    const double t = dice(0, 0.8);
    CHECK(residual(vortex, flat_bed, t + dice(-1, 1), t + dice(-1, 1), t) < differential_limit);
  }
}

TEST_CASE("the vortex has the paper's constants") {
  const auto start = Vortex<Wide>().at(0);
  CHECK(size_of(start(0, 0).h * 2 * gravity - 1) < algebraic_limit);  // F(0) = 0 and c = 1
  CHECK(size_of(start(0.5, 0.5).v - 1 - Wide(10) / 32) < algebraic_limit);
  CHECK(size_of(start(1 - Wide(1e-20), 0).h - start(2, 2).h) < algebraic_limit);
}

TEST_CASE("Thacker's drops solve the equations in their bowl") {
  const Bowl<Wide> bowl{.depth = 0.13, .radius = 1.1};
  const WideBed bed = [&](const Wide& x, const Wide& y) { return bowl.bed(x, y); };
  const CirclingDrop<Wide> circling{bowl};
  const BreathingDrop<Wide> breathing{bowl};
  Dice dice;
  for (int k = 0; k < 12; ++k) {
    const double x = dice(1.6, 2.4), y = dice(1.6, 2.4), t = dice(0, 13);
    CHECK(size_of(circling.at(t)(x, y).h * breathing.at(t)(x, y).h) > 0);
    CHECK(residual(circling, bed, x, y, t) < differential_limit);
    CHECK(residual(breathing, bed, x, y, t) < differential_limit);
  }
}

TEST_CASE("Thacker's drops start as published") {
  // The paper's formula for the one, and the level h0 (a / r0 - 1) on the axis for the other.
  const double x = 2.7, y = 1.8;
  const CirclingDrop<double> circling;
  CHECK(circling.at(0)(x, y).h == Approx(0.05 * (2 * (x - 2) - 0.5) - circling.bowl.bed(x, y)));
  CHECK(circling.at(0)(x, y).v == Approx(0.5 * std::sqrt(0.2 * gravity)));
  CHECK(circling.at(0)(1, 1).h == 0);
  CHECK(BreathingDrop<double>().at(0)(2, 2).h - 0.1 == Approx(0.025));
}

TEST_CASE("any Riemann solution meets the equations, the jump conditions and the entropy rule") {
  Dice dice;
  std::array<int, 4> shocks_or_dry{};
  for (int k = 0; k < 60; ++k) {
    const auto state = [&](bool dry) -> WideFlow {
      return {dry ? 0 : std::pow(10, dice(-3, 1)), dice(-5, 5), dice(-1, 1)};
    };
    const WideFlow left = state(k % 10 == 0), right = state(k % 10 == 5);
    const Riemann<Wide> solution(left, right, 0.5);
    const auto &west = solution.left_wave(), &east = solution.right_wave();
    INFO("problem " << k);
    check_wave(solution, west, -1);
    check_wave(solution, east, 1);
    CHECK(size_of(solution.on_ray(-100).h - left.h) == 0);
    CHECK(size_of(solution.on_ray(100).h - right.h) == 0);
    for (const auto& wave : {west, east}) {
      if (wave.outer == wave.inner) continue;
      const Wide ray = wave.inner + dice(0.1, 0.9) * (wave.outer - wave.inner);
      CHECK(residual(solution, flat_bed, 0.5 + 2 * ray, 0, 2) < differential_limit);
    }
    const Wide &h = solution.middle().h, &u = solution.middle().u;
    if (h > 0)
      CHECK(jump_residual(solution.on_ray(u - 1e-9), solution.on_ray(u + 1e-9), u) < 1e-40);
    ++shocks_or_dry[h == 0 ? 3 : (h > left.h ? 1 : 0) + (h > right.h ? 1 : 0)];
  }
  for (const int count : shocks_or_dry) CHECK(count > 0);
}

TEST_CASE("the Riemann solver keeps its digits in double, at depth ratios up to 1e16") {
  for (const double depth : {1.0, 0.2, 1e-4, 1e-8, 1e-16}) {
    for (const double speed : {-50.0, 0.0, 1.0}) {
      const auto narrow = Riemann<double>({1}, {depth, speed}).middle();
      const auto wide = Riemann<Wide>({1}, {depth, speed}).middle();
      CHECK(size_of(narrow.h / wide.h - 1) < 1e-14);
      CHECK(size_of(narrow.u - wide.u) < 1e-13);
    }
  }
}

TEST_CASE("the dam breaks have their known values") {
  const Riemann<double> wet({1}, {0.2});
  CHECK(std::abs(wet.middle().h - 0.507871434456667) < 1e-14);
  CHECK(std::abs(wet.middle().u - 1.80000703966553) < 1e-13);
  CHECK(std::abs(wet.right_wave().outer - 2.96933087956136) < 1e-13);

  const Riemann<double> dry({1}, {});
  CHECK(dry.on_ray(0).h == Approx(4.0 / 9));
  CHECK(dry.left_wave().inner == Approx(2 * std::sqrt(gravity)));
  CHECK(dry.at(0)(-1e-9, 0).h == 1);
  CHECK(Riemann<double>({}, {}).on_ray(0).h == 0);
  CHECK_THROWS_AS(Riemann<double>({-1}, {1}), std::invalid_argument);
}

TEST_CASE("flow over the bump is steady in each regime") {
  const WideBed bed = [](const Wide& x, const Wide&) { return Bump<Wide>::bed(x); };
  const Bump<Wide> subcritical(4.42, 2), transcritical(1.53, 0.66), shock(0.18, 0.33);
  for (const auto& bump : {subcritical, transcritical, shock}) {
    for (const double x : {3.0, 8.5, 9.99, 10.0, 10.7, 11.5, 11.9, 20.0}) {
      CHECK(residual(bump, bed, x, 0, 0) < differential_limit);
    }
    CHECK(size_of(bump.depth(8 - Wide(1e-46)) - bump.depth(8)) < algebraic_limit);
  }
  CHECK(size_of(subcritical.depth(25) - 2) < algebraic_limit);
  CHECK(size_of(froude(subcritical.at(0)(10, 0))) < 1);
  CHECK(size_of(froude(transcritical.at(0)(10, 0)) - 1) < algebraic_limit);
  CHECK(size_of(froude(transcritical.at(0)(25, 0))) > 1);
  CHECK_FALSE(transcritical.jump().has_value());

  REQUIRE(shock.jump().has_value());
  const WideFlow before = shock.at(0)(*shock.jump() - 1e-47, 0);
  CHECK(jump_residual(before, shock.at(0)(*shock.jump(), 0), 0) < algebraic_limit);
  CHECK(size_of(froude(before)) > 1);
  CHECK(size_of(shock.depth(25) - 0.33) < algebraic_limit);
  CHECK_THROWS_AS(Bump<double>(1, 0.1), std::invalid_argument);
}

TEST_CASE("the bump's depth keeps its digits at the sonic point") {
  const Bump<double> narrow(1.53, 0.66);
  const Bump<Wide> wide(1.53, 0.66);
  for (const double offset : {-1e-3, -1e-8, 0.0, 1e-12, 1e-6}) {
    CHECK(size_of(narrow.depth(10 + offset) - wide.depth(10 + offset)) < 1e-15);
  }
}
