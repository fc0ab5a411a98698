// A solver written for an earlier release's `shoal suite` keeps working.
#include <algorithm>
#include <cmath>

#include "verification/tests/release.hpp"

namespace shoal::verification::testing {
namespace {

// Sines and cosines may differ between C libraries.
void check_same_cells(const std::vector<std::string>& old, const std::vector<std::string>& now) {
  REQUIRE(now.size() == old.size());
  CHECK(now.front() == old.front());
  const auto numbers = [](const std::string& row) {
    return nlohmann::json::parse("[" + row + "]").get<std::vector<double>>();
  };
  const auto close = [](double a, double b) { return std::abs(a - b) <= 1e-13; };
  for (std::size_t k = 1; k < old.size(); ++k) {
    CAPTURE(old[k], now[k]);
    CHECK(std::ranges::equal(numbers(old[k]), numbers(now[k]), close));
  }
}

TEST_CASE("tasks hold all that those of 0.2.0 did, and its solver passes those that it supports") {
  const Release release("0.2.0");
  const std::string solver = SHOAL_PYTHON " muscl.py";
  release.succeeds({"suite", "--solver", solver, "--cases",
                    "ring.json,ramp.json,ditch.json,lock.json,race.json", "--quick", "--out",
                    "again"});
  check_kept(read_report(release / "suite")["runs"], read_report(release / "again")["runs"], false);
  for (const std::string run :
       {"ring/16x1", "ramp/16x1", "ditch/16x1", "lock/16x16", "race/16x1"}) {
    CAPTURE(run);
    const std::string stored = "suite/runs/" + run, written = "again/runs/" + run;
    const auto old = nlohmann::json::parse(read_file(release / (stored + "/task.json"))),
               now = nlohmann::json::parse(read_file(release / (written + "/task.json")));
    check_kept(old, now, true);
    CHECK(now["needs"] == old["needs"]);  // one more would make the solver skip the case
    check_same_cells(release.lines(stored + "/initial.csv"),
                     release.lines(written + "/initial.csv"));
  }
}

}  // namespace
}  // namespace shoal::verification::testing
