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
#include "verification/support/option_names.hpp"

namespace shoal::verification {
namespace {

const CatalogueEntry* catalogue_entry(const Case& subject) {
  const auto all = suite_catalogue();
  const auto found = std::ranges::find(all, subject.name, &CatalogueEntry::name);
  return found != all.end() && subject.fingerprint.empty() ? &*found : nullptr;
}

Answer robust_answer(const Case& subject, const Request& request, const SuiteOptions& options) {
  RunOptions chosen;
  chosen.sampling = options.sampling;
  chosen.cancel = options.cancel;
  Answer answer = SchemeRunner(chosen).run(subject, request);
  if (!answer.done())
    refuse(subject.name, "`robust` cannot run it, so nothing can be asked of it: " + answer.detail);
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
    for (int& cells : finest) cells *= cells > 1 ? 2 : 1;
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

// Plain limiters leave up to ten times the error of `robust`, and first order as many times more as
// there are tens of cells. Either may keep a share of the flow's change, which doing nothing leaves
// whole.
Demand derived_demand(const SuitePlan& plan, int order, const Excursion& motion) {
  const reports::Run &second = plan.robust[1], &finest = plan.robust.back();
  const double error = second.errors.at("h").l1,
               seen = finest.orders.contains("h") ? finest.orders.at("h") : 0;
  const double tens = std::max(std::max(second.cells[0], second.cells[1]) / 10.0, 1.0);
  const double ceiling = order == 1 ? std::max(10 * tens * error, motion.depth / 2)
                                    : std::max(10 * error, motion.depth / 20);
  constexpr double smooth = 1.7, rough = 0.6;  // orders of `robust`
  return {seen >= smooth  ? (order == 1 ? 0.5 : 1.3)
          : seen >= rough ? 0.3
                          : 0,
          ceiling / motion.volume};
}

}  // namespace

std::vector<Case> cases_for(const SuiteOptions& options) {
  std::vector<std::string> names = options.cases;
  for (const CatalogueEntry& entry : suite_catalogue()) {
    if (options.cases.empty() && (!options.quick || (entry.traits & CatalogueEntry::quick) != 0))
      names.emplace_back(entry.name);
  }
  std::vector<Case> cases;
  std::set<std::string> stems;
  for (const std::string& name : names) {
    const Case& subject = cases.emplace_back(find_case(name));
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
  const CatalogueEntry* const entry = catalogue_entry(subject);
  constexpr int fewest_cells = 16;
  const auto coarsest = [&](const Axis& axis) {
    return entry ? entry->cells : std::max((axis.cells() + 3) / 4, fewest_cells);
  };
  for (int by = 1; by <= (options.quick ? 2 : 4); by *= 2) {
    const auto along = [&](const Axis& axis) {
      return axis.cells() == 1 ? 1 : by * coarsest(axis);
    };
    plan.meshes.push_back({along(subject.problem.grid.x), along(subject.problem.grid.y)});
  }
  // Every solver has open sides. They serve as a far field unless that must drive a steady flow.
  auto& [west, east, south, north] = subject.problem.boundaries;
  for (Boundary* side : {&west, &east, &south, &north}) {
    if (side->kind == Boundary::Kind::far_field && !subject.steady) *side = Boundary::open();
  }
  subject.gauges.clear();
  subject.notes.clear();
  if (entry) subject.end_time = entry->end_time;
  if (!entry) settle_solution(subject, plan.meshes.back(), options);
  subject.exact = [exact = subject.exact, end = subject.end_time,
                   last = subject.exact(subject.end_time)](double time) {
    return time == end ? last : exact(time);  // some take long to work out
  };
  for (const Cells cells : plan.meshes)
    plan.robust.push_back(robust_answer(subject, {.cells = cells, .fields = false}, options).run);
  add_orders(plan.robust);

  if (entry) {
    plan.demand = entry->demands[options.order == 1 ? 0 : 1];
    plan.still = subject.group == Group::still_water;
    plan.momentum = (entry->traits & CatalogueEntry::momentum) != 0;
  } else {
    const Excursion motion = excursion_of(subject, subject.end_time);
    if (!(motion.volume > 0)) refuse(subject.name, "has no water, so there is nothing to solve");
    plan.still = motion.depth <= long_run_round_off * motion.volume &&
                 plan.robust.back().max_speed <= long_run_round_off;
    plan.demand = plan.still ? Demand() : derived_demand(plan, options.order, motion);
  }
  plan.subject = std::move(subject);
  return plan;
}

}  // namespace shoal::verification
