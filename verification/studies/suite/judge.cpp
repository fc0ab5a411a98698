#include "verification/studies/suite/judge.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "verification/measures/checks.hpp"
#include "verification/studies/grade/findings.hpp"
#include "verification/support/option_names.hpp"

namespace shoal::verification {
namespace {

class CaseJudge {
 public:
  CaseJudge(reports::Report& report, const std::vector<GradedField>& fields, const SuitePlan& plan)
      : report_(report),
        fields_(fields),
        plan_(plan),
        subject_(plan.subject),
        finest_(report.runs.back()),
        noise_(noise_of(fields.back(), finest_)),
        deepest_(finest_.quantities.at("max_depth")) {}

  void stillness() {
    double moved = 0, flow = 0;
    for (const reports::Run& run : report_.runs) {
      moved = std::max(moved, run.errors.at("h").linf / deepest_);
      if (run.errors.contains("q"))
        flow = std::max(flow, run.errors.at("q").linf / deepest_ / wave_speed());
    }
    const char* const reason =
        "Round-off, in the precision of the result. More means that the bed's slope and the "
        "pressure do not balance.";
    add(reports::at_most("stillness of the level", moved, std::min(100 * noise_, 1e-4),
                         "No depth changes, as a share of the greatest."),
        reason);
    if (!finest_.errors.contains("q")) return;
    add(reports::at_most(
            "stillness of the water", flow, std::min(100 * noise_, 2e-5),
            "No discharge arises, as a share of the greatest depth times its wave speed."),
        reason);
  }

  void accuracy() {
    const double volume = plan_.robust.back().volume.final, error = finest_.errors.at("h").l1;
    const double ceiling =
        plan_.demand.ceiling * volume /
        std::pow(refinement_ratio(plan_.meshes[1], plan_.meshes.back()), plan_.demand.order);
    add(reports::at_most("error of the depth", error, ceiling,
                         "On the finest mesh the L1 error is no more than a sound solver's."),
        "The limit is well above the errors of plain schemes of the declared " +
            option_name("order") + ".");
    if (plan_.demand.order == 0) return;
    order("h", "depth", plan_.demand.order, error <= long_run_round_off * volume);
    // Velocities feel the limiter and the shore more. On dry land only a discharge has a meaning.
    const std::string key = subject_.dry_land ? "q" : "u";
    if (!finest_.errors.contains(key)) return;
    const double scale = wave_speed() * (key == "q" ? volume : fields_.back().area);
    order(key, key == "q" ? "discharge" : "velocity", plan_.demand.order / 2,
          finest_.errors.at(key).l1 <= 10 * noise_ * scale);
  }

  void conservation() {
    double drift = 0, least = 0;
    for (const reports::Run& run : report_.runs) {
      drift = std::max(drift, volume_drift(run.volume));
      least = std::min(least, run.min_depth);
    }
    add(reports::at_least("least depth", least, -noise_ * deepest_,
                          "No depth is negative, beyond round-off."),
        "");
    if (!is_closed(subject_.problem.boundaries) || !subject_.problem.sources.empty()) return;
    const bool shore = plan_.robust.back().min_depth <= 0,
               own_mesh = fields_.back().cells() != plan_.meshes.back();
    add(reports::at_most("volume", drift, shore || own_mesh ? 1e-3 : 10 * noise_,
                         "A closed basin keeps its volume."),
        shore || own_mesh ? "A threshold for dry cells, or another mesh, may cost 0.1 %."
                          : "Round-off, in the precision of the result.");
    if (!plan_.momentum || !fields_.back().has_velocity) return;
    const Exact exact = subject_.exact(finest_.end_time);
    const Field discharge([&](double x, double y) { return exact.depth(x, y) * exact.u(x, y); });
    double due = 0;
    fields_.back().for_water([&](const MeshElement& place, State) {
      due += place.area * value_on(discharge, place, Sampling::mean);
    });
    add(reports::at_most("momentum", std::abs(finest_.quantities.at("momentum_x") / due - 1), 0.004,
                         "The total momentum is what the pressure on the two ends has given, as a "
                         "share of that."),
        "A conservative scheme of any order meets it to round-off, and a staggered one to 0.2 %. "
        "Is gravity "
        "right, and is momentum advected in conservative form?");
  }

 private:
  double wave_speed() const { return std::sqrt(subject_.problem.gravity * deepest_); }

  void add(reports::Check check, std::string reason) {
    check.name = subject_.name + ": " + check.name;
    check.reason = std::move(reason);
    report_.checks.push_back(std::move(check));
  }

  void order(const std::string& key, const char* noun, double least, bool at_round_off) {
    if (at_round_off) return;
    const double seen = finest_.orders.contains(key) ? finest_.orders.at(key) : NAN;
    std::string reason = "The limit is below the orders of plain schemes of the declared " +
                         option_name("order") + " on these meshes.";
    if (key == "h" && seen < least)
      reason += " " + excuse_for_order(fields_[fields_.size() - 2], fields_.back(), subject_,
                                       finest_.errors.at("h").l1, seen, 2);
    add(reports::at_least(
            fmt::format("order of the {}", noun), seen, least,
            fmt::format("On the two finest meshes the {} converges as a sound solver's does.",
                        noun)),
        reason);
  }

  reports::Report& report_;
  const std::vector<GradedField>& fields_;
  const SuitePlan& plan_;
  const Case& subject_;
  const reports::Run& finest_;
  double noise_, deepest_;
};

}  // namespace

void judge_case(reports::Report& report, const std::vector<GradedField>& fields,
                const SuitePlan& plan) {
  CaseJudge judge(report, fields, plan);
  if (plan.still) judge.stillness();
  judge.conservation();
  if (!plan.still) judge.accuracy();
}

}  // namespace shoal::verification
