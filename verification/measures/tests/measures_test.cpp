#include <catch2/catch.hpp>
#include <cmath>

#include "verification/measures/checks.hpp"
#include "verification/measures/gauge_comparison.hpp"
#include "verification/measures/gauges.hpp"
#include "verification/measures/norms.hpp"
#include "verification/measures/pictures.hpp"
#include "verification/measures/richardson.hpp"
#include "verification/tests/basin.hpp"
#include "verification/tests/support.hpp"

namespace shoal::verification {
namespace {

using Catch::Contains;
using reports::Verdict;

bool passes_standard_checks(const reports::Run& run) {
  reports::Report report;
  report.checks = standard_checks(run);
  return verdict(report) == reports::Verdict::pass;
}

TEST_CASE("a mean over a triangle is exact for a quintic, and costs little at a shore or a jump") {
  const MeshElement triangle{
      1.0 / 3, 1.0 / 3, 0.5, MeshElement::Shape::polygon, {{{0, 0}, {1, 0}, {0, 1}, {0, 1}}}};
  int values = 0;
  const auto mean = [&](const std::function<double(double, double)>& field) {
    values = 0;
    return value_on(Field([&](double x, double y) { return ++values, field(x, y); }), triangle,
                    Sampling::mean);
  };
  // The integral of x^a y^b is a! b! / (a + b + 2)!.
  CHECK(mean([](double x, double y) { return x * x * x * y * y; }) ==
        Approx(2 * 6.0 * 2 / 5040).epsilon(1e-13));
  // The line x + y = 0.7 cuts off a similar triangle. The last quarters are 1/32 wide, and a share
  // of their error is left: of second order at a kink, and of first at a jump.
  CHECK(mean([](double x, double y) { return std::max(0.7 - x - y, 0.0); }) ==
        Approx(0.49 * 0.7 / 3).margin(1e-4));
  // A line meets under 2^(k + 1) of the triangles after k quarterings, and only those are refined.
  CHECK(values <= 1 + 13 * (1 + 4 * (1 + 3 + 7 + 15 + 31)));
  CHECK(mean([](double x, double y) { return x + y < 0.7 ? 1.0 : 0.0; }) ==
        Approx(0.49).margin(0.01));
  mean([](double x, double y) { return std::sin(1e9 * x * y); });
  CHECK(values <= 1 + 13 * (4096 - 1) / 3);
}

TEST_CASE("norms are weighted by area, not divided by it, and add both components") {
  Case basin = unstepped_basin();
  basin.exact = [](double) { return Exact{.depth = 1.5, .u = 0.25, .v = -2}; };
  const Errors errors = simulate(basin, on_one_thread()).run.errors;
  CHECK(errors.at("h").l1 == Approx(6 * 0.5));
  CHECK(errors.at("h").l2 == Approx(std::sqrt(6 * 0.25)));
  CHECK(errors.at("h").linf == 0.5);
  CHECK(errors.at("u").l1 == Approx(6 * 2.25));  // a periodic face counts once
  CHECK(errors.at("u").linf == 2);
  CHECK(errors.at("q").l1 == Approx(6 * 1.5 * 2.25));
}

TEST_CASE("solid cells, walls and faces beside them carry no error") {
  Case basin = unstepped_basin();
  basin.problem.boundaries = {};
  basin.problem.solid = [](double x, double) { return x > 1 ? 1.0 : 0.0; };
  basin.exact = [](double) { return Exact{.depth = 2, .u = 1}; };
  const Errors errors = simulate(basin, on_one_thread()).run.errors;
  CHECK(errors.at("h").l1 == Approx(3));
  CHECK(errors.at("u").l1 == Approx(3 * 0.75));  // three inner faces in each row
}

TEST_CASE("the sampling decides whether exact values are means or points") {
  Problem problem = unstepped_basin().problem;
  const Exact exact{.depth = [](double x, double) { return x * x; }, .has_velocity = false};
  const auto centres = [&](const ElementVisitor& visit) {
    const MeshElement cell = element_of(problem.grid, 1, 0);
    visit(cell, {cell.x * cell.x});
  };
  CHECK(errors_of(centres, problem, exact, false).at("h").linf == Approx(0.25 * 0.25 / 12));
  problem.sampling = Sampling::point;
  CHECK(errors_of(centres, problem, exact, false).at("h").linf == 0);
  CHECK(errors_of(centres, problem, exact, false).size() == 1);
}

TEST_CASE("a NaN reaches every norm") {
  NormSum sum;
  for (const double error : {1.0, std::nan(""), 2.0}) sum.add(error, 1);
  CHECK((std::isnan(sum.total().l1) && std::isnan(sum.total().l2) && std::isnan(sum.total().linf)));
}

TEST_CASE("observed orders hold for any ratio, in one and two dimensions") {
  for (const bool flat : {false, true}) {
    std::vector<reports::Run> runs;
    for (const int n : {10, 15, 70}) {
      runs.emplace_back().cells = {n, flat ? 1 : 2 * n};
      runs.back().errors["h"].l1 = 3 * std::pow(n, -1.7);
      runs.back().errors["u"].l1 = 0;
    }
    add_orders(runs);
    CHECK(runs[0].orders.empty());
    CHECK(runs[1].orders.at("h") == Approx(1.7));
    CHECK(runs[2].orders.at("h") == Approx(1.7));
    CHECK_FALSE(runs[2].orders.contains("u"));
  }
}

TEST_CASE("integrals of a uniform stream have their closed forms") {
  Case basin = unstepped_basin();
  basin.problem.depth = 2;
  basin.problem.bed = 5;
  basin.problem.u = 3;
  basin.problem.v = -4;
  const auto found = simulate(basin, on_one_thread()).run.quantities;
  CHECK(found.at("momentum_x") == Approx(12 * 3));
  CHECK(found.at("momentum_y") == Approx(12 * -4));
  CHECK(found.at("energy") == Approx(12 * (12.5 + 9.81 * 6)));
  CHECK(found.at("centroid_y") == Approx(1.5));
  CHECK(found.at("wet_area") == Approx(6));
}

TEST_CASE("the standard checks count inflow and the floor, and catch each fault") {
  reports::Run sound;
  sound.steps = 100;
  sound.volume = {.initial = 1, .final = 3.00001, .inflow = 2, .floor = 1e-5};
  CHECK(passes_standard_checks(sound));
  const std::vector<std::function<void(reports::Run&)>> faults{[](auto& run) { run.volume.final += 1e-12; },
                                                               [](auto& run) { run.volume.final = NAN; },
                                                               [](auto& run) { run.min_depth = -1e-300; },
                                                               [](auto& run) { run.min_depth = NAN; },
                                                               [](auto& run) { run.breakdown = "NaN"; },
                                                               [](auto& run) { run.volume = {1, 1.25, 0, 0.25}; }};
  for (const auto& plant : faults) {
    reports::Run run = sound;
    plant(run);
    CHECK_FALSE(passes_standard_checks(run));
  }
}

TEST_CASE("a run's failed checks say in words what went wrong") {
  reports::Run run;
  run.breakdown = "NaN in cell (1, 2)";
  run.min_depth = -0.25;
  run.energy = {{"final", 3}, {"limit", 2}};
  std::string failures;
  for (const reports::Check& check : standard_checks(run)) failures += check.failure;
  CHECK_THAT(failures, Contains("The run broke down") &&
                           Contains("gained energy: it ends with 3 ") &&
                           Contains("The depth fell to -0.25 m."));
}

TEST_CASE("a gauge is exact on a plane, and takes its own cell beside dry land") {
  Problem problem = unstepped_basin().problem;
  problem.bed = 10;
  problem.depth = [](double x, double y) { return x < 1.5 ? 1 + x + 2 * y : 0; };
  problem.solid = [](double, double y) { return y > 2.5 ? 1.0 : 0.0; };
  const Solver solver(problem, {.threads = 1});
  const auto readings = read_gauges(solver, {{"plane", 0.7, 1.1, {}}, {"shore", 1.45, 1.1, {}}});
  CHECK(readings[0] == Approx(13.9));
  CHECK(readings[1] == Approx(3.9));
  CHECK(readings[5] == Approx(1 + 1.375 + 2 * 1.25));
  CHECK_THROWS_WITH(read_gauges(solver, {{"pier", 1, 2.9, {}}}), Catch::Contains("pier"));
}

TEST_CASE("a gauge reads its own pool beside a bank, wet or not, and interpolates a river") {
  const bool along_x = GENERATE(true, false);
  const double sign = GENERATE(1, -1);
  const auto reading = [&](const std::function<double(double)>& bed,
                           const std::function<double(double)>& depth) {
    const auto laid = [&](const auto& f) {
      return Field([=](double x, double y) { return f(sign * (along_x ? x : y)); },
                   Sampling::point);
    };
    const Solver solver(
        {.grid = {{-40, 40, 8}, {-40, 40, 8}}, .bed = laid(bed), .depth = laid(depth)});
    return read_gauges(solver, {{"g", along_x ? -sign : 3, along_x ? 3 : -sign, {}}})[0];
  };
  for (const double film : {1e-5, 0.01, 0.9}) {
    CHECK(reading([](double s) { return s > 0 ? 10 : 0; },
                  [=](double s) { return s > 0 ? film : 1; }) == 1);
  }
  CHECK(reading([](double s) { return s; }, [](double s) { return std::max(-s, 1e-3); }) == 0);
  CHECK(reading([](double s) { return s / 100; }, [](double) { return 1; }) == Approx(0.99));
  // A film lies on its own cell's bed, as will the pool that may grow from it.
  CHECK(reading([](double s) { return s; }, [](double) { return 0.01; }) == Approx(-4.99));
}

TEST_CASE("a picture puts each value where it belongs, also on a stretched grid") {
  const Grid grid{Axis({0, 0.1, 0.2, 1, 4}), {0, 1, 2}};
  const auto value = [](int i, int j) { return j == 1 && i == 3 ? NAN : 10.0 * j + i; };
  const reports::Image image = image_of(grid, {0, 4, 0, 2}, value, nullptr, 4);
  REQUIRE((image.columns == 4 && image.rows == 2));
  CHECK(std::vector(image.values.begin(), image.values.begin() + 5) ==
        std::vector<float>{1, 3, 3, 3, 11});
  CHECK(std::isnan(image.values[5]));
  CHECK(cut_along_y(grid, {0, 4, 0, 2}, value, 0.5).y == std::vector<double>{2, 12});
  CHECK(image_of({{0, 1, 1300}, {0, 1, 3}}, {0, 1300, 0, 3}, value).columns == max_pixels);
}

TEST_CASE("the grid convergence index matches the published example") {
  const auto result = extrapolate({{{std::pow(4500, -0.5), 5.863},
                                    {std::pow(8000, -0.5), 5.972},
                                    {std::pow(18000, -0.5), 6.063}}});
  CHECK(result.gci.value() == Approx(0.022).margin(0.0005));  // it is given to two digits
}

TEST_CASE("extrapolation recovers a power law, and says when the meshes do not follow one") {
  const auto law = [](double h) { return MeshValue{h, 7 - 3 * std::pow(h, 1.7)}; };
  const auto result = extrapolate({law(0.3), law(0.25), law(0.1)});
  CHECK(result.order.value() == Approx(1.7));
  CHECK(result.limit.value() == Approx(7));

  const auto [values, judgement] =
      GENERATE(table<std::vector<double>, std::string>({{{64, 16, 4, 1}, "yes"},
                                                        {{20, 16, 4, 1}, "no: order not settled"},
                                                        {{1, 3, 2}, "no: oscillates"},
                                                        {{1, 2, 4}, "no: does not converge"},
                                                        {{1, 2, 2.01}, "no: order too high"},
                                                        {{5, 5, 5}, "unchanged"}}));
  reports::Report report;
  for (const double value : values) {
    const int n = 10 << report.runs.size();
    auto& run = *report.runs.emplace(report.runs.begin());
    run.cells = {n, 1};
    run.quantities["q"] = value;
  }
  add_richardson(report);
  CHECK(report.tables.at(0).rows.at(0).back().text == judgement);
  CHECK(testing::contains(report.notes.at(0), "not in the asymptotic range") ==
        judgement.starts_with("no"));
}

TEST_CASE("a gauge is compared over the time that both series cover") {
  const Gauge gauge{"g", 0, 0, Measurements{"m.csv", {0.5, 1, 1, 2.5, 9}, {1, 2, 5, 3, 99}}};
  reports::Report report;
  report.runs.emplace_back();
  add_gauge_comparison(report, gauge, {0, 2, 3}, {0, 4, 0});  // differences: 0, 0, -3, -1
  const std::map<std::string, double> expected{{"g.peak", 4},
                                               {"g.peak_time", 2},
                                               {"g.measured_peak", 5},
                                               {"g.measured_peak_time", 1},
                                               {"g.mean_difference", 1},
                                               {"g.rms_difference", std::sqrt(2.5)}};
  CHECK(report.runs[0].quantities == expected);
  CHECK((report.figures.size() == 1 && report.notes.empty()));
  add_gauge_comparison(report, gauge, {0, 10}, {0, 0});
  CHECK_THAT(report.notes.at(0), Contains("ends before the run does"));
  add_gauge_comparison(report, gauge, {0, 0.1}, {0, 0});
  CHECK(report.checks.at(0).verdict == Verdict::fail);
}

}  // namespace
}  // namespace shoal::verification
