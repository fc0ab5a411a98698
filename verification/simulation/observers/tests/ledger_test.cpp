#include <catch2/catch.hpp>
#include <cmath>
#include <numbers>

#include "scheme/detail/sum.hpp"
#include "verification/studies/converge/converge.hpp"
#include "verification/support/collective.hpp"
#include "verification/tests/case_runs.hpp"

namespace shoal::verification::testing {
namespace {

using Keys = nlohmann::json;

// What was asked, or NaN, and what was delivered.
std::array<double, 2> balance_of(const reports::Report& report, const std::string& item) {
  for (const reports::Table& table : report.tables) {
    for (const auto& row : table.rows) {
      if (table.name == "balance" && row[0].text.starts_with(item))
        return {row[1].number.value_or(NAN), row[2].number.value_or(NAN)};
    }
  }
  throw std::runtime_error("the balance has no " + item);
}

Approx rounded_volume(double volume) { return Approx(volume).epsilon(1e-9); }

Keys dry_square(const std::string& more) {
  Keys keys = R"({"grid": {"x": [0, 100], "y": [0, 60], "cells": [5, 4]}, "initial": {"depth": 0},
                  "friction": {"manning": 0.03}, "end_time": 100, "max_dt": 5})"_json;
  keys.update(Keys::parse("{" + more + "}"));
  return keys;
}

TEST_CASE("an exact sum has one value in any order, and keeps what doubles would lose") {
  std::vector<double> terms{1e15, 0.1, -1e15, 3e-9, -0.1, 7};
  std::ranges::sort(terms);
  do {
    detail::ExactSum sum;
    for (const double term : terms) sum += -term;
    std::vector<double> digits;
    sum.append_to(digits);
    REQUIRE(detail::ExactSum::from(digits.data()).value() == -(7 + 3e-9));
  } while (std::next_permutation(terms.begin(), terms.end()));
}

TEST_CASE("a rerun leaves no series of the earlier run under the name of its own") {
  const TemporaryFolder folder;
  const auto run = [&](const std::string& keys) {
    const std::string file = folder.write("case.json", dry_square(keys).dump());
    REQUIRE(run_shoal({"run", file, "--threads", "1", "--out", folder / "out"}).status == 0);
  };
  run(R"("rain": 1e-5, "boundaries": {"east": "open"}, "gauges": [{"name": "g", "x": 9, "y": 9}])");
  const std::string gauges = read_file(folder / "out/gauges.csv"),
                    flows = read_file(folder / "out/discharges.csv");
  run(GENERATE(R"("rain": 1e-5)", R"("rain": 0)"));
  CHECK_FALSE(std::filesystem::exists(folder / "out/gauges.csv"));
  CHECK_FALSE(std::filesystem::exists(folder / "out/discharges.csv"));
  CHECK(read_file(folder / "out/gauges.csv.old") == gauges);
  CHECK(read_file(folder / "out/discharges.csv.old") == flows);
}

TEST_CASE("at equilibrium a section at any angle carries the rain that falls above it") {
  // A plane of 90 m by 60 m falls to one side. Each line runs from wall to wall.
  const auto [side, bed, from, to, above] = GENERATE(
      table<std::string, std::string, std::array<double, 2>, std::array<double, 2>, double>(
          {{"east", "-0.02*x", {17, 0}, {71, 60}, 44 * 60},
           {"west", "0.02*x", {30, 60}, {30, 0}, 60 * 60},
           {"north", "-0.02*y", {90, 8}, {0, 41}, 24.5 * 90},
           {"south", "0.02*y", {0, 60}, {90, 0}, 30 * 90}}));
  const Cells cells = GENERATE(Cells{9, 7}, Cells{1, 1});
  const bool along_x = side == "east" || side == "west";
  Keys keys = dry_square(R"("rain": 2e-5, "end_time": 4000, "max_dt": 10)");
  keys["grid"] = {{"x", {0, 90}},
                  {"y", {0, 60}},
                  {"cells", cells[0] > 1 ? cells
                            : along_x    ? Cells{9, 1}
                                         : Cells{1, 7}}};
  keys["bed"] = bed;
  keys["boundaries"][side] = {{"slope", 0.02}};
  keys["sections"] = {{{"name", "down"}, {"from", from}, {"to", to}},
                      {{"name", "up"}, {"from", to}, {"to", from}}};
  const TemporaryFolder folder;
  const auto report = run_in(folder, keys);
  auto columns = columns_of(folder / "discharges.csv");
  CAPTURE(side, cells);
  CHECK(verdict(report) == reports::Verdict::pass);
  CHECK(columns.size() == 4);
  // The flow has settled to a thousandth.
  CHECK(columns["down"].back() == Approx(2e-5 * above).epsilon(1e-3));
  CHECK(columns["up"].back() == rounded_volume(-columns["down"].back()));
  CHECK(columns[side].back() == Approx(-2e-5 * 5400).epsilon(1e-3));
}

TEST_CASE("what crosses a line is what the cells behind it gain, in each scheme") {
  RunOptions options;
  options.scheme =
      GENERATE(Scheme::robust, Scheme::second_order, Scheme::segregated, Scheme::first_order);
  options.sampling = Sampling::point;
  const Keys keys =
      R"json({"grid": {"x_edges": [0, 1, 3, 4, 6, 7, 9], "y": [0, 5], "cells": [6, 5]},
      "initial": {"depth": "1 + 0.1*sin(x + y)", "u": 0.3, "v": 0.2}, "solid": "x > 3 && x < 4 && y > 1 && y < 2",
      "boundaries": {"west": [{"from": 0, "to": 2, "flow": "0.4 + 0.1*t"}, {"from": 3, "kind": "open"}],
                     "east": {"level": 1}, "south": "periodic", "north": "periodic"},
      "sections": [{"name": "s", "from": [3, 0], "to": [3, 5]}], "end_time": 2})json"_json;
  const TemporaryFolder folder;
  const auto report = run_in(folder, keys, options);
  auto columns = columns_of(folder / "discharges.csv");
  const auto volume = [&](const std::string& name) {
    const auto &t = columns["time"], &q = columns[name];
    double sum = 0;
    for (std::size_t k = 1; k < t.size(); ++k)
      sum += (t[k] - t[k - 1]) * (q.at(k) + q.at(k - 1)) / 2;
    return sum;
  };
  for (const char* side : {"west", "east", "south", "north"})
    CHECK(volume(side) == rounded_volume(balance_of(report, side)[1]));
  CHECK(volume("south") == rounded_volume(-volume("north")));
  CHECK(volume("south") > 2);
  CHECK(balance_of(report, "west from 0 to 2")[0] == rounded_volume(1));
  CHECK(balance_of(report, "west from 0 to 2")[1] == rounded_volume(1));

  const Case subject = case_in(folder, keys);
  const auto behind = [](const Solver& solver) {
    double sum = 0;
    for_cells({0, 2, 0, 5},
              [&](int i, int j) { sum += solver.depth(i, j) * solver.grid().area(i, j); });
    return sum;
  };
  const double gain =
      behind(simulate(subject, options).solver) - behind(set_up(subject, options).solver);
  CHECK(volume("west") - volume("s") == rounded_volume(gain));
}

TEST_CASE("the balance gives rain, roofs and infiltration apart, however each is given") {
  const TemporaryFolder folder;
  folder.write("loss.csv", "time (s),rate (mm/h)\n0,72\n100,0\n");
  const auto rain =
      GENERATE(as<std::string>{}, "4e-5", R"("3e-5 + 2e-7*t")", R"("4e-5 + 1e-10*(y - 30)*t")");
  const auto loss = GENERATE(as<std::string>{}, "1e-5", R"({"series": "loss.csv"})",
                             R"json("2e-7*t*(1 + (y - 30)/60)")json");
  const auto report = run_in(
      folder, dry_square(R"("solid": "x < 20", "rain": )" + rain + R"(, "infiltration": )" + loss));
  CAPTURE(rain, loss);
  CHECK(verdict(report) == reports::Verdict::pass);
  for (const double volume : balance_of(report, "rain")) CHECK(volume == rounded_volume(19.2));
  for (const double volume : balance_of(report, "infiltration"))
    CHECK(volume == rounded_volume(-4.8));
  CHECK(balance_of(report, "rain on solid")[0] == rounded_volume(4.8));
  CHECK(report.runs[0].volume.withdrawn == rounded_volume(4.8));
  CHECK(contains(all_notes(report), "4.8 m³ of rain, or 20 %"));
  CHECK(!report.runs[0].quantities.contains("runup"));
}

TEST_CASE("what cannot be taken is a shortfall of those who asked, and a warning") {
  const TemporaryFolder folder;
  SECTION("infiltration beyond the rain") {
    const auto report = run_in(folder, dry_square(R"("rain": 1e-5, "infiltration": 3e-5)"));
    CHECK(balance_of(report, "rain")[1] == rounded_volume(6));
    CHECK(balance_of(report, "infiltration")[1] == rounded_volume(-6));
    CHECK(contains(all_notes(report), "infiltration was asked to take 18 m³, but took 6 m³"));
  }
  SECTION("two pumps on one spring") {
    const auto report = run_in(folder, dry_square(R"("sources": [{"x": 5, "y": 5, "flow": 1},
        {"x": 6, "y": 6, "flow": -3}, {"x": 7, "y": 7, "flow": -1}])"));
    CHECK(balance_of(report, "source 1")[1] == rounded_volume(100));
    CHECK(balance_of(report, "source 2")[1] == rounded_volume(-75));
    CHECK(balance_of(report, "source 3")[1] == rounded_volume(-25));
    CHECK(!contains(all_notes(report), "source 1"));
  }
  SECTION("a pump half on dry land") {
    const auto report =
        run_in(folder, dry_square(R"("bed": "x < 40 ? -3 : 1", "initial": {"level": 0},
        "sources": [{"x": 40, "y": 30, "radius": 10, "flow": -1}])"));
    CHECK(contains(all_notes(report),
                   "source 1 at (40, 30) was asked to take 100 m³, but took 50 m³"));
  }
  SECTION("a side that drains the grid") {
    const std::string side = GENERATE("west", "east", "south", "north");
    Keys keys = dry_square(R"("initial": {"depth": 0.1})");
    keys["boundaries"][side] = {{GENERATE("flow", "discharge"), -20}};
    const auto report = run_in(folder, keys);
    CHECK(verdict(report) == reports::Verdict::pass);
    const double length = side == "west" || side == "east" ? 60 : 100;
    CHECK(balance_of(report, side)[0] ==
          rounded_volume(-2000 * (keys["boundaries"][side].contains("flow") ? 1 : length)));
    CHECK(balance_of(report, side)[1] == rounded_volume(report.runs[0].volume.final - 600));
    CHECK(contains(all_notes(report), side + " side was asked to take"));
  }
}

TEST_CASE("water that falls into NODATA across a periodic side is counted once") {
  const TemporaryFolder folder;
  const int hole = GENERATE(0, 3, 12, 15);
  write_pixels(folder, "bed.asc", {4, 4}, 10,
               [=](int i, int j) { return 4 * j + i == hole ? -9999 : 0; });
  const auto report =
      run_in(folder, R"({"bed": {"raster": "bed.asc"}, "initial": {"depth": 1}, "end_time": 5,
      "boundaries": {"west": "periodic", "east": "periodic", "south": "periodic", "north": "periodic", "nodata": "free"}})"_json);
  CHECK(verdict(report) == reports::Verdict::pass);
  CHECK(balance_of(report, "nodata")[1] == rounded_volume(report.runs[0].volume.final - 1500));
  CHECK(columns_of(folder / "discharges.csv")["nodata"].back() < 0);
}

TEST_CASE("rain from rasters, arrays and polygons keeps its total on any mesh") {
  const TemporaryFolder folder;
  write_pixels(folder, "r.asc", {10, 6}, 10, [](int i, int j) {
    return i == 3 && j == 2 ? 36 : i == 9 ? 18 : 0;
  });
  // A triangle with a hole, under a diamond that crosses its long side. Together they hold
  // 1800 - 100 - 200 m^2 of the first, and 400 m^2 of the second.
  write_polygons(folder, "p.geojson",
                 {{{{10, 0}, {70, 0}, {10, 60}}, {{12, 3}, {22, 3}, {22, 13}, {12, 13}}},
                  {{{20, 30}, {40, 20}, {60, 30}, {40, 40}}}});
  const auto [keys, flow] = GENERATE(table<std::string, double>(
      {{R"("rain": {"raster": "r.asc", "unit": "mm/h"})", 4e-3},
       {R"("rain": 2e-5, "infiltration": {"raster": "r.asc", "unit": "mm/h"})", 0.12 - 4e-3},
       {R"("rain": [[0, 0, 0, 0, 0], [0, 1e-5, 0, 0, 0], [0, 0, 0, 0, 0], [0, 0, 0, 0, 2e-5]])",
        9e-3},
       {R"("rain": {"polygons": "p.geojson", "value": 1e-5})", 1.9e-2},
       {R"("rain": {"polygons": "p.geojson", "value": 1e-5, "otherwise": 2e-5})",
        1.9e-2 + 8.2e-2}}));
  for (const Cells cells : {Cells{1, 1}, Cells{3, 2}, Cells{7, 11}, Cells{20, 12}}) {
    RunOptions options;
    options.cells = cells;
    CAPTURE(keys, cells);
    CHECK(run_in(folder, dry_square(keys), options).runs[0].volume.final ==
          rounded_volume(100 * flow));
  }
}

TEST_CASE("a pulse after the case's own end is delivered when the run goes further") {
  const std::string pulse = R"("t > 1000 && t < 1000.3 ? 2e-3 : 0")";
  const auto [keys, area] = GENERATE_COPY(table<std::string, double>(
      {{R"("boundaries": {"north": [{"from": 20, "to": 60, "discharge": )" + pulse + "}]}", 40},
       {R"("boundaries": {"east": {"flow": )" + pulse + "}}", 1},
       {R"("sources": [{"x": 5, "y": 5, "flow": )" + pulse + "}]", 1},
       {R"("infiltration": "1e-30*t", "rain": )" + pulse, 6000}}));
  const TemporaryFolder folder;
  RunOptions options;
  options.end_time = 1100;
  CHECK(run_in(folder, dry_square(keys), options).runs[0].volume.final ==
        rounded_volume(6e-4 * area));
}

TEST_CASE("a section is compared with its measured flow") {
  const TemporaryFolder folder;
  folder.write("q.csv", "time (s),level (m),flow (l/s)\n0,1,500\n5,1,NaN\n10,1,700\n");
  Keys keys =
      R"({"grid": {"x": [0, 10], "cells": [5]}, "initial": {"depth": 1, "u": 0.5}, "end_time": 10,
      "boundaries": {"west": "periodic", "east": "periodic"},
      "sections": [{"name": "weir", "from": [3, 0], "to": [4, 1], "measured": {"series": "q.csv"}}]})"_json;
  const auto quantities = run_in(folder, keys).runs[0].quantities;
  CHECK(quantities.at("weir.peak_flow") == rounded_volume(0.5));
  CHECK(quantities.at("weir.volume") == rounded_volume(5));
  CHECK(quantities.at("weir.mean_difference") == rounded_volume(0.1));

  const auto [key, value, cause] = GENERATE(table<std::string, std::string, std::string>(
      {{"name", R"("east")", "is a column of discharges.csv"},
       {"to", "[3, 0]", "the same point"},
       {"to", "[3, 2]", "sections[0].to[1]"},
       {"from", "3", "a point [x, y]"}}));
  keys["sections"][0][key] = Keys::parse(value);
  CHECK_THROWS_WITH(case_in(folder, keys), Catch::Contains(cause));
}

TEST_CASE("a gauge's level rises smoothly as a pool forms beside a film") {
  const TemporaryFolder folder;
  const Keys keys =
      R"({"grid": {"x": [0, 200], "cells": [10]}, "bed": "0.2*x", "friction": {"manning": 0.04},
      "initial": {"depth": 0}, "rain": 1.4e-5, "end_time": 1800, "max_dt": 5, "gauges": [{"name": "g", "x": 19}]})"_json;
  const auto report = run_in(folder, keys);
  const auto levels = columns_of(folder / "gauges.csv")["g.level"];
  CHECK(std::ranges::is_sorted(levels));
  // All the rain would make 0.252 m in the lowest cell, whose bed is at 2 m.
  CHECK(levels.back() == Approx(2.22).margin(0.032));
  CHECK(report.runs[0].quantities.at("g.peak_level") == levels.back());
  const auto& map = *std::ranges::find(report.figures, "max-depth", &reports::Figure::name);
  CHECK(!map.blues);  // it is a profile
}

TEST_CASE("under rain a film is pale, and gauges at different heights show their rise") {
  const TemporaryFolder folder;
  const auto report = run_in(folder, dry_square(R"("bed": "0.1*x", "rain": 1e-4,
      "gauges": [{"name": "low", "x": 10, "y": 30}, {"name": "high", "x": 90, "y": 30}])"));
  const auto figure = [&](const char* name) {
    return *std::ranges::find(report.figures, name, &reports::Figure::name);
  };
  for (const char* name : {"depth", "max-depth"}) {
    CHECK((figure(name).blues && figure(name).colour.logarithmic));
    CHECK(figure(name).colour.range.value_or(std::array{0.0, 0.0})[1] == 1);
  }
  CHECK(figure("gauge-levels").curves[1].label == "high, from 9 m");
  CHECK(figure("gauge-levels").curves[1].y.front() == 0);
}

TEST_CASE(
    "without an exact solution, converge judges peak levels, peak flows and the flooded area") {
  const TemporaryFolder folder;
  const Case subject =
      case_in(folder, dry_square(R"json("bed": "0.01*x", "end_time": 200, "max_dt": 2,
      "boundaries": {"west": {"flow": "10*sin(pi*t/200)"}}, "gauges": [{"name": "g", "x": 20, "y": 30}],
      "sections": [{"name": "s", "from": [10, 0], "to": [10, 60]}])json"));
  const auto report =
      converge(subject, {.run = {}, .meshes = {{8, 2}, {16, 2}, {32, 2}}, .folder = folder.path()});
  std::vector<std::string> judged;
  for (const auto& row :
       std::ranges::find(report.tables, "richardson", &reports::Table::name)->rows)
    judged.push_back(row[0].text);
  CHECK_THAT(judged, Catch::Contains(std::vector<std::string>{"g.peak_level", "s.peak_flow",
                                                              "west.peak_flow", "flooded_area"}));
  CHECK(report.figures.size() == 3);
  // The inflow fills a wedge, 60 m wide, to this length; the surge runs a little further.
  const double length = std::sqrt(2 * 4000 / std::numbers::pi / 60 / 0.01);
  CHECK(report.runs.back().quantities.at("flooded_area") == Approx(60 * length).epsilon(0.15));
  CHECK(report.runs.back().quantities.at("west.peak_flow") == Approx(10).epsilon(1e-3));
}

}  // namespace
}  // namespace shoal::verification::testing
