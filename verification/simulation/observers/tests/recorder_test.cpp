#include "verification/simulation/observers/recorder.hpp"

#include <catch2/catch.hpp>
#include <cmath>

#include "verification/measures/pictures.hpp"
#include "verification/tests/basin.hpp"

namespace shoal::verification {
namespace {

TEST_CASE("a schedule gives each time once, and the end even when rounding misses it") {
  for (const double end : {0.3, 0.1 * 3, 0.25}) {
    Schedule schedule(0.1, end);
    std::vector<double> times;
    for (const double now : {0.0, 0.05, 0.24, end, end}) {
      while (const auto time = schedule.take(now)) times.push_back(*time);
    }
    CHECK(times == std::vector<double>{0, 0.1, 0.2, end});
  }
}

TEST_CASE("flood maps follow the front of a dam break on a dry bed") {
  // Ritter's solution has the depth d at x - 0.5 = t (2 sqrt(g) - 3 sqrt(g d)), and 4/9 at the dam.
  const Case ritter = find_case("ritter");
  const RunOptions options = on_one_thread(Scheme::robust, Cells{400, 0});
  Outcome outcome = set_up(ritter, options);
  FloodMaps maps(outcome.solver, 0.1);
  run_to_end(outcome, ritter, options, {[&](Solver&) { maps.observe(); }});
  const auto at = [&](FloodMaps::Map map, int i) {
    return CellValue(outcome.solver.block(), std::bind_front(&FloodMaps::fill, &maps, map))(i, 0);
  };
  const double speed = 2 * std::sqrt(9.81) - 3 * std::sqrt(0.981);
  CHECK(at(FloodMaps::arrival_time, 260) ==
        Approx(0.15125 / speed).epsilon(0.03));  // two cells in 60
  CHECK(at(FloodMaps::max_depth, 190) == Approx(1).epsilon(0.01));
  CHECK(outcome.solver.depth(190, 0) < 0.6);
  CHECK(std::isnan(at(FloodMaps::arrival_time, 190)));
  CHECK(std::isnan(at(FloodMaps::arrival_time, 399)));
  const double end = ritter.end_time, c = std::sqrt(9.81);
  CHECK(at(FloodMaps::duration, 260) == Approx(end - 0.15125 / speed).margin(0.03 * end));
  CHECK(at(FloodMaps::peak_time, 260) == end);
  CHECK(at(FloodMaps::max_speed, 190) == Approx(2 * (c - 0.02375 / end) / 3).epsilon(0.03));
  // The discharge grows with time, so it peaks at the end, and not when the depth or speed does.
  const double celerity = (2 * c - 0.15125 / end) / 3;
  CHECK(at(FloodMaps::max_hazard, 260) ==
        Approx(celerity * celerity / 9.81 * 2 * (c - celerity)).epsilon(0.03));
  CHECK(at(FloodMaps::max_level, 190) == Approx(1).epsilon(0.01));
}

}  // namespace
}  // namespace shoal::verification
