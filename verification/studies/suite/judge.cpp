#include "verification/studies/suite/judge.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "verification/input/text.hpp"
#include "verification/measures/checks.hpp"
#include "verification/studies/grade/findings.hpp"
#include "verification/studies/suite/shapes.hpp"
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

  // A solver is judged against its own start, so that must be the case's.
  void own_start() {
    double distance = -1;
    for (const GradedField& field : fields_) {
      if (!field.start.empty())
        distance = std::max(distance, distance_from_given_start(field, field.start));
    }
    if (distance < 0) return;
    add(reports::at_most("the solver's own start", distance, mesh_slack,
                         "Each initial depth lies within the range of the case's depths up to two "
                         "cells away. The value is the excess, as a share of the volume."),
        "Any interpolation meets the limit. Is the initial state read correctly, and written "
        "before the first step?");
  }

  void stillness() {
    double moved = 0, flow = 0;
    bool judged = true;
    for (std::size_t k = 0; k < fields_.size(); ++k) {
      const reports::Run& run = report_.runs[k];
      const auto change = greatest_change(fields_[k], run);
      judged = judged && change;
      moved = std::max(moved, change.value_or(0) / deepest_);
      if (run.errors.contains("q"))
        flow = std::max(flow, run.errors.at("q").linf / deepest_ / plan_.wave_speed);
    }
    const std::string reason =
        "The limit is round-off, in the precision of the result. More means that the bed's slope "
        "and the pressure do not balance.";
    if (judged || !finest_.errors.contains("q")) {
      add(reports::at_most("stillness of the level", judged ? moved : NAN,
                           std::min(100 * noise_, 1e-4),
                           "The lake's level does not change. The value is its greatest change, "
                           "divided by the greatest depth."),
          judged ? reason : std::string(give_start));
    } else {  // no level can change while no water moves
      std::vector<double> depths;
      for (const State& water : fields_.back().states) depths.push_back(water.h);
      add(reports::at_most("depth of the lake", distance_from_given_start(fields_.back(), depths),
                           mesh_slack,
                           "Each depth lies within the range of the case's depths up to two cells "
                           "away. The value is the excess, as a share of the volume."),
          std::string(give_start));
    }
    if (!finest_.errors.contains("q")) return;
    add(reports::at_most("stillness of the water", flow, std::min(100 * noise_, 2e-5),
                         "The lake does not start to flow. The value is its greatest discharge, "
                         "divided by h sqrt(g h) for the greatest depth h."),
        reason);
  }

  // Of a built-in case.
  void accuracy_of_depth() {
    const double volume = plan_.robust.back().volume.final, error = finest_.errors.at("h").l1;
    add(reports::at_most("error of the depth", error, ceiling() * volume,
                         "On the finest mesh the L1 error is no more than a sound solver's."),
        above_plain_errors());
    if (plan_.demand.order == 0) return;
    // Errors of either sign may cancel on one mesh, and a limiter may keep a steady flow quivering.
    // So the fall from the coarsest mesh counts too.
    const reports::Run& coarsest = report_.runs.front();
    const auto seen = [&](const std::string& key) {
      if (!finest_.orders.contains(key) || !coarsest.errors.contains(key)) return double{NAN};
      return std::max(finest_.orders.at(key),
                      observed_order(coarsest.errors.at(key).l1, finest_.errors.at(key).l1,
                                     refinement_ratio(coarsest, finest_)));
    };
    if (!(error <= long_run_round_off * volume))
      order("order of the depth", seen("h"), plan_.demand.order, true);
    // Velocities feel the limiter and the shore more. On dry land only a discharge has a meaning.
    const std::string key = subject_.dry_land ? "q" : "u";
    const double scale = plan_.wave_speed * (key == "q" ? volume : fields_.back().area);
    if (!finest_.errors.contains(key) || finest_.errors.at(key).l1 <= 10 * noise_ * scale) return;
    order(key == "q" ? "order of the discharge" : "order of the velocity", seen(key),
          plan_.demand.order / 2, false);
  }

  void accuracy() {
    const double miss = plan_.miss(finest_),
                 rounding = noise_ * finest_.volume.final / plan_.motion.total(true);
    add(reports::at_most("error", miss, ceiling(),
                         "On the finest mesh the L1 error of depth and discharge is no more than a "
                         "sound solver's. The value is that error, divided by how far the true "
                         "flow moves from its initial state."),
        above_plain_errors());
    if (plan_.demand.order == 0 || miss <= plan_.negligible + rounding) return;
    const reports::Run& coarse = report_.runs[report_.runs.size() - 2];
    // Diffusion cannot remove more than the whole flow. If it has taken the share e on this mesh,
    // it has taken e (2 - e) on the one before, and the order shows as log2(2 - e) of itself.
    const double saturation = plan_.entry == nullptr ? std::log2(2 - std::min(miss, 0.5)) : 1;
    order(plan_.has(CatalogueEntry::in_time) ? "order in time" : "order",
          observed_order(plan_.miss(coarse), miss, refinement_ratio(coarse, finest_)),
          plan_.demand.order * saturation, true);
  }

  void conservation() {
    double drift = 0, least = 0;
    for (const reports::Run& run : report_.runs) {
      drift = std::max(drift, volume_drift(run.volume));
      least = std::min(least, run.min_depth);
    }
    add(reports::at_least("least depth", least, -noise_ * deepest_,
                          "No depth is negative, beyond round-off."),
        "A step may be too long beside dry cells, or a loss may take more water than a cell "
        "holds.");
    if (!is_closed(subject_.problem.boundaries) || !subject_.problem.sources.empty()) return;
    const GradedField& field = fields_.back();
    // The weights of nodes, or of a table's points, need not be those that the solver conserves.
    const bool known = field.start.empty() ? !has_own_mesh(field)
                                           : field.element(0).shape != MeshElement::Shape::point,
               shore = plan_.robust.back().min_depth <= 0;
    const std::string leak =
        " More means a wall that leaks, a flux that two cells count differently, "
        "or depths that are clipped.";
    add(reports::at_most("volume", drift,
                         !known  ? mesh_slack
                         : shore ? 1e-3
                                 : 10 * noise_,
                         "A closed basin keeps its volume. The value is the relative change."),
        !known ? "The solver's own mesh may start with 1 % more or less water. " +
                     std::string(give_start)
        : shore ? "A threshold for dry cells may cost 0.1 %." + leak
                : "The limit is round-off, in the precision of the result." + leak);
  }

  void momentum() {
    const Exact exact = subject_.exact(finest_.end_time);
    const Field discharge([&](double x, double y) { return exact.depth(x, y) * exact.u(x, y); });
    double due = 0;
    fields_.back().for_water([&](const MeshElement& place, State) {
      due += place.area * value_on(discharge, place, Sampling::mean);
    });
    add(reports::at_most("momentum", std::abs(finest_.quantities.at("momentum_x") / due - 1), 0.004,
                         "The total momentum equals the impulse of the pressure on the two ends. "
                         "The value is the relative error."),
        "A conservative scheme of any order meets it to round-off, and a staggered one to 0.2 %. "
        "Is gravity right, and is momentum advected in conservative form?");
  }

  void budget() {
    const double end = finest_.end_time;
    double due = 0;
    for (const PointSource& point : subject_.problem.sources.points)
      due += point.flow(point.x, point.y, end) * end;
    add(reports::at_most("water added",
                         std::abs((finest_.volume.final - finest_.volume.initial) / due - 1), 0.01,
                         "The volume grows by what the steady sources deliver. The value is the "
                         "relative error."),
        "Any way to share a flow among cells meets it to round-off. Do the shares add up to 1?");
  }

  void shapes() {
    using enum CatalogueEntry::Trait;
    const GradedField& field = fields_.back();
    if (const auto lopsided =
            plan_.has(symmetric) ? asymmetry_of(field, plan_.wave_speed) : std::nullopt) {
      const double motion = plan_.motion.total(field.has_velocity);
      add(reports::at_most("symmetry", *lopsided / motion,
                           plan_.miss(finest_) / 10 + noise_ * finest_.volume.final / motion,
                           "Like the case, the result is unchanged by a rotation of 180 degrees."),
          "Most solvers meet it to round-off; the limit is a tenth of the solver's own error. More "
          "means an index that is off by one, an update in place, or code that differs between "
          "left and right.");
    }
    const char* const unlimited =
        "A limited scheme makes no new extremum; the limit leaves room for one that is only nearly "
        "so. More means a limiter that is missing or too steep, a flux that is not upwind, or too "
        "long a step.";
    if (plan_.has(depth_bounded))
      add(reports::at_most(
              "overshoot", depth_overshoot(field), 0.02,
              "The depth stays within its initial range. The value is the relative overshoot."),
          unlimited);
    if (plan_.has(shear_bounded) && field.has_velocity)
      add(reports::at_most("overshoot", shear_overshoot(field, plan_), 0.01,
                           "The transverse velocity, which the flow only advects, stays within its "
                           "initial range. The value is the overshoot, as a share of that range."),
          unlimited);
    if (plan_.has(sonic))
      add(reports::at_most("entropy condition", sonic_error(field, plan_), 0.15,
                           "Where the flow is near critical, the depth is right. The value is the "
                           "relative error."),
          "Godunov's flux leaves a kink of a few per cent there. An expansion shock, which should "
          "open into a rarefaction, gives 45 %.");
    if (plan_.has(plateaus))
      add(reports::at_most("states between the waves", plateau_error(field, plan_), 0.05,
                           "Between the waves, where the true state is constant, the mean state is "
                           "right. The value is its error, as a share of the waves' height."),
          "Numerical diffusion hardly reaches there: the simplest first-order schemes are off by 3 "
          "%.");
  }

 private:
  // Of the volume: what interpolation to another mesh may change.
  static constexpr double mesh_slack = 0.01;
  static constexpr std::string_view give_start =
      "A solver on a mesh of its own is judged more closely if it also writes its initial state, "
      "as result-start.*.";

  static bool has_own_mesh(const GradedField& field) { return !field.on_grid() || field.on_nodes; }

  // Of a lake's level. Another mesh has another bed, so there the depths alone do not tell it.
  std::optional<double> greatest_change(const GradedField& field, const reports::Run& run) const {
    if (field.start.empty() && !has_own_mesh(field)) return run.errors.at("h").linf;
    const std::optional<Field>& level = subject_.problem.level;
    if (field.start.empty() && (field.levels.empty() || !level)) return {};
    double change = 0;
    field.for_places([&](std::size_t k, const MeshElement& place) {
      const auto is_under = [&](const std::array<double, 2>& at) {
        return subject_.problem.bed(at[0], at[1]) < (*level)(at[0], at[1]);
      };
      if (!field.start.empty()) {
        change = std::max(change, std::abs(field.states[k].h - field.start[k]));
      } else if (is_under({place.x, place.y}) && (place.shape == MeshElement::Shape::point ||
                                                  std::ranges::all_of(place.corners, is_under))) {
        change = std::max(change, std::abs(field.levels[k] - (*level)(place.x, place.y)));
      }
    });
    return change;
  }

  double ceiling() const {
    const Cells second = plan_.meshes[std::min<std::size_t>(1, plan_.meshes.size() - 1)];
    // A case file's flow need not keep its order down to its finest mesh.
    const double order = plan_.entry == nullptr ? plan_.demand.order / 2 : plan_.demand.order;
    return plan_.demand.ceiling / std::pow(refinement_ratio(second, plan_.meshes.back()), order);
  }

  static std::string above_plain_errors() {
    return "The limit is well above the errors of plain schemes of the declared " +
           option_name("order") + ".";
  }

  void add(reports::Check check, std::string reason) {
    check.name = subject_.name + ": " + check.name;
    check.reason = std::move(reason);
    report_.checks.push_back(std::move(check));
  }

  void order(const char* name, double seen, double least, bool of_depth) {
    std::string reason = "The limit is below the orders of plain schemes of the declared " +
                         option_name("order") + " on these meshes.";
    if (seen < least)
      reason +=
          seen < least / 2
              ? " An error that hardly falls means a wrong term."
              : " An error that falls slowly means that part of the scheme has a lower order.";
    if (of_depth && seen < least)
      reason += " " + excuse_for_order(fields_[fields_.size() - 2], fields_.back(), subject_,
                                       finest_.errors.at("h").l1, seen, 2);
    add(reports::at_least(name, seen, least,
                          "On finer meshes the error falls as a sound solver's does."),
        std::string(trimmed(reason)));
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
  judge.own_start();
  if (plan.still) judge.stillness();
  judge.conservation();
  if (plan.still) return;
  if (plan.has(CatalogueEntry::momentum) && fields.back().has_velocity) judge.momentum();
  if (plan.has(CatalogueEntry::budget)) judge.budget();
  judge.shapes();
  if (plan.judges_depth_alone()) {
    judge.accuracy_of_depth();
  } else {
    judge.accuracy();
  }
}

}  // namespace shoal::verification
