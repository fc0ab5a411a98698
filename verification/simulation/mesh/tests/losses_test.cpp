#include "verification/simulation/mesh/losses.hpp"

#include <catch2/catch.hpp>
#include <cmath>
#include <random>

#include "verification/tests/case_runs.hpp"

namespace shoal::verification::testing {
namespace {

std::string losses_on(Cells cells, const TemporaryFolder& folder, const std::string& keys,
                      double water = 100) {
  RunOptions options;
  options.cells = cells;
  const Case subject = case_in(
      folder, nlohmann::json::parse(R"({"initial": {"depth": 0}, "end_time": 1, )" + keys + "}"));
  reports::Report report;
  report.notes = mesh_warnings(subject, options, {.initial = water});
  return all_notes(report);
}

TEST_CASE("a wall at any angle holds, or a warning says that the mesh loses it") {
  const TemporaryFolder folder;
  const std::string keys =
      R"("grid": {"x": [0, 100], "y": [0, 100], "cells": [10, 10]}, "solid": {"polygons": "w.geojson"})";
  const auto write_wall = [&](double angle, double half_width, double half_length) {
    Polygon::Ring ring;
    for (const auto& [a, b] : {std::pair(-1, -1), {1, -1}, {1, 1}, {-1, 1}}) {
      ring.push_back({50.3 + a * half_length * std::cos(angle) - b * half_width * std::sin(angle),
                      50.6 + a * half_length * std::sin(angle) + b * half_width * std::cos(angle)});
    }
    write_polygons(folder, "w.geojson", {{ring}});
  };
  for (const double angle : {0.0, 0.3, 1.0, 1.57, 2.6}) {
    CAPTURE(angle);
    write_wall(angle, 2, 80);
    CHECK_THAT(losses_on({10, 10}, folder, keys),
               Catch::Contains("of solid (w.geojson)") &&
                   (Catch::Contains("covers no cell") || Catch::Contains("passes between")));
    CHECK(losses_on({30, 26}, folder, keys).empty());
    write_wall(angle, 15, 22);  // a house, whose corners the mesh cuts off
    CHECK(losses_on({10, 10}, folder, keys).empty());
  }
  write_wall(0, 2, 3);
  CHECK(contains(losses_on({10, 10}, folder, keys), "x = 47.3 to 53.3 and y = 48.6 to 52.6"));
}

TEST_CASE("the pieces of a cell have the area that random polygons cover of it") {
  std::mt19937 random(5);
  const auto place = [&] { return static_cast<double>(random() % 41) / 4; };
  for (int trial = 0; trial < 200; ++trial) {
    const Polygon::Ring a{{place(), place()}, {place(), place()}, {place(), place()}},
        b{{place(), place()}, {place(), place()}, {place(), place()}};
    const PolygonIndex index({{{a}, 1}, {{b}, 2}});
    const Grid grid{{0, 10, 1 + trial % 5}, {0, 10, 1 + trial % 3}};
    std::array<double, 3> areas{};
    for (int k = 0; k < grid.x.cells() * grid.y.cells(); ++k) {
      for (const Rectangle& piece :
           index.pieces_of(grid.cell(k % grid.x.cells(), k / grid.x.cells()))) {
        const auto value = index.value_at((piece.x0 + piece.x1) / 2, (piece.y0 + piece.y1) / 2);
        areas.at(static_cast<std::size_t>(value.value_or(0))) += piece.area();
      }
    }
    const double last =
        (b[1][0] - b[0][0]) * (b[2][1] - b[0][1]) - (b[2][0] - b[0][0]) * (b[1][1] - b[0][1]);
    REQUIRE(areas[2] == Approx(std::abs(last) / 2).margin(1e-8));
    REQUIRE(areas[0] + areas[1] + areas[2] == Approx(100).margin(1e-8));
  }
}

TEST_CASE("hollows that only the mesh has are warned of, with their volume and place") {
  // A basin at 1 m drains through a gorge one pixel wide, in land at 3 m.
  const auto [side, turns] =
      GENERATE(table<std::string, int>({{"east", 0}, {"west", 1}, {"north", 2}, {"south", 3}}));
  const TemporaryFolder folder;
  write_pixels(folder, "bed.asc", {9, 9}, 10, [turns = turns](int i, int j) {
    const int along = turns < 2 ? i : j, down = turns % 2 == 0 ? along : 8 - along,
              across = turns < 2 ? j : i;
    return down / 3 == 1 && across / 3 == 1 ? 1 : down > 5 && across == 3 ? 0.5 : 3;
  });
  const std::string keys =
      R"("bed": {"raster": "bed.asc"}, "boundaries": {")" + side + R"(": "free"})";
  CHECK_THAT(losses_on({3, 3}, folder, keys), Catch::Contains("new hollows of 1800 m³") &&
                                                  Catch::Contains("2 m deep, at x = 45, y = 45"));
  CHECK(losses_on({9, 9}, folder, keys).empty());
  CHECK(!contains(losses_on({3, 3}, folder, keys, 1e6), "hollows"));  // 0.2 % of the water
}

TEST_CASE("a warm start that changes the volume gives both volumes") {
  const TemporaryFolder folder;
  auto keys =
      R"({"grid": {"x": [0, 30], "y": [0, 60], "cells": [1, 2]}, "bed": "x > 5 && x < 10 ? 7 : 10",
      "initial": {"depth": 0.01}, "end_time": 0})"_json;
  run_case(case_in(folder, keys), {}, {folder.path(), reports::FieldFormat::netcdf}, {}, false);
  keys["initial"] = {{"fields", "fields.nc"}};
  CHECK(!contains(all_notes(run_in(folder, keys)), "Warning"));
  keys["grid"]["cells"] = {6, 5};
  CHECK_THAT(
      all_notes(run_in(folder, keys)),
      Catch::Contains("has 918 m³ of water, but its file has 18 m³") && Catch::Contains("x = 7.5"));
}

}  // namespace
}  // namespace shoal::verification::testing
