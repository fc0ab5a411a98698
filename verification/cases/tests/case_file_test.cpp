#include "verification/cases/case_file.hpp"

#include <fmt/format.h>

#include <catch2/catch.hpp>
#include <cmath>
#include <numbers>

#include "verification/input/tests/files.hpp"

namespace shoal::verification {
namespace {

using Catch::Contains;
using testing::TemporaryFolder;

// A valid case with the keys `more` added.
std::string small_case(const std::string& more) {
  return R"({"grid": {"x": [0, 4], "y": [0, 2], "cells": [4, 2]}, "initial": {"level": 1},
             "end_time": 10)" +
         (more.empty() ? "" : ", " + more) + "}";
}

Case case_on_raster(const TemporaryFolder& folder, const std::string& file,
                    const std::string& more = "") {
  return load_case(folder.write(
      "case.json",
      fmt::format(R"({{"bed": {{"raster": "{}"}}, "initial": {{"level": 0}}, "end_time": 1{}}})",
                  file, more)));
}

// Every test raster has these 3 x 2 pixels of 2 m, from (500000, 4000000).
void check_test_raster(const Case& subject) {
  const Problem& problem = subject.problem;
  CHECK(problem.grid.x.edges() == std::vector<double>{500000, 500002, 500004, 500006});
  CHECK(problem.grid.y.edges() == std::vector<double>{4000000, 4000002, 4000004});
  CHECK(problem.bed(500001, 4000001) == 1000.123456789012);
  CHECK(problem.bed(500005, 4000001) == 3);
  CHECK(problem.bed(500001, 4000003) == 4);
  CHECK(problem.solid(500003, 4000003) != 0);
  CHECK(problem.solid(500003, 4000001) == 0);
}

void write_test_tiff(const std::string& file, bool north_up, const char* system = "") {
  testing::TestTiff tiff{system,
                         {500000, 2, 0, north_up ? 4000004.0 : 4000000.0, 0, north_up ? -2.0 : 2.0},
                         {1000.123456789012, 2, 3, 4, -32768, 6},
                         false,
                         -32768};
  if (north_up) std::rotate(tiff.values.begin(), tiff.values.begin() + 3, tiff.values.end());
  testing::write_tiff(file, tiff);
}

Case case_on_netcdf(const std::string& variables, const std::string& data) {
  const TemporaryFolder folder;
  testing::write_netcdf(folder,
                        "dimensions: x = 3; y = 2; variables: double x(x), y(y); " + variables +
                            " data: x = 500001, 500003, 500005; " + data,
                        "classic");
  return case_on_raster(folder, "r.nc");
}

TEST_CASE("a case file's keys become the case") {
  const TemporaryFolder folder;
  folder.write("tide.csv", "t (min);level (cm)\n0;100\n0,5;130\n");
  const Case subject = load_case(folder.write("bay.json",
                                              "\xEF\xBB\xBF"
                                              R"json({
    "format": 1, "gravity": 2, "end_time": 20,
    "grid": {"x_edges": [0, 1, 3, 7], "y": [0, 2], "cells": [3, 2]},
    "bed": "-x^2 + log(exp(y)) + pi", "solid": "x > 3 && y >= 1",
    "friction": {"manning": "0.01*x"}, "initial": {"depth": "g", "v": 0.1},
    "boundaries": {"west": {"level": {"series": "tide.csv"}}, "east": {"level": 1, "discharge": "y*t"},
                   "north": "open"},
    "exact": {"depth": "x + t"}, "gauges": [{"name": "=a,\"b\"", "x": 7, "y": 0}]})json"));
  const Problem& problem = subject.problem;
  CHECK(subject.name == "bay");
  CHECK(problem.grid.x.edges() == std::vector<double>{0, 1, 3, 7});
  CHECK(problem.bed(2, 0) == -4 + std::numbers::pi);
  CHECK(problem.bed(0, 1) == Approx(1 + std::numbers::pi));
  CHECK((problem.solid(5, 1.5) != 0 && problem.solid(5, 0.5) == 0));
  CHECK(problem.manning(2, 0) == 0.02);
  CHECK((problem.depth.is_constant() && problem.depth(0, 0) == 2 && problem.v(0, 0) == 0.1));
  CHECK(problem.boundaries.west.level(0, 0, 10) == Approx(1.1));
  CHECK_THROWS_WITH(problem.boundaries.west.level(0, 0, 31), Contains("ends at 30 s"));
  CHECK(problem.boundaries.east.kind == Boundary::Kind::inflow);
  CHECK(problem.boundaries.east.discharge(7, 2, 3) == 6);
  CHECK(problem.boundaries.south.kind == Boundary::Kind::wall);
  CHECK(problem.boundaries.north.kind == Boundary::Kind::open);
  CHECK(subject.max_dt == 0.02);
  CHECK((subject.exact(2).depth(1, 0) == 3 && !subject.exact(2).has_velocity));
  CHECK(subject.gauges.at(0).name == "=a,\"b\"");
}

TEST_CASE("a bad case file is refused with the place and the cause") {
  const auto [more, message] = GENERATE(table<std::string, std::string>({
      {R"("gravty": 9)", "unknown key 'gravty'; did you mean 'gravity'"},
      {R"("friction": {"maning": 9})", "friction: unknown key 'maning'; did you mean 'manning'"},
      {R"("end_time": 5)", "duplicate key \"end_time\""},
      {R"("format": 2, "new": 1)", "newer than this program"},
      {R"("gravity": "9.81")", "gravity: must be a number"},
      {R"("gravity": 0)", "must be a positive number"},
      {R"("gravity": 9,81)", "line 2"},
      {R"("bed": "1 + foo")", "c.json: bed: formula \"1 + foo\": Unexpected token \"foo\""},
      {R"("bed": "0,5")", "write decimals with a point"},
      {R"("bed": "x = 1")", "compare with \"==\""},
      {R"("bed": "")", "bed: formula"},
      {R"("bed": "t")", "cannot depend on the time"},
      {R"("bed": "1/0")", "is infinite"},
      {R"("bed": {"raster": "none.asc"})", "none.asc: cannot be read"},
      {R"("bed": {"raster": "s.csv"})", "is not an ESRI ASCII, GeoTIFF or NetCDF"},
      {R"("bed": {"raster": "/vsimem/a.tif"})", "only local files"},
      {R"("bed": {"raster": "file:///a.tif"})", "only local files"},
      {R"("friction": {"manning": -1})", "must not be negative"},
      {R"("boundaries": {"west": "periodic"})", "both be periodic"},
      {R"("boundaries": {"west": "opne"})", "did you mean 'open'"},
      {R"("boundaries": {"west": {"level": {"series": "s.csv"}}})", "ends at 5 s, before the run"},
      {R"("exact": {"depth": 1, "level": 1})", "needs either"},
      {R"("gauges": [{"name": "a", "x": 5, "y": 1}])", "gauges[0].x: gauge \"a\" at 5 is outside"},
      {R"("gauges": [{"name": "a", "x": 1, "y": 1}, {"name": "a", "x": 2, "y": 1}])", "duplicate"},
      {R"("name": )" + std::string(100000, '['), "nested deeper than the limit"},
      {R"("bed": ")" + std::string(5000, '1') + '"', "at most 4000 characters"},
  }));
  const TemporaryFolder folder;
  folder.write("s.csv", "0,1\n5,1\n");
  CHECK_THROWS_WITH(load_case(folder.write("c.json", small_case(more))), Contains(message));
}

TEST_CASE("the fingerprint follows the files that a case names, and not its layout") {
  const TemporaryFolder folder;
  const std::string text = small_case(R"("boundaries": {"west": {"level": {"series": "s.csv"}}})");
  folder.write("s.csv", "0,1\n10,1\n");
  const std::string first = load_case(folder.write("c.json", text)).fingerprint;
  CHECK(load_case(folder.write("c.json", "// again\n " + text)).fingerprint == first);
  folder.write("s.csv", "0,1\n10,2\n");
  CHECK(load_case(folder / "c.json").fingerprint != first);
}

TEST_CASE("a raster is the same in every format, registration and row order") {
  const TemporaryFolder folder;
  folder.write("a.asc",
               "ncols 3\nnrows 2\nxllcorner 500000\nyllcorner 4000000\ncellsize 2\n"
               "NODATA_value -1\n4 -1 6\n1000.123456789012 2 3\n");
  folder.write("b.txt",
               "NCOLS 3\r\nNROWS 2\r\nXLLCENTER 500001\r\nYLLCENTER 4000001\r\nCELLSIZE 2\r\n"
               "4 -9999 6 1000,123456789012\r\n2 3");
  write_test_tiff(folder / "c.tif", true);
  write_test_tiff(folder / "d.tif", false);
  for (const char* file : {"a.asc", "b.txt", "c.tif", "d.tif"}) {
    CAPTURE(file);
    check_test_raster(case_on_raster(folder, file));
  }
  check_test_raster(case_on_netcdf("double z(y, x); z:_FillValue = -1.;",
                                   "y = 4000001, 4000003; z = 1000.123456789012, 2, 3, 4, -1, 6;"));
  check_test_raster(case_on_netcdf(
      "double z(y, x);", "y = 4000003, 4000001; z = 4, NaN, 6, 1000.123456789012, 2, 3;"));
  check_test_raster(case_on_netcdf("double z(x, y);",
                                   "y = 4000001, 4000003; z = 1000.123456789012, 4, 2, _, 3, 6;"));
  const Case packed =
      case_on_netcdf(R"(short z(y, x); z:scale_factor = 0.5; z:add_offset = 10.; z:units = "cm";)",
                     "y = 1, 3; z = 0, 1, 2, 3, 4, 5;");
  CHECK(packed.problem.bed(500005, 1) == Approx(0.11));
}

TEST_CASE("a raster of many tiles gives its own values at centres, and a plane between them") {
  const TemporaryFolder folder;
  std::string text = "ncols 300\nnrows 40\nxllcorner 0\nyllcorner 0\ncellsize 0.014\n";
  const auto plane = [](double i, double j) { return 0.1 * i - 7.3 * j; };
  for (int k = 0; k < 300 * 40; ++k)
    text += fmt::format("{} ", plane(k % 300, 39 - static_cast<int>(k / 300)));
  folder.write("r.asc", text);
  const Problem problem = case_on_raster(folder, "r.asc").problem;
  int changed = 0;
  for (int k = 0; k < 300 * 40; ++k) {
    const int i = k % 300, j = k / 300;
    changed += problem.bed.on_cell(problem.grid, i, j, Sampling::mean) != plane(i, j) ? 1 : 0;
  }
  CHECK(changed == 0);
  CHECK(problem.bed(0.014 * 256.25, 0.014 * 24.1) == Approx(plane(255.75, 23.6)));
}

TEST_CASE("a raster that would be misread is refused") {
  const TemporaryFolder folder;
  const auto ascii = [&](const std::string& rest, const std::string& more = "") {
    folder.write("r.asc", "ncols 2\nnrows 2\n" + rest);
    return case_on_raster(folder, "r.asc", more);
  };
  const std::string header = "xllcorner 0\nyllcorner 0\ncellsize 1\n";
  CHECK_THROWS_WITH(ascii(header + "1 2\n3 oops\n"), Contains("r.asc, line 7, column 2"));
  CHECK_THROWS_WITH(ascii(header + "1 2\n3\n"), Contains("has 3 values"));
  CHECK_THROWS_WITH(ascii(header + "1 2 0\n3 4 0\n"), Contains("has 6 values"));
  CHECK_THROWS_WITH(ascii(header + "1 2\n3 4\n", R"(, "grid": {"x": [0, 3]})"),
                    Contains("covers x from 0 to 2"));
  CHECK_THROWS_WITH(ascii("xllcorner 139.4\nyllcorner 42.1\ncellsize 0.000833\n1 2\n3 4\n"),
                    Contains("degrees"));
  write_test_tiff(folder / "r.tif", true,
                  R"(GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]],)"
                  R"(PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433]])");
  CHECK_THROWS_WITH(case_on_raster(folder, "r.tif"), Contains("is in degrees"));
  const std::string data = "y = 1, 3; z = 0, 1, 2, 3, 4, 5;";
  CHECK_THROWS_WITH(case_on_netcdf(R"(double z(y, x); y:units = "degrees_north";)", data),
                    Contains("is in degrees"));
  CHECK_THROWS_WITH(case_on_netcdf(R"(double z(y, x); y:units = "km";)", data),
                    Contains("not in metres"));
  CHECK_THROWS_WITH(case_on_netcdf("double z(y, x), n(y, x);", data),
                    Contains("choose a \"variable\""));
}

TEST_CASE("the examples run, and the schema accepts them but not a mistyped key") {
  const std::string examples = SHOAL_SOURCE_DIR "/examples/cases/";
  const std::string schema = SHOAL_SOURCE_DIR "/schemas/case.schema.json";
  const TemporaryFolder folder;
  const char* const validate = R"(
import glob, json, sys, jsonschema
schema = jsonschema.Draft202012Validator(json.load(open(sys.argv[1])))
schema.check_schema(schema.schema)
for name in glob.glob(glob.escape(sys.argv[2]) + "*.json"):
    case = json.load(open(name))
    schema.validate(case)
    assert not schema.is_valid({**case, "gravty": 1})
    print(case["name"]))";
  const auto validated =
      testing::run_program({"/usr/bin/python3", "-c", validate, schema, examples});
  INFO(validated.err);
  CHECK((validated.status == 0 && testing::contains(validated.out, "monai")));

  for (const std::string name : {"bump", "harbour", "steady-eddy"}) {
    const auto result = testing::run_shoal({"run", examples + name + ".json", "--cells",
                                            name == "bump" ? "50" : "12x6", "--sampling", "point",
                                            "--threads", "1", "--out", folder / name});
    INFO(name << result.out << result.err);
    CHECK(result.status == 0);
  }
  CHECK(testing::contains(testing::read_file(folder / "harbour/gauges.csv"), "quay.level"));
}

TEST_CASE("a series too short for --end-time is refused before the first step") {
  const testing::TemporaryFolder folder;
  folder.write("tide.csv", "time,level\n0,1\n5,1.1\n");
  const std::string file =
      folder.write("bay.json", R"({"grid": {"x": [0, 9], "y": [0, 1], "cells": [9, 1]},
    "initial": {"level": 1}, "boundaries": {"west": {"level": {"series": "tide.csv"}}}, "end_time": 5})");
  CHECK(testing::refused(
      testing::run_shoal({"run", file, "--end-time", "60", "--out", folder / "out"}),
      "needed at 60 s"));
}

}  // namespace
}  // namespace shoal::verification
