#include "verification/studies/suite/plan.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <memory>
#include <set>

#include "verification/input/text.hpp"
#include "verification/measures/integrals.hpp"
#include "verification/runners/scheme_runner.hpp"
#include "verification/studies/grade/findings.hpp"
#include "verification/support/collective.hpp"
#include "verification/support/option_names.hpp"

namespace shoal::verification {
namespace {

Answer robust_answer(const Case& subject, const Request& request, const SuiteOptions& options) {
  RunOptions chosen;
  chosen.sampling = options.sampling;
  chosen.cancel = options.cancel;
  Answer answer = SchemeRunner(chosen).run(subject, request);
  if (!answer.done())
    refuse(subject.name, "`robust` cannot run it, so there is no standard to judge a solver by: " +
                             answer.detail);
  return answer;
}

// A solver's level and velocities, bilinear between the centres of its wet cells.
Exact interpolated_fields(GradedField water) {
  for (std::size_t k = 0; k < water.states.size(); ++k) {
    double& h = water.states[k].h;  // becomes the level, or minus infinity where it is dry
    const MeshElement cell = water.element(k);
    if (!std::isnan(h)) h = h > thinnest_water ? h + water.problem.bed(cell.x, cell.y) : -HUGE_VAL;
  }
  const auto shared = std::make_shared<const GradedField>(std::move(water));
  const auto field = [&](double State::*member) {
    const auto at = [shared, member](double x, double y) {
      const GradedField& fine = *shared;
      const Grid& grid = fine.problem.grid;
      const int i0 = grid.x.locate(x), j0 = grid.y.locate(y);
      const auto weight = [](const Axis& axis, int k, double position) {
        return k < 0 || k >= axis.cells()
                   ? 0
                   : std::max(1 - std::abs(position - axis.centre(k)) / axis.width(k), 0.0);
      };
      constexpr double below_any_bed = -1e9;  // m
      double sum = 0, wet = 0, all = 0;
      for (int j = j0 - 1; j <= j0 + 1; ++j) {
        for (int i = i0 - 1; i <= i0 + 1; ++i) {
          const double share = weight(grid.x, i, x) * weight(grid.y, j, y);
          if (share == 0 || std::isnan(fine.at(i, j).h)) continue;
          all += share;
          if (std::isinf(fine.at(i, j).h)) continue;
          sum += share * (fine.at(i, j).*member);
          wet += share;
        }
      }
      return wet > all / 5 ? sum / wet : member == &State::h ? below_any_bed : 0;
    };
    return Field(at, Sampling::point);
  };
  return {.u = field(&State::u), .v = field(&State::v), .level = field(&State::h)};
}

// A case file without a solution is compared with `robust` on a mesh twice as fine as the last. One
// whose flow is back at its start stops where it is furthest from it.
void settle_solution(Case& subject, Cells finest, const SuiteOptions& options) {
  if (!subject.exact) {
    finest = doubled(finest);
    subject.exact =
        [fields = interpolated_fields(robust_answer(subject, {finest}, options).fields.value())](
            double) { return fields; };
    subject.dry_land = true;
    subject.notes.push_back(
        fmt::format("It has no exact solution, and is compared with `robust` on {}x{} cells.",
                    finest[0], finest[1]));
  } else if (const Excursion motion = excursion_of(subject, subject.end_time); motion.returns()) {
    subject.end_time = motion.farthest_time;
    subject.notes.push_back(fmt::format(
        "Its flow ends where it starts, so it is stopped at t = {:.4g} s.", subject.end_time));
  }
}

// Solvers of second order are usually of first at open sides, solids and shores, and in friction
// and rain.
bool is_plain(const SuitePlan& plan) {
  const Problem& problem = plan.subject.problem;
  const auto absent = [](const Field* field) {
    return field->is_constant() && (*field)(0, 0) == 0;
  };
  return is_closed(problem.boundaries) && plan.robust.back().min_depth > 0 &&
         (problem.sources.empty() || problem.sources.rates) &&
         std::ranges::all_of(std::array{&problem.solid, &problem.manning, &problem.chezy,
                                        &problem.darcy, &problem.linear},
                             absent);
}

// The volume between the bed and the stairs that a scheme of first order makes of it.
double volume_of_stairs(const Case& subject, Cells cells) {
  const Grid grid = grid_with(subject, cells);
  const Problem& problem = subject.problem;
  double volume = 0;
  for_cells({0, cells[0], 0, cells[1]}, [&](int i, int j) {
    const double x = grid.x.centre(i), y = grid.y.centre(j);
    for (const auto& [x1, y1] : {std::array{grid.x.centre(std::max(i - 1, 0)), y},
                                 std::array{x, grid.y.centre(std::max(j - 1, 0))}}) {
      if (problem.solid(x, y) == 0 && problem.solid(x1, y1) == 0)
        volume += grid.area(i, j) * std::abs(problem.bed(x, y) - problem.bed(x1, y1)) / 2;
    }
  });
  return volume;
}

// `robust` tells how hard the case is, not how good a solver must be. Plain limiters leave up to
// ten times its error, and first order as many times more as there are tens of cells. Either may
// keep a share of the motion, which doing nothing leaves whole.
void derive_demand(SuitePlan& plan, int order, bool has_solution) {
  const reports::Run &second = plan.robust[1], &finest = plan.robust.back();
  const double error = plan.miss(second), last = plan.miss(finest),
               seen = observed_order(plan.miss(plan.robust[plan.robust.size() - 2]), last, 2);
  const bool second_order = order == 2 && is_plain(plan);
  plan.negligible = std::max(second_order ? 1e-4 : 1e-3, has_solution ? 0 : 2 * last);
  constexpr double smooth = 1.7, rough = 0.6;  // orders of `robust`
  plan.demand.order = seen >= smooth || last < least_motion ? (second_order ? 1.3 : 0.5)
                      : seen >= rough                       ? 0.3
                                                            : 0;
  if (second_order) {
    plan.demand.ceiling = std::max(10 * error, 0.05);
    return;
  }
  const double tens = std::max(std::max(second.cells[0], second.cells[1]) / 10.0, 1.0),
               froude = std::min(finest.max_speed / plan.wave_speed, 1.0);
  plan.demand.ceiling = std::max(10 * tens * error, order == 1 ? 0.5 : 0.25) +
                        2 * froude * volume_of_stairs(plan.subject, second.cells) /
                            plan.motion.total(second.errors.contains("q"));
}

}  // namespace

double SuitePlan::miss(const reports::Run& run) const {
  const bool moving = run.errors.contains("q");
  const Distance error{run.errors.at("h").l1, moving ? run.errors.at("q").l1 / wave_speed : 0};
  return motion.total(moving) > 0 ? error.total(moving) / motion.total(moving) : NAN;
}

std::vector<Case> cases_for(const SuiteOptions& options) {
  const auto names = options.cases.empty() ? catalogue_names(options.quick) : options.cases;
  std::vector<Case> cases;
  std::set<std::string> stems;
  for (const std::string& name : names) {
    const Case& subject = cases.emplace_back(options.find(name));
    if (const auto reason = why_left_out(subject.name);
        !reason.empty() && subject.fingerprint.empty())
      refuse(name, fmt::format("is not in the suite: {}. `shoal grade` takes its fields", reason));
    if (!stems.insert(reports::file_stem(subject.name)).second)
      refuse(option_name("cases"),
             fmt::format("two cases are called {}; leave one out, or give it another \"name\"",
                         in_quotes(subject.name)));
    if (subject.end_time == 0) refuse(name, "has an end_time of 0, so there is nothing to solve");
    if (subject.problem.grid.x.cells() + subject.problem.grid.y.cells() == 2)
      refuse(name, "has one cell, so there is nothing to refine; give it more \"cells\"");
    if (subject.problem.sources.rates &&
        std::ranges::any_of(subject.source_formulas, &std::string::empty))
      refuse(name, "has sources that are too long to write as formulas; simplify \"exact\"");
  }
  return cases;
}

SuitePlan suite_plan(Case subject, const SuiteOptions& options) {
  SuitePlan plan;
  plan.entry = catalogue_entry(subject);
  plan.meshes = pose_for_others(subject, options.quick);
  const bool has_solution = static_cast<bool>(subject.exact);
  if (plan.entry == nullptr) settle_solution(subject, plan.meshes.back(), options);
  subject.exact = [exact = subject.exact, end = subject.end_time,
                   last = subject.exact(subject.end_time)](double time) {
    return time == end ? last : exact(time);  // some take long to work out
  };
  for (const Cells cells : plan.meshes)
    plan.robust.push_back(robust_answer(subject, {.cells = cells, .fields = false}, options).run);
  add_orders(plan.robust);

  const reports::Run& finest = plan.robust.back();
  plan.wave_speed = std::sqrt(subject.problem.gravity * finest.quantities.at("max_depth"));
  plan.still = subject.group == Group::still_water;
  plan.subject = std::move(subject);
  if (plan.entry != nullptr) plan.demand = plan.entry->demands[options.order == 1 ? 0 : 1];
  if (plan.still || plan.judges_depth_alone()) return plan;

  const Excursion motion = excursion_of(plan.subject, plan.subject.end_time);
  if (!(motion.volume > 0)) refuse(plan.subject.name, "has no water, so there is nothing to solve");
  if (plan.wave_speed == 0)  // all of it has gone by the end
    plan.wave_speed = std::sqrt(plan.subject.problem.gravity * thinnest_water);
  const auto above_noise = [&](double distance) {
    return distance > long_run_round_off * motion.volume ? distance : 0;
  };
  plan.motion = {above_noise(motion.depth), above_noise(motion.discharge / plan.wave_speed)};
  plan.still = plan.motion.total(true) == 0 && finest.max_speed <= long_run_round_off;
  if (plan.motion.total(true) == 0) plan.motion.depth = motion.volume / 10;
  plan.negligible =
      std::max(1e-5, 2 * plan.subject.promise.mismatch * motion.volume / plan.motion.total(true));
  if (plan.entry == nullptr && !plan.still) derive_demand(plan, options.order, has_solution);
  return plan;
}

}  // namespace shoal::verification
