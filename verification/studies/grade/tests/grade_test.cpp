#include "verification/studies/grade/grade.hpp"

#include <fmt/format.h>

#include <catch2/catch.hpp>
#include <cmath>
#include <functional>
#include <nlohmann/json.hpp>
#include <random>

#include "verification/input/tests/files.hpp"

namespace shoal::verification {
namespace {

using Catch::Contains;
using reports::Verdict;
using testing::TemporaryFolder;

// Linear fields, whose means over a cell are their values at its centre, on (0, 2) x (0, 1).
Case tilted_pool() {
  Case subject;
  subject.name = "pool";
  subject.end_time = 3;
  subject.problem.grid = {Axis(0, 2, 8), Axis(0, 1, 8)};
  subject.problem.bed = [](double, double y) { return y; };
  subject.problem.depth = 2;
  subject.exact = [](double) {
    return Exact{.depth = [](double x, double) { return 1 + x; }, .u = 2, .v = -1};
  };
  return subject;
}

using RowText = std::function<std::string(double x, double y)>;

// Rows in random order. `stretch` crowds the columns to the west.
std::string pool_table(const std::string& header, int n, const RowText& row, double stretch = 1) {
  std::vector<std::string> rows;
  const auto edge = [&](int i) { return 2 * std::pow(1.0 * i / n, stretch); };
  for (int j = 0; j < n; ++j) {
    for (int i = 0; i < n; ++i)
      rows.push_back(row((edge(i) + edge(i + 1)) / 2, (j + 0.5) / n) + "\n");
  }
  std::shuffle(rows.begin(), rows.end(), std::mt19937(5));
  return std::accumulate(rows.begin(), rows.end(), header + "\n");
}

RowText too_deep_by(double error) {
  return [error](double x, double y) { return fmt::format("{},{},{}", x, y, 1 + x + error); };
}

reports::Report graded_text(const std::string& text, const std::string& columns = "",
                            const Case& subject = tilted_pool()) {
  const TemporaryFolder folder;
  return grade(subject, {folder.write("f.txt", text)}, {.request = {3, columns}});
}

reports::Report graded_netcdf(const std::string& text, const std::string& columns = "") {
  const TemporaryFolder folder;
  return grade(tilted_pool(), {testing::write_netcdf(folder, text)}, {.request = {3, columns}});
}

TEST_CASE("fields of known order are graded as such, at any ratio and stretching") {
  const double order = GENERATE(1, 2), stretch = GENERATE(1.0, 1.5);
  const TemporaryFolder folder;
  std::vector<std::filesystem::path> files;
  for (const int n : {21, 8, 12}) {
    files.emplace_back(folder.write(
        std::to_string(n), pool_table("x,y,h", n, too_deep_by(std::pow(n, -order)), stretch)));
  }
  const auto report = grade(tilted_pool(), files, {.request = {3}, .expected_order = 2});
  CHECK(report.runs[0].cells == Cells{8, 8});
  CHECK(report.runs[0].errors.at("h").l1 == Approx(2 * std::pow(8, -order)));
  CHECK(report.runs[0].volume.final - report.runs[0].volume.initial ==
        Approx(2 * std::pow(8, -order)));
  CHECK(report.runs[1].orders.at("h") == Approx(order));
  CHECK(report.runs[2].orders.at("h") == Approx(order));
  CHECK(verdict(report) == (order == 2 ? Verdict::pass : Verdict::fail));
}

TEST_CASE("without an exact solution the order comes from the meshes themselves") {
  const double order = GENERATE(1, 2);
  const Sampling sampling = GENERATE(Sampling::mean, Sampling::point);
  Case subject = tilted_pool();
  subject.exact = nullptr;
  const TemporaryFolder folder;
  std::vector<std::filesystem::path> files;
  for (const int n : {10, 14, 23}) {
    const double mean_of_square = sampling == Sampling::mean ? 4.0 / (12 * n * n) : 0;
    files.emplace_back(
        folder.write(std::to_string(n), pool_table("x y h", n, [&](double x, double y) {
                       return fmt::format("{} {} {}", x, y,
                                          1 + x * x + mean_of_square + y * std::pow(n, -order));
                     })));
  }
  const auto report = grade(subject, files, {{3}, sampling, 2});
  CHECK(report.runs[2].orders.at("h") == Approx(order));
  CHECK(verdict(report) == (order == 2 ? Verdict::pass : Verdict::fail));
  CHECK(report.tables.back().name == "richardson");
}

TEST_CASE("depth or level, velocity or discharge, names or --columns give the same errors") {
  const auto check = [](const std::string& header, const std::string& columns, const RowText& row) {
    CAPTURE(header, columns);
    const auto errors = graded_text(pool_table(header, 6, row), columns).runs.at(0).errors;
    CHECK(errors.at("h").l1 == Approx(2 * 0.5));
    CHECK(errors.at("u").l1 == Approx(2 * 0.25));
  };
  const RowText plain = [](double x, double y) {
    return fmt::format("{:.3f} {:.3f} {} 2.25 -1", x, y, 1.5 + x);
  };
  check("X Y Depth U V", "", plain);
  check("VARIABLES = \"X\" \"Y\" \"H\" \"U\" \"V\"\nZONE T=a I=6 J=6 F=POINT", "", plain);
  check("# 1:x 2:y 3:h 4:u.x 5:u.y", "", plain);
  check("", "x,y,h,u,v", plain);
  check("east north wd u v", "x=east,y=2,h=wd", plain);
  check("y,x,stage,xmomentum,ymomentum", "", [](double x, double y) {
    return fmt::format("{},{},{},{},{}", y, x, 1.5 + x + y, 2.25 * (1.5 + x), -1.5 - x);
  });
  const RowText centimetres = [](double x, double y) {
    return fmt::format("{};{};7;{};225;-1", 100 * x, y, 850 + 100 * x);
  };
  check("x (cm);y;bed;level [cm];u_cm_s;v", "", centimetres);
  check("a (cm);b;c;d;e;f", "x,y,z,level(cm),u(cm/s),v", centimetres);
  check("t,x,y,h,u,v", "", [](double x, double y) {
    return fmt::format("0,{0},{1},9,9,9\n3,{0},{1},{2},2.25,-1", x, y, 1.5 + x);
  });
}

TEST_CASE("only solid cells may be absent, and a NaN fails with its place") {
  const auto with_column = [](const std::string& value) {
    return pool_table("x,y,h", 4, [&](double x, double y) {
      return x != 0.75       ? too_deep_by(1)(x, y)
             : value.empty() ? ""
                             : fmt::format("{},{},{}", x, y, value);
    });
  };
  Case walled = tilted_pool();
  walled.problem.solid = [](double x, double) { return x > 0.5 && x < 1 ? 1.0 : 0.0; };
  for (const char* value : {"", "-9999", "NaN", " ", "0"}) {
    CHECK(graded_text(with_column(value), "", walled).runs.at(0).errors.at("h").l1 == Approx(1.5));
  }
  CHECK_THROWS_WITH(
      graded_text(with_column("")),
      Contains("4 cells are missing from its 4x4 grid, the first at x = 0.75, y = 0.125"));
  CHECK_THROWS_WITH(graded_text(with_column("-9999")),
                    Contains("x = 0.75, y = 0.125: h is missing"));
  const auto report = graded_text(with_column("-nan"));
  CHECK(verdict(report) == Verdict::fail);
  CHECK_THAT(report.checks.at(0).reason,
             Contains("h is NaN at") && Contains("x = 0.75, y = 0.125"));
}

TEST_CASE("a file that does not fit the case is refused") {
  const auto moved = [](double scale, double shift) {
    return pool_table("x,y,h", 4,
                      [=](double x, double y) { return too_deep_by(0)(scale * x + shift, y); });
  };
  CHECK_THROWS_WITH(graded_text(moved(2, 0)), Contains("points lie outside"));
  CHECK_THROWS_WITH(graded_text(moved(1, -0.25)), Contains("at cell centres"));
  CHECK_THROWS_WITH(graded_text(moved(1, 0.0625)), Contains("not the centres of cells"));
  CHECK_THROWS_WITH(graded_text(moved(0.5, 0)), Contains("cells are missing"));
  CHECK_THROWS_WITH(graded_text(moved(1, 0) + "0.25,0.125,1\n"),
                    Contains("line 18, x = 0.25, y = 0.125: duplicate"));
  CHECK_THROWS_WITH(graded_text("x,h\n0.5,1\n1.5,1\n"), Contains("has no coordinate y"));
  CHECK_THROWS_WITH(graded_text("x,y,h,depth\n1,0.5,1,1\n"), Contains("could be h"));
  CHECK_THROWS_WITH(graded_text("1,0.5,1\n"), Contains("--columns"));
  CHECK_THROWS_WITH(graded_text("x,y,h,t\n1,0.5,1,2\n"), Contains("holds t = 2 s"));
}

TEST_CASE("a file of one dimension needs no y, and its strip may have any width") {
  Case channel = tilted_pool();
  channel.one_dimensional = true;
  channel.problem.grid.y = Axis();
  for (const char* text : {"x h\n0.5 2\n1.5 3\n", "x y h\n0.5 0 2\n1.5 0 3\n",
                           "x y h\n0.5 0.01 2\n1.5 0.01 3\n0.5 0.03 2\n1.5 0.03 3\n"}) {
    CHECK(graded_text(text, "", channel).runs.at(0).errors.at("h").l1 == Approx(1));
  }
}

TEST_CASE("another code's NetCDF is read whatever its layout") {
  const auto errors = graded_netcdf(R"(dimensions: time = 2; i = 2; j = 2; f = 3;
    variables: float time(time); time:units = "minutes since 2020-01-01"; float i(i); i:axis = "X";
      double Y(j); short wd(time, i, j); wd:scale_factor = 10.; wd:units = "cm"; float u(time, j, f), v(i, j);
    data: time = 0.05, 1; i = 0.5, 1.5; Y = 0.75, 0.25; wd = 20, 20, 30, 30, 0, 0, 0, 0;
      u = 1, 3, 1, 1, 3, 1, 0, 0, 0, 0, 0, 0; v = 0, 0, 0, 0;)",
                                    "h=wd")
                          .runs.at(0)
                          .errors;
  CHECK(errors.at("h").l1 == Approx(2 * 0.5));
  CHECK(errors.at("u").l1 == Approx(2 * 1));
  CHECK_THROWS_WITH(graded_netcdf("dimensions: n = 2; variables: double x(n), y(n), h(n); "
                                  "data: x = 0.5, 1.5; y = 0.5, 0.5; h = 1, _;"),
                    Contains("x = 1.5, y = 0.5: h is missing"));
  const auto dry = graded_netcdf(
      "dimensions: n = 2; variables: double x(n), y(n), h(n), u(n); u:_FillValue = NaN; "
      "data: x = 0.5, 1.5; y = 0.5, 0.5; h = 1, 0; u = 2, _;");
  CHECK(dry.checks.at(0).value == 0);  // no cell is NaN
}

TEST_CASE("grading our own output gives the depth errors of converge, and exact fields have none") {
  const auto [name, sampling, format, file] =
      GENERATE(table<std::string, std::string, std::string, std::string>(
          {{"riemann", "mean", "netcdf", "/fields.nc"},
           {"vortex", "point", "csv", "/fields.csv"}}));
  const TemporaryFolder folder;
  const auto runs_of = [&folder, sampling = sampling](const std::string& out,
                                                      std::vector<std::string> words) {
    words.insert(words.end(), {"--sampling", sampling, "--threads", "1", "--out", folder / out});
    const auto result = testing::run_shoal(words);
    INFO(result.err);
    REQUIRE(result.status == 0);
    return testing::read_report(folder / out)["runs"];
  };
  runs_of("a", {"run", name, "--cells", "24", "--format", format});
  runs_of("b", {"exact", name, "--cells", "32", "--format", format});
  const auto graded = runs_of("c", {"grade", name, folder / "b" + file, folder / "a" + file});
  const auto converged = runs_of("d", {"converge", name, "--cells", "12,24"});
  CHECK(graded[0]["errors"]["h"] == converged[1]["errors"]["h"]);
  CHECK(graded[1]["errors"]["h"]["linf"] == 0);
  CHECK(graded[1]["errors"]["u"]["linf"] == 0);
}

}  // namespace
}  // namespace shoal::verification
