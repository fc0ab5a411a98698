// What a front end other than the command line needs of the studies.
#include <catch2/catch.hpp>
#include <csignal>

#include "verification/runners/program_runner.hpp"
#include "verification/studies/converge/converge.hpp"
#include "verification/studies/grade/grade.hpp"
#include "verification/studies/lemmas/verify.hpp"
#include "verification/studies/regress/regress.hpp"
#include "verification/studies/reproduce/study.hpp"
#include "verification/studies/run/run.hpp"
#include "verification/studies/suite/suite.hpp"
#include "verification/support/option_names.hpp"
#include "verification/tests/support.hpp"

namespace shoal::verification {
namespace {

using Catch::Contains;

// Gives some signals a handler of the caller's own.
struct CallersHandlers {
  static constexpr std::array numbers{SIGINT, SIGTERM, SIGUSR1, SIGHUP, SIGQUIT, SIGCHLD};
  static void handle(int) {}
  std::array<struct sigaction, numbers.size()> before{};

  CallersHandlers() {
    for (std::size_t k = 0; k < numbers.size(); ++k) {
      sigaction(numbers[k], nullptr, &before[k]);
      std::signal(numbers[k], handle);
    }
  }
  ~CallersHandlers() {
    for (std::size_t k = 0; k < numbers.size(); ++k) sigaction(numbers[k], &before[k], nullptr);
  }
  static bool in_place() {
    return std::ranges::all_of(numbers, [](int number) {
      struct sigaction now {};
      return sigaction(number, nullptr, &now) == 0 && now.sa_handler == handle;
    });
  }
};

TEST_CASE("every study stops at the poll that asks it to, and leaves the signals alone") {
  const testing::TemporaryFolder folder;
  const Case subject = find_case("riemann");
  const CallersHandlers handlers;
  int polls = 0;
  RunOptions run;
  run.cancel.asked = [&] {
    CHECK(CallersHandlers::in_place());
    return ++polls == 2;
  };
  const std::string file = folder.write("f.csv", "x,h\n0.25,1\n0.75,0.3\n");
  const std::map<std::string, std::function<void()>> studies{
      {"run", [&] { run_case(subject, run, {folder.path()}); }},
      {"converge",
       [&] {
         converge(subject, {run, {}, folder.path()});
       }},
      {"in time",
       [&] {
         converge_in_time(subject, run, {0.001, 0.0005});
       }},
      {"reproduce", [&] { reproduce::whole_paper(true, run); }},
      {"verify", [&] { verify({.quick = true, .cancel = run.cancel}); }},
      {"regress", [&] { regress({.cases = {"riemann"}, .machine = run}); }},
      {"grade", [&] { grade(subject, {file}, {.request = {0.1}, .cancel = run.cancel}); }},
      {"suite", [&] {
         suite({.command = {"true"},
                .folder = folder.path(),
                .cases = {"riemann"},
                .cancel = run.cancel});
       }}};
  for (const auto& [name, study] : studies) {
    INFO(name);
    polls = 0;
    CHECK_THROWS_AS(study(), Cancelled);
    CHECK(polls == 2);
    CHECK(CallersHandlers::in_place());
  }
}

TEST_CASE("a cancelled study resumes to the same result") {
  const testing::TemporaryFolder folder;
  const Case subject = find_case("riemann");
  ConvergeOptions options{{}, {{20, 1}, {40, 1}}, folder.path(), {.quiet = true}};
  const reports::Report whole = converge(subject, options);
  options.run.cancel.asked = [left = whole.runs[0].steps + 4]() mutable { return --left < 0; };
  CHECK_THROWS_AS(converge(subject, options), Cancelled);
  options.run.cancel = {};
  options.checkpoints.resume = true;
  const reports::Report resumed = converge(subject, options);
  for (const std::size_t k : {0, 1})
    CHECK(resumed.runs.at(k).errors.at("h").l1 == whole.runs[k].errors.at("h").l1);
}

TEST_CASE("cancelling ends a program, even by an exception of the caller's") {
  const testing::TemporaryFolder folder;
  const CallersHandlers handlers;
  const bool throws = GENERATE(false, true);
  const auto started = [&] {
    if (!std::filesystem::exists(folder / "t/id")) return false;
    CHECK(CallersHandlers::in_place());
    if (throws) throw Cancelled{};
    return true;
  };
  ProgramRunner solver(
      {.command = {"sh", "-c", R"(cd "$0"; echo $$ > new; mv new id; exec sleep 60)"},
       .timeout = 30,
       .cancel = {started}});
  CHECK_THROWS_AS(solver.run(find_case("riemann"), {{10, 1}, true, folder / "t"}), Cancelled);
  CHECK(kill(std::stoi(testing::read_file(folder / "t/id")), 0) != 0);
}

TEST_CASE("a message names an option as the front end spells it") {
  const testing::TemporaryFolder folder;
  const Case subject = find_case("riemann");
  const auto bad_grade = [&] { grade_arrays(subject, {}, {.request = {}, .expected_order = 2}); };
  CHECK_THROWS_WITH(bad_grade(), Catch::StartsWith("--expect-order: needs"));
  CHECK(option_with("sampling", "point") == "--sampling point");

  set_option_style(OptionStyle::keywords);
  CHECK_THROWS_WITH(bad_grade(), Catch::StartsWith("expect_order: needs"));
  CHECK(option_with("sampling", "point") == R"(sampling="point")");
  CHECK(option_with("time", "1e-05") == "time=1e-05");
  CHECK(option_with("shift", "-1.5,0") == "shift=[-1.5,0]");
  CHECK(option_with("columns", "\"h(m)=3\"") == "columns=\"h(m)=3\"");
  CHECK_NOTHROW(run_case(subject, {.cells = Cells{10, 1}}, {.folder = folder.path(), .every = 0.05},
                         {.every = 1}));
  CHECK_THAT(testing::read_file(folder / "checkpoint.bin"), Contains("--every interval"));
  CHECK_THROWS_WITH(run_case(subject, {.cells = Cells{10, 1}}, {folder.path()}, {.resume = true}),
                    Contains("the every interval differs"));
  set_option_style(OptionStyle::flags);
}

}  // namespace
}  // namespace shoal::verification
