#include <fmt/format.h>

#include <ctime>
#include <random>

#include "verification/input/tests/files.hpp"

namespace shoal::verification {
namespace {

using Catch::Contains;
using testing::series_in;

TEST_CASE("dates read the same in every form") {
  // 28 February 2024 at 18:00, and 1 March at 06:30, with the leap day between.
  const std::string text = GENERATE(values<std::string>({
      "time,level\n2024-02-28T18:00:00,1.5\n2024-03-01T06:30:00,2\n",
      "2024-02-28 18:00 1.5\n2024-03-01 06:30 2\n",
      "datetime level(cm)\n2024/02/28 18:00:00 150\n2024/03/01 06:30:00 200\n",
      "date time level\n- UTC cm\n2024-02-28 18:00 150\n2024-03-01 06:30 200\n",
      "when\tlevel\n2024-02-28 18:00\t1,5\n2024-03-01 06:30\t2\n",
      "t,z\n2024-02-28T19:00+01:00,1.5\n2024-03-01T01:30:00.000-0500,2\n",
      "t,z\n20240228T180000Z,1.5\n20240301T0630Z,2\n",
      "t,z\n202402281800,1.5\n202403010630,2\n",
      "Date;Time;Level (m)\n28.02.2024;18:00;1,5\n1.3.2024;6:30;2\n",
      "Time,Level,Date\n18:00,1.5,28-02-2024\n06:30,2,01-03-2024\n",
      "Station,8518750\nDate Time, Water Level\n2/28/2024 6:00 PM,1.5\n3/1/2024 6:30 am,2\n",
      "Date (mm/dd/yy),Time,z\n02/28/24,18:00,1.5\n03/01/24,06:30,2\n",
      "date,z\n\"Wed, 28 Feb 2024 18:00 GMT\",1.5\n\"March 1, 2024 06:30 GMT\",2\n",
      "28-Feb-24 18:00 1.5\n01-Mar-24 06:30 2\n",
      "28 Feb 2024 18:00 1.5\n1 Mar 2024 06:30 2\n",
      "year month day hour minute level\n2024 2 28 18 0 1.5\n2024 3 1 6 30 2\n",
      "Date,level,Time,AM/PM\n2024-02-28,1.5,06:00,PM\n2024-03-01,2,06:30,AM\n",
      "date,hhmm,level\n20240228,1800,1.5\n20240301,630,2\n",
      "id,date,level\n7,2024-02-28 18:00,1.5\n7,2024-03-01 06:30,2\n",
  }));
  CAPTURE(text);
  const Series series = series_in(text);
  CHECK(series.time == std::vector{0, 36.5 * 3600});
  CHECK(series.value == std::vector{1.5, 2.0});
  CHECK(series_in(text, {.start = parse_iso_date("2024-02-28T17:59:30Z")}).time.at(0) == 30);
}

TEST_CASE("dates agree with the C library's calendar") {
  std::mt19937 random(3);
  std::time_t now = -2'000'000'000;
  std::string text;
  std::vector<double> seconds;
  for (int k = 0; k < 500; ++k) {
    const int zone = 15 * (static_cast<int>(random() % 97) - 48);  // minutes
    const std::time_t local = (now += 1 + random() % 30'000'000) + 60 * zone;
    std::tm parts{};
    gmtime_r(&local, &parts);
    text +=
        fmt::format("{}/{}/{} {}:{:02}:{:02} {}{:02}:{:02},1\n", parts.tm_mday, parts.tm_mon + 1,
                    parts.tm_year + 1900, parts.tm_hour, parts.tm_min, parts.tm_sec,
                    zone < 0 ? '-' : '+', std::abs(zone) / 60, std::abs(zone) % 60);
    seconds.push_back(static_cast<double>(now));
  }
  CHECK(series_in(text, {.start = parse_iso_date("1970-01-01T00:00Z")}).time == seconds);
  CHECK(iso_text(parse_iso_date("2023-12-31T23:59:59-03:30").value(), 1.25) ==
        "2024-01-01T00:00:00.250-03:30");
}

TEST_CASE("dates that leave a doubt are refused") {
  const auto [text, message] = GENERATE(table<std::string, std::string>({
      {"01/03/2024,1\n02/03/2024,2\n", R"(add "date_order": "day-first" or "month-first")"},
      {"13/03/24,1\n14/03/24,2\n", R"("day-first" or "year-first")"},
      {"13/03/2024,1\n03/14/2024,2\n", "line 2, column 1: \"03/14/2024\" is no date"},
      {"2023-02-28,1\n2023-02-29,2\n", "line 2"},
      {"t,z\n2024-03-01 25:00,1\n2024-03-02 02:00,2\n", "line 2"},
      {"t,z\nsoon,1\n2024-03-01,2\n2024-03-02,2\n", "line 2"},
      {"t,z\n2024-03-01,n/a\n2024-03-02,2\n2024-03-03,2\n", "line 2, column 2"},
      {"2024-03-01T00:00Z,1\n2024-03-01T01:00,2\n", "not in the first row's time zone"},
      {"2024-03-10 01:00,EST,1\n2024-03-10 03:00,EDT,2\n", "not in the first row's time zone"},
      {"d,c,z\n2024-03-01,6h00,1\n2024-03-01,7h00,2\n2024-03-02,7h00,2\n", "no clock time"},
      {"time (mm:ss),z\n00:00,1\n00:30,2\n", "minutes and seconds"},
      {"year,month,day,hour,z\n2024,3,1,0.0,1\n2024,3,2,12.5,2\n", "line 2"},
      {"date,z\n45352,1\n45353,2\n", "a spreadsheet's days"},
      {"06:00,1\n07:00,2\n", "needs the case's \"start\""},
  }));
  CAPTURE(text);
  CHECK_THROWS_WITH(series_in(text), Contains(message));
}

TEST_CASE("keys settle the order of a date and the zone of a clock") {
  const std::string text = "Date (CET),z\n01/03/2024 00:00,1\n02/03/2024 00:00,2\n";
  CHECK(series_in(text, {.date_order = DateOrder::day_first}).time.at(1) == 86400);
  CHECK(series_in(text, {.date_order = DateOrder::month_first}).time.at(1) == 31 * 86400);
  SeriesRequest request{.start = parse_iso_date("2024-03-01T00:00Z"),
                        .date_order = DateOrder::day_first};
  CHECK_THROWS_WITH(series_in(text, request), Contains("\"time_zone\""));
  request.zone = parse_zone("+01:00");
  CHECK(series_in(text, request).time.at(0) == -3600);
}

TEST_CASE("clock times and elapsed times are placed by the start") {
  const SeriesRequest request{.start = parse_iso_date("2024-03-01T06:00")};
  CHECK(series_in("06:00,1\n30:00:01.5,2\n", request).time == std::vector{0, 86401.5});
  CHECK(series_in("00:00,1\n00:10,2\n").time == std::vector{0.0, 600.0});
  CHECK(series_in("t (hours since 2024-03-01),z\n6,1\n7,2\n", request).time ==
        std::vector{0.0, 3600.0});
  CHECK_THROWS_WITH(series_in("t (hours since 01.03.2024),z\n6,1\n7,2\n", request),
                    Contains("needs its date"));
  SeriesRequest zoned{.start = parse_iso_date("2024-03-01T00:00Z")};
  CHECK_THROWS_WITH(series_in("Time (UTC+5.5),z\n2024-03-01 06:00,1\n2024-03-01 07:00,2\n", zoned),
                    Contains("\"time_zone\""));
  zoned.zone = parse_zone("+05:00");
  CHECK(series_in("t (hours since 2024-03-01),z\n6,1\n7,2\n", zoned).time.at(0) == 3600);
  const std::string both = "date,time (s),level\n2024-03-01 07:00,5,1\n2024-03-01 07:01,65,2\n";
  CHECK(series_in(both).time == std::vector{5.0, 65.0});
  CHECK(series_in(both, request).time == std::vector{3600.0, 3660.0});
}

}  // namespace
}  // namespace shoal::verification
