#include <catch2/catch.hpp>

#include "scheme/tests/support.hpp"

namespace shoal::testing {
namespace {

double papers_phi(double r) { return std::clamp(2 * r, 0.0, 1.0); }
double superbee(double r) { return std::max({0.0, std::min(2 * r, 1.0), std::min(r, 2.0)}); }

double greatest_gap(const Solver& a, const Solver& b) {
  const std::vector<double> first = unknowns_of(a), second = unknowns_of(b);
  double most = 0;
  for (std::size_t k = 0; k < first.size(); ++k) {
    const double gap = std::abs(first[k] - second[k]);
    if (!(gap <= most)) most = std::isnan(gap) ? HUGE_VAL : gap;
  }
  return most;
}

// Four steps round some thousand times, on values near 1. Another limiter moves them by 1e-4.
constexpr double rounding_gap = 1e-12;

}  // namespace

TEST_CASE("a built-in limiter and its function give the same flow") {
  struct Twin {
    Limiter limiter;
    LimiterFunction phi;
    bool on_any_grid;
  };
  const std::vector<Twin> twins{
      {Limiter::paper, papers_phi, true},
      {Limiter::koren, [](double r) { return std::clamp(std::min(2 * r, (2 + r) / 3), 0.0, 2.0); },
       false},
      {Limiter::van_leer,
       [](double r) { return std::clamp(std::min(2 * r, (1 + r) / 2), 0.0, 2.0); }, false},
      {Limiter::upwind, [](double) { return 0.0; }, true}};
  unsigned kind = 0;
  for (const Twin& twin : twins) {
    for (const Scheme scheme : all_schemes) {
      for (int k = 0; k < 4; ++k) {
        kind += 7;
        CAPTURE(twin.limiter, scheme, kind);
        const Problem p = varied_problem(21, 11, twin.on_any_grid ? kind : kind & ~1U, scheme);
        const Solver built_in = after_steps(p, {.scheme = scheme, .limiter = twin.limiter}, 4);
        CHECK(greatest_gap(built_in,
                           after_steps(p, {.scheme = scheme, .limiter_function = twin.phi}, 4)) <
              rounding_gap);
        CHECK(greatest_gap(built_in,
                           after_steps(p, {.scheme = scheme, .limiter_function = superbee}, 4)) >
              1e6 * rounding_gap);
      }
    }
  }
}

TEST_CASE("two limiters give the same bits on every SIMD target and number of threads") {
  unsigned kind = 0;
  for (const Scheme scheme : all_schemes) {
    for (const Settings& pair :
         {Settings{.limiter = Limiter::upwind, .velocity_limiter = Limiter::fifth_order},
          {.limiter = Limiter::fifth_order, .velocity_limiter_function = superbee},
          {.limiter_function = superbee, .velocity_limiter = Limiter::upwind}}) {
      kind += 5;
      CAPTURE(scheme, kind);
      const Problem problem = varied_problem(131, 65, kind, scheme);
      Settings settings = pair;
      settings.scheme = scheme;
      settings.threads = 1;
      settings.simd = "scalar";
      const Solver scalar = after_steps(problem, settings, 2);
      settings.threads = 2;
      for (const std::string& target : simd_targets()) {
        settings.simd = target;
        CHECK(same_bits(unknowns_of(after_steps(problem, settings, 2)), unknowns_of(scalar)));
      }
    }
  }
}

// In one Euler step the depth depends only on its own limiter. Over a uniform depth that limiter
// does nothing, so the velocities depend only on theirs.
TEST_CASE("the depth and the velocities each take their own limiter, on an uneven grid") {
  const auto step = [](const Problem& p, Limiter depth, Limiter velocity) {
    return after_steps(
        p,
        {.scheme = Scheme::segregated, .limiter = depth, .dt = 0.01, .velocity_limiter = velocity},
        1);
  };
  const Problem rough = varied_problem(13, 9, 17, Scheme::segregated);
  Problem level = rough;
  level.level = 1;
  const std::array all{Limiter::upwind, Limiter::paper, Limiter::van_leer, Limiter::koren,
                       Limiter::fifth_order};
  for (const Limiter depth : all) {
    for (const Limiter velocity : all) {
      CAPTURE(depth, velocity);
      const Solver mixed = step(rough, depth, velocity), plain = step(rough, depth, depth);
      for (int j = 0; j < 9; ++j) CHECK(std::ranges::equal(mixed.row(j).depth, plain.row(j).depth));
      CHECK((greatest_gap(mixed, plain) > 0) == (depth != velocity));
      CHECK(greatest_gap(step(level, depth, velocity), step(level, velocity, velocity)) == 0);
    }
  }
}

// A step in the depth is carried at 1 m/s. With phi = r, the face after it has K + (K - J)/2.
TEST_CASE("an unbounded limiter takes its limit where the two sides of a face are equal") {
  Problem p{.grid = {Axis(0, 8, 8), Axis(0, 1, 1)}};
  p.boundaries = Boundaries::all(Boundary::periodic());
  p.depth = [](double x, double) { return x < 4 ? 1 : 2; };
  p.u = 1;
  const Settings settings{
      .scheme = Scheme::segregated, .dt = 1.0 / 64, .limiter_function = [](double r) { return r; }};
  CHECK(after_steps(p, settings, 1).depth(5, 0) == 2 + 0.5 / 64);
}

TEST_CASE("a limiter that throws or is not finite is refused, and the last state stays") {
  for (const Scheme scheme : all_schemes) {
    const Problem p = varied_problem(131, 65, 4, scheme);
    for (const LimiterFunction& phi :
         {LimiterFunction([](double r) { return std::sqrt(r); }), LimiterFunction([](double r) {
            return r < 0 ? throw std::domain_error("negative") : 1.0;
          })}) {
      Solver solver(p, {.scheme = scheme, .threads = 2, .velocity_limiter_function = phi});
      const std::vector<double> before = unknowns_of(solver);
      CHECK_THROWS_WITH(solver.step(1), Catch::Contains("no finite value at r = -"));
      CHECK(same_bits(unknowns_of(solver), before));
    }
  }
  CHECK_THROWS_WITH(Solver(varied_problem(2, 2, 0, Scheme::robust),
                           {.limiter = Limiter::paper, .limiter_function = superbee}),
                    Catch::Contains("both"));
}

}  // namespace shoal::testing
