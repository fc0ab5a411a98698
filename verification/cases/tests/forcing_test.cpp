// What a case file asks to come in, comes in.
#include <fmt/format.h>

#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>
#include <numbers>

#include "verification/cases/case_file.hpp"
#include "verification/simulation/simulate.hpp"
#include "verification/tests/support.hpp"

namespace shoal::verification::testing {
namespace {

// A dry plain of 200 m square, with a discharge on one side. `{0}` in it is the place along the
// side.
std::string write_plain(const TemporaryFolder& folder, const std::string& side,
                        const std::string& discharge, double end_time,
                        const std::string& more = "") {
  const char* along = side == "west" || side == "east" ? "y" : "x";
  return folder.write(
      "plain.json",
      fmt::format(
          R"({{"grid": {{"x": [0, 200], "y": [0, 200], "cells": 4}}, "initial": {{"depth": 0}}, "end_time": {},
          "friction": {{"manning": 0.03}}, "boundaries": {{"{}": {{"discharge": {}}}}}{}}})",
          end_time, side, fmt::format(fmt::runtime(discharge), along), more));
}

TEST_CASE("a formula's inlet and pulse deliver their integral on any mesh") {
  const std::string side = GENERATE("west", "east", "south", "north");
  const auto [formula, volume] = GENERATE(table<std::string, double>({
      {"{0} > 106 && {0} < 106.5 ? 0.002 : 0", 0.5 * 0.002 * 5000},
      {"t > 1234.5 && t <= 1236 && abs({0} - 70) < 12 ? 1 : 0", 1.5 * 24},
      {"0.1*exp(-(t - 3001)^2)", 200 * 0.1 * std::sqrt(std::numbers::pi)},
  }));
  const TemporaryFolder folder;
  const Case subject = load_case(write_plain(folder, side, '"' + formula + '"', 5000));
  for (const Cells cells : {Cells{1, 1}, Cells{3, 7}}) {
    INFO(side << " " << formula << " " << cells[0]);
    RunOptions options;
    options.cells = cells;
    CHECK(simulate(subject, options).run.volume.final == Approx(volume).epsilon(1e-4));
  }
}

TEST_CASE("no step crosses a series' pulse or jump, however long the run") {
  const TemporaryFolder folder;
  folder.write("q.csv",
               "0,0\n1e5,0\n100120,0.002\n100240,0\n3e5,0\n3e5,0.001\n300010,0.001\n300010,0\n5e5,"
               "0\n9e5,0\n");
  const Case subject = load_case(
      write_plain(folder, "north", R"({{"series": "q.csv"}})", 9e5, R"(, "max_dt": 1e5)"));
  CHECK(subject.problem.boundaries.north.times.back() ==
        300010);  // the straight row does not matter
  CHECK(simulate(subject, {}).run.volume.final == Approx(200 * (0.24 + 0.01)).epsilon(1e-10));
}

TEST_CASE("steps cross only those rows of a level that leave it straight to 0.05 %") {
  const TemporaryFolder folder;
  const auto level = [](double t) { return 2 + std::sin(t / 200) + (t == 700 ? 0.003 : 0); };
  std::string rows;
  for (int t = 0; t <= 1500; ++t) rows += fmt::format("{},{}\n", t, level(t));
  folder.write("z.csv", rows);
  const auto times = load_case(folder.write("tide.json", R"({"end_time": 1500,
      "grid": {"x": [0, 9], "y": [0, 9], "cells": 3}, "initial": {"level": 2},
      "boundaries": {"south": {"level": {"series": "z.csv"}}}})"))
                         .problem.boundaries.south.times;
  CHECK(times.size() < 100);
  CHECK(std::ranges::count(times, 700) == 1);
  double worst = 0;
  for (std::size_t k = 1; k < times.size(); ++k) {
    const double from = times[k - 1], to = times[k];
    for (int t = static_cast<int>(from); t < to; ++t) {
      const double straight = std::lerp(level(from), level(to), (t - from) / (to - from));
      worst = std::max(worst, std::abs(straight - level(t)));
    }
  }
  CHECK(worst <= 5e-4 * 2);
}

TEST_CASE("or to 0.2 %, if each row lasts two steps") {
  const TemporaryFolder folder;
  folder.write("z.csv", "0,2\n10,2\n20,2.001\n30,2\n40,2\n50,2.003\n60,2\n70,2\n100,3\n");
  const std::string longest = GENERATE("", R"(, "max_dt": 5)", R"(, "max_dt": 6)");
  const std::string text = R"({"end_time": 100,
      "grid": {"x": [0, 9], "y": [0, 9], "cells": 3}, "initial": {"level": 2},
      "boundaries": {"east": {"level": {"series": "z.csv"}}})";
  const auto times =
      load_case(folder.write("tide.json", text + longest + "}")).problem.boundaries.east.times;
  CHECK(std::ranges::count(times, 20) == (longest.ends_with('6') ? 1 : 0));
  CHECK(std::ranges::count(times, 50) == 1);
}

TEST_CASE("an inlet beside solid cells is refused, or warned of if a part can enter") {
  const TemporaryFolder folder;
  const auto run = [&](const std::string& formula) {
    return run_program(
        on_ranks(1, {"run", write_plain(folder, "east", formula, 1, R"(, "solid": "y > 100")"),
                     "--out", folder / "out"}));
  };
  CHECK(refused(run(R"("y > 150 ? 1 : 0")"), "all of the east side's discharge lies beside solid"));
  CHECK(contains(run(R"("y > 75 && y < 175 ? 1 : 0")").out, "Warning: 75 % of the east side's"));
}

TEST_CASE("a flood that drains away passes, and its volume balance is shown") {
  const TemporaryFolder folder;
  folder.write("q.csv", "0,0\n60,3\n180,0\n1e6,0\n");
  const std::string file =
      folder.write("flood.json", R"json({"grid": {"x": [0, 100], "cells": 10}, "bed": "0.05*x",
      "friction": {"manning": 0.02}, "initial": {"depth": 0}, "end_time": 1e5,
      "boundaries": {"east": {"discharge": {"series": "q.csv"}}, "west": "open"}})json");
  const Result result = run_program(on_ranks(1, {"run", file, "--out", folder / "out"}));
  CHECK(result.status == 0);
  const auto volume = read_report(folder / "out")["runs"][0]["volume"];
  CHECK(volume["in"].get<double>() == Approx(270).epsilon(1e-12));
  CHECK(volume["out"].get<double>() == Approx(270).epsilon(1e-5));  // a film stays
  CHECK(contains(result.out, "Volume balance"));
  CHECK(contains(read_file(folder / "out/index.html"), "Volume balance"));
}

TEST_CASE("rain in mm/h, infiltration and a well add up in the report") {
  const TemporaryFolder folder;
  folder.write("rain.csv", "time (min),rain (mm/h)\n0,0\n10,72\n20,36\n30,36\n");
  folder.write("well.csv", "t,Q (l/s)\n0,0\n1800,2000\n");
  const std::string file = folder.write(
      "rain.json",
      R"json({"grid": {"x": [0, 100], "y": [0, 50], "cells": 5}, "initial": {"depth": 0.5},
      "friction": {"chezy": 30}, "rain": {"series": "rain.csv"}, "infiltration": "x < 33 ? 1e-5 : 0", "end_time": 1800,
      "sources": [{"flow": {"series": "well.csv"}, "x": 3, "y": 4, "radius": 0.1}, {"flow": -0.05, "x": 90, "y": 40}]})json");
  REQUIRE(run_program(on_ranks(1, {"run", file, "--out", folder / "out"})).status == 0);
  const auto volume = read_report(folder / "out")["runs"][0]["volume"];
  const double net = 5000 * (0.006 + 0.009 + 0.006) - 1650 * 0.018 + 1800 - 90;
  CHECK(volume["sources"].get<double>() == Approx(net).epsilon(1e-9));
  CHECK(volume["final"].get<double>() == Approx(2500 + net).epsilon(1e-9));
  CHECK(volume["inflow"] == 0);
}

TEST_CASE("a step too short ever to finish meets the limit on steps") {
  const TemporaryFolder folder;
  const auto run = [&](const std::string& more, const std::string& cfl) {
    return run_shoal({"run", write_plain(folder, "west", "1", 1e4, more), "--cfl", cfl, "--out",
                      folder / "out"});
  };
  CHECK(refused(run(R"(, "max_dt": 1e-13)", "0.9"), "more than 1e+12 steps"));
  CHECK(refused(run("", "1e-12"), "more than 1e+12 steps"));
  CHECK(refused(run("", "1e-10"), "more than 1e+12 steps"));
}

}  // namespace
}  // namespace shoal::verification::testing
