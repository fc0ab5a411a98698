#include "verification/runners/task.hpp"

#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>

#include "verification/cases/case_file.hpp"
#include "verification/tests/support.hpp"

namespace shoal::verification {
namespace {

using Catch::Contains;
using testing::TemporaryFolder;

// The row of a table that starts with these words.
std::vector<double> task_row(const std::string& file, const std::string& start) {
  const std::string text = testing::read_file(file);
  const std::size_t first = text.find('\n' + start);
  REQUIRE(first != std::string::npos);
  return nlohmann::json::parse('[' + text.substr(first, text.find('\n', first + 1) - first) + ']');
}

TEST_CASE("a task gives the values that vary in time, along a side or over the cells") {
  const TemporaryFolder folder;
  const Case subject =
      find_case(folder.write("c.json", R"({"grid": {"x": [0, 4], "y": [0, 2], "cells": [2, 2]},
    "end_time": 10, "initial": {"depth": 1}, "friction": {"manning": "x/100"}, "rain": "t/1e6", "exact": {"depth": 1},
    "sources": [{"flow": 3, "x": 1, "y": 1}],
    "boundaries": {"west": {"discharge": "y*y*t"}, "east": {"level": 1}, "north": "exact"}})"));
  CHECK(write_task(folder / "t", subject, {2, 2}, Sampling::mean) ==
        std::vector<std::string>{"discharge", "friction", "level", "points", "rain", "state",
                                 "varying"});
  const auto task = nlohmann::json::parse(testing::read_file(folder / "t/task.json"));
  const auto& sides = task["boundaries"];
  CHECK(sides["west"]["discharge"]["times"].back() == 10);
  CHECK(sides["west"]["discharge"]["values"].back()[1].get<double>() == Approx(70.0 / 3));
  CHECK(sides["east"]["level"] == 1);
  CHECK(sides["south"] == "wall");
  CHECK(sides["north"]["state"]["h"] == 1);
  CHECK(task["friction"]["manning"]["values"][0] == std::vector{0.01, 0.03, 0.01, 0.03});
  CHECK(task["rain"]["values"].back()[0].get<double>() == Approx(1e-5));
  CHECK(task["points"][0]["flow"] == 3);
  CHECK_THAT(testing::read_file(folder / "t/initial.csv"),
             Contains("x,y,z,h,u,v\n1,0.5,0,1,0,0\n3,0.5,"));
}

TEST_CASE("a task describes every kind of side, and announces those that 0.2.0 lacked") {
  const TemporaryFolder folder;
  const Case subject = case_from_json(R"({"grid": {"x": [0, 8], "y": [0, 4], "cells": [4, 4]},
    "end_time": 2, "initial": {"level": 3}, "boundaries": {"west": "free", "east": {"flow": "5*t"},
    "south": {"wave": 3.5, "still": 3},
    "north": [{"from": 2, "to": 4, "level": 2.5}, {"from": 6, "kind": "open"}]}})");
  CHECK(write_task(folder / "t", subject, {4, 4}, Sampling::mean) ==
        std::vector<std::string>{"flow", "free", "level", "parts", "varying", "wave"});
  const auto sides =
      nlohmann::json::parse(testing::read_file(folder / "t/task.json")).at("boundaries");
  CHECK(sides["west"] == "free");
  CHECK(sides["east"]["flow"]["values"].back()[0] == 10);
  CHECK(sides["south"] == nlohmann::json{{"wave", 3.5}, {"still", 3}});
  CHECK(sides["north"] == nlohmann::json::parse(R"({"parts": [
    {"from": 2, "to": 4, "side": {"level": 2.5}}, {"from": 6, "to": 8, "side": "open"}]})"));
}

TEST_CASE("a task offers the start on nodes and faces, a dry tolerance, and sources as a table") {
  const TemporaryFolder folder;
  const Case subject = case_from_json(R"({"grid": {"x": [0, 4], "y": [0, 2], "cells": [2, 2]},
    "end_time": 2, "gravity": 1, "manufactured": true, "bed": "x/8",
    "exact": {"depth": "2 + t*t*y", "u": "y", "v": 0},
    "boundaries": {"west": "exact", "east": "exact"}})");
  write_task(folder / "t", subject, {2, 2}, Sampling::point);
  const auto task = nlohmann::json::parse(testing::read_file(folder / "t/task.json"));
  CHECK(task["source_times"].size() == 7);  // a wave crosses 2 sqrt(8) = 5.7 cells
  CHECK(task["source_times"].back() == 2);
  CHECK(task["dry_tolerance"].get<double>() == Approx(8e-6));  // of the depth at t = 2, y = 1.5
  using Numbers = std::vector<double>;
  CHECK_THAT(task_row(folder / "t/nodes.csv", "4,1,"), Catch::Approx(Numbers{4, 1, 0.5, 2, 1, 0}));
  CHECK_THAT(task_row(folder / "t/initial.u_face.csv", "2,1.5,"),
             Catch::Approx(Numbers{2, 1.5, 1.5}));
  // With h = 3.5: dh/dt = 2 t y; u dh/dt + g h dz/dx; g h dh/dy.
  CHECK_THAT(task_row(folder / "t/sources.csv", "1,3,1.5,"),
             Catch::Approx(Numbers{1, 3, 1.5, 3, 4.5 + 3.5 / 8, 3.5}));
}

}  // namespace
}  // namespace shoal::verification
