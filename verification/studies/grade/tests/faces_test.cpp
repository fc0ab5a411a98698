// Velocities on the faces of a staggered grid.
#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>

#include "verification/cases/case_file.hpp"
#include "verification/studies/grade/grade.hpp"
#include "verification/tests/support.hpp"

namespace shoal::verification {
namespace {

using Catch::Contains;
using testing::TemporaryFolder;

// The L1 error of u in the report of `shoal WORDS --out FOLDER`.
double reported_velocity_error(const testing::CommandLine& words, const std::string& folder) {
  const testing::Result result = testing::run_program(testing::joined_words(
      testing::joined_words({"env", "PATH=/none", SHOAL_PROGRAM}, words), {"--out", folder}));
  INFO(result.err);
  REQUIRE(result.status == 0);
  return testing::read_report(folder)["runs"][0].value("/errors/u/l1"_json_pointer, NAN * 1.0);
}

// Cells of 2 m by 1 m between walls, where nothing moves.
Case still_box() {
  return case_from_json(R"({"grid": {"x": [0, 6], "y": [0, 2], "cells": [3, 2]}, "end_time": 1,
    "initial": {"depth": 1}, "exact": {"depth": 1, "u": 0, "v": 0}})");
}

TEST_CASE("our own faces are graded to the error that their run reports") {
  const TemporaryFolder folder;
  const double own = reported_velocity_error(
      {"run", "vortex", "--cells", "20x14", "--format", "netcdf"}, folder / "run");
  CHECK(own > 0);
  CHECK(reported_velocity_error({"grade", "vortex", folder / "run/fields.nc"}, folder / "grade") ==
        Approx(own).epsilon(1e-12));
}

TEST_CASE("the faces that exact writes have no error, in either format") {
  const auto [format, file] =
      GENERATE(table<std::string, std::string>({{"netcdf", "fields.nc"}, {"csv", "fields.csv"}}));
  const TemporaryFolder folder;
  reported_velocity_error({"exact", "vortex", "--cells", "14x20", "--format", format},
                          folder / "exact");
  const Case subject = find_case("vortex");
  const reports::Report report = grade(subject, {folder / ("exact/" + file)}, {{subject.end_time}});
  CHECK(report.runs.at(0).errors.at("u").linf < 1e-14);  // round-off
  CHECK(report.runs.at(0).errors.contains("u_centres"));
}

TEST_CASE("a face's error counts over its dual cell, from tables or from arrays") {
  const TemporaryFolder folder;
  const std::string depths =
      folder.write("a.csv", "x,y,h\n1,.5,1\n3,.5,1\n5,.5,1\n1,1.5,1\n3,1.5,1\n5,1.5,1\n");
  folder.write("a.v_face.csv", "x,y,v (cm/s)\n5,1,0\n1,1,-25\n3,1,0\n");
  const auto graded = [&](const std::string& rows) {
    folder.write("a.u_face.csv", "x,y,u\n" + rows);
    return grade(still_box(), {depths}, {{1}});
  };
  // The two values of u cancel at the centre between them.
  const std::string three = "2,.5,0.5\n4,.5,-0.5\n2,1.5,0\n";
  constexpr double error = 2 * (0.5 + 0.5 + 0.25);
  CHECK(graded(three + "4,1.5,0\n").runs.at(0).errors.at("u").l1 == Approx(error));
  const FieldArrays arrays{{{"h", {2, 3, {1, 1, 1, 1, 1, 1}}},
                            {"u_face", {2, 4, {0, 0.5, -0.5, 0, 0, 0, 0, 0}}},
                            {"v_face", {3, 3, {0, 0, 0, -0.25, 0, 0, 0, 0, 0}}}}};
  CHECK(grade_arrays(still_box(), {arrays}, {{1}}).runs.at(0).errors.at("u").l1 == Approx(error));

  CHECK(verdict(graded(three + "4,1.5,nan\n")) == reports::Verdict::fail);
  CHECK_THROWS_WITH(graded(three), Contains("x = 4, y = 1.5") && Contains("has no velocity"));
  CHECK_THROWS_WITH(graded(three + "2,1.5,0\n"), Contains("line 5") && Contains("duplicate"));
  CHECK_THROWS_WITH(graded(three + "3,1.5,0\n"), Contains("line 5") && Contains("of a face"));
}

}  // namespace
}  // namespace shoal::verification
