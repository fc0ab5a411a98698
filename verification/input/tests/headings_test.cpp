#include "verification/input/headings.hpp"

#include <atomic>
#include <catch2/catch.hpp>
#include <thread>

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
  check(Dimension::length,
        {"level_cubits", "level/smoot", "level in spans", "depth_Mm", "z (Mm)", "z (dam)",
         "z (cycle m)", "z (2 m)", "stage_in", "h/h0", "level m/s", "level_hPa", "level (cm) x 100",
         "Pegel Zentimeter", "cm_level", "level cm/s", "level (m) (x100)"});
  check(Dimension::time,
        {"t_months", "rain (in/hr)", "u (m/s)", "t/T", "Zeit Stunden", "day_number"});
  check(Dimension::rain, {"rain_mm", "rain (mm)", "rain (millimetres)", "rain mm/5min"});
  check(Dimension::flow, {"q_m2_s", "q_ml_d", "Q_Mm3_d", "flow_tcfs", "Q 10^3 m3/s", "Q (cm/s)",
                          "Q thousand cfs", "Q (gallons/min)"});
}

TEST_CASE("words that only describe a column are not units") {
  for (const char* heading :
       {"level_obs", "water level", "h_min", "level in harbour", "u/s level", "gauge_2",
        "level_m_AOD", "h(x,t)", "h[i][j]", "piezometer", "level_M2", "Mile End", "level_dam",
        "level pole", "level altimeter"}) {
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
      {"level_fathoms", Dimension::length, 6 * 1200.0 / 3937},
      {"depth_yd", Dimension::length, 0.9144},
      {"t_weeks", Dimension::time, 7 * 86400},
      {"t (microseconds)", Dimension::time, 1e-6},
      {"u (m/ms)", Dimension::speed, 1000},
      {"flow_kcfs", Dimension::flow, 28.316846592},
      {"Q (Ml/d)", Dimension::flow, 1000 / 86400.0},
      {"Q in cubic feet per second", Dimension::flow, 0.028316846592},
      {"tp (kg m-2 s-1)", Dimension::rain, 1e-3},
      {"minutes since start", Dimension::time, 60},
  }));
  CAPTURE(heading);
  // A few roundings.
  CHECK(read_heading(heading, dimension).factor.value_or(0) == Approx(factor).epsilon(1e-14));
}

TEST_CASE("a unit is the double nearest to its definition, on any thread") {
  std::atomic<int> wrong = 0;
  const auto convert = [&] {
    for (int k = 0; k < 200; ++k) {
      if (unit_factor("feet", Dimension::length) != 0.3048 ||
          unit_factor("mm/h", Dimension::rain) != 1e-3 / 3600 ||
          unit_factor("smoots", Dimension::length))
        ++wrong;
    }
  };
  { const std::jthread one(convert), other(convert); }
  CHECK(wrong == 0);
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
