// The studies, driven through the runners' interface.
#include <catch2/catch.hpp>
#include <future>
#include <numeric>
#include <sstream>

#include "verification/cases/case_file.hpp"
#include "verification/runners/program_runner.hpp"
#include "verification/runners/scheme_runner.hpp"
#include "verification/studies/converge/converge.hpp"
#include "verification/studies/grade/grade.hpp"
#include "verification/studies/regress/regress.hpp"
#include "verification/studies/suite/suite.hpp"
#include "verification/tests/support.hpp"

namespace shoal::verification {
namespace {

using Catch::Contains;
using Status = Answer::Status;

// The exact solution, with a wave of second order in the depth that keeps the volume.
FieldArrays nearly_exact(const Case& subject, Cells cells, double error = 1) {
  const Grid grid = grid_with(subject, cells);
  const Exact exact = subject.exact(subject.end_time);
  const CellArray empty{static_cast<std::size_t>(cells[1]), static_cast<std::size_t>(cells[0])};
  FieldArrays fields{{{"h", empty}, {"u", empty}, {"v", empty}}};
  for (int j = 0; j < cells[1]; ++j) {
    for (int i = 0; i < cells[0]; ++i) {
      const double wave = (i % 2 == 0 ? error : -error) / (cells[0] * cells[0]);
      for (const auto& [name, field] :
           {std::pair("h", &exact.depth), std::pair("u", &exact.u), std::pair("v", &exact.v)})
        fields.arrays[name].values.push_back(field->on_cell(grid, i, j, Sampling::mean) + wave);
    }
  }
  // The quadrature's error would count as a loss of water.
  Problem start = subject.problem;
  start.grid = grid;
  auto& h = fields.arrays["h"].values;
  h[0] += initial_volume(start) / grid.area(0, 0) - std::accumulate(h.begin(), h.end(), 0.0L);
  return fields;
}

struct Copyist : Runner {
  double error = 1;
  std::string name() const override { return "copyist"; }
  Answer run(const Case& subject, const Request& request) override {
    return answer_with(
        field_of(nearly_exact(subject, request.cells, error), subject, {{subject.end_time}}),
        subject, request.cells, name());
  }
};

Case small_lake(const std::string& more = "") {
  return case_from_json(R"({"grid": {"x": [0, 3], "y": [0, 2]}, "end_time": 0.1,
    "solid": [[0, 0, 0], [0, 0, 1]], "initial": {"depth": [[1, 2, 3], [4, 5, 6]]})" +
                        more + "}");
}

TEST_CASE("converge, regress and suite judge a solver that they know only as a runner") {
  const testing::TemporaryFolder folder;
  Copyist solver;
  const auto converged = converge(find_case("riemann"), {{100, 0}, {50, 0}}, solver);
  CHECK(verdict(converged) == reports::Verdict::pass);
  CHECK(converged.runs.at(1).scheme == "copyist");
  CHECK(converged.runs.at(1).orders.at("h") == Approx(2));

  RegressOptions nightly{
      .cases = {"riemann"}, .baseline = folder / "b.json", .accept = "First", .solver = &solver};
  CHECK(verdict(regress(nightly)) == reports::Verdict::pass);
  nightly.accept.reset();
  CHECK(verdict(regress(nightly)) == reports::Verdict::pass);
  const SuiteOptions quick{.cases = {"riemann"}, .quick = true};
  CHECK(verdict(suite(quick, solver)) == reports::Verdict::pass);

  solver.error = 1.01;
  CHECK(verdict(regress(nightly)) == reports::Verdict::fail);
  solver.error = 5000;
  CHECK(verdict(suite(quick, solver)) == reports::Verdict::fail);
}

TEST_CASE("our scheme passes the suite as any other runner would") {
  SchemeRunner solver;
  CHECK(verdict(suite({.cases = {"riemann", "island"}, .quick = true}, solver)) ==
        reports::Verdict::pass);
}

TEST_CASE("a scheme answers with the solver's centres if asked, and fails if it breaks down") {
  State seen;
  SchemeRunner solver({}, {[&](Solver& now) { seen = now.centre(1, 0); }});
  const Answer answer = solver.run(small_lake(), {{3, 2}});
  REQUIRE(answer.done());
  const GradedField& fields = answer.fields.value();
  CHECK(std::tuple(fields.at(1, 0).h, fields.at(1, 0).u, fields.at(1, 0).v) ==
        std::tuple(seen.h, seen.u, seen.v));
  CHECK(std::isnan(fields.at(2, 1).h));
  CHECK(fields.area == 5);
  CHECK(!solver.run(small_lake(), {.cells = {3, 2}, .fields = false}).fields);

  const Answer broken = SchemeRunner({.scheme = Scheme::first_order, .dt = 0.05})
                            .run(find_case("riemann"), {{400, 1}});
  CHECK(broken.status == Status::failed);
  CHECK_THAT(broken.detail, Contains("step"));
}

TEST_CASE("programs run side by side, each in the folder asked for, with no exact solution") {
  const testing::TemporaryFolder folder;
  const auto copied = [&](const std::string& place) {
    ProgramRunner solver({{"sh", "-c", R"(cp "$0/initial.csv" "$0/result.csv")"}, {}});
    return solver.run(small_lake(R"(, "infiltration": 1e-6)"), {{3, 2}, true, folder / place});
  };
  auto other = std::async(std::launch::async, copied, "a");
  for (const Answer& answer : {copied("b"), other.get()}) {
    REQUIRE(answer.done());
    CHECK(answer.fields.value().at(1, 1).h == 5);
    CHECK(answer.needs == std::vector<std::string>{"rain", "solid"});
  }
  CHECK(std::filesystem::exists(folder / "a/task.json"));
}

TEST_CASE("a case that no task describes is told from one that the solver skips") {
  const testing::TemporaryFolder folder;
  ProgramRunner solver({{"sh", "-c", "exit 77"}, folder.path()});
  Case unwritten = small_lake();  // its sources have no formulas
  unwritten.problem.sources.rates = [](double, double, double) { return Rates{1, 0, 0}; };
  const Answer skipped = solver.run(small_lake(), {{3, 2}}),
               unposed = solver.run(unwritten, {{3, 2}});
  CHECK((skipped.status == Status::skipped && skipped.posed));
  CHECK(skipped.reason == "needs solid");
  CHECK((unposed.status == Status::skipped && !unposed.posed));
  const std::string file = folder.write("free.json", R"({"grid": {"x": [0, 1], "cells": 8},
    "initial": {"depth": 1}, "boundaries": {"west": "free"}, "end_time": 0.1})");
  CHECK(suite({.cases = {file}, .quick = true}, solver).runs.at(0).settings.at("skipped") ==
        "needs free");
}

TEST_CASE("fields in memory are graded as the same fields in a file") {
  const testing::TemporaryFolder folder;
  const Case subject = find_case("vortex");
  FieldArrays fields = nearly_exact(subject, {8, 6});
  const Grid grid = grid_with(subject, {8, 6});
  std::ostringstream table;
  table.precision(17);
  table << "x,y,h,u,v\n";
  for (int k = 0; k < 48; ++k) {
    table << grid.x.centre(k % 8) << ',' << grid.y.centre(k / 8);
    for (const char* name : {"h", "u", "v"}) table << ',' << fields.arrays[name].values[k];
    table << '\n';
  }
  const GradeOptions options{{subject.end_time}};
  const auto errors = [](const reports::Report& report) {
    return std::pair(report.runs.at(0).errors.at("h").l1, report.runs.at(0).errors.at("u").l2);
  };
  const auto of_file = errors(grade(subject, {folder.write("f.csv", table.str())}, options));
  CHECK(errors(grade_arrays(subject, {fields}, options)) == of_file);
  fields.x = reports::centres_of(grid.x.edges());
  fields.y = reports::centres_of(grid.y.edges());
  fields.time = subject.end_time;
  CHECK(errors(grade_arrays(subject, {fields}, options)) == of_file);

  fields.arrays["u"].values[5] = NAN;
  CHECK(verdict(grade_arrays(subject, {fields}, options)) == reports::Verdict::fail);
  fields.time = 2 * subject.end_time;
  CHECK_THROWS_WITH(grade_arrays(subject, {fields}, options), Contains("fields: holds t = "));
  std::swap(fields.x, fields.y);
  CHECK_THROWS_WITH(grade_arrays(subject, {fields}, options), Contains("it is transposed"));
}

}  // namespace
}  // namespace shoal::verification
