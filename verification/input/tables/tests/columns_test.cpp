// The rules that choose a column and find its unit.
#include <sstream>

#include "verification/input/tables/marks.hpp"
#include "verification/input/tests/files.hpp"

namespace shoal::verification {
namespace {

using Catch::Contains;
using testing::series_in;

constexpr double cubic_foot_in_si = 0.028316846592;

TEST_CASE("what a text cell holds does not change the separator") {
  const std::string text = GENERATE(values<std::string>({
      ("date,level (m),note\n2024-05-01 00:00,1.5,\"berth 7, probe 3\"\n2024-05-01 "
       "00:01,2.5,\"berth 7, probe 3\"\n"),
      "2024-05-01 00:00,1.5,swell 1 to 2 m\n2024-05-01 00:01,2.5,swell 1 to 2 m\n",
      "t,level,note\n0,1.5,see;3;4\n60,2.5,see;3;4\n",
      "t;level;note\n0;1,5;see,3,4\n60;2,5;see,3,4\n",
      "0 1.5 \"a,4,5,b\"\n60 2.5 \"a,4,5,b\"\n",
      "Dover, Kent, England\n0,0;1,5\n60,0;2,5\n",
      "t,note,level (dm)\n0,4 gulls 2,15\n60,4 gulls 2,25\n",
  }));
  CAPTURE(text);
  const Series series = series_in(text);
  CHECK(series.time == std::vector{0.0, 60.0});
  CHECK(series.value == std::vector{1.5, 2.5});
}

TEST_CASE("the words of a comment do not choose a column") {
  const std::string rows = "2021/06/01 00:00 3.5 1 1\n2021/06/01 01:00 3.75 1 1\n";
  for (const std::string comment :
       {"# col 3: observed tide level (m)\n", "# Whitby harbour mean sea level\n",
        "# time of the highest level\n"}) {
    CAPTURE(comment);
    CHECK_THROWS_WITH(series_in(comment + rows), Contains("\"column\""));
    CHECK(series_in(comment + rows, {.value = {std::size_t{3}}}).value.at(1) == 3.75);
  }
  CHECK(series_in("# date time level flag qc\n" + rows).value.at(1) == 3.75);
}

TEST_CASE("dates outrank any other time") {
  const std::string text = GENERATE(values<std::string>({
      "when,level,peak period (s)\n2024-05-01 00:00,1,5\n2024-05-01 00:30,2,7\n",
      "when,rain (in/hr),level\n2024-05-01 00:00,0,1\n2024-05-01 00:30,0.5,2\n",
      "T;when;level\n11,5;2024-05-01 00:00;1\n12;2024-05-01 00:30;2\n",
      "T,day,month,year,hour,minute,level\n3,31,1,2024,23,45,1\n4,1,2,2024,0,15,2\n",
      "#YY MM DD hh mm T HEIGHT\n#yr mo dy hr mn - m\n2022 7 4 23 45 1 1\n2022 7 5 0 15 2 2\n",
  }));
  CAPTURE(text);
  const Series series = series_in(text, {.measured = true});
  CHECK(series.time == std::vector{0.0, 1800.0});
  CHECK(series.value == std::vector{1.0, 2.0});
}

TEST_CASE("a column that names another quantity is refused until it is chosen") {
  const auto [heading, dimension] = GENERATE(table<std::string, Dimension>({
      {"temperature", Dimension::length},
      {"rainfall (mm)", Dimension::length},
      {"Q", Dimension::length},
      {"stage", Dimension::flow},
      {"flow depth", Dimension::discharge},
      {"water level", Dimension::rain},
  }));
  const std::string text = "t," + heading + "\n0,0\n1,1\n";
  CHECK_THROWS_WITH(series_in(text, {.dimension = dimension}),
                    Contains(heading) && Contains(R"(add "column": 2)"));
  CHECK(series_in(text, {.dimension = dimension, .value = {heading}}).warnings.empty());
}

TEST_CASE("counts and parts of a date are not taken for seconds") {
  for (const std::string text : {"step,level\n0,1\n1,2\n", "iteration level\n0 1\n10 2\n",
                                 "2021,12,31,23,1\n2022,1,1,0,2\n", "30 6 1998 1\n31 6 1998 2\n"}) {
    CAPTURE(text);
    const auto last = static_cast<std::size_t>(text[0] == '2' ? 5 : text[0] == '3' ? 4 : 2);
    CHECK_THROWS_WITH(series_in(text, {.value = {last}}), Contains("\"time_column\""));
  }
  CHECK(series_in("step,level\n0,1\n4,2\n", {.time = {{}, 0.5}}).time.at(1) == 2);
}

TEST_CASE("a choice that might be wrong comes with the key that settles it") {
  const auto [text, key] = GENERATE(table<std::string, std::string>({
      {"t,level,predicted tide\n0,1,5\n1,2,6\n", R"("column": 2)"},
      {"t,depth\n0,1\n1,2\n", R"("column": 2)"},
      {"t,station\n0,1\n1,2\n", R"("column": 2)"},
      {"t,inflow (m)\n0,1\n1,2\n", R"("column": 2)"},
      {"t,far,stage\n0,5,1\n1,6,2\n", R"("column": 3)"},
      {"t,far,depth\n0,5,1\n1,6,2\n", R"("column": 3)"},
      {"time step,level\n0,1\n60,2\n", R"("time_column": 1)"},
      {"date,t,level\n2024-05-01 00:00,5,1\n2024-05-01 00:01,65,2\n", R"("time_column": 2)"},
      {"from,to,level\n2024-05-01,2024-05-02,1\n2024-05-02,2024-05-03,2\n", R"("time_column": 1)"},
  }));
  CAPTURE(text);
  const Series series = series_in(text);
  CHECK(series.value == std::vector{1.0, 2.0});
  REQUIRE(series.warnings.size() == 1);
  CHECK_THAT(series.warnings[0], Contains(key));
  CHECK(series_in("t,battery,stage,flag\n0,12,1,0\n1,12,2,0\n").warnings.empty());
}

TEST_CASE("a gauge's own column of another quantity yields to the quantity's") {
  const SeriesRequest depth{.likely_name = "P1", .measured = true, .measurand = Measurand::depth};
  CHECK(series_in("t,P1.level,depth\n0,5,1\n1,6,2\n", depth).value == std::vector{1.0, 2.0});
  CHECK(series_in("t,P1 depth,depth\n0,1,5\n1,2,6\n", depth).value == std::vector{1.0, 2.0});
}

TEST_CASE("stations in one table are refused until one is picked") {
  const std::string text = GENERATE(values<std::string>({
      "t,reach,level\n0,a,1\n0,b,5\n60,a,2\n60,b,6\n",
      "t,reach,level\n0,b,5\n60,b,6\n0,a,1\n60,a,2\n",
      "t;station reach;level\n0;a;1\n30;b;5\n60;a;2\n90;b;6\n",
  }));
  const bool measured = GENERATE(false, true);
  const std::string column = text[1] == ';' ? "station reach" : "reach";
  CHECK_THROWS_WITH(series_in(text, {.measured = measured}),
                    Contains(R"("where": {")" + column + R"(": "a"})"));
  CHECK(series_in(text, {.where = {{column, "a"}}}).value == std::vector{1.0, 2.0});
  CHECK_THROWS_WITH(series_in(text, {.where = {{column, "c"}}}), Contains("no row has"));
}

TEST_CASE("remarks at jumps, and high and low waters, are no stations") {
  CHECK(series_in("t,level,gate\n0,0,shut\n9,0,shut\n9,1,open\n20,1,open\n20,0,shut\n30,0,shut\n")
            .time.size() == 6);
  CHECK(series_in("t,level,kind\n0,2,H\n6,0,L\n12,2,H\n18,0,L\n").time.size() == 4);
}

TEST_CASE("a unit is read wherever the file states it") {
  const std::string text = GENERATE(values<std::string>({
      "t,value,uom\n0,100,ft^3/s\n9,0,ft3/s\n",
      "0,100,cfs\n9,0,cfs\n",
      "t,temp,temp_unit,flow,flow_unit\n0,4,degC,100,cfs\n9,4,degC,0,cfs\n",
      "# Discharge, cubic feet per second\nt,value\n0,100\n9,0\n",
      "# 12 00060 Daily mean, cfs\n# 13 00061 Other, l/s\nt\t12_00060\n0\t100\n9\t0\n",
      "# column 2: cfs\n0 100\n9 0\n",
      "Units: s, cfs\n0;100\n9;0\n",
      "t,Q\ns,cfs\n0,100\n9,0\n",
  }));
  CAPTURE(text);
  CHECK(series_in(text, {.dimension = Dimension::flow}).value.at(0) ==
        Approx(100 * cubic_foot_in_si));
  CHECK(series_in(text, {.dimension = Dimension::flow, .value = {.unit = "l/s"}}).value.at(0) ==
        Approx(0.1));
}

TEST_CASE("a unit that is stated but unclear is refused") {
  const std::string text = GENERATE(values<std::string>({
      "t,value,unit\n0,1,smoots\n9,0,smoots\n",
      "t,value,unit\n0,1,cm\n9,0,mm\n",
      "t,level (m),unit\n0,1,cm\n9,0,cm\n",
      "# The datum is in feet\nt,level\n0,1\n9,0\n",
      "# Level over the old sill, feet\nt,level\n0,1\n9,0\n",
      "# level in cm\n# level in mm\nt,level\n0,1\n9,0\n",
      "# Units: smoots\nt,level\n0,1\n9,0\n",
      "# Level in smoots\nt,level\n0,1\n9,0\n",
      "# Level in thousands of feet\nt,level\n0,1\n9,0\n",
      "t,level (Mm)\n0,1\n9,0\n",
  }));
  CAPTURE(text);
  CHECK_THROWS_WITH(series_in(text), Contains("\"unit\""));
  CHECK(series_in(text, {.value = {.unit = "dm"}}).value.at(0) == 0.1);
}

TEST_CASE("a unit in the cells of the values is named as the cause") {
  for (const std::string text :
       {"t,level\n0,125.5 cm\n60,130 cm\n", "2024-05-01 00:00;1,5m\n2024-05-01 01:00;2,5m\n"})
    CHECK_THROWS_WITH(series_in(text), Contains("m\" in its cell; put that in the heading"));
  CHECK_THROWS_WITH(series_in("t,stage,ch2\n0,125 cm,1\n60,130 cm,1\n"),
                    Contains(R"("125 cm" is not a number)"));
}

TEST_CASE("amounts and the form of a date state no unit") {
  for (const std::string top : {"# probe 30 cm above the bed, at river km 12\nDate Time LEVEL\n",
                                "Date Time LEVEL\nyyyy mm dd hh mi f\n"}) {
    CAPTURE(top);
    const Series series =
        series_in(top + "2021/06/01 00:00 1.5\n2021/06/01 01:00 9.1M\n2021/06/01 02:00 2.5\n",
                  {.measured = true});
    CHECK(series.value == std::vector{1.5, 2.5});
    CHECK(series.gaps == 1);
  }
}

TEST_CASE("an ordinary word in a remark is no unit") {
  for (const std::string remark : {"Data: days 1 to 5", "time: min 0, max 9", "level, PSI probe",
                                   "level data (month end)", "level, foot of the weir"}) {
    CAPTURE(remark);
    const Series series = series_in("# " + remark + "\nt,level\n0,1\n9,2\n");
    CHECK(series.time.at(1) == 9);
    CHECK(series.value.at(1) == 2);
  }
}

TEST_CASE("a scale multiplies a unit, unless it repeats it") {
  const auto first = [](const std::string& top, const ColumnChoice& choice) {
    return series_in(top + "\n0,100\n9,0\n", {.dimension = Dimension::flow, .value = choice});
  };
  CHECK(first("t,Q (l/s)", {{}, 1.3}).value[0] == Approx(0.13));
  CHECK(first("t,Q", {{}, 1.3, "l/s"}).value[0] == Approx(0.13));
  CHECK(first("t,Q (l/s)", {{}, 1e-3, "l/s"}).value[0] == Approx(1e-4));
  CHECK(first("# Flow, cfs\nt,Q", {{}, 0.0283}).value[0] == Approx(2.83));
  const Series overruled = first("# Flow, cfs\nt,Q", {{}, 1});
  CHECK(overruled.value[0] == 100);
  CHECK_THAT(overruled.warnings.at(0), Contains("\"unit\""));
}

TEST_CASE("a gap marker in rain is refused in any unit") {
  const std::string unit = GENERATE("mm/h", "mm/d", "in/hr");
  const std::string marker = GENERATE("9999", "999.9", "-99", "-9.99");
  const std::string text = "t,rain (" + unit + ")\n0,1\n600," + marker + "\n1200,0\n";
  CHECK_THROWS_WITH(series_in(text, {.dimension = Dimension::rain}),
                    Contains("\"missing\": " + marker));
}

TEST_CASE("marks keep their names, and a height above the ground is no level") {
  const auto read = [](const std::string& text) {
    std::istringstream in(text);
    return read_marks(in, "m.csv", {});
  };
  CHECK(read("id;x;y;height_above_gnd;elev_ft\nA;1;2;4;10\n").marks.at(0).level == 3.048);
  CHECK_THROWS_WITH(read("id,x,y,elev,mud height\nA,1,2,4,10\n"), Contains("\"column\""));
  const MarkTable named =
      read("name,x,y,level\n#1,1,2,3\nCaf\xE9,1,2,3\n\"a \"\"b\"\"\",1,2,3\n#B,1,2,3\n");
  REQUIRE(named.marks.size() == 3);
  CHECK(named.marks[0].name == "#1");
  CHECK(named.marks[1].name == "Caf\u00E9");
  CHECK(named.marks[2].name == R"(a "b")");
  CHECK_THAT(named.warnings.at(0), Contains("#B"));
  CHECK_THROWS_WITH(read("name,x,y,level\nA,1,2,3\nTotal,1,2,3\n"), Contains("line 3"));
  CHECK(read("1 2 3\n#4 5 6\n7 8 9\n").marks.size() == 2);
}

}  // namespace
}  // namespace shoal::verification
