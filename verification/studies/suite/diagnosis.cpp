// Each case uses some features of a solver. One that only failed cases use is a suspect.
#include "verification/studies/suite/diagnosis.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <utility>

#include "verification/studies/suite/shapes.hpp"
#include "verification/support/collective.hpp"

namespace shoal::verification {
namespace {

using Features = std::set<std::string>;

// What the true flow does, from its start and its end on the coarsest mesh.
struct FlowSurvey {
  std::array<bool, 2> moves = {};    // along x and y
  std::array<bool, 4> reaches = {};  // the west, east, south and north sides
  bool supercritical = false;

  explicit FlowSurvey(const SuitePlan& plan) {
    const Case& subject = plan.subject;
    const auto [nx, ny] = plan.meshes[0];
    const Grid grid = grid_with(subject, plan.meshes[0]);
    const Exact start = initial_fields(subject.problem), end = subject.exact(subject.end_time);
    const double slow = 1e-6 * plan.wave_speed;
    for_cells({0, nx, 0, ny}, [&, east = nx - 1, north = ny - 1](int i, int j) {
      const MeshElement point{grid.x.centre(i), grid.y.centre(j)};
      if (subject.problem.solid(point.x, point.y) != 0) return;
      for (const Exact* fields : {&start, &end}) {
        const auto [h, u, v] = exact_state(subject.problem, *fields, point);
        if (std::hypot(u, v) <= slow) continue;
        moves = {moves[0] || std::abs(u) > slow, moves[1] || std::abs(v) > slow};
        reaches = {reaches[0] || i == 0, reaches[1] || i == east, reaches[2] || j == 0,
                   reaches[3] || j == north};
        supercritical = supercritical || u * u + v * v > subject.problem.gravity * h;
      }
    });
  }
};

void add_side_features(Features& features, const Boundaries& all, const FlowSurvey& flow) {
  using Kind = Boundary::Kind;
  static const std::map<Kind, const char*> kinds{
      {Kind::wall, "wall"},           {Kind::open, "open side"},    {Kind::level, "level"},
      {Kind::discharge, "discharge"}, {Kind::inflow, "inlet"},      {Kind::slope, "outlet"},
      {Kind::far_field, "state"},     {Kind::given, "state"},       {Kind::flow, "total flow"},
      {Kind::wave, "wave"},           {Kind::free, "free outfall"}, {Kind::parts, "side in parts"}};
  const std::array sides{&all.west, &all.east, &all.south, &all.north};
  for (std::size_t k = 0; k < sides.size(); ++k) {
    const char* const name = std::array{"west", "east", "south", "north"}[k];
    if (!flow.reaches[k]) continue;
    if (sides[k]->kind == Kind::periodic) {
      features.insert(k < 2 ? "periodic sides along x" : "periodic sides along y");
    } else if (sides[k]->kind == Kind::wall && !flow.moves[k / 2]) {
      features.insert("flow along a wall");
    } else {
      features.insert(fmt::format("the {} {}", name, kinds.at(sides[k]->kind)));
    }
  }
}

Features features_used(const SuitePlan& plan, const std::vector<std::string>& needs) {
  static const std::map<std::string, const char*> announced{
      {"bed", "a sloping bed"},    {"dry", "dry land"},
      {"solid", "solid cells"},    {"stretched", "a stretched grid"},
      {"sources", "sources"},      {"rain", "rain"},
      {"points", "point sources"}, {"varying", "a table of values"}};
  const Problem& problem = plan.subject.problem;
  const Grid grid = grid_with(plan.subject, plan.meshes[0]);
  const FlowSurvey flow(plan);
  const auto has = [](const Field& law) { return !law.is_constant() || law(0, 0) != 0; };
  Features features;
  for (const auto& [used, name] : std::initializer_list<std::pair<bool, const char*>>{
           {flow.moves[0], "flow along x"},
           {flow.moves[1], "flow along y"},
           {flow.supercritical, "supercritical flow"},
           {problem.gravity != 9.81, "a gravity other than 9.81"},
           {grid.y.cells() > 1 && std::abs(grid.x.width(0) / grid.y.width(0) - 1) > 0.01,
            "oblong cells"},
           {has(problem.manning), "Manning's friction"},
           {has(problem.chezy), "Chezy's friction"},
           {has(problem.darcy), "Darcy's friction"},
           {has(problem.linear), "linear friction"}}) {
    if (used) features.insert(name);
  }
  for (const std::string& need : needs) {
    if (announced.contains(need)) features.insert(announced.at(need));
  }
  add_side_features(features, problem.boundaries, flow);
  return features;
}

std::string_view usual_causes(const SuitePlan& plan) {
  if (plan.entry == nullptr) return {};
  constexpr std::array<std::string_view, group_titles.size()> of_group{
      "a wrong term, or a part of the scheme that has a lower order",
      "a bed's force that does not balance the pressure",
      "the wave speeds, or a form that is not conservative",
      "wetting and drying, or the threshold for a dry cell",
      "the bed's force in moving water, or a side",
      "the law of friction, or a side",
      "the source of water, the law of friction, or a side"};
  return plan.entry->is_probe() ? plan.entry->suspects
                                : of_group.at(static_cast<std::size_t>(plan.subject.group));
}

std::string thin_cells_advice(const SuitePlan& plan, const CaseTrial& trial) {
  if (trial.fields.empty() || trial.fields.back().not_finite > 0 ||
      plan.robust.back().min_depth > 0)
    return {};
  constexpr double thin = 0.02;  // of the greatest depth
  const double depth = thin * plan.robust.back().quantities.at("max_depth"),
               share = error_in_thin_cells(trial.fields.back(), plan, depth);
  if (share < 0.5) return {};
  return fmt::format(
      " Thin cells may explain it: {:.0f} % of the error lies where the water is under {:.2g} m. "
      "Try the task's dry_tolerance as the threshold for a dry cell.",
      100 * share, depth);
}

struct FeatureTally {
  int failed = 0, passed = 0;
};

}  // namespace

Diagnosis diagnose(const std::vector<SuitePlan>& plans, const std::vector<CaseTrial>& trials) {
  Diagnosis found;
  if (std::ranges::none_of(trials, &CaseTrial::failed)) return found;
  std::vector<Features> features(plans.size());
  std::map<std::string, FeatureTally> tallies;
  for (std::size_t k = 0; k < plans.size(); ++k) {
    if (trials[k].skipped) continue;
    features[k] = features_used(plans[k], trials[k].needs);
    for (const std::string& feature : features[k])
      ++(trials[k].failed() ? tallies[feature].failed : tallies[feature].passed);
    if (trials[k].failed()) found.failed.push_back(k);
  }
  // The fewer features a case has, the less there is to look through.
  std::ranges::stable_sort(found.failed, {}, [&](std::size_t k) {
    return std::pair(plans[k].judges_depth_alone(), features[k].size());
  });
  const auto passes = std::ranges::count_if(trials, &CaseTrial::passed);
  for (const std::size_t k : found.failed) {
    std::string& advice = found.advice.emplace_back();
    if (const auto causes = usual_causes(plans[k]); !causes.empty())
      advice += fmt::format(" When this case fails, the cause is usually {}.", causes);
    std::vector<std::string> suspects, twins;
    std::ranges::copy_if(features[k], std::back_inserter(suspects),
                         [&](const std::string& feature) { return tallies[feature].passed == 0; });
    if (passes > 0 && !suspects.empty())
      advice += fmt::format(" These features occur in no case that passed: {}.",
                            fmt::join(suspects, "; "));
    for (std::size_t other = 0; other < plans.size(); ++other) {
      if (plans[k].entry != nullptr && plans[other].entry == plans[k].entry &&
          trials[other].passed())
        twins.push_back(plans[other].subject.name);
    }
    if (!twins.empty())
      advice +=
          fmt::format(" These variants of the case passed: {}. Look at how it differs from them.",
                      fmt::join(twins, ", "));
    advice += thin_cells_advice(plans[k], trials[k]);
  }

  found.summary = fmt::format("Start with {}.", plans[found.failed[0]].subject.name);
  std::vector<std::string> common;  // to every failed case, and to the fewest that passed
  auto fewest = passes / 2;
  for (const auto& [feature, tally] : tallies) {
    if (tally.failed < std::ssize(found.failed) || tally.passed > fewest) continue;
    if (tally.passed < std::exchange(fewest, tally.passed)) common.clear();
    common.push_back(feature);
  }
  if (passes > 0 && !common.empty())
    found.summary += fmt::format(" Every failed case has {}; {} of the {} that passed do.",
                                 fmt::join(common, " and "), fewest, passes);
  found.summary += found.advice[0];
  return found;
}

}  // namespace shoal::verification
