#include "verification/input/tables/table.hpp"

#include <fmt/format.h>

#include <catch2/catch.hpp>
#include <random>

#include "verification/input/tests/files.hpp"

namespace shoal::verification {
namespace {

using Catch::Contains;
using testing::as_utf16;
using testing::series_in;

TEST_CASE("a series reads the same however it was saved") {
  const std::string text = GENERATE(values<std::string>({
      "0,0.5\n60,-1.25\n",
      "time,level\r\n0,0.5\r\n60,-1.25",
      "time,level\r0,0.5\r60,-1.25\r",
      "\uFEFF0 0.5\n60 -1.25\n",
      as_utf16(u"\uFEFFt\tlevel \U0001F30A\r\n0\t0.5\r\n60\t\u22121.25\r\n", true),
      as_utf16(u"\uFEFFt,level\n0,0.5\n60,-1.25\n", false),
      as_utf16(u"t,level\n0,0.5\n60,-1.25\n", true),
      "sep=;\nZeit;H\xF6he;\n0;0,5;\n\n60;-1,25;\n;;\n",
      "0,0 0,5\n60,0 -1,25\n",
      "\"time\", \"level\"\n\"0\", \"0,5\"\n\"60\", \"-1,25\"\n",
      "Run 3\n2024 survey\n\ntime level\n 0D0 +5.0D-1 # calm\n! pause\n 6.0d+1 -0.125+001\n",
      "2\n0 0.5\n60 -1.25\n",
      "time\t\tlevel\n0\t\t0.5\n60.00000\t-1.25\n",
      "LEVEL,Remarks,Time\n0.5,\"calm, 3 gulls\",0\n-1.25,,60\n",
      ",time,z\n0,0,0.5\n1,60,-1.25\n",
      "time,level\n0,0.5\ntime,level\n60,-1.25\n",
      "time(s)     water surface(cm)\r\n0\t50\r\n60\t-125\r\n",
      "time (min) water surface (mm)\n0 500\n1 -1250\n",
      "# tide\n# t [min]  level [cm above datum]\n0 50\n1 -125\n",
      "time_min,level_cm\n0,50\n1,-125\n",
      "t/ms;levelCm\n0;50\n60000;-125\n",
      "Time in minutes,Level in cm\n0,50\n1,-125\n",
      "Details,Values\ntime,level\nmin,cm\n0,50\n1,-125\n",
      "# All levels are in cm\nt,z\n0,50\n60,-125\n",
      "minutes,cm\n0,50\n1,-125\n",
      "time\uFF08min\uFF09,level\uFF08cm\uFF09\n0,50\n1,-125\n",
  }));
  CAPTURE(text);
  const Series series = series_in(text);
  CHECK_THAT(series.time, Catch::Matchers::Approx(std::vector{0.0, 60.0}).epsilon(1e-15));
  CHECK_THAT(series.value, Catch::Matchers::Approx(std::vector{0.5, -1.25}).epsilon(1e-15));
}

TEST_CASE("a damaged or ambiguous series is refused with its place") {
  const auto [text, message] = GENERATE(table<std::string, std::string>({
      {"t,z\n0,1\n1,abc\n2,3\n", R"(s.txt, line 3, column 2 "z": "abc" is not a number)"},
      {"t,z\r\n0,n/a\r\n1,2\r\n2,3\r\n", "line 2, column 2"},
      {"0,n/a\n1,2\n2,3\n", "line 1, column 2"},
      {"n/a,1\n1,2\n2,3\n", "line 1, column 1"},
      {"t level u\n0 *** ***\n1 2 0\n2 3 0\n", "line 2, column 2"},
      {"t z\n0\n1 2\n2 3\n", "line 2"},
      {"t,z\n0,1\n#DIV/0!,2\n2,3\n", "line 3, column 1"},
      {"t,z\n0,1\n1,\n2,3\n", "line 3, column 2 \"z\": the value is missing"},
      {"t,z\n0,1\n1,NaN\n", "missing or not finite"},
      {"t,z\n0,1\n1,-9999\n", "missing or not finite"},
      {"t,z\n0,1\n1,2,5\n2,3\n", "line 3: the table has 2 columns, but this row has 3"},
      {"t,z\n0,0,1,5\n1,0,2,5\n", "names 2 columns, but the rows have 4"},
      {"t\tz\n600\t1.5\n1,200\t2.5\n", "use one decimal mark"},
      {"t\tz\n600\t1\n1,200\t2\n1,800\t2\n", "line 3"},
      {"t\tz\n0\t1,200\n1\t2,400\n", "decimals or thousands"},
      {"t,z\n0,1\n2,1\n1,1\n", "line 4, column 1 \"t\": time goes back"},
      {"t,z (cubits)\n0,1\n1,2\n", "the unit \"cubits\""},
      {"t,z (m x 100)\n0,1\n1,2\n", "cannot be converted"},
      {"t,z (m/s)\n0,1\n1,2\n", "cannot be converted"},
      {"# The staff is marked in cm\nt,z\n0,1\n1,2\n", "line 1: mentions the unit \"cm\""},
      {"t,z\n-,cubits\n0,1\n1,2\n", "the unit \"cubits\""},
      {"t,a,b\n0,1,2\n1,2,3\n", "choose the values with \"column\""},
      {"t,z\n", "no row of two or more numbers"},
      {"t,z\n0,1\n", "two times or more"},
      {std::string(max_table_line_bytes + 1, '1'), "longer than the limit"},
  }));
  CAPTURE(text.substr(0, 80));
  CHECK_THROWS_WITH(series_in(text), Contains(message));
}

TEST_CASE("a unit and a scale are applied once between them") {
  const auto first = [](const std::string& heading, std::optional<double> scale) {
    return series_in("t,a," + heading + "\n0,7,200\n1,7,0\n", {.value = {"CH5", scale}}).value[0];
  };
  CHECK(first("ch5", {}) == 200);
  CHECK(first("ch5", 0.01) == 2);
  CHECK(first("ch5(cm)", {}) == 2);
  CHECK(first("ch5(cm)", 0.01) == 2);
  CHECK(first("ch5 (counts)", 0.5) == 100);
  CHECK_THROWS_WITH(first("ch5(cm)", 0.001), Contains("implies a factor of 0.01"));
  CHECK_THROWS_WITH(first("ch7", {}), Contains(R"(has no column "CH5"; its columns are "t")"));
  CHECK(series_in("t,5,7\n0,1,2\n1,3,4\n", {.value = {"7", {}}}).value == std::vector{2.0, 4.0});
  CHECK(series_in("0 1 2\n1 3 4\n", {.value = {std::size_t{3}, {}}}).value ==
        std::vector{2.0, 4.0});
}

TEST_CASE("measurements may repeat a time and have gaps") {
  const Series series =
      series_in("t,z\n0,1\n1,2\n1,4\n2,\n3,-9999\n4,nan\n5,0\n", {.measured = true});
  CHECK(series.time == std::vector<double>{0, 1, 1, 5});
  CHECK(series.gaps == 3);
  CHECK(interpolate(series.time, series.value, 0.5) == 1.5);
  CHECK(interpolate(series.time, series.value, 3) == 2);
}

TEST_CASE("a line end that straddles two blocks of the file counts once") {
  for (std::size_t length = (1U << 16U) - 16; length < (1U << 16U); ++length) {
    const std::string text =
        "0,1\r\n#" + std::string(length - 1, ' ') + "\r\n1,2\r\n2,?\r\n3,4\r\n";
    CHECK_THROWS_WITH(series_in(text), Contains("line 4,"));
  }
}

TEST_CASE("a long table keeps every bit and its line numbers") {
  std::mt19937_64 random(7);
  std::vector<double> values;
  std::string text = "t,z\r\n";
  for (int k = 0; k < 20000; ++k) {
    values.push_back(std::normal_distribution()(random));
    text += fmt::format("{},{:.17g}\r\n", k, values.back());
  }
  CHECK(series_in(text).value == values);
  CHECK(series_in(as_utf16({text.begin(), text.end()}, true)).value == values);
  CHECK_THROWS_WITH(series_in(text + "20000,?\r\n"), Contains("line 20002,"));
}

}  // namespace
}  // namespace shoal::verification
