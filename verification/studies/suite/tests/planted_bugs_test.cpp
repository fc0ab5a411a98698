// The suite against the peer solver: every sound form passes, and the planted bugs do not.
#include <fmt/ranges.h>

#include <catch2/catch.hpp>
#include <list>
#include <map>
#include <sstream>

#include "verification/runners/scheme_runner.hpp"
#include "verification/studies/suite/case_trial.hpp"
#include "verification/studies/suite/tests/trials.hpp"

namespace shoal::verification {
namespace {

using testing::peer_suite;
using testing::suite_failures;

void check_sound_peer(const std::string& method, int order, bool quick) {
  const reports::Report report = peer_suite(method, {}, order, quick);
  INFO(method);
  CHECK(suite_failures(report).empty());
  CHECK_THAT(report.notes.at(0), Catch::EndsWith(" 0 failed, 0 skipped."));
}

// One form of the suite, planned once for all the bugs.
class BugHunt {
 public:
  explicit BugHunt(bool quick) : options_{.quick = quick} {
    for (Case& subject : cases_for(options_))
      plans_.push_back(suite_plan(std::move(subject), options_));
  }

  // The name of a case that fails, or none. To save time, `likely` is tried first, and then those
  // that failed last.
  std::string failing_case(const std::string& bug, const std::string& likely = {}) {
    bring_forward(likely);
    for (const SuitePlan& plan : plans_) {
      // A slow machine must not pass for a bug that hangs.
      const double timeout = 20 + 10 * sound_seconds(plan);
      ProgramRunner solver({testing::peer_with("--bug " + bug), folder_.path(), timeout});
      if (!try_case(plan, solver, options_).failed()) continue;
      bring_forward(plan.subject.name);
      return plan.subject.name;
    }
    return {};
  }

 private:
  // Of the longest run without a bug. A case that fails even so could catch none.
  double sound_seconds(const SuitePlan& plan) {
    const auto [known, fresh] = seconds_.try_emplace(plan.subject.name);
    if (!fresh) return known->second;
    ProgramRunner sound({testing::peer_with(""), folder_.path()});
    const CaseTrial trial = try_case(plan, sound, options_);
    INFO(plan.subject.name);
    REQUIRE(trial.passed());
    return known->second = trial.report.runs.back().seconds;
  }

  void bring_forward(const std::string& name) {
    plans_.sort([&](const SuitePlan& a, const SuitePlan& b) {
      return a.subject.name == name && b.subject.name != name;
    });
  }

  SuiteOptions options_;
  std::list<SuitePlan> plans_;
  std::map<std::string, double> seconds_;
  testing::TemporaryFolder folder_;
};

TEST_CASE("plain solvers of first and second order pass the quick suite") {
  check_sound_peer("--ghosts --split --flux rusanov", 2, true);
  check_sound_peer("--ghosts --split --flux rusanov --order 1 --euler", 1, true);
}

TEST_CASE("each check of a shape or an order catches the bug that it is for") {
  const auto [bug, name, check] = GENERATE(table<std::string, std::string, std::string>(
      {{"no-limiter-y", "impact-y", "overshoot"},
       {"speed-without-abs", "impact-x", "symmetry"},
       {"step-ignores-flow", "torrent-y", "error"},
       {"no-entropy-fix", "sonic-y", "entropy condition"},
       {"source-time-lags", "surge", "order in time"},
       {"no-slope-cross", "wave-x", "order"},
       {"dx-for-dy", "ripple", "error"},
       {"west-wall-leaks", "slosh", "volume"},
       {"bed-gravity-fixed", "tarn", "stillness of the water"},
       {"state-drops-tangent", "state-south", "states between the waves"},
       {"point-first-only", "springs", "water added"}}));
  CHECK_THAT(suite_failures(peer_suite("--bug " + bug, {name})),
             Catch::Contains(name + ": " + check + "."));
}

TEST_CASE("every sound form of the peer passes both forms of the suite", "[.long]") {
  for (const bool quick : {true, false}) {
    for (const char* method : {"", "--ghosts --split --flux rusanov", "--flux roe --limiter mc",
                               "--ghosts --flux hll --limiter van-leer"})
      check_sound_peer(method, 2, quick);
    for (const char* method : {"--order 1", "--ghosts --split --flux rusanov --order 1 --euler"})
      check_sound_peer(method, 1, quick);
  }
}

TEST_CASE("robust passes the quick suite", "[.long]") {
  SchemeRunner solver;
  const reports::Report report = suite({.quick = true}, solver);
  INFO(suite_failures(report));
  CHECK(suite_failures(report).empty());
  CHECK(verdict(report) == reports::Verdict::pass);
}

// scripts/nightly runs this, and keeps what it prints.
TEST_CASE("the quick suite catches 90 % of the planted bugs, and the full one 96 %", "[.bugs]") {
  BugHunt quick(true), full(false);
  std::istringstream bugs(testing::run_program({SHOAL_PEER, "--bugs"}).out);
  std::array<std::vector<std::string>, 2> escaped;
  double planted = 0;
  for (std::string bug, rest; bugs >> bug && std::getline(bugs, rest); ++planted) {
    const std::string first = quick.failing_case(bug), second = full.failing_case(bug, first);
    if (first.empty()) escaped[0].push_back(bug);
    if (second.empty()) escaped[1].push_back(bug);
    fmt::print("{:28} quick: {:24} full: {}\n", bug, first.empty() ? "ESCAPES" : first,
               second.empty() ? "ESCAPES" : second);
    std::fflush(stdout);
  }
  REQUIRE(planted >= 50);
  const std::string manual = testing::read_file(SHOAL_SOURCE_DIR "/docs/grading.md");
  for (const std::size_t form : {0U, 1U}) {
    const double caught = planted - static_cast<double>(escaped[form].size());
    fmt::print("{}: {} of {} caught. Escaped: {}\n", form == 0 ? "quick" : "full", caught, planted,
               fmt::join(escaped[form], ", "));
    CHECK(caught >= (form == 0 ? 0.9 : 0.96) * planted);
    for (const std::string& bug : escaped[form]) {
      INFO("the manual must name " << bug);
      CHECK(testing::contains(manual, '`' + bug + '`'));
    }
  }
}

}  // namespace
}  // namespace shoal::verification
