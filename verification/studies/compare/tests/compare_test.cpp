#include "verification/studies/compare/compare.hpp"

#include <fmt/format.h>

#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>
#include <numbers>
#include <set>

#include "verification/cases/case_file.hpp"
#include "verification/cli/command.hpp"
#include "verification/studies/converge/converge.hpp"
#include "verification/studies/run/label.hpp"
#include "verification/tests/support.hpp"

namespace shoal::verification::testing::comparisons {
namespace {

using reports::Verdict;

// On a channel of 1 m by 1 m, its depth is 1 + x + offset + size / cells^order.
struct Planted : Runner {
  std::string label;
  double size, order, offset;
  std::vector<double> times{1};
  std::size_t calls = 0;

  Planted(std::string name, double size, double order, double offset = 0)
      : label(std::move(name)), size(size), order(order), offset(offset) {}
  std::string name() const override { return label; }
  Answer run(const Case& subject, const Request& request) override {
    const int n = request.cells[0];
    CellArray depth{1, static_cast<std::size_t>(n)};
    for (int k = 0; k < n; ++k)
      depth.values.push_back(1 + (k + 0.5) / n + offset + size / std::pow(n, order));
    Answer answer = answer_with(field_of({{{"h", depth}}}, subject, {{subject.end_time}}), subject,
                                request.cells, label);
    answer.run.seconds = times[calls++ % times.size()];
    return answer;
  }
};

Case channel(bool exact) {
  Case subject = case_from_json(R"({"grid": {"x": [0, 1], "y": [0, 1], "cells": [8, 1]},
    "initial": {"depth": 3}, "end_time": 1})");
  if (exact) subject.exact = [](double) { return Exact{[](double x, double) { return 1 + x; }}; };
  return subject;
}

const reports::Figure& figure_named(const reports::Report& report, const std::string& name) {
  const auto found = std::ranges::find(report.figures, name, &reports::Figure::name);
  REQUIRE(found != report.figures.end());
  return *found;
}

Result without_gnuplot(const CommandLine& words) { return run_program(on_ranks(1, words)); }

TEST_CASE("each combination has the errors of its own run, under a label that names it") {
  const Case vortex = find_case("vortex");
  const auto report = compare(vortex, {{.run = {.end_time = 0.1, .sampling = Sampling::point},
                                        .schemes = {Scheme::second_order, Scheme::robust},
                                        .limiters = {"paper", "koren"},
                                        .zetas = {0, 0.5},
                                        .cfls = {0.25}},
                                       {{24, 0}, {12, 0}},
                                       1});
  CHECK(verdict(report) == Verdict::pass);
  REQUIRE(report.runs.size() == 16);
  const reports::Run& run = report.runs[7];
  CHECK(run.scheme == "second-order");
  CHECK(label_of(run) == "second-order, koren, zeta 0.5, cfl 0.25");
  const reports::Run alone = simulate(vortex, {.scheme = Scheme::second_order,
                                               .cells = Cells{24, 24},
                                               .end_time = 0.1,
                                               .cfl = 0.25,
                                               .zeta = 0.5,
                                               .limiter = Limiter::koren,
                                               .sampling = Sampling::point})
                                 .run;
  CHECK(run.errors.at("h").l1 == alone.errors.at("h").l1);
  CHECK(run.orders.at("u") ==
        Approx(std::log2(report.runs[6].errors.at("u").l1 / alone.errors.at("u").l1)));
  CHECK(report.runs[6].orders.empty());  // none against another combination
  CHECK(run.quantities.at("operations") / report.runs[6].quantities.at("operations") ==
        Approx(4.0 * run.steps / report.runs[6].steps));
  std::set<std::string> names;
  for (const reports::Check& check : report.checks) CHECK(names.insert(check.name).second);
  CHECK(report.tables.at(0).rows.size() == 16);
  for (const char* name : {"convergence", "error-time", "error-operations", "profile-error-y"})
    CHECK(figure_named(report, name).curves.size() == 8);
}

TEST_CASE("a planted error gives its order, its profile and the median of its times") {
  const auto solver = std::make_shared<Planted>("planted", 0.5, 1.5);
  solver->times = {9, 1, 2};
  const auto report = compare(channel(true), {{.solvers = {solver}}, {{10, 0}, {15, 0}, {40, 0}}});
  CHECK(verdict(report) == Verdict::pass);
  REQUIRE(report.runs.size() == 3);  // and none of ours
  CHECK(report.runs[2].seconds == 2);
  CHECK(report.runs[2].quantities.at("fitted_order_h") == Approx(1.5));
  CHECK(figure_named(report, "convergence").curves.at(0).label == "planted (fit 1.50)");
  const reports::Curve& error = figure_named(report, "profile-error-x").curves.at(0);
  REQUIRE(error.y.size() == 40);
  for (const double value : error.y) CHECK(value == Approx(0.5 / std::pow(40, 1.5)));
}

TEST_CASE("without an exact solution, changes give the order and distances show disagreement") {
  const std::vector<Cells> meshes{{10, 0}, {15, 0}, {40, 0}};
  const auto report =
      compare(channel(false), {{.solvers = {std::make_shared<Planted>("a", 0.5, 2),
                                            std::make_shared<Planted>("b", 0.5, 2, 0.125)}},
                               meshes,
                               1});
  CHECK(verdict(report) == Verdict::pass);
  CHECK(report.runs.at(2).errors.empty());
  CHECK(report.runs[2].quantities.at("change_h") == Approx(0.5 / 225 - 0.5 / 1600));
  CHECK(report.runs[2].orders.at("h") == Approx(2));
  CHECK(report.runs.at(5).quantities.at("distance_h") == Approx(0.125));
}

TEST_CASE("a solver that does not converge fails, with or without an exact solution") {
  const auto report = compare(channel(GENERATE(true, false)),
                              {{.solvers = {std::make_shared<Planted>("diverging", 0.01, -0.5)}},
                               {{10, 0}, {15, 0}, {40, 0}},
                               1});
  CHECK(verdict(report) == Verdict::fail);
  CHECK(contains(report.runs.back().settings.at("outcome"), "(h) falls"));
}

TEST_CASE("profiles pass through the point asked for, and have gaps in solid cells") {
  const Case lake = case_from_json(R"({"grid": {"x": [0, 3], "y": [0, 2]}, "end_time": 1e-9,
    "solid": [[0, 0, 0], [0, 1, 0]], "initial": {"depth": [[1, 2, 3], [4, 5, 6]]}})");
  const auto report = compare(lake, {{}, {{3, 2}}, 1, std::array{2.2, 1.9}});
  const auto &row = figure_named(report, "profile-x").curves.at(0).y,
             &column = figure_named(report, "profile-y").curves.at(0).y;
  CHECK(row.at(0) == Approx(4));
  CHECK(std::isnan(row.at(1)));
  CHECK_THAT(column, Catch::Approx(std::vector{3.0, 6.0}));
}

TEST_CASE("a breakdown, a crash and a skip are rows, and the others still run") {
  const TemporaryFolder folder;
  const Result result = without_gnuplot({"compare", "riemann", "--cells", "40,80", "--scheme",
                                         "second-order", "--cfl", "9,0.3", "--solver", "/bin/false",
                                         "--solver", "/bin/sh -c 'exit 77'", "--solver", SHOAL_PEER,
                                         "--repeats", "1", "--out", folder.path()});
  CHECK(result.status == 3);
  CHECK(read_report(folder.path())["verdict"] == "fail");
  CHECK(contains(result.err, "second-order, cfl 9 80x1: "));
  const auto runs = read_report(folder.path())["runs"];
  REQUIRE(runs.size() == 10);
  CHECK(runs[1]["settings"]["outcome"] == "broke down");
  CHECK(runs[5]["settings"]["outcome"] == "ended with status 1");
  CHECK(runs[7]["settings"]["outcome"] == "skipped: not supported");
  for (const int sound : {3, 9}) {
    CHECK(!runs[sound]["settings"].contains("outcome"));
    CHECK(runs[sound]["orders"]["h"] == Approx(1).margin(0.4));  // a shock allows first order
  }
  CHECK(without_gnuplot({"compare", "riemann", "--cells", "40", "--scheme", "robust", "--solver",
                         "/bin/sh -c 'exit 77'", "--out", folder.path()})
            .status == 1);
}

TEST_CASE("commas in brackets do not split a list, and a repeated list goes on") {
  const Parsed parsed = parse_words(
      compare_command(), {"vortex", "--limiter", "koren, max(0, min(1, 2*r), min(2, r)) ,r",
                          "--limiter", "paper", "--solver", "a b,c"});
  CHECK(parsed.given.at("--limiter") ==
        std::vector<std::string>{"koren", "max(0, min(1, 2*r), min(2, r))", "r", "paper"});
  CHECK(parsed.given.at("--solver") == std::vector<std::string>{"a b,c"});
}

TEST_CASE("compare refuses bad lists before it runs, and can be cancelled") {
  const TemporaryFolder folder;
  const std::string seventeen = "1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17";
  const std::vector<std::pair<CommandLine, std::string>> mistakes{
      {{"--scheme", "robst,robust"}, "did you mean 'robust'"},
      {{"--limiter", "korn,paper"}, "korn"},
      {{"--limiter", "paper,,koren"}, "empty item"},
      {{"--zeta", "-1,0"}, "--zeta"},
      {{"--cfl", "0.5,0.50"}, "listed twice"},
      {{"--cfl", seventeen, "--zeta", seventeen}, "289 combinations"},
      {{"--cells", "8,250000"}, "memory"},
      {{"--through", "0,7"}, "outside the domain"},
      {{"--end-time", "0"}, "nothing to compare"},
      {{"--timeout", "5"}, "needs --solver"}};
  for (const auto& [words, cause] : mistakes)
    CHECK(refused(run_shoal(joined_words({"compare", "vortex", "--out", folder / "out"}, words)),
                  cause));
  CHECK_THROWS_AS(compare(channel(true), {{.run = {.cancel = {[] { return 2; }}}}}), Cancelled);
}

TEST_CASE("converge labels a run with what is not its scheme's default") {
  const Case riemann = find_case("riemann");
  const auto report = converge(
      riemann, {{.scheme = Scheme::second_order, .limiter = Limiter::koren}, {{20, 0}, {40, 0}}});
  CHECK(report.runs.at(0).scheme == "second-order");
  for (const std::string& text :
       {report.title, report.checks.back().name, report.tables.at(0).rows.at(0).at(0).text,
        report.figures.at(0).curves.at(0).label})
    CHECK(contains(text, "second-order, koren"));
  CHECK(scheme_label(riemann, {.scheme = Scheme::second_order, .limiter = Limiter::paper}) ==
        "second-order");
  CHECK(scheme_label(riemann, {.cfl = 0.5, .limiter = Limiter::van_leer, .zeta_plus = 1}) ==
        "robust, van-leer, cfl 0.5, zeta_plus 1");
}

TEST_CASE("run has that label in its title, its checks, its table and its plot") {
  const TemporaryFolder folder;
  const Result result =
      without_gnuplot({"run", "riemann", "--cells", "20", "--scheme", "second-order", "--limiter",
                       "koren", "--out", folder.path()});
  CHECK(result.out.starts_with("riemann second-order, koren 20x1\n"));
  CHECK(read_report(folder.path())["runs"][0]["scheme"] == "second-order");
  for (const char* file : {"junit.xml", "tables/runs.csv", "figures/depth.csv"})
    CHECK(contains(read_file(folder / file), "second-order, koren"));
}

}  // namespace
}  // namespace shoal::verification::testing::comparisons
