#include "verification/measures/checks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

namespace shoal::verification {
namespace {

double share_of_volume(double part, const reports::Volume& volume) {
  if (part == 0) return 0;
  return std::abs(part) /
         std::max({volume.initial, volume.final, volume.came_in(), volume.went_out});
}

}  // namespace

std::string mesh_name(Cells cells) { return fmt::format("{}x{}", cells[0], cells[1]); }

std::string run_name(const reports::Run& run) {
  return fmt::format("{} {} {}", run.case_name, run.scheme, mesh_name(run.cells));
}

double volume_drift(const reports::Volume& volume) {
  return share_of_volume(volume.final - volume.initial - volume.inflow - volume.floor, volume);
}

std::vector<reports::Check> standard_checks(const reports::Run& run) {
  std::vector<reports::Check> checks;
  const auto add = [&](reports::Check check, std::string reason) {
    check.name = run_name(run) + ": " + check.name;
    check.reason = std::move(reason);
    checks.push_back(std::move(check));
  };
  add(reports::at_most("breakdowns", run.breakdown.empty() ? 0 : 1, 0,
                       "The run reaches its end time."),
      run.breakdown);

  const auto steps = static_cast<double>(run.steps);
  const bool closed = run.volume.inflow == 0 && run.volume.went_out == 0;
  const double per_step = closed ? 1e-17 : std::numeric_limits<double>::epsilon();
  add(reports::at_most("volume drift", volume_drift(run.volume), std::max(1e-13, steps * per_step),
                       "The volume changes only by what the sides and the depth floor add."),
      closed ? "Round-off: 1e-13 of the volume for every 10,000 steps."
             : "Round-off: a steady through-flow rounds the same way in each step, by up to one "
               "unit in the last place.");

  add(reports::at_least("least depth", run.min_depth, 0, "The depth is never negative."), "");
  if (run.volume.floor != 0) {
    add(reports::at_most("floor volume", share_of_volume(run.volume.floor, run.volume), 1e-3,
                         "The depth floor makes little water."),
        "Beyond 0.1 % of the volume it rivals the scheme's own error: lower --floor or the step, "
        "or use the robust scheme.");
  }
  return checks;
}

}  // namespace shoal::verification
