#include "verification/studies/explore/shrink.hpp"

#include <algorithm>
#include <cmath>

#include "verification/cases/case_file.hpp"
#include "verification/measures/pictures.hpp"
#include "verification/simulation/simulate.hpp"

namespace shoal::verification::exploration {
namespace {

using Edit = std::function<void(Scenario&)>;

// Each takes a feature out, or puts a plainer one in its place.
std::vector<Edit> plainer_edits() {
  std::vector<Edit> edits;
  for (std::size_t side = 0; side < 4; ++side) {
    edits.emplace_back([=](Scenario& s) { s.sides[side] = {}; });
    for (const std::size_t part : {0U, 1U}) {
      edits.emplace_back([=](Scenario& s) { s.sides[side][part] = {}; });
      edits.emplace_back([=](Scenario& s) {
        Edge& kind = s.sides[side][part].kind;
        if (kind == Edge::exact || kind == Edge::wave) kind = Edge::open;
        if (kind == Edge::flow || kind == Edge::inflow) kind = Edge::discharge;
        if (kind == Edge::slope) kind = Edge::free;
        if (kind == Edge::level) s.sides[side][part].size = 0;
      });
    }
  }
  for (const Feature& feature : all_features()) {
    if (feature.family.empty()) continue;
    edits.emplace_back([&feature](Scenario& s) {
      if (feature.has(s)) feature.remove(s);
    });
  }
  for (const Start start : {Start::rest, Start::hump})
    edits.emplace_back([=](Scenario& s) { s.start = std::min(s.start, start); });
  edits.emplace_back([](Scenario& s) { s.bed = std::min(s.bed, Bed::slope); });
  edits.emplace_back([](Scenario& s) { s.solids = std::min(s.solids, Solids::block); });
  return edits;
}

std::vector<Edit> smaller_edits() {
  std::vector<Edit> edits{[](Scenario& s) { s.crossings = std::max(s.crossings / 4, 0.1); }};
  for (const std::size_t axis : {0U, 1U}) {
    edits.emplace_back([=](Scenario& s) { s.cells[axis] = 1; });
    edits.emplace_back([=](Scenario& s) { s.cells[axis] = (s.cells[axis] + 1) / 2; });
  }
  edits.emplace_back([](Scenario& s) { s.crossings = std::max(s.crossings / 2, 0.1); });
  return edits;
}

class Shrinker {
 public:
  Shrinker(std::optional<Finding>& found, const Law& law, const Scenario& scenario,
           const std::vector<Names>& groups, const Workbench& bench)
      : found_(found), law_(law), groups_(groups), bench_(bench), best_(scenario) {}

  // Most faults have been seen before, so it first goes straight to the families of each group.
  void shrink(Trial& trial) {
    if (is_cheap(best_, trial) && !confirm(best_, trial)) return;
    if (!found_) unconfirmed_.push_back(best_);
    seen_.insert(case_text(best_));
    time_out_ = trial.run().answer.reason.starts_with("timed out");
    for (const Names& group : groups_) {
      if (is_known() || !std::ranges::includes(families_of(best_), group)) continue;
      attempt([&](Scenario& s) {
        for (const Feature& feature : all_features()) {
          if (!feature.family.empty() && !group.contains(feature.family) && feature.has(s))
            feature.remove(s);
        }
      });
    }
    for (bool progress = true; progress && !is_known();) {
      progress = false;
      for (const auto& edits : {smaller_edits(), plainer_edits()}) {
        for (const Edit& edit : edits) {
          while (!is_known() && attempt(edit)) progress = true;
        }
      }
    }
    if (is_known()) {
      found_ = {.law = &law_, .scenario = best_, .known = true};
      return;
    }
    for (; !unconfirmed_.empty(); unconfirmed_.pop_back()) {
      auto again = bench_.trial_of(unconfirmed_.back());
      if (again && confirm(unconfirmed_.back(), *again)) return;
    }
  }

 private:
  bool is_known() const { return std::ranges::count(groups_, families_of(best_)) > 0; }
  // A finer mesh takes eight times the work, so a long run's waits until shrinking has ended.
  bool is_cheap(const Scenario& scenario, Trial& trial) const {
    if (law_.kind != Law::Kind::direct) return true;
    constexpr double step_overhead = 100, most = 3e4;  // in cells, and in cell-steps
    const double cells = scenario.cells[0] * scenario.cells[1];
    const double steps =
        std::max(scenario.work() / cells, static_cast<double>(trial.run().answer.run.steps));
    return (cells + step_overhead) * steps < most;
  }

  bool confirm(const Scenario& scenario, Trial& trial) {
    const Judgement judgement = judge(law_, trial);
    if (judgement.is_broken())
      found_ = {&law_, scenario, judgement.reading, picture_of(trial.run())};
    return judgement.is_broken();
  }

  bool attempt(const Edit& edit) {
    Scenario candidate = best_;
    edit(candidate);
    candidate = settled(candidate);
    // Each try of a solver that hangs costs its whole time-out.
    const std::size_t most_tries = time_out_ ? 12 : 150;
    if (seen_.size() > most_tries || !seen_.insert(case_text(candidate)).second) return false;
    auto trial = bench_.trial_of(candidate);
    if (!trial) return false;
    if (is_cheap(candidate, *trial)) {
      if (!confirm(candidate, *trial)) return false;
      unconfirmed_.clear();
    } else {
      if (!judge(law_, *trial, false).is_broken()) return false;
      unconfirmed_.push_back(candidate);
    }
    best_ = candidate;
    return true;
  }

  std::optional<Finding>& found_;
  const Law& law_;
  const std::vector<Names>& groups_;
  const Workbench& bench_;
  Scenario best_;
  std::vector<Scenario> unconfirmed_;  // accepted since the last that was confirmed
  Names seen_;                         // the case files that have been tried
  bool time_out_ = false;
};

}  // namespace

std::optional<Trial> Workbench::trial_of(const Scenario& scenario) const {
  Case subject = case_from_json(case_text(scenario));
  try {
    RunOptions options;
    options.threads = 1;
    options.sampling = Sampling::point;
    if (!inlet_warnings(subject, options).empty()) return {};
    const Solver check(subject.problem, settings_of(subject, options));
  } catch (const std::invalid_argument&) {
    return {};
  }
  // A script may need a minute for a run in which waves cross some thousands of cells.
  constexpr double usual_cells_crossed = 2000;
  const double crossed = scenario.work() / (scenario.cells[0] * scenario.cells[1]);
  const auto patient = [all = runners, more = std::max(crossed / usual_cells_crossed, 1.0)](
                           double effort) { return all(more * effort); };
  return Trial(std::move(subject), patient, folder);
}

void shrink(std::optional<Finding>& found, const Law& law, const Scenario& scenario, Trial& trial,
            const std::vector<Names>& groups, const Workbench& bench) {
  Shrinker(found, law, scenario, groups, bench).shrink(trial);
}

Names blamed_for_skip(Scenario scenario, const Workbench& bench) {
  scenario.crossings = 0.1;
  Names blamed;
  for (const Feature& feature : all_features()) {
    if (!feature.remove || !feature.has(scenario)) continue;
    const Scenario plainer = feature.without(scenario);
    auto trial = bench.trial_of(plainer);
    if (!trial) continue;
    if (trial->run().answer.status == Answer::Status::skipped) {
      scenario = plainer;
    } else {
      blamed.insert(feature.name);
    }
  }
  return blamed;
}

reports::Figure picture_of(const Result& result) {
  const Posed& posed = result.posed;
  const bool ended = !result.end.empty(), moves = ended && result.answer.fields->has_velocity;
  const auto value = [&](int i, int j) {
    const std::size_t k = posed.index(i, j);
    const State water = (ended ? result.end : posed.start)[k];
    return posed.cells[k].solid ? NAN
           : !moves             ? water.h
           : water.h > 0        ? std::hypot(water.u, water.v)
                                : 0;
  };
  return field_figure("",
                      moves   ? "speed at the end"
                      : ended ? "depth at the end"
                              : "depth at the start",
                      moves ? "speed (m/s)" : "depth (m)", posed.problem.grid,
                      {0, posed.size()[0], 0, posed.size()[1]}, value);
}

}  // namespace shoal::verification::exploration
