#include "verification/studies/suite/suite.hpp"

#include <catch2/catch.hpp>
#include <csignal>
#include <fstream>
#include <nlohmann/json.hpp>
#include <thread>

#include "reports/pages/pages.hpp"
#include "verification/runners/program_runner.hpp"
#include "verification/runners/task.hpp"
#include "verification/studies/suite/plan.hpp"
#include "verification/tests/support.hpp"

namespace shoal::verification {
namespace {

using Catch::Contains;
using testing::TemporaryFolder;

constexpr const char* example_solver = SHOAL_SOURCE_DIR "/examples/solvers/muscl.py";

reports::Report quick_suite(const TemporaryFolder& folder, const std::string& script,
                            std::vector<std::string> cases = {}, int order = 2) {
  return suite({{"env", "OPENBLAS_NUM_THREADS=1", SHOAL_PYTHON, script},
                folder.path(),
                std::move(cases),
                order,
                true});
}

std::string suite_failures(const reports::Report& report) {
  std::string text;
  for (const reports::Check& check : report.checks) {
    if (verdict(check) == reports::Verdict::fail) text += check.name + ". " + check.reason + "\n";
  }
  return text;
}

std::string changed_example(const TemporaryFolder& folder, const std::string& from,
                            const std::string& to) {
  std::string text = testing::read_file(example_solver);
  REQUIRE(testing::contains(text, from));
  return folder.write("changed.py", text.replace(text.find(from), from.size(), to));
}

// Whether the process whose number is in the file is gone, or only waits to be reaped.
bool ends_soon(const std::string& file) {
  const std::string status =
      "/proc/" + std::to_string(std::stoi(testing::read_file(file))) + "/stat";
  for (int tries = 0; tries < 200; ++tries) {
    std::string line;
    if (!std::getline(std::ifstream(status), line) || testing::contains(line, ") Z ")) return true;
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
  }
  return false;
}

TEST_CASE("every built-in case has an entry in the suite, or a reason to be left out") {
  std::size_t entries = 0;
  for (const Case& subject : built_in_cases()) {
    INFO(subject.name);
    const auto count = std::ranges::count(suite_catalogue(), subject.name, &CatalogueEntry::name);
    CHECK(count == (why_left_out(subject.name).empty() ? 1 : 0));
    entries += static_cast<std::size_t>(count);
  }
  CHECK(entries == suite_catalogue().size());
}

TEST_CASE("the example passes the quick suite, and what it skips is no pass") {
  const TemporaryFolder folder;
  const reports::Report report = quick_suite(folder, example_solver);
  CHECK(suite_failures(report).empty());
  CHECK(report.notes.at(0) == "Cases: 8 passed, 0 failed, 1 skipped.");
  CHECK_THAT(reports::junit_of(report),
             Contains("skipped=\"1\"") && Contains("<skipped message=\"needs bed"));
}

TEST_CASE("each broken copy of the example fails on the case meant for it") {
  const auto [from, to, name, finding] =
      GENERATE(table<std::string, std::string, std::string, std::string>(
          {{"while t < end", "while False", "paraboloid", "still the initial state"},
           {"task[\"gravity\"]", "1.01 * task[\"gravity\"]", "riemann", "momentum"},
           {"g * w[0] * 2 * half[1, :, 1:-1]",
            "g * w[0] * (2 * half[0, :, 1:-1] + np.gradient(w[1] - w[0], axis=1))", "lake-at-rest",
            "stillness"},
           {"np.maximum(new[0], 0)", "np.maximum(new[0], 0) * (1 - 1e-8)", "riemann", "volume"},
           {"    return gain",
            "    gain[1] += np.diff(mass * np.where(mass > 0, ul, ur)) + w[2] * gain[0] - w[0] * "
            "w[2] * np.diff(ul)\n    return gain",
            "riemann", "momentum"},
           {"[x, y, h, u, v]", "[y, x, h, v, u]", "paraboloid", "FAIL"}}));
  const TemporaryFolder folder;
  const reports::Report report = quick_suite(folder, changed_example(folder, from, to), {name});
  INFO(to);
  CHECK(verdict(report) == reports::Verdict::fail);
  CHECK_THAT(report.tables.at(0).rows.at(0).back().text + suite_failures(report),
             Contains(finding) && !Contains("without a result"));
}

TEST_CASE("a first-order solver passes as one, and not as one of second order") {
  const TemporaryFolder folder;
  const std::string script = changed_example(folder, "half = (a * b > 0)", "half = 0");
  CHECK(
      suite_failures(quick_suite(folder, script, {"manufactured-periodic", "ritter"}, 1)).empty());
  CHECK_THAT(suite_failures(quick_suite(folder, script, {"manufactured-periodic"})),
             Contains("order of the depth"));
}

TEST_CASE("a case file without a solution is judged against robust") {
  const TemporaryFolder folder;
  const std::string file =
      folder.write("a $hump.json", R"j({"grid": {"x": [0, 10], "cells": [160, 1]}, "end_time": 0.5,
    "bed": "0.02*x", "initial": {"level": "1 + 0.1*exp(-(x - 4)^2)"}})j");
  CHECK(verdict(quick_suite(folder, example_solver, {file})) == reports::Verdict::pass);
  CHECK(verdict(quick_suite(folder, changed_example(folder, "task[\"end_time\"]", "0.45"),
                            {file})) == reports::Verdict::fail);
}

TEST_CASE("a task gives the values that vary in time, along a side or over the cells") {
  const TemporaryFolder folder;
  const Case subject =
      find_case(folder.write("c.json", R"({"grid": {"x": [0, 4], "y": [0, 2], "cells": [2, 2]},
    "end_time": 10, "initial": {"depth": 1}, "friction": {"manning": "x/100"}, "rain": "t/1e6", "exact": {"depth": 1},
    "sources": [{"flow": 3, "x": 1, "y": 1}],
    "boundaries": {"west": {"discharge": "y*y*t"}, "east": {"level": 1}, "north": "exact"}})"));
  CHECK(write_task(folder / "t", subject, {2, 2}, Sampling::mean) ==
        std::vector<std::string>{"discharge", "friction", "level", "points", "rain", "state",
                                 "varying"});
  const auto task = nlohmann::json::parse(testing::read_file(folder / "t/task.json"));
  const auto& sides = task["boundaries"];
  CHECK(sides["west"]["discharge"]["times"].back() == 10);
  CHECK(sides["west"]["discharge"]["values"].back()[1].get<double>() == Approx(70.0 / 3));
  CHECK(sides["east"]["level"] == 1);
  CHECK(sides["south"] == "wall");
  CHECK(sides["north"]["state"]["h"] == 1);
  CHECK(task["friction"]["manning"]["values"][0] == std::vector{0.01, 0.03, 0.01, 0.03});
  CHECK(task["rain"]["values"].back()[0].get<double>() == Approx(1e-5));
  CHECK(task["points"][0]["flow"] == 3);
  CHECK_THAT(testing::read_file(folder / "t/initial.csv"),
             Contains("x,y,z,h,u,v\n1,0.5,0,1,0,0\n3,0.5,"));
}

TEST_CASE("a crash, a time-out or a missing result fails its case alone, with the log") {
  const TemporaryFolder folder;
  folder.write("runs/dry-gap/100x1/result.csv", "from an earlier run");
  const std::string script = folder.write("s.sh", R"(case $1 in
    */riemann/*) echo last words >&2; kill -KILL $$;;
    */ritter/*) sleep 60 & echo $! > "$1/child"; wait;;
    */island/*) cp "$1/initial.csv" "$1/result.csv";;
  esac)");
  const auto report = suite(
      {{"sh", script}, folder.path(), {"riemann", "ritter", "dry-gap", "island"}, 2, true, 1});
  CHECK_THAT(suite_failures(report), Contains("signal 9") && Contains("last words") &&
                                         Contains("timed out") && Contains("has no result.*"));
  CHECK(report.notes.at(0) == "Cases: 1 passed, 3 failed, 0 skipped.");
  CHECK(ends_soon(folder / "runs/ritter/100x1/child"));
  CHECK(verdict(suite({{"sh", "-c", "exit 77"}, folder.path(), {"island"}})) ==
        reports::Verdict::fail);
  CHECK_THROWS_WITH(suite({{folder / "absent"}, folder.path(), {"island"}}),
                    Contains("cannot start"));
}

TEST_CASE("Ctrl-C ends the solver too, and no path passes through a shell") {
  const TemporaryFolder folder;
  const std::string script =
      folder.write("a b.sh", R"(echo $$ > "$1/new"; mv "$1/new" "$1/id"; exec sleep 60)");
  const std::string out = folder / "$(exit); '", id = out + "/runs/riemann/200x1/id";
  testing::Process shoal({SHOAL_PROGRAM, "suite", "--solver", "sh '" + script + "'", "--cases",
                          "riemann", "--quick", "--out", out});
  for (int tries = 0; tries < 3000 && !std::filesystem::exists(id); ++tries)
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
  shoal.signal(SIGINT);
  CHECK(shoal.wait().status == 128 + SIGINT);
  CHECK(ends_soon(id));
}

TEST_CASE("a command is split as a shell would split it, or refused") {
  using Words = std::vector<std::string>;
  CHECK(command_words(R"( a 'b "c'd "e\"f\g" h\ i '' )") ==
        Words{"a", "b \"cd", "e\"f\\g", "h i", ""});
  CHECK(command_words("N=1 ./a=b") == Words{"env", "N=1", "./a=b"});
  for (const char* command : {"a | b", "a > b", "a $B", "a 'b", " "})
    CHECK_THROWS_WITH(command_words(command), Contains("--solver"));
}

}  // namespace
}  // namespace shoal::verification
