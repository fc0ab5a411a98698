// Polygons, marks, warm starts and crests, from case files.
#include <fmt/ranges.h>

#include <algorithm>
#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>
#include <sstream>

#include "verification/cases/case_file.hpp"
#include "verification/input/netcdf/cf_geometry.hpp"
#include "verification/input/rasters/coordinate_system.hpp"
#include "verification/input/tables/marks.hpp"
#include "verification/input/tests/files.hpp"
#include "verification/simulation/mesh/losses.hpp"
#include "verification/simulation/simulate.hpp"
#include "verification/tests/support.hpp"

namespace shoal::verification::testing {
namespace {

using Catch::Contains;

// 40 x 30 pixels of 1 m from (500000, 5000000), in UTM zone 32.
template <class F>
void write_utm_terrain(const TemporaryFolder& folder, const F& height) {
  std::string text = "ncols 40\nnrows 30\nxllcorner 500000\nyllcorner 5000000\ncellsize 1\n";
  for (int j = 29; j >= 0; --j) {
    for (int i = 0; i < 40; ++i) text += fmt::format("{}{}", height(i, j), i < 39 ? ' ' : '\n');
  }
  folder.write("bed.asc", text);
  folder.write("bed.prj", "EPSG:32632");
}

std::string write_flood_case(const TemporaryFolder& folder, const std::string& keys,
                             const std::string& initial = R"({"depth": 0})", double end = 6) {
  return folder.write("case.json",
                      fmt::format(R"({{"initial": {}, "end_time": {}, {}}})", initial, end, keys));
}

void write_yard(const TemporaryFolder& folder) {
  folder.write("yard.geojson", R"({"type": "FeatureCollection",
    "crs": {"type": "name", "properties": {"name": "EPSG:32632"}}, "features": [
    {"type": "Feature", "properties": {"rough": 0.25}, "geometry": {"type": "Polygon", "coordinates": [
      [[500010,5000010],[500020,5000010],[500020,5000020],[500010,5000020],[500010,5000010]],
      [[500013,5000013],[500017,5000013],[500017,5000017],[500013,5000017],[500013,5000013]]]}},
    {"type": "Feature", "properties": {"rough": 0.5}, "geometry": {"type": "Polygon", "coordinates": [
      [[500018,5000010],[500030,5000010],[500018,5000021],[500018,5000010]]]}}]})");
}

TEST_CASE("polygons keep their holes and attributes in every format and coordinate system") {
  const TemporaryFolder folder;
  write_utm_terrain(folder, [](int, int) { return 1; });
  write_yard(folder);
  REQUIRE(run_program({"sh", "-c", R"(cd "$0" && ogr2ogr yard.shp yard.geojson &&
      ogr2ogr -t_srs EPSG:32633 yard.gpkg yard.geojson &&
      ogr2ogr -f KML yard.kml yard.geojson && ogr2ogr -f LIBKML other.kml yard.geojson &&
      ogr2ogr -lco GEOMETRY=AS_WKT yard.csv yard.geojson && sed -i 1s/WKT/outline/ yard.csv &&
      ogr2ogr -lco RFC7946=YES degrees.geojson yard.geojson)",
                       folder.path()})
              .status == 0);
  for (const char* file : {"yard.geojson", "yard.shp", "yard.gpkg", "degrees.geojson", "yard.kml",
                           "other.kml", "yard.csv"}) {
    INFO(file);
    const Problem problem = load_case(write_flood_case(folder, fmt::format(R"(
      "bed": {{"polygons": "{0}", "value": 3, "add": true, "otherwise": {{"raster": "bed.asc"}}}},
      "friction": {{"manning": {{"polygons": "{0}", "value": "Rough", "otherwise": 0.04}}}})",
                                                                           file)))
                                .problem;
    CHECK(problem.grid.x.cells() == 40);
    const std::array<std::array<double, 4>, 5> points{{{11.5, 11.5, 4, 0.25},
                                                       {15.5, 15.5, 1, 0.04},
                                                       {19.5, 11.5, 4, 0.5},
                                                       {28.5, 18.5, 1, 0.04},
                                                       {9.5, 11.5, 1, 0.04}}};
    for (const auto& point : points) {
      CHECK(problem.bed(500000 + point[0], 5000000 + point[1]) == point[2]);
      CHECK(problem.manning(500000 + point[0], 5000000 + point[1]) == point[3]);
    }
  }
}

TEST_CASE("bad polygons and parts are refused with their cause") {
  const TemporaryFolder folder;
  write_utm_terrain(folder, [](int, int) { return 1; });
  write_yard(folder);
  folder.write("other.vrt", R"(<OGRVRTDataSource><OGRVRTLayer name="yard"><SrcDataSource
      relativeToVRT="1">yard.geojson</SrcDataSource></OGRVRTLayer></OGRVRTDataSource>)");
  folder.write("yard.kmz", "PK\3\4");
  folder.write("two.csv",
               "house,plot\n\"POLYGON ((0 0,1 0,1 1,0 0))\",\"POLYGON ((0 0,2 0,2 2,0 0))\"\n");
  const std::vector<std::pair<std::string, std::string>> faults{
      {R"("solid": {"polygons": "other.vrt"})", "holds its own data"},
      {R"("solid": {"polygons": "yard.geojson", "value": "rogh"})", "did you mean 'rough'"},
      {R"("solid": {"polygons": "yard.geojson", "where": {"rogh": 1}})", "did you mean 'rough'"},
      {R"("solid": {"polygons": "yard.geojson", "where": {"rough": "smooth"}})", "0.25, 0.5"},
      {R"("solid": {"polygons": "yard.kmz"})", "KMZ"},
      {R"("solid": {"polygons": "two.csv"})", "columns house and plot"},
      {R"("boundaries": {"west": [{"from": 1, "to": 5, "flow": 1}]})", "outside the grid"},
      {R"("boundaries": {"west": [{"flow": 1}, {"from": 5000009, "kind": "open"}]})", "overlaps"},
      {R"("boundaries": {"west": {"flow": "y"}})", "is a total"}};
  for (const auto& fault : faults) {
    CHECK_THROWS_WITH(
        load_case(write_flood_case(folder, R"("bed": {"raster": "bed.asc"},)" + fault.first)),
        Contains(fault.second));
  }
}

TEST_CASE("features are chosen by their attributes, and a drawing's by its layers in model space") {
  const TemporaryFolder folder;
  // Which of the squares from x = 0, 10 and 20 are solid, and then the case's notes.
  const auto solids = [&](const std::string& keys) {
    const Case subject = load_case(write_flood_case(
        folder,
        R"("grid": {"x": [0, 40], "y": [0, 10], "cells": [4, 1]}, "solid": {)" + keys + "}"));
    std::string found;
    for (const double x : {5, 15, 25}) found += subject.problem.solid(x, 5) != 0 ? '1' : '0';
    for (const std::string& note : subject.notes) found += note;
    return found;
  };
  std::string table = "use;floors;shape\n", entities;
  for (const int k : {0, 1, 2}) {
    table += fmt::format("{0};{1}.0;POLYGON (({2} 0, {3} 0, {3} 10, {2} 10, {2} 0))\n",
                         k == 0 ? "lawn" : "house", k, 10 * k, 10 * k + 10);
    entities += fmt::format(
        "0 LWPOLYLINE 67 {0} 8 {1} 90 4 70 1 10 {2} 20 0 10 {3} 20 0 10 {3} 20 10 10 {2} 20 10 ",
        k / 2, k == 0 ? "Plot" : "Walls", 10 * k, 10 * k + 10);
  }
  folder.write("t.csv", table);
  CHECK(solids(R"("polygons": "t.csv", "where": {"use": "house"})") == "011");
  CHECK(solids(R"("polygons": "t.csv", "where": {"Use": "house", "floors": 1})") == "010");
  CHECK_THROWS_WITH(solids(R"("polygons": "t.csv", "where": {"use": "lawn", "floors": "2"})"),
                    Contains("meet all"));
  folder.write(
      "k.kml",
      R"(<kml><Document><GroundOverlay><LatLonBox><north>10</north><south>0</south><east>40</east>
    <west>0</west></LatLonBox></GroundOverlay><Placemark><Polygon><outerBoundaryIs><LinearRing><coordinates>
    0,0 10,0 10,10 0,10 0,0</coordinates></LinearRing></outerBoundaryIs></Polygon></Placemark></Document></kml>)");
  CHECK(solids(R"("polygons": "k.kml")") == "100");
  const auto draw = [&](int unit) {
    std::string text = fmt::format(
        "0 SECTION 2 HEADER 9 $INSUNITS 70 {} 0 ENDSEC 0 SECTION 2 ENTITIES {}0 ENDSEC 0 EOF ",
        unit, entities);
    std::ranges::replace(text, ' ', '\n');
    folder.write("d.dxf", text);
  };
  draw(6);
  CHECK(solids(R"("polygons": "d.dxf")") == "110");
  CHECK(solids(R"("polygons": "d.dxf", "layer": "entities")") == "110");
  CHECK(solids(R"("polygons": "d.dxf", "layer": "WALLS")") == "010");
  CHECK_THROWS_WITH(solids(R"("polygons": "d.dxf", "layer": "buildings")"),
                    Contains("Plot, Walls"));
  draw(4);
  CHECK_THAT(solids(R"("polygons": "d.dxf")"), Contains("110Warning") && Contains("millimetres"));
}

TEST_CASE("coarse pixels in degrees are told by their size or their steepness") {
  const TemporaryFolder folder;
  const auto notes = [&](double x, double pixel, const std::string& rows,
                         const std::string& more = "") {
    folder.write("bed.asc",
                 fmt::format("ncols 3\nnrows 2\nxllcorner {0}\nyllcorner {0}\ncellsize {1}\n{2}", x,
                             pixel, rows));
    return load_case(write_flood_case(folder, R"("bed": {"raster": "bed.asc")" + more + "}")).notes;
  };
  const std::string flat = "-50 -50 -50\n-50 -50 -50\n", sea = "-10 -40 -90\n-60 -150 -200\n";
  CHECK_THROWS_WITH(notes(40, 0.083333, flat), Contains("degrees"));
  CHECK_THROWS_WITH(notes(0, 0.25, sea), Contains("degrees"));
  CHECK_THAT(notes(40, 0.25, flat).at(0), Contains("could be degrees"));
  CHECK(notes(0, 0.25, flat).empty());
  CHECK(notes(0, 0.25, sea, R"(, "unit": "mm")").empty());
  CHECK(notes(40, 0.25, sea, R"(, "metres": true)").empty());
}

TEST_CASE("a coordinate system is written as CF states it, and means the same when it is read") {
  const TemporaryFolder folder;
  const auto [system, name] = GENERATE(table<std::string, std::string>({
      {"EPSG:3413", "polar_stereographic"},
      {"EPSG:5042", "polar_stereographic"},
      {"EPSG:32733", "transverse_mercator"},
      {"EPSG:3857", "mercator"},
      {"EPSG:3395", "mercator"},
      {"EPSG:6933", "lambert_cylindrical_equal_area"},
      {"EPSG:3035", "lambert_azimuthal_equal_area"},
      {"EPSG:2154", "lambert_conformal_conic"},
      {"EPSG:3577", "albers_conical_equal_area"},
      {"+proj=lcc +lat_0=46.8 +lat_1=46.8 +k_0=0.9998 +pm=paris +ellps=GRS80",
       "lambert_conformal_conic"},
      {"+proj=somerc +lat_0=47 +lon_0=7.4 +x_0=600000 +ellps=bessel", "oblique_mercator"},
      {"+proj=stere +lat_0=50 +lon_0=10 +k=0.999 +R=6371000", "stereographic"},
  }));
  INFO(system);
  const CoordinateSystem given(system, "");
  const reports::GridMapping mapping = given.grid_mapping();
  CHECK(mapping.name == name);
  std::string text = fmt::format(
      R"(variables: int crs, z; z:grid_mapping = "crs"; crs:grid_mapping_name = "{}";)", name);
  for (const auto& [key, values] : mapping.parameters)
    text += fmt::format("crs:{} = {:.17e};", key, fmt::join(values, ", "));
  const NetcdfFile file(write_netcdf(folder, text));
  const CoordinateSystem read(grid_mapping_of(file, *file.find("z")), "");
  CHECK(given.distance_to(read, {5e5, 6e5, 9e5, 1e6}) < 1e-3);
}

TEST_CASE("the fields of a case with a start have CF's dates and grid mapping") {
  const TemporaryFolder folder;
  folder.write("bed.asc", "ncols 2\nnrows 2\nxllcorner 0\nyllcorner -2e6\ncellsize 50\n0 0\n0 0\n");
  folder.write("bed.prj", "EPSG:3413");
  const std::string file =
      write_flood_case(folder, R"("bed": {"raster": "bed.asc"}, "start": "2024-03-01T00:30+01:00")",
                       R"({"depth": 1})");
  REQUIRE(run_program(
              {"env", "PATH=", SHOAL_PROGRAM, "run", file, "--every", "3", "--out", folder / "out"})
              .status == 0);
  const Result checked = run_program({"env", "-C", folder.path(), SHOAL_PYTHON, "-c", R"(
import xarray
from vtkmodules.vtkIONetCDF import vtkNetCDFCFReader
fields = xarray.open_dataset("out/fields.nc")
assert str(fields.time.values[1]).startswith("2024-02-29T23:30:03") and fields.time.axis == "T"
assert list(xarray.open_dataset("out/fields.nc", decode_times=False).time) == [0, 3, 6]
crs = fields.crs
assert (crs.latitude_of_projection_origin, crs.standard_parallel, crs.straight_vertical_longitude_from_pole) == (90, 70, -45)
reader = vtkNetCDFCFReader()
reader.SetFileName("out/fields.nc")
reader.Update()
assert reader.GetOutputInformation(0).Get(reader.GetExecutive().TIME_STEPS()) == (0, 3, 6)
)"});
  INFO(checked.err);
  CHECK(checked.status == 0);
}

TEST_CASE("marks are found by their headings, and an unclear table is refused") {
  const auto read = [](const std::string& text) {
    std::istringstream in(text);
    return read_marks(in, "m.csv", {});
  };
  const MarkTable table =
      read("Northing;Easting;ID;Peak level (cm)\n2,5;1;A;150\n4;3;B;\n6;5;C;90\n");
  REQUIRE(table.marks.size() == 2);
  CHECK(table.gaps == 1);
  CHECK(table.marks[0].name == "A");
  CHECK(table.marks[0].y == 2.5);
  CHECK(table.marks[0].level == Approx(1.5));
  CHECK(read("1 2 3\n4 5 6\n").marks[1].level == 6);
  CHECK_THROWS_WITH(read("x,y,stage a,stage b\n1,2,3,4\n"), Contains("\"column\""));
  CHECK_THROWS_WITH(read("x,y,depth\n1,2,3\n"), Contains("\"column\""));
}

TEST_CASE("a mesh that steps over a dike is warned of, and one on a round hill is not") {
  const TemporaryFolder folder;
  const bool upright = GENERATE(true, false);
  const auto warnings = [&](Cells cells) {
    RunOptions options;
    options.cells = cells;
    return mesh_warnings(load_case(write_flood_case(folder, R"("bed": {"raster": "bed.asc"})")),
                         options);
  };
  write_utm_terrain(folder, [&](int i, int j) { return (upright ? i : j) == 20 ? 2 : 0; });
  CHECK(warnings({40, 30}).empty());
  CHECK_THAT(warnings({8, 6}).at(0),
             Contains("by 2 m") && Contains(upright ? "x = 500020.5" : "y = 5000020.5"));
  write_utm_terrain(folder,
                    [&](int i, int j) { return -0.03 * std::pow((upright ? i : j) - 15, 2); });
  CHECK(warnings({8, 6}).empty());
}

TEST_CASE("a warm start goes on as the run itself did, and its file lands flat and in place") {
  const TemporaryFolder folder;
  write_utm_terrain(folder, [](int i, int j) { return 0.02 * i + 0.01 * j; });
  const std::string bed = R"("bed": {"raster": "bed.asc"})";
  const auto run = [&](const std::string& file, const std::string& out) {
    const Result result =
        run_program({"env", "PATH=", SHOAL_PROGRAM, "run", file, "--dt", "0.03125", "--every",
                     "0.5", "--out", folder / out});  // without gnuplot
    INFO(result.err);
    REQUIRE(result.status == 0);
  };
  run(write_flood_case(folder, bed, R"({"level": "x < 500010 ? 1 : 0"})", 1), "first");
  run(write_flood_case(folder, bed, R"({"fields": "first/fields.nc", "time": 0.5})", 0.5),
      "second");
  CHECK_THROWS_WITH(
      load_case(write_flood_case(folder, bed, R"({"fields": "first/fields.nc", "time": 0.6})")),
      Contains("nearest of its 3 is at 0.5 s"));
  const Result checked = run_program({"env", "-C", folder.path(), SHOAL_PYTHON, "-c", R"(
import json, subprocess, netCDF4
from vtkmodules.vtkIONetCDF import vtkNetCDFCFReader
first, second = (netCDF4.Dataset(name + "/fields.nc") for name in ("first", "second"))
assert all((first[name][-1] == second[name][-1]).all() for name in ("h", "u_face", "v_face"))
info = json.loads(subprocess.check_output(["gdalinfo", "-json", "NETCDF:first/fields.nc:max_level"]))
assert info["geoTransform"] == [500000, 1, 0, 5000030, 0, -1] and "32632" in info["coordinateSystem"]["wkt"]
reader = vtkNetCDFCFReader()
reader.SetFileName("first/fields.nc")
reader.UpdateMetaData()
reader.Update()
bounds = reader.GetOutput().GetBounds()
assert all(abs(a - b) <= 0.5 for a, b in zip(bounds, (500000, 500040, 5000000, 5000030, 0, 0))), bounds
)"});
  INFO(checked.err);
  CHECK(checked.status == 0);
}

TEST_CASE("a flood on masked terrain is the same on several ranks, and when it is extended") {
  const TemporaryFolder folder;
  write_utm_terrain(folder, [](int i, int j) {
    return std::hypot(i - 19.5, 1.3 * (j - 14.5)) > 18 ? -9999
                                                       : 1 - 0.03 * i + 0.002 * (j - 15) * (j - 15);
  });
  folder.write("marks.csv",
               "name,x,y,level\nlow,500005.5,5000015.5,1\nhigh,500019.5,5000027.5,2\n");
  const std::string file = write_flood_case(folder, R"("bed": {"raster": "bed.asc"}, "max_dt": 1,
    "friction": {"manning": 0.03}, "marks": {"table": "marks.csv"},
    "gauges": [{"name": "g", "x": 500010, "y": 5000015}],
    "boundaries": {"behind_nodata": true, "nodata": "free",
      "west": [{"from": 5000011.3, "to": 5000018, "flow": "1 + 0.1*t"}],
      "east": [{"from": 5000012, "to": 5000019, "wave": "0.1 + 0.01*t"}]})");
  const auto run = [&](int ranks, const std::string& out, const CommandLine& more) {
    const Result result =
        run_program(on_ranks(ranks, joined_words({"run", file, "--monitor", "--every", "2",
                                                  "--format", "csv", "--out", folder / out},
                                                 more)));
    INFO(result.err);
    REQUIRE(result.status == 0);
  };
  run(1, "whole", {});
  run(1, "cut", {"--end-time", "4", "--checkpoint-every", "100"});
  run(4, "cut", {"--resume"});
  for (const char* name :
       {"fields.csv", "fields-0002.csv", "gauges.csv", "max_level.csv", "max_speed.csv",
        "peak_time.csv", "duration.csv", "tables/marks.csv", "tables/runup.csv"}) {
    INFO(name);
    CHECK((read_file(folder / "whole/" + name) == read_file(folder / "cut/" + name)));
  }
  const auto whole = read_report(folder / "whole"), cut = read_report(folder / "cut");
  for (std::size_t k = 0; k < whole["figures"].size(); ++k) {
    if (whole["figures"][k]["name"] == "monitor-depth")
      CHECK(whole["figures"][k] == cut["figures"][k]);
  }
  CHECK(whole["runs"][0]["quantities"]["marks.dry"] == 1);
  CHECK(contains(read_file(folder / "whole/tables/marks.csv"), "stays dry"));
}

}  // namespace
}  // namespace shoal::verification::testing
