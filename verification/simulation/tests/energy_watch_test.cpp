#include <fmt/format.h>

#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>

#include "verification/cases/case_file.hpp"
#include "verification/measures/checks.hpp"
#include "verification/tests/basin.hpp"
#include "verification/tests/support.hpp"

namespace shoal::verification {
namespace {

std::string pond_beside(const std::string& sides) {
  return R"j({"grid": {"x": [0, 90], "y": [0, 70], "cells": [9, 7]}, "bed": "-2+0.2*sin(x/9)",
    "initial": {"level": "0.01*exp(-((x-40)^2+(y-30)^2)/200)"}, "end_time": 40, "boundaries": )j" +
         sides + "}";
}

// Each velocity grows at that rate, in 1/s.
reports::Verdict energy_verdict(const std::string& sides, double growth) {
  const Observer feed = [=](Solver& solver) {
    std::vector<State> states;
    for (int j = 0; j < 7; ++j) {
      for (int i = 0; i < 9; ++i) {
        const auto [h, u, v] = solver.unknowns(i, j, solver.time());
        const double factor = 1 + growth * solver.last_dt();
        states.push_back({h, u * factor, v * factor});
      }
    }
    solver.restore(solver.totals(), [&](int i, int j) { return states[9 * j + i]; });
  };
  const Outcome outcome = simulate(case_from_json(pond_beside(sides)), on_one_thread(), {feed});
  const auto checks = standard_checks(outcome.run);
  const auto energy = std::ranges::find(checks, "energy", [](const reports::Check& check) {
    return check.name.substr(check.name.size() - std::min<std::size_t>(6, check.name.size()));
  });
  REQUIRE(energy != checks.end());
  return reports::verdict(*energy);
}

TEST_CASE("a run that feeds its waves fails the check of its energy, driven or not") {
  const std::string sides =
      GENERATE("{}", R"({"north": "open"})", R"({"west": {"level": 0}})",
               R"({"south": {"level": "1e-4*t"}})", R"({"east": {"discharge": 0.001}})");
  CAPTURE(sides);
  CHECK(energy_verdict(sides, 0) == reports::Verdict::pass);
  for (const double growth : {0.6, 0.7, 0.8, 1.0})
    CHECK(energy_verdict(sides, growth) == reports::Verdict::fail);
}

// With the mean depth on each face, its energy would seem to grow by more than a quarter.
TEST_CASE("a ripple that runs up from deep water to shallow gains no energy at any time") {
  std::vector bed{-0.07, -4.8, -7.5, -5.5, -1.5, -0.3}, level{0.001, 0.005, 0.005, 0.001, 0.0, 0.0};
  if (GENERATE(false, true)) {
    std::ranges::reverse(bed);
    std::ranges::reverse(level);
  }
  const bool along_x = GENERATE(true, false);
  const auto array = [=](const std::vector<double>& values) {
    return fmt::format("[[{}]]", fmt::join(values, along_x ? ", " : "], ["));
  };
  for (const int end : {25, 50, 75}) {
    const std::string text = fmt::format(
        R"({{"grid": {{"x": [0, 300], "y": [0, 300]}}, "bed": {}, "initial": {{"level": {}}},
            "end_time": {}}})",
        array(bed), array(level), end);
    CAPTURE(text);
    const auto energy = simulate(case_from_json(text), on_one_thread()).run.energy;
    CHECK(energy.at("final") <= energy.at("initial"));
  }
}

TEST_CASE("a resumed run is judged on the energy of its first start") {
  const testing::TemporaryFolder folder;
  const std::string file = folder.write(
      "pond.json", pond_beside(GENERATE(R"({"east": "open"})", R"({"north": {"wave": "t/400"}})")));
  const auto energy = [&](const std::string& out, const testing::CommandLine& more) {
    const auto result = testing::run_shoal(testing::joined_words(
        {"run", file, "--dt", "0.5", "--checkpoint-every", "1000", "--out", folder / out}, more));
    INFO(result.err);
    REQUIRE(result.status == 0);
    return testing::read_report(folder / out).at("runs").at(0).at("energy");
  };
  energy("parts", {"--end-time", "15"});
  CHECK(energy("parts", {"--resume"}) == energy("whole", {}));
}

TEST_CASE("a river that backs up behind an open side gives a warning, and a tide gives none") {
  const auto [sea, river] = GENERATE(std::pair("west", "east"), std::pair("east", "west"),
                                     std::pair("south", "north"), std::pair("north", "south"));
  const auto warnings = [&, sea = sea, river = river](const char* wave, double discharge) {
    const std::string text = fmt::format(
        R"({{"grid": {{"x": [0, 900], "y": [0, 900], "cells": [6, 6]}}, "bed": -5, "end_time": 9000,
          "initial": {{"level": 0}},
          "boundaries": {{"{}": {{"wave": {}}}, "{}": {{"discharge": {}}}}}}})",
        sea, wave, river, discharge);
    return simulate(case_from_json(text), on_one_thread()).warnings;
  };
  const auto backed_up = warnings("0", 2);
  REQUIRE(backed_up.size() == 1);
  // q = 2 h (√(g h) - √(5 g)) gives a rise of 0.27 m.
  CHECK_THAT(backed_up[0], Catch::Contains(std::string("out through the ") + sea) &&
                               Catch::Contains("0.27 m above") && Catch::Contains("\"level\""));
  CHECK(warnings("\"sin(t/2000)\"", 0).empty());
}

}  // namespace
}  // namespace shoal::verification
