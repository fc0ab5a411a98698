// Cases from text in memory, with arrays for fields.
#include <fmt/format.h>

#include <catch2/catch.hpp>
#include <cmath>
#include <future>

#include "shoal/solver.hpp"
#include "verification/cases/case_file.hpp"

namespace shoal::verification {
namespace {

using Catch::Contains;

Case on_six_cells(const std::string& keys, const CaseOrigin& origin = {}) {
  return case_from_json(
      R"({"grid": {"x_edges": [0.1, 0.4, 1.7, 2], "y_edges": [0, 0.3, 1]}, "end_time": 1, )" +
          keys + "}",
      origin);
}

TEST_CASE("on its own mesh the solver has an array's values, and their means on the faces") {
  const std::vector<double> values{0.1, 0.7, 0.3, 1.1, 0.9, 0.6};
  const Case subject = on_six_cells(R"("bed": [[0.1, 0.7, 0.3], [1.1, 0.9, 0.6]],
    "initial": {"depth": {"array": "a"}, "u": {"array": "a"}, "v": {"array": "a"}},
    "friction": {"manning": {"array": "a"}}, "rain": {"array": "a"},
    "boundaries": {"west": "periodic", "east": "periodic"})",
                                    {.arrays = {{"a", {2, 3, values}}}});
  const Problem& problem = subject.problem;
  const Solver solver(problem);
  const auto at = [&](int i, int j) { return values[3 * j + (i + 3) % 3]; };
  for (int j = 0; j < 2; ++j) {
    for (int i = 0; i < 3; ++i) {
      CHECK(solver.bed(i, j) == at(i, j));
      CHECK(solver.depth(i, j) == at(i, j));
      CHECK(solver.u(i, j) == (at(i - 1, j) + at(i, j)) / 2);
      CHECK(solver.v(i, 1) == (at(i, 0) + at(i, 1)) / 2);
      for (const Field* field : {&problem.manning, &problem.sources.steady})
        CHECK(field->on_cell(problem.grid, i, j, Sampling::mean) == at(i, j));
    }
  }
}

TEST_CASE("between centres an array's bed is linear, and its other fields are constant") {
  const Problem problem = case_from_json(R"({"grid": {"x_edges": [0, 2, 8, 10]}, "end_time": 1,
    "bed": [1, 5, 9], "solid": [0, 0, 1], "infiltration": [0, 1e-6, 0],
    "initial": {"level": [6, 7, 8]}})")
                              .problem;
  CHECK(problem.bed(2.5, 0.2) == Approx(2.5));
  CHECK(problem.level.value()(2.5, 0.2) == 7);
  CHECK(problem.sources.steady(2.5, 0.2) == -1e-6);
  CHECK(problem.solid(7.9, 0.5) == 0);
  CHECK(problem.solid(8.1, 0.5) == 1);
}

TEST_CASE("arrays give a grid its counts, and their rows do not count as containers") {
  std::string rows = "[1, 2]";
  for (int j = 1; j < 6000; ++j) rows += ", [1, 2]";
  const Case subject = case_from_json(
      R"({"grid": {"x": [0, 1], "y": [0, 1]}, "end_time": 1, "initial": {"depth": [)" + rows +
      "]}}");
  CHECK(subject.problem.grid.x.cells() == 2);
  CHECK(subject.problem.grid.y.cells() == 6000);
  std::string objects = "{}";
  for (int k = 1; k < 6000; ++k) objects += ", {}";
  CHECK_THROWS_WITH(on_six_cells(R"("bed": [)" + objects + "]"), Contains("limit of 5000"));
}

TEST_CASE("a bad array is refused with the place and the cause") {
  const auto [depth, message] = GENERATE(table<std::string, std::string>({
      {"[[1, 2], [3, 4], [5, 6]]",
       "[3, 2], but the grid needs [ny, nx] = [2, 3]; it is transposed"},
      {"[1, 2, 3, 4, 5, 6]", "mine: initial.depth: has the shape [1, 6]"},
      {"[[1, 2, 3], [4, 5]]", "initial.depth[1]: has 2 values, but the first row has 3"},
      {"[[1, 2, 3], [4, null, 6]]", "initial.depth[1][1]: must be a number"},
      {"[[1, 2, 3], [4, 5, -6]]", "must not be negative, but [1][2] is -6"},
      {"[]", "initial.depth: must be an array of 1 to"},
      {R"({"array": "holed"})", "must be finite, but [0][1] is nan"},
      {R"({"array": "short"})", "has 2 values for the shape [2, 3]"},
      {R"({"array": "holes"})", "did you mean 'holed'"},
  }));
  const CaseOrigin origin{
      "mine", {}, {{"holed", {2, 3, {1, NAN, 3, 4, 5, 6}}}, {"short", {2, 3, {1, 2}}}}};
  CHECK_THROWS_WITH(on_six_cells(R"("initial": {"depth": )" + depth + "}", origin),
                    Contains(message));
}

TEST_CASE("the fingerprint follows the arrays that come with a case") {
  const auto fingerprint = [](double last) {
    return on_six_cells(R"("initial": {"depth": {"array": "h"}})",
                        {.arrays = {{"h", {2, 3, {1, 2, 3, 4, 5, last}}}}})
        .fingerprint;
  };
  CHECK(fingerprint(6) == fingerprint(6));
  CHECK(fingerprint(6) != fingerprint(7));
}

TEST_CASE("cases load and run on two threads as they do on one") {
  const auto depths = [](int k) {
    std::vector<double> found;
    for (const Case& subject :
         {on_six_cells(
              fmt::format(R"j("initial": {{"depth": "{} + sin(x*y)"}}, "rain": "x*t")j", k)),
          find_case("manufactured-periodic")}) {
      Solver solver(subject.problem, {.threads = 1});
      for (int step = 0; step < 3; ++step) solver.step(1);
      found.push_back(solver.totals().volume + solver.depth(1, 1));
    }
    return found;
  };
  auto other = std::async(std::launch::async, depths, 2);
  const auto own = depths(3), others = other.get();
  CHECK(own == depths(3));
  CHECK(others == depths(2));
}

}  // namespace
}  // namespace shoal::verification
