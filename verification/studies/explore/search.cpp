#include "verification/studies/explore/search.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <condition_variable>
#include <mutex>
#include <thread>

#include "verification/simulation/progress.hpp"

namespace shoal::verification::exploration {
namespace {

// What a case may know of earlier ones.
struct Knowledge {
  std::vector<Names> unsupported;
  std::map<const Law*, std::vector<Names>> groups;
};

struct Visit {
  bool whole = false, taken = false;  // it was not cut short; the solver did not skip it
  Names features;
  std::vector<Names> unsupported;
  std::map<const Law*, Judgement::Verdict> verdicts;
  std::optional<Finding> finding;
};

// Takes out a feature of each set that the solver skips. None if that never ends.
std::optional<Scenario> supported(Scenario scenario, const std::vector<Names>& unsupported) {
  for (std::size_t round = 0; round <= unsupported.size(); ++round) {
    const Names features = features_of(scenario);
    const auto skipped = std::ranges::find_if(
        unsupported, [&](const Names& some) { return std::ranges::includes(features, some); });
    if (skipped == unsupported.end()) return scenario;
    if (skipped->empty()) break;
    scenario = std::ranges::find_if(all_features(), [&](const Feature& feature) {
                 return skipped->contains(feature.name);
               })->without(scenario);
  }
  return {};
}

// The laws are in order of cause, so the first that is broken is the case's finding.
void hold_to_laws(Visit& visit, const Scenario& scenario, Trial& trial, Knowledge& known,
                  const Workbench& bench) {
  using Verdict = Judgement::Verdict;
  visit.taken = true;
  visit.features = features_of(scenario);
  for (const Law& law : all_laws()) {
    Verdict& verdict = visit.verdicts[&law] = judge(law, trial, false).verdict;
    if (verdict != Verdict::broken) continue;
    shrink(visit.finding, law, scenario, trial, known.groups[&law], bench);
    if (visit.finding) return;
    verdict = Verdict::excused;
  }
}

void visit_case(Visit& visit, std::uint64_t seed, std::int64_t number, Knowledge known,
                const Workbench& bench) {
  constexpr std::uint64_t draws = 64;  // for each number, since a few are refused or skipped
  for (std::uint64_t draw = 0; draw < draws;) {
    const auto scenario = supported(drawn(seed, static_cast<std::uint64_t>(number) * draws + draw),
                                    known.unsupported);
    auto trial = scenario ? bench.trial_of(*scenario) : std::nullopt;
    if (trial && trial->run().answer.status != Answer::Status::skipped)
      return hold_to_laws(visit, *scenario, *trial, known, bench);
    const Names blamed = trial ? blamed_for_skip(*scenario, bench) : Names();
    // A skip that no feature explains is that case's own.
    if (trial && blamed.empty()) return;
    if (!trial || !std::ranges::includes(features_of(*scenario), blamed)) ++draw;
    if (!trial) continue;
    for (auto* list : {&known.unsupported, &visit.unsupported}) list->push_back(blamed);
  }
}

class Search {
 public:
  Search(const ExploreOptions& options, const std::function<void(const FindingGroup&)>& keep)
      : options_(options),
        keep_(keep),
        count_(options.count.value_or(options.minutes ? INT64_MAX : 200)) {
    if (options.takes_tasks) harvest_.unsupported.push_back({across_one_cell});
    knowledge_[0] = {harvest_.unsupported, {}};
  }

  Harvest run() {
    const auto shield = options_.cancel.shielded();
    {
      std::vector<std::jthread> threads;
      working_ = static_cast<int>(std::min<std::int64_t>(options_.threads, count_));
      const std::unique_ptr<Search, void (*)(Search*)> stopper(this, [](Search* s) { s->stop(); });
      for (int k = working_; k > 0; --k) threads.emplace_back([this, k] { work(k); });
      supervise();
    }
    if (failure_) std::rethrow_exception(failure_);
    for (auto& [number, visit] : waiting_) merge(number, visit);
    return std::move(harvest_);
  }

 private:
  // A case knows of those before this one, however many threads there are.
  static std::int64_t horizon(std::int64_t number) {
    return number - std::min<std::int64_t>({number, 4 + number / 2, 200});
  }

  void stop() {
    const std::scoped_lock lock(mutex_);
    stopping_ = true;
    changed_.notify_all();
  }

  // The caller's callback is asked on the caller's thread.
  void supervise() {
    using Clock = std::chrono::steady_clock;
    const auto start = Clock::now();
    Progress progress("explore", options_.progress);
    for (std::unique_lock lock(mutex_); working_ > 0;) {
      const std::chrono::duration<double, std::ratio<60>> spent = Clock::now() - start;
      const double late = spent.count() / options_.minutes.value_or(HUGE_VAL);
      harvest_.interrupted = options_.cancel.code() != 0;
      if (harvest_.interrupted || late >= 1) return;
      progress.show(std::max(late, static_cast<double>(merged_) / static_cast<double>(count_)));
      changed_.wait_for(lock, std::chrono::milliseconds(20));
    }
  }

  void work(int thread) {
    const Cancel cancel{[this] { return stopping_ ? 1 : 0; }};
    const Workbench bench{[&](double effort) { return options_.runners(cancel, effort); },
                          options_.folder / "tasks" / std::to_string(thread)};
    std::unique_lock lock(mutex_);
    while (!stopping_ && next_ < count_) {
      const std::int64_t number = next_++;
      changed_.wait(lock, [&] { return stopping_ || merged_ >= horizon(number); });
      if (stopping_) break;
      const Knowledge known = std::prev(knowledge_.upper_bound(horizon(number)))->second;
      lock.unlock();
      Visit visit;
      std::exception_ptr failure;
      try {
        visit_case(visit, options_.seed, number, known, bench);
        visit.whole = true;
      } catch (const Cancelled&) {  // NOLINT(bugprone-empty-catch): its finding so far is kept
      } catch (...) {
        failure = std::current_exception();
      }
      lock.lock();
      waiting_[number] = std::move(visit);
      try {
        if (failure) std::rethrow_exception(failure);
        for (; waiting_.contains(merged_); ++merged_)
          merge(merged_, waiting_.extract(merged_).mapped());
      } catch (...) {
        failure_ = std::current_exception();
        stopping_ = true;
      }
      changed_.notify_all();
    }
    --working_;
    changed_.notify_all();
  }

  void merge(std::int64_t number, const Visit& visit) {
    using Verdict = Judgement::Verdict;
    if (!visit.whole && !visit.finding) return;
    ++(visit.taken ? harvest_.cases : harvest_.skipped);
    for (const std::string& feature : visit.features) ++harvest_.features[feature];
    for (const auto& [law, verdict] : visit.verdicts) {
      Tally& tally = harvest_.laws[law->name];
      tally.tried += verdict != Verdict::untried ? 1 : 0;
      tally.excused += verdict == Verdict::excused ? 1 : 0;
      tally.broken += verdict == Verdict::broken ? 1 : 0;
    }
    const auto learnt = [&]() -> Knowledge& {
      return knowledge_.try_emplace(number + 1, knowledge_.rbegin()->second).first->second;
    };
    for (const Names& some : visit.unsupported) {
      if (std::ranges::count(harvest_.unsupported, some) > 0) continue;
      harvest_.unsupported.push_back(some);
      learnt().unsupported.push_back(some);
    }
    if (!visit.finding) return;
    const Finding& finding = *visit.finding;
    auto group = std::ranges::find_if(harvest_.groups, [&](const FindingGroup& other) {
      return other.first.law == finding.law && other.first.families() == finding.families();
    });
    if (group == harvest_.groups.end()) {
      group = harvest_.groups.insert(group, {finding, number});
      learnt().groups[finding.law].push_back(finding.families());
      keep_(*group);
    }
    ++group->cases;
  }

  const ExploreOptions& options_;
  const std::function<void(const FindingGroup&)>& keep_;
  std::int64_t count_, next_ = 0, merged_ = 0;
  int working_ = 0;
  std::atomic<bool> stopping_ = false;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::map<std::int64_t, Visit> waiting_;        // for earlier ones to end
  std::map<std::int64_t, Knowledge> knowledge_;  // from the cases before each number
  std::exception_ptr failure_;
  Harvest harvest_;
};

}  // namespace

std::string FindingGroup::name() const {
  std::string text = first.law->name;
  for (const std::string& family : first.families()) text += " " + family;
  std::ranges::replace(text, ' ', '-');
  return text;
}

Harvest search(const ExploreOptions& options,
               const std::function<void(const FindingGroup&)>& keep) {
  return Search(options, keep).run();
}

}  // namespace shoal::verification::exploration
