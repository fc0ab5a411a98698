#include "verification/input/tests/files.hpp"

namespace shoal::verification {
namespace {

using Catch::Contains;
using testing::series_in;

Series measured_at(const std::string& gauge, const std::string& text) {
  return series_in(text, {.likely_name = gauge, .measured = true});
}

TEST_CASE("pairs of columns have their own times and lengths") {
  const std::string text = GENERATE(values<std::string>({
      "t\tnear\tt\tfar\n0\t1\t0\t5\n1\t2\t4\t6\n2\t3\n3\t4\n",
      "t near t far\n0 1 0 5\n1 2 4 6\n2 3\n3 4\n",
      "t_far,far,t_near,near\n0,5,0,1\n4,6,1,2\n,,2,3\n,,3,4\n",
      ("t1    far   t2    near\n0.0   5.0   0.0   1.0\n4.0   6.0   1.0   2.0\n            2.0   "
       "3.0\n            3.0   4.0\n"),
      "near,,far,\nX,Y,X,Y\n1,2,4,6\n0,1,0,5\n3,4,,\n2,3,,\n",
      "near;near;far;far\ns;cm;s;m\n0;100;0;5\n1;200;4;6\n2;300;;\n3;400;;\n",
      "near far\nt h t h\n0 1 0 5\n1 2 4 6\n2 3\n3 4\n",
  }));
  CAPTURE(text);
  const Series near = measured_at("near", text), far = measured_at("far", text);
  CHECK(near.time == std::vector<double>{0, 1, 2, 3});
  CHECK(near.value == std::vector<double>{1, 2, 3, 4});
  CHECK(far.time == std::vector<double>{0, 4});
  CHECK(far.value == std::vector<double>{5, 6});
  CHECK(near.gaps + far.gaps == 0);
}

TEST_CASE("a gauge is found by the name above its unit") {
  const std::string text = GENERATE(values<std::string>({
      "\tP1\tP2\nt (s)\th (m)\th (cm)\n0\t0\t50\n1\t1\t25\n",
      "P1 P2\nt (s) d (m) depth (cm)\n0 0 50\n1 1 25\n",
      "time,P1,P2\n,level (m),depth (cm)\n0,0,50\n1,1,25\n",
      ",P1,,P2,\ntime,u,h,u,h\ns,m/s,m,m/s,cm\n0,0,0,0,50\n1,1,1,1,25\n",
      ("time,\"P1\ndepth (m)\",\"P2\r\ndepth "
       "(cm)\",note\n0,0,50,\"calm,\n\n2,2,2,\"\"still\"\"\"\n1,1,25,\n"),
  }));
  CAPTURE(text);
  const Series series =
      series_in(text, {.likely_name = "P2", .measured = true, .measurand = Measurand::depth});
  CHECK(series.time == std::vector<double>{0, 1});
  CHECK(series.value == std::vector{0.5, 0.25});
}

TEST_CASE("a stray quote or a ditto mark swallows no row") {
  CHECK(series_in("\"Run 3\nt,z,note\n0,1,\"\n1,2,\"\n2,3,\"wet\"\n").time ==
        std::vector<double>{0, 1, 2});
}

TEST_CASE("a heading says what was measured") {
  const auto [heading, measurand, value] = GENERATE(table<std::string, Measurand, double>({
      {"ch5 (cm)", Measurand::level, 0.5},
      {"gage height", Measurand::level, 50},
      {"Water depth [cm]", Measurand::depth, 0.5},
      {"P1.h", Measurand::depth, 50},
      {"u_cm_s", Measurand::u, 0.5},
      {"velocity y", Measurand::v, 50},
      {"surface velocity", Measurand::speed, 50},
      {"ADV (cm/s)", Measurand::speed, 0.5},
      {"u/s level", Measurand::level, 50},
  }));
  CAPTURE(heading);
  const Series series = measured_at("g", "time," + heading + "\n0,50\n1,0\n");
  CHECK(series.measurand == measurand);
  CHECK(series.value.at(0) == value);
}

TEST_CASE("a number that stands for no value is refused, unless it is declared") {
  for (const std::string marker :
       {"-999", "-99.9", "-9.99", "99.99", "9999", "-32768", "-500", "1e6"}) {
    const std::string text = "t,level\n0,1\n50," + marker + "\n100,1.5\n";
    CAPTURE(marker);
    CHECK_THROWS_WITH(series_in(text), Contains("line 3, column 2") && Contains("\"missing\": "));
    CHECK_THROWS_WITH(measured_at("g", text), Contains("line 3, column 2"));
    CHECK(series_in(text, {.missing = {std::stod(marker)}}).time == std::vector<double>{0, 100});
    CHECK(series_in(text, {.limits = ValueRange{-1e7, 1e7}}).value.at(1) == std::stod(marker));
  }
  CHECK_THROWS_WITH(series_in("0,0\n1,5000\n2,-999\n", {.dimension = Dimension::flow}),
                    Contains("line 3"));
  CHECK(series_in("t,z\n0,1\n1,M\n2,\n3,1\n", {.missing_words = {"m", ""}}).gaps == 2);
}

TEST_CASE("real values that resemble markers are kept") {
  CHECK(series_in("0,998.5\n1,999\n2,999.9\n").value.at(1) == 999);
  CHECK(series_in("0,0\n1,100\n2,0\n").value.at(1) == 100);
  CHECK(series_in("0,-430\n1,-431\n2,-430\n").value.at(1) == -431);
  CHECK(series_in("t,z (cm)\n0,0\n1,99\n2,0\n").value.at(1) == 0.99);
  CHECK(series_in("t,z (mm)\n0,1200\n1,-999\n2,-800\n").value.at(1) == -0.999);
  CHECK(series_in("0,0\n1,999\n2,0\n", {.dimension = Dimension::flow}).value.at(1) == 999);
}

}  // namespace
}  // namespace shoal::verification
