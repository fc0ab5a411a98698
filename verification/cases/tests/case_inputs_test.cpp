#include <cmath>
#include <nlohmann/json.hpp>

#include "verification/cases/case_file.hpp"
#include "verification/input/tests/files.hpp"

namespace shoal::verification {
namespace {

using Catch::Contains;
using testing::TemporaryFolder;

Case case_of_keys(const TemporaryFolder& folder, const std::string& keys) {
  return load_case(
      folder.write("c.json", R"({"initial": {"level": 0}, "end_time": 60, )" + keys + "}"));
}

TEST_CASE("keys say what a raster leaves unsaid, and the report shows what was understood") {
  const TemporaryFolder folder;
  testing::write_tiff(folder / "<b>.tif",
                      {.system = "EPSG:32632", .values = {400, -32768, 600, 100, 200, 0}});
  CHECK_THROWS_WITH(case_of_keys(folder, R"("bed": {"raster": "<b>.tif"})"),
                    Contains(R"(add "missing": -32768)"));
  const Case subject = case_of_keys(
      folder,
      R"("bed": {"raster": "<b>.tif", "missing": -32768, "unit": "cm", "positive": "down"})");
  CHECK(subject.problem.bed(500005, 5000015) == -4);
  CHECK(subject.problem.solid(500015, 5000015) != 0);

  const auto result =
      testing::run_shoal({"exact", folder / "c.json", "--time", "0", "--out", folder / "out"});
  CHECK_THAT(result.out, Contains("WGS 84 / UTM zone 32N") && Contains("least depth"));
  CHECK(testing::read_file(folder / "out/tables/inputs.csv") ==
        "input,file,variable,unit,least,greatest,missing,of,coordinates\n"
        "bed,<b>.tif,,\"cm, positive down\",-6,0,1,6,WGS 84 / UTM zone 32N\n");
  CHECK_THAT(testing::read_file(folder / "out/index.html"), Contains("&lt;b&gt;.tif"));

  CHECK(case_of_keys(folder, R"("bed": {"raster": "<b>.tif", "limits": [-4e4, 1e3]})")
            .problem.bed(500015, 5000015) == -32768);
  CHECK(case_of_keys(folder, R"("bed": {"raster": "<b>.tif"}, "grid": {"y": [5000000, 5000010]})")
            .inputs.rows.at(0)
            .at(7)
            .number == 3);
  CHECK_NOTHROW(case_of_keys(folder, R"("bed": {"raster": "<b>.tif"}, "solid": "y > 5000010")"));
}

TEST_CASE("an initial level may mark dry land with any number below the bed") {
  const TemporaryFolder folder;
  testing::write_tiff(folder / "l.tif", {.values = {4, -999, -32768, 1, 2, 3}});
  const auto over_bed = [&](const std::string& bed) {
    return load_case(folder.write(
        "c.json", R"({"grid": {"x": [500000, 500030], "y": [5000000, 5000020], "cells": [3, 2]},
        "initial": {"level": {"raster": "l.tif"}}, "end_time": 0, "bed": )" +
                      bed + "}"));
  };
  CHECK(over_bed("0").problem.level.value()(500015, 5000015) == -999);
  CHECK_THROWS_WITH(over_bed("-2000"), Contains("the value -999"));
}

TEST_CASE("a case whose rasters are in two zones is refused") {
  const TemporaryFolder folder;
  testing::write_tiff(folder / "a.tif", {"EPSG:32632"});
  testing::write_tiff(folder / "b.tif", {"EPSG:32633"});
  CHECK_THROWS_WITH(
      case_of_keys(folder,
                   R"("bed": {"raster": "a.tif"}, "friction": {"manning": {"raster": "b.tif"}})"),
      Contains("zone 33N") && Contains("-t_srs EPSG:32632"));
}

TEST_CASE("dated series share one clock") {
  const TemporaryFolder folder;
  folder.write("west.csv", "2024-03-01T00:00Z,0\n2024-03-01T00:02Z,2\n");
  folder.write("east.csv", "2024-03-01T00:59+01:00,0\n2024-03-01T01:03+01:00,4\n");
  const std::string keys = R"("grid": {"x": [0, 4], "cells": 4}, "boundaries":
      {"west": {"level": {"series": "west.csv"}}, "east": {"level": {"series": "east.csv"}}})";
  const Case first_row = case_of_keys(folder, keys);
  CHECK(first_row.problem.boundaries.west.level(0, 0, 0) == 0);
  CHECK(first_row.problem.boundaries.east.level(0, 0, 0) == 1);
  CHECK_THAT(first_row.notes.at(0), Contains("t = 0 is 2024-03-01T00:00:00Z"));
  CHECK(case_of_keys(folder, keys + R"(, "start": "2024-02-29T19:01-05:00")")
            .problem.boundaries.east.level(0, 0, 0) == 2);
  CHECK_THROWS_WITH(case_of_keys(folder, keys + R"(, "start": "2024-02-29")"),
                    Contains("covers 2024-03-01T00:00"));
  CHECK_THROWS_WITH(case_of_keys(folder, keys + R"(, "start": "01/03/2024")"),
                    Contains("ISO 8601"));
}

TEST_CASE("a gauge is compared in the quantity that was measured, and its rows have dates") {
  const TemporaryFolder folder;
  folder.write("m.csv",
               "time,level,depth (cm),u,v,speed\n1,3,200,0.3,-0.4,0.5\n0,3,200,0.3,-0.4,0.5\n");
  nlohmann::json keys = nlohmann::json::parse(
      R"({"grid": {"x": [0, 40], "y": [0, 40], "cells": 4}, "bed": 1, "end_time": 1,
      "initial": {"level": 3, "u": 0.3, "v": -0.4}, "start": "2024-12-31T23:59:59+01:00", "flood_maps": false,
      "boundaries": {"west": "periodic", "east": "periodic", "south": "periodic", "north": "periodic"}})");
  for (const char* name : gauge_measurand_names) {
    keys["gauges"].push_back({{"name", name},
                              {"x", 15},
                              {"y", 15},
                              {"measured", {{"series", "m.csv"}, {"quantity", name}}}});
  }
  const auto result =
      testing::run_shoal({"run", folder.write("c.json", keys.dump()), "--out", folder / "out"});
  REQUIRE(result.status == 0);
  const auto quantities = testing::read_report(folder / "out")["runs"][0]["quantities"];
  // The flow is uniform, so only rounding is left.
  for (const std::string name : gauge_measurand_names)
    CHECK(quantities[name + ".rms_difference"].get<double>() < 1e-14);
  CHECK_THAT(testing::read_file(folder / "out/gauges.csv"),
             Contains("speed.v,date\n0,") && Contains(",2025-01-01T00:00:00.000+01:00\n"));
}

// Checkpoints carry these, so they are as release 0.1.0 wrote them for the same bytes.
TEST_CASE("rasters keep the fingerprints of 0.1.0") {
  const TemporaryFolder folder;
  const auto fingerprint = [&](const std::string& file) {
    return case_of_keys(folder, R"("bed": {"raster": ")" + file + "\"}").fingerprint;
  };
  folder.write("r.asc",
               "ncols 2\nnrows 3\nxllcenter 0.1\nyllcenter 0.2\ncellsize 0.7\nNODATA_value "
               "-99.9\n1 2\n3 4\n5 6\n");
  CHECK(fingerprint("r.asc") == "f59c88864205c3af");
  const auto netcdf = [&](const std::string& variable, const std::string& y) {
    testing::write_netcdf(folder,
                          "dimensions: x = 2; y = 3; variables: double x(x), y(y); " + variable +
                              " data: x = 0.1, 0.8; y = " + y + "; z = 1, 2, 3, 4, 5, 6;",
                          "classic");
    return fingerprint("r.nc");
  };
  CHECK(netcdf("short z(y, x);", "0.2, 0.9, 1.6") == "cb2e725cd36e9657");
  CHECK(netcdf("float z(y, x); z:_FillValue = NaNf;", "1.6, 0.9, 0.2") == "cc25e3fa5fd40377");
}

}  // namespace
}  // namespace shoal::verification
