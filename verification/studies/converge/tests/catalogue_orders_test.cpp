// The orders of the built-in cases and of manufactured ones, in space and in time.
#include <fmt/format.h>

#include <catch2/catch.hpp>
#include <cmath>
#include <nlohmann/json.hpp>

#include "verification/cases/case_file.hpp"
#include "verification/input/formulas/formula.hpp"
#include "verification/measures/checks.hpp"
#include "verification/studies/converge/converge.hpp"
#include "verification/tests/support.hpp"

namespace shoal::verification::testing {
namespace {

// Its cells vary smoothly by a factor of two, and join across a periodic side.
Axis stretched_axis(const Axis& axis, int cells) {
  if (axis.cells() == 1) return axis;
  std::vector<double> edges;
  for (int k = 0; k <= cells; ++k) {
    const double s = 1.0 * k / cells;
    edges.push_back(std::lerp(axis.edge(0), axis.edges().back(),
                              k == cells ? 1 : s + 0.05 * std::sin(2 * M_PI * s)));
  }
  return Axis(edges);
}

using Plant = std::function<void(Problem&, double dx)>;

// The orders of depth and velocity between n and 2 n cells.
std::array<double, 2> orders_between(const Case& original, int n, bool stretch,
                                     const Plant& plant = {}) {
  std::vector<reports::Run> runs;
  for (const int cells : {n, 2 * n}) {
    Case subject = original;
    Grid& grid = subject.problem.grid;
    if (stretch) grid = {stretched_axis(grid.x, cells), stretched_axis(grid.y, cells)};
    if (plant) plant(subject.problem, grid.x.length() / cells);
    RunOptions options;
    options.cells = {cells, 0};
    options.threads = 1;
    runs.push_back(simulate(subject, options).run);
    REQUIRE(runs.back().breakdown.empty());
  }
  return {std::log2(runs[0].errors.at("h").l1 / runs[1].errors.at("h").l1),
          std::log2(runs[0].errors.at("u").l1 / runs[1].errors.at("u").l1)};
}

void check_smooth_case(const Case& subject, int cells) {
  for (const bool stretch : {false, true}) {
    CAPTURE(subject.name, stretch);
    const auto [depth, velocity] = orders_between(subject, cells, stretch);
    CHECK(depth >= 1.8);
    if (subject.problem.sources.rates) CHECK(velocity >= 1.8);
  }
}

TEST_CASE("smooth cases of each kind converge at second order, on uniform and stretched grids") {
  for (const char* name : {"manufactured-periodic", "manufactured-friction"})
    check_smooth_case(find_case(name), 16);
  for (const char* name : {"macdonald-trans-darcy", "macdonald-rain-super"})
    check_smooth_case(find_case(name), 50);
}

TEST_CASE("the greatest error is of second order too, though flow crosses the corners", "[.long]") {
  const auto greatest = [](int cells) {
    RunOptions options;
    options.cells = {cells, 0};
    return simulate(find_case("manufactured-friction"), options).run.errors.at("u").linf;
  };
  CHECK(std::log2(greatest(64) / greatest(128)) >= 1.8);
}

TEST_CASE("every smooth case converges at second order, on uniform and stretched grids",
          "[.long]") {
  for (const Case& subject : built_in_cases()) {
    if (!subject.exact || subject.promise.cause != nullptr || subject.group == Group::still_water)
      continue;
    check_smooth_case(subject, subject.one_dimensional         ? 200
                               : subject.problem.sources.rates ? 32
                                                               : 64);
  }
}

TEST_CASE(
    "a manufactured case catches a fault of first order in the bed, the friction or a source") {
  const Plant plant =
      GENERATE(Plant([](Problem& p, double dx) {
                 p.bed = [bed = p.bed, dx](double x, double y) { return bed(x + dx / 2, y); };
               }),
               Plant([](Problem& p, double dx) { p.manning = p.manning(0, 0) * (1 + dx); }),
               Plant([](Problem& p, double dx) {
                 p.sources.rates = [rates = p.sources.rates, dx](double x, double y, double t) {
                   return rates(x, y, t + dx / 20);
                 };
               }));
  const auto [depth, velocity] =
      orders_between(find_case("manufactured-friction"), 16, false, plant);
  CHECK(std::min(depth, velocity) < 1.5);
}

TEST_CASE("an order below the second is known only within what the case promises") {
  reports::Run coarse, fine;
  coarse.cells = {10, 1};
  fine.cells = {20, 1};
  fine.volume.final = 1;
  const auto judged = [&](const Promise& promise, double ratio) {
    coarse.errors["h"].l1 = ratio * (fine.errors["h"].l1 = 0.01);
    return verdict(promise_check(promise, coarse, fine));
  };
  CHECK(judged({}, 4) == reports::Verdict::pass);
  CHECK(judged({}, 3) == reports::Verdict::fail);
  CHECK(judged({0.8, "A jump."}, 2) == reports::Verdict::known);
  CHECK(judged({0.8, "A jump."}, 1.5) == reports::Verdict::fail);
  CHECK(judged({0, "Approximate.", 0.005}, 4) == reports::Verdict::fail);
}

Case manufactured_from(const std::string& depth, const std::string& more = "",
                       const std::string& side = "exact") {
  const TemporaryFolder folder;
  return load_case(folder.write(
      "m.json",
      fmt::format(
          R"json({{"manufactured": true, "grid": {{"x": [0, 2], "y": [0, 1], "cells": 8}}, "end_time": 1, {1}
          "exact": {{"depth": "{0}", "u": "1 + x*y*t", "v": "cos(x - y)"}},
          "boundaries": {{"west": "{2}", "east": "{2}", "south": "exact", "north": "exact"}}}})json",
          depth, more, side)));
}

TEST_CASE("derived sources, and their text, are those that differences of the fields give") {
  const std::string depth = GENERATE(as<std::string>(), "2 - -x^2/8 + 2^-y*tan(t/2)",
                                     "hypot(x + 1, y) + atan2(y - 0.5, x + 1)/9",
                                     "pow(1 + x, t + y)/cosh(y) + erf(x - t)^2",
                                     "log(3 + sinh(x*y)) + log10(2 + t)*asin(y/2) - tanh(x)/3",
                                     "x > -1 && y < 2 ? abs(x - 3) + max(t, 2, y) : 0",
                                     "sqrt(g + x)*exp(-acos(t/3)) + mod(x + 1, 5)/(1 + y)");
  const auto [law, braking] = GENERATE(table<std::string, std::string>(
      {{R"("manning": "0.1 + 0.1*x")", "g*(0.1 + 0.1*x)^2*{1}/({0})^(1/3)"},
       {R"("chezy": 5)", "g/25*{1}"},
       {R"("darcy": 2)", "{1}/4"},
       {R"("linear": 0.3)", "0.3*({0})"}}));
  const Case subject =
      manufactured_from(depth, R"json("bed": "sin(x*y)", "friction": {)json" + law + "},");
  const auto of = [](const std::string& text) { return Formula(text, "test", 9.81); };
  const std::string h = "(" + depth + ")", u = "(1 + x*y*t)", v = "cos(x - y)";
  constexpr std::array<double, 3> at{0.7, 0.3, 0.6};
  const auto value = [&](const std::string& text) { return of(text)(at[0], at[1], at[2]); };
  // Of sixth order, so good to about 1e-12.
  const auto d = [&](const std::string& text, std::size_t k) {
    const Formula f = of(text);
    const auto step = [&](double by) {
      auto p = at, q = at;
      p[k] += by;
      q[k] -= by;
      return f(p[0], p[1], p[2]) - f(q[0], q[1], q[2]);
    };
    return (45 * step(0.005) - 9 * step(0.01) + step(0.015)) / 0.3;
  };
  const auto balance = [&](const std::string& w) {
    return d(h + "*" + w, 2) + d(h + "*" + w + "*" + u, 0) + d(h + "*" + w + "*" + v, 1);
  };
  const double brake =
      value(fmt::format(fmt::runtime(braking), depth, "hypot(" + u + ", " + v + ")"));
  const std::array wanted{
      balance("1"), balance(u) + 9.81 * value(h) * d(h + " + sin(x*y)", 0) + brake * value(u),
      balance(v) + 9.81 * value(h) * d(h + " + sin(x*y)", 1) + brake * value(v)};
  const Rates rates = subject.problem.sources.rates(at[0], at[1], at[2]);
  for (std::size_t k = 0; k < 3; ++k) {
    CAPTURE(depth, law, k);
    CHECK(std::array{rates.h, rates.hu, rates.hv}[k] == Approx(wanted[k]).epsilon(1e-10));
    CHECK(value(subject.source_formulas[k]) == Approx(wanted[k]).epsilon(1e-10));
  }
}

TEST_CASE("a kink, a dry point or a side that does not fit is refused, with the place") {
  using Catch::Contains;
  for (const char* depth :
       {"1 + abs(x - 0.777)", "1 + sqrt((y - 0.123)^2)", "1 + hypot(x - 0.31, y - 0.42)",
        "t < 0.9 ? 1 : 2", "1 + max(0, x + y - 2.9)", "2 + floor(x)", "9 + 1/(x - 1.2345)^2"})
    CHECK_THROWS_WITH(manufactured_from(depth), Contains("has a kink"));
  for (const char* depth : {"1 - x*t", "(x - 0.777)^2 + (y - 0.123)^2 + (t - 0.456)^2"})
    CHECK_THROWS_WITH(manufactured_from(depth), Contains("are dry near x = "));
  CHECK_THROWS_WITH(manufactured_from("1", "", "wall"), Contains("through the wall on the west"));
  CHECK_THROWS_WITH(manufactured_from("1 + x", "", "periodic"), Contains("not periodic"));
  CHECK_THROWS_WITH(manufactured_from("1", R"("rain": 1e-5,)"), Contains("cannot go with"));
}

TEST_CASE("a list of steps gives the order in time, on any number of ranks") {
  const TemporaryFolder folder;
  const auto order = [&](int ranks, const std::string& name, const std::string& scheme,
                         const CommandLine& mesh = {"--cells", "12"}) {
    const Result result =
        run_program(on_ranks(ranks, joined_words({"converge", name, "--dt", "0.002,0.004",
                                                  "--scheme", scheme, "--out", folder.path()},
                                                 mesh)));
    INFO(result.out << result.err);
    REQUIRE(result.status == 0);
    return read_report(folder.path())["runs"][1]["orders"]["h"].get<double>();
  };
  CHECK(order(1, "manufactured-friction", "first-order") == Approx(1).margin(0.15));
  CHECK(order(2, "manufactured-periodic", "second-order") == Approx(2).margin(0.15));
  // Its predictors add an error of first order in dt, which falls with the mesh. It rules steps far
  // shorter than the mesh allows, so these are near the longest.
  CHECK(order(1, "manufactured-friction", "robust", {"--cells", "64", "--end-time", "0.04"}) > 1.8);
  CHECK(refused(run_shoal({"converge", "vortex", "--cells", "8,16", "--dt", "0.01,0.02"}),
                "one mesh"));
}

}  // namespace
}  // namespace shoal::verification::testing
