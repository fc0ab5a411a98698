// Starting, timing and ending another program.
#include "verification/runners/solver_process.hpp"

#include <catch2/catch.hpp>
#include <csignal>
#include <fstream>
#include <thread>

#include "verification/studies/suite/tests/trials.hpp"

namespace shoal::verification {
namespace {

using Catch::Contains;
using testing::suite_failures;
using testing::TemporaryFolder;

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

void await_file(const std::string& file) {
  for (int tries = 0; tries < 3000 && !std::filesystem::exists(file); ++tries)
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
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
  await_file(id);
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

TEST_CASE("ending a solver ends what has left its group, its parent or its environment") {
  const TemporaryFolder folder;
  const std::string rank = folder.write(
      "rank.sh", R"(trap '' TERM; echo $$ > "$1.new"; mv "$1.new" "$1"; exec sleep 60)");
  const std::string launcher = folder.write("launcher.sh", R"(
    setsid sh "$1" "$2/session" &
    (setsid sh "$1" "$2/orphan" &)
    env -i PATH="$PATH" setsid sh "$1" "$2/bare" &
    wait)");
  const std::array names{"session", "orphan", "bare"};
  const Cancel once_all_run{[&] {
    const auto runs = [&](const char* name) { return std::filesystem::exists(folder / name); };
    return std::ranges::all_of(names, runs) ? SIGINT : 0;
  }};
  testing::Process bystander({"sleep", "60"});
  CHECK_THROWS_AS(
      run_solver({"sh", launcher, rank, folder.path()}, folder / "log", 30, once_all_run),
      Cancelled);
  for (const char* name : names) CHECK(ends_soon(folder / name));
  bystander.signal(SIGUSR1);
  CHECK(bystander.wait().status == 128 + SIGUSR1);
}

TEST_CASE("the time for which shoal is suspended does not count towards the time-out") {
  const TemporaryFolder folder;
  // The solver stops shoal for longer than the time-out, and ends only once shoal has looked again.
  const std::string script = folder.write("s.sh", R"(sleep 0.1; kill -STOP $PPID; sleep 2.2
    kill -CONT $PPID; sleep 0.1; cp "$1/initial.csv" "$1/result.csv")");
  const testing::Result result =
      testing::run_shoal({"suite", "--solver", "sh " + script, "--cases", "tarn", "--timeout", "2",
                          "--out", folder / "out"});
  INFO(result.out);
  CHECK(result.status == 0);
}

TEST_CASE("a missing program is bad usage, also after NAME=VALUE") {
  const TemporaryFolder folder;
  const auto start = [&](const std::string& command) {
    return run_solver(command_words(command), folder / "log", 30, {}).fault;
  };
  for (const std::string command : {"N=1 ./absent", "N=1 M=2 absent-solver", "PATH=/none true"})
    CHECK_THROWS_AS(start(command), CannotStart);
  CHECK_THROWS_WITH(start("N=1 " + folder.write("text", "")), Contains("Permission denied"));
  CHECK_THROWS_WITH(start("N=1"), Contains("needs a program"));
  CHECK(start("N=3 sh -c 'exit $N'") == "ended with status 3");
}

}  // namespace
}  // namespace shoal::verification
