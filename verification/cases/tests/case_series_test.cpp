// Units, rain and the clock, from case files.
#include <fmt/format.h>

#include <catch2/catch.hpp>

#include "verification/cases/case_file.hpp"
#include "verification/tests/support.hpp"

namespace shoal::verification::testing {
namespace {

using Catch::Contains;

Case hour_long_case(const TemporaryFolder& folder, const std::string& keys) {
  return load_case(folder.write("c.json", R"({"grid": {"x": [0, 8], "y": [0, 8], "cells": 4},
      "initial": {"level": 1}, "end_time": 3600, )" +
                                              keys + "}"));
}

std::string notes_of(const Case& subject) {
  return fmt::format("{}", fmt::join(subject.notes, "\n"));
}

TEST_CASE("a number or a formula may have a unit") {
  const TemporaryFolder folder;
  const Case subject = hour_long_case(folder, R"("bed": {"value": "x - 100", "unit": "cm"},
      "rain": {"value": "t < 600 ? 36 : 0", "unit": "mm/h", "scale": 1.5},
      "infiltration": {"value": 3.6, "unit": "mm/h"},
      "boundaries": {"south": {"flow": {"value": 250, "unit": "l/s"}}})");
  const Problem& problem = subject.problem;
  CHECK(problem.bed(4, 0) == Approx(-0.96));
  CHECK(problem.sources.rain(1, 1, 10) == Approx(1.5e-5));
  CHECK(problem.sources.steady(1, 1) == Approx(-1e-6));
  CHECK(problem.boundaries.south.flow(0, 0, 0) == 0.25);
  CHECK(subject.notes.empty());
  CHECK_THROWS_WITH(hour_long_case(folder, R"("rain": {"value": 3, "unit": "mm"})"),
                    Contains(R"(rain.unit: "mm" cannot be converted to m/s)"));
  CHECK_THROWS_WITH(hour_long_case(folder, R"("rain": {"value": 3})"), Contains("unit"));
  CHECK_THROWS_WITH(hour_long_case(folder, R"("solid": {"value": 3, "unit": "m"})"),
                    Contains("no unit"));
}

TEST_CASE("rain beyond the world's records needs its unit") {
  const TemporaryFolder folder;
  for (const std::string rain : {"5", R"("t > 3000 ? 12 : 0")", R"("x > 4 ? 0.002 : 0")"}) {
    CAPTURE(rain);
    CHECK_THAT(notes_of(hour_long_case(folder, R"("rain": )" + rain)),
               Contains("Warning") && Contains(R"("unit": "mm/h")"));
    CHECK(
        hour_long_case(folder, R"("rain": {"unit": "m/s", "value": )" + rain + "}").notes.empty());
  }
  // A real rate that lasts too long, and values that are not rain or can take no unit.
  for (const char* keys : {R"("rain": 3e-4)", R"("infiltration": 5)",
                           R"("rain": [[5, 5, 5, 5], [5, 5, 5, 5], [5, 5, 5, 5], [5, 5, 5, 5]])"})
    CHECK_THAT(notes_of(hour_long_case(folder, keys)),
               Contains("Warning") && Contains("on record"));
  CHECK(hour_long_case(folder, R"("rain": 1e-4)").notes.empty());
  folder.write("r.csv", "t,p\n0,0.004\n3600,0.004\n");
  CHECK_THROWS_WITH(hour_long_case(folder, R"("rain": {"series": "r.csv"})"),
                    Contains("14.4 m of water in 3600 s") && Contains(R"("unit")"));
  const Case vouched = hour_long_case(folder, R"("rain": {"series": "r.csv", "unit": "m/s"})");
  CHECK(vouched.problem.sources.rain(1, 1, 9) == 0.004);
  CHECK(vouched.notes.empty());
  folder.write("r.csv", "t,p (m/s)\n0,20\n3600,20\n");
  CHECK_THROWS_WITH(hour_long_case(folder, R"("rain": {"series": "r.csv"})"),
                    Contains("cannot be real"));
}

TEST_CASE("amounts of rain fall evenly since the row before") {
  const TemporaryFolder folder;
  folder.write("r.csv",
               "time (min);tips;Accumulated rain (mm)\n0;7;10\n10;3;13\n30;0;13\n60;9;22\n");
  const auto rain = [&](const std::string& keys) {
    return hour_long_case(folder, R"("rain": {"series": "r.csv", )" + keys + "}")
        .problem.sources.rain;
  };
  for (const char* keys : {R"("column": 2, "amounts": "interval", "unit": "mm")",
                           R"("column": 3, "amounts": "cumulative")"}) {
    CAPTURE(keys);
    CHECK(rain(keys)(1, 1, 1) == Approx(0.003 / 600));
    CHECK(rain(keys)(1, 1, 601) == 0);
    CHECK(rain(keys)(1, 1, 3599) == Approx(0.009 / 1800));
  }
  CHECK(rain(R"("column": 3, "amounts": "cumulative", "scale": 1.3)")(1, 1, 1) ==
        Approx(0.0039 / 600));
  CHECK_THROWS_WITH(rain(R"("column": 3)"), Contains(R"("amounts")"));
  CHECK_THROWS_WITH(rain(R"("column": 3, "scale": 1e-6)"), Contains("running total"));
  CHECK_THROWS_WITH(rain(R"("column": 2, "amounts": "interval")"), Contains("states no unit"));
  CHECK_THROWS_WITH(rain(R"("column": 2, "amounts": "cumulative", "unit": "mm")"),
                    Contains("running total falls at t = 600 s"));
}

// The levels at t = 0 of a.csv and b.csv, which must not depend on their sides.
std::array<double, 2> levels_both_ways(const TemporaryFolder& folder,
                                       const std::string& more = "") {
  const auto sides = [&](const char* a, const char* b) {
    return hour_long_case(folder,
                          fmt::format(R"("boundaries": {{"{}": {{"level": {{"series": "a.csv"}}}},
        "{}": [{{"from": 0, "level": {{"series": "b.csv"}}}}]}}{})",
                                      a, b, more))
        .problem.boundaries;
  };
  const Boundaries one = sides("west", "north"), other = sides("north", "west");
  const std::array levels{one.west.level(0, 0, 0), one.north.parts.at(0).level(0, 0, 0)};
  CHECK(levels == std::array{other.north.level(0, 0, 0), other.west.parts.at(0).level(0, 0, 0)});
  return levels;
}

TEST_CASE("the clock does not depend on the order of the series") {
  const TemporaryFolder folder;
  // The level of b.csv is the hour of the day in UTC.
  folder.write("a.csv", "date,level\n2024-05-01T04:00Z,7\n2024-05-01T08:00Z,7\n");
  folder.write("b.csv", GENERATE("hours since 2024-05-01 00:00,level\n0,0\n8,8\n",
                                 "2024-05-01T02:00+02:00,0\n2024-05-01T10:00+02:00,8\n",
                                 "2024-05-01 00:00,0\n2024-05-01 08:00,8\n",
                                 "date,t,level\n2024-05-01 00:00,0,0\n2024-05-01 08:00,28800,8\n",
                                 "02:00,2\n06:00,6\n"));
  CHECK(levels_both_ways(folder) == std::array{7.0, 4.0});
  CHECK(levels_both_ways(folder, R"(, "start": "2024-05-01T05:00Z")") == std::array{7.0, 5.0});
}

TEST_CASE("clocks that cannot be compared are refused in any order") {
  const TemporaryFolder folder;
  const auto [one, other] =
      GENERATE(table<std::string, std::string>({{"EST", "UTC"}, {"EST", "CET"}}));
  const bool swapped = GENERATE(false, true);
  const std::string rows = "),level\n2024-05-01 00:00,1\n2024-05-01 09:00,1\n";
  folder.write(swapped ? "a.csv" : "b.csv", "Time (" + one + rows);
  folder.write(swapped ? "b.csv" : "a.csv", "Time (" + other + rows);
  CHECK_THROWS_WITH(levels_both_ways(folder), Contains("time_zone"));
}

TEST_CASE("beside two time zones, what names none is in the first, with a warning") {
  const TemporaryFolder folder;
  // Each level is the hour that its own clock shows.
  const std::string rows = ",level\n2024-05-01 00:00,0\n2024-05-01 09:00,9\n";
  folder.write("a.csv", "Time (UTC+1)" + rows);
  folder.write("b.csv", "Time (UTC)" + rows);
  folder.write("c.csv", "Time" + rows);
  const std::string sides = R"("boundaries": {"east": {"level": {"series": "b.csv"}},
      "west": {"level": {"series": "a.csv"}})";
  const Case started = hour_long_case(folder, sides + R"(}, "start": "2024-05-01T03:00")");
  CHECK(started.problem.boundaries.west.level(0, 0, 0) == Approx(3));
  CHECK(started.problem.boundaries.east.level(0, 0, 0) == Approx(2));
  CHECK_THAT(notes_of(started),
             Contains("Warning") && Contains(R"("start": "2024-05-01T03:00:00+01:00")"));
  const Case bare = hour_long_case(folder, sides + R"(, "north": {"level": {"series": "c.csv"}}})");
  CHECK(bare.problem.boundaries.north.level(0, 0, 0) == Approx(1));
  CHECK_THAT(notes_of(bare), Contains("Warning") && Contains("different time zones"));
  CHECK(hour_long_case(folder, sides + R"(}, "start": "2024-05-01T03:00Z")").notes.empty());
}

TEST_CASE("a damaged series is reported, and not the start that it would have given") {
  const TemporaryFolder folder;
  folder.write("a.csv", "02:00,2\n06:00,6\n");
  folder.write("b.csv",
               "date,level\n2024-05-01T04:00Z,7\n2024-05-01T08:00Z,seven\n2024-05-01T09:00Z,7\n");
  CHECK_THROWS_WITH(levels_both_ways(folder), Contains("b.csv, line 3"));
}

TEST_CASE("gauges alone start the clock at their earliest row, with a warning") {
  const TemporaryFolder folder;
  folder.write("m.csv",
               "date,id,level\n2024-05-01 00:10,7,1\n2024-05-01 00:20,7,1\n2024-05-01 "
               "00:00,8,1\n2024-05-01 00:20,8,1\n");
  const Case subject = hour_long_case(folder, R"("gauges": [
      {"name": "a", "x": 1, "y": 1, "measured": {"series": "m.csv", "where": {"id": 7}}},
      {"name": "b", "x": 1, "y": 1, "measured": {"series": "m.csv", "where": {"id": "8"}}}])");
  CHECK(subject.gauges.at(0).measured.value_or(Measurements()).time == std::vector{600.0, 1200.0});
  CHECK_THAT(notes_of(subject), Contains("Warning") && Contains(R"(add "start")"));
}

TEST_CASE("a Manning's n that looks like Strickler's is warned of") {
  const TemporaryFolder folder;
  const auto notes = [&](const std::string& n) {
    return notes_of(hour_long_case(folder, R"("friction": {"manning": )" + n + "}"));
  };
  CHECK_THAT(notes("40"), Contains("Strickler") && Contains("0.025"));
  CHECK_THAT(notes(R"("x < 4 ? 20 : 35")"), Contains("Strickler"));
  CHECK(notes(R"("x < 4 ? 0.03 : 10")").empty());
}

}  // namespace
}  // namespace shoal::verification::testing
