#include "verification/input/headings.hpp"

#include <catch2/catch.hpp>

#include "verification/input/outputs/roles.hpp"

namespace shoal::verification {
namespace {

TEST_CASE("what looks like a unit that we do not know is never taken as SI") {
  const auto check = [](Dimension dimension, std::initializer_list<const char*> headings) {
    for (const char* heading : headings) {
      CAPTURE(heading);
      CHECK_FALSE(read_heading(heading, dimension).factor);
    }
  };
  check(
      Dimension::discharge,
      {"Q m3/sec", "Q_m3_per_s", "flow_cumec", "Q (m3/s)", "Q_m3s", "Q l/min", "Q_cfs", "Q Ml/d",
       "q_m3", "flow in cubic feet per second", "Q_MGD", "acre-ft per day", "Q m\u00B3/h", "q_cm"});
  check(Dimension::length, {"level_fathoms", "level/smoot", "level in spans", "depth_yd",
                            "stage_in", "h/h0", "level m/s", "level_hPa", "level (cm) x 100",
                            "Pegel Zentimeter", "cm_level", "level cm/s", "level (m) (x100)"});
  check(Dimension::time, {"t_weeks", "t/T", "Zeit Stunden", "day_number"});
  check(Dimension::rain, {"rain_mm", "rain (mm)", "rain mm/5min"});
  check(Dimension::flow, {"q_m2_s", "Q (Ml/d)", "Q 10^3 m3/s"});
}

TEST_CASE("words that only describe a column are not units") {
  for (const char* heading :
       {"level_obs", "water level", "h_min", "level in harbour", "u/s level", "gauge_2",
        "level_m_AOD", "h(x,t)", "h[i][j]", "piezometer", "level_M2", "Mile End"}) {
    CAPTURE(heading);
    CHECK(read_heading(heading, Dimension::length).factor == 1);
  }
  CHECK(read_heading("q_in", Dimension::discharge).factor == 1);
  CHECK(read_heading("h_min", Dimension::length).name == "hmin");
}

TEST_CASE("units of every dimension convert") {
  const auto [heading, dimension, factor] = GENERATE(table<std::string, Dimension, double>({
      {"u (m s-1)", Dimension::speed, 1},
      {"u (km/h)", Dimension::speed, 1 / 3.6},
      {"u_cm_s", Dimension::speed, 0.01},
      {"q [m\u00B2/s]", Dimension::discharge, 1},
      {"q (cm^2/s)", Dimension::discharge, 1e-4},
      {"q l/s/m", Dimension::discharge, 1e-3},
      {"Q m3/sec", Dimension::flow, 1},
      {"flow_cumec", Dimension::flow, 1},
      {"Q (l/min)", Dimension::flow, 1 / 60000.0},
      {"Q_cfs", Dimension::flow, 0.028316846592},
      {"rain (mm/h)", Dimension::rain, 1 / 3.6e6},
      {"rain_in_per_hr", Dimension::rain, 0.0254 / 3600},
      {"z (US survey foot)", Dimension::length, 0.3048006096012192},
      {"minutes since start", Dimension::time, 60},
  }));
  CAPTURE(heading);
  // A few roundings.
  CHECK(read_heading(heading, dimension).factor.value_or(0) == Approx(factor).epsilon(1e-14));
}

TEST_CASE("the headings of SWASHES name their quantities") {
  CHECK(role_named("(i-0.5)*dx") == Role::x);
  CHECK(role_named("(j-0.5)*dy") == Role::y);
  CHECK(role_named("h[i][j]") == Role::depth);
  CHECK(role_named("topo[i][j]+h[i][j]") == Role::level);
  CHECK_FALSE(role_named("||U||[i][j]"));
  CHECK_FALSE(role_named("dx"));
}

}  // namespace
}  // namespace shoal::verification
