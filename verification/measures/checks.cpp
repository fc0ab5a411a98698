#include "verification/measures/checks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "verification/measures/norms.hpp"
#include "verification/support/option_names.hpp"

namespace shoal::verification {
namespace {

double share_of_volume(double part, const reports::Volume& volume) {
  if (part == 0) return 0;
  return std::abs(part) / std::max({volume.initial, volume.final, volume.came_in(), volume.went_out,
                                    volume.sources + volume.withdrawn, volume.withdrawn});
}

}  // namespace

std::string mesh_name(Cells cells) { return fmt::format("{}x{}", cells[0], cells[1]); }

std::string run_name(const reports::Run& run) {
  return fmt::format("{} {} {}", run.case_name, label_of(run), mesh_name(run.cells));
}

double volume_drift(const reports::Volume& volume) {
  return share_of_volume(
      volume.final - volume.initial - volume.inflow - volume.sources - volume.floor, volume);
}

std::vector<reports::Check> standard_checks(const reports::Run& run) {
  std::vector<reports::Check> checks;
  const auto add = [&](reports::Check check, std::string reason) {
    check.name = run_name(run) + ": " + check.name;
    check.reason = std::move(reason);
    checks.push_back(std::move(check));
  };
  add(reports::at_most("breakdowns", run.breakdown.empty() ? 0 : 1, 0,
                       "The run reaches its end time.", "The run broke down before its end time."),
      run.breakdown);

  const auto steps = static_cast<double>(run.steps);
  const bool closed = run.volume.inflow == 0 && run.volume.went_out == 0 &&
                      run.volume.sources == 0 && run.volume.withdrawn == 0;
  const double per_step = closed ? 1e-17 : std::numeric_limits<double>::epsilon();
  add(reports::at_most("volume drift", volume_drift(run.volume), std::max(1e-13, steps * per_step),
                       "The volume changes only by what the sides, the sources and the depth floor "
                       "add. The value is the rest, as a share of the volume."),
      closed ? "The limit is round-off: 1e-13 of the volume for every 10,000 steps."
             : "The limit is round-off: one unit in the last place for each step, since a steady "
               "flow through the domain rounds the same way every time.");

  if (run.energy.contains("final")) {
    const double energy = run.energy.at("final"), limit = run.energy.at("limit");
    add(reports::at_most(
            "energy", energy, limit,
            "Nothing drives the flow, so its energy above still water does not grow.",
            fmt::format(
                "The flow gained energy: it ends with {:.4g} m⁵/s², above the limit of {:.4g}.",
                energy, limit)),
        "The limit is 1.25 times the initial energy, or 4 times if a side holds a level, since "
        "water that enters there brings kinetic energy. An unstable run exceeds both: try a "
        "shorter step.");
  } else if (run.energy.contains("speed")) {
    const double speed = run.energy.at("speed"), limit = run.energy.at("limit");
    add(reports::at_most(
            "energy", speed, limit,
            "No speed at the end, in m/s, is far beyond what the case's energy heads can produce.",
            fmt::format("The water ends at up to {:.4g} m/s, above the limit of {:.4g} m/s.", speed,
                        limit)),
        "The limit is twice the given speeds, and twice that of a free fall from the highest head "
        "to the lowest level. Thin films of water are left out.");
  }
  add(reports::at_least("least depth", run.min_depth, 0, "The depth is never negative.",
                        fmt::format("The depth fell to {:.4g} m.", run.min_depth)),
      "");
  if (run.volume.floor != 0) {
    add(reports::at_most(
            "floor volume", share_of_volume(run.volume.floor, run.volume), 1e-3,
            "Raising depths to the floor adds little water. The value is its share of the volume."),
        "Beyond 0.1 % of the volume, the added water rivals the scheme's own error: lower " +
            option_name("floor") + " or the step, or use the robust scheme.");
  }
  return checks;
}

// Errors at round-off have no trend, so a mesh that reaches it passes.
reports::Check error_falls(const reports::Run& coarse, const reports::Run& fine) {
  const double round_off = 1e-12 * fine.volume.final;
  return reports::at_most(
      run_name(fine) + ": error(h) falls", fine.errors.at("h").l1,
      std::max(coarse.errors.at("h").l1, round_off),
      "The finest run has a smaller depth error than the coarsest, or one at round-off.");
}

reports::Check promise_check(const Promise& promise, const reports::Run& coarse,
                             const reports::Run& fine) {
  const double error = fine.errors.at("h").l1, share = error / fine.volume.final;
  const std::string name = run_name(fine) + ": depth converges";
  if (promise.mismatch > 0) {
    return reports::known_within(name, share, 0, promise.mismatch,
                                 "The error, as a share of the volume, falls to zero.",
                                 promise.cause);
  }
  constexpr double round_off = 1e-12, second_order = Promise().order;
  if (share <= round_off)
    return reports::at_most(name, share, round_off, "The error is round-off.");
  const double order =
      observed_order(coarse.errors.at("h").l1, error, refinement_ratio(coarse.cells, fine.cells));
  const std::string statement =
      "The depth converges at second order. The value is the observed order, which may fall 0.2 "
      "short on meshes of finite size.";
  if (promise.cause == nullptr || order >= second_order)
    return reports::at_least(name, order, second_order, statement);
  return reports::known_within(name, order, promise.order, second_order, statement, promise.cause);
}

}  // namespace shoal::verification
