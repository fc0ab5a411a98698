// Checkpoints, and runs under the real mpirun.
#include <catch2/catch.hpp>
#include <chrono>
#include <csignal>
#include <nlohmann/json.hpp>
#include <random>
#include <thread>

#include "verification/cli/output_folder.hpp"
#include "verification/simulation/checkpoints/checkpointer.hpp"
#include "verification/tests/support.hpp"

namespace shoal::verification::testing {
namespace {

// Inflow that varies, dry land, an obstacle, friction, sources, a section, gauges and flood maps.
std::string write_river(const TemporaryFolder& folder,
                        const std::string& bed = "0.2 - 0.05*x + 0.01*y") {
  return folder.write("river.json", R"json({
    "grid": {"x": [0, 10], "y": [0, 7], "cells": [23, 17]},
    "bed": ")json" + bed + R"json(", "solid": "abs(x - 4) < 0.6 && abs(y - 3) < 1",
    "initial": {"level": 0}, "friction": {"manning": 0.02}, "end_time": 4, "max_dt": 1,
    "boundaries": {"west": {"discharge": "0.2 + 0.1*sin(t)"}, "east": {"level": 0}, "north": "open"},
    "rain": "1e-4*(1 + sin(x*t))", "infiltration": 8e-5, "sources": [{"x": 3, "y": 4, "radius": 2, "flow": -0.1}],
    "sections": [{"name": "slant", "from": [1.3, 0], "to": [8, 7]}],
    "gauges": [{"name": "middle", "x": 5, "y": 3.4}, {"name": "corner", "x": 9.9, "y": 6.9}]})json");
}

void require_success(int ranks, const CommandLine& arguments) {
  const Result result = run_program(on_ranks(ranks, arguments));
  INFO(ranks << " ranks: " << result.out << result.err);
  REQUIRE(result.status == 0);
}

// Every CSV file is the same to the byte, and every figure of the runs to 1e-13.
void check_same_output(const std::filesystem::path& one, const std::filesystem::path& other) {
  INFO(one << " against " << other);
  for (const auto& entry : std::filesystem::directory_iterator(one)) {
    if (entry.path().extension() != ".csv") continue;
    INFO(entry.path());
    CHECK((read_file(entry.path()) == read_file(other / entry.path().filename())));
  }
  for (const char* table : {"tables/balance.csv", "tables/peak-flows.csv"}) {
    if (exists(one / table)) CHECK(read_file(one / table) == read_file(other / table));
  }
  const auto expected = read_report(one)["runs"].flatten(),
             found = read_report(other)["runs"].flatten();
  REQUIRE(expected.size() == found.size());
  for (const auto& item : expected.items()) {
    INFO(item.key());
    if (!item.value().is_number_float()) {
      CHECK(found.at(item.key()) == item.value());
    } else if (!item.key().ends_with("/seconds")) {
      CHECK(found.at(item.key()).get<double>() ==
            Approx(item.value().get<double>()).epsilon(1e-13).scale(1));
    }
  }
}

// Until a new one is in place, for at most a minute.
void await_checkpoint(const std::string& out) {
  std::error_code absent;
  const auto written = [&] {
    return std::filesystem::last_write_time(out + "/checkpoint.bin", absent);
  };
  const auto before = written();
  for (int tries = 0; tries < 30'000 && written() == before; ++tries) {
    std::this_thread::sleep_for(std::chrono::milliseconds(2));
  }
}

// Runs until a file passes 200 kB, which the journal does in the middle of a snapshot.
void run_until_disk_is_full(const CommandLine& arguments) {
  const CommandLine limited{"sh", "-c", "ulimit -f 400 && exec \"$@\"", "sh"};
  REQUIRE(refused(run_program(joined_words(limited, on_ranks(1, arguments))), ".journal"));
}

TEST_CASE("a run cut short continues without gaps or repeats, on any number of ranks") {
  const TemporaryFolder folder;
  const CommandLine run{"run", write_river(folder), "--every", "0.3", "--format", "csv", "--out"};
  require_success(1, joined_words(run, {folder / "whole"}));
  for (const int ranks : {1, 3}) {
    const std::string out = folder / std::to_string(ranks);
    run_until_disk_is_full(joined_words(run, {out, "--checkpoint-every", "1e-9"}));
    require_success(ranks, joined_words(run, {out, "--resume", "--checkpoint-every", "100"}));
    check_same_output(folder / "whole", out);
  }
  std::filesystem::remove(folder / "3/fields.csv");
  require_success(1, joined_words(run, {folder / "3", "--resume"}));  // from the last checkpoint
  check_same_output(folder / "whole", folder / "3");
}

TEST_CASE("a study killed on its way ends as an uninterrupted one does") {
  const TemporaryFolder folder;
  const CommandLine study{"converge",   "vortex",  "--sampling", "point", "--scheme",
                          "segregated", "--cells", "4,9,30",     "--out"};
  require_success(1, joined_words(study, {folder / "whole"}));
  const CommandLine again =
      joined_words(study, {folder / "cut", "--resume", "--checkpoint-every", "1e-9"});
  for (const int milliseconds : {0, 100, 200}) {
    const Process doomed(on_ranks(1, again));
    await_checkpoint(folder / "cut");
    std::this_thread::sleep_for(std::chrono::milliseconds(milliseconds));
  }
  require_success(2, again);
  check_same_output(folder / "whole", folder / "cut");
}

// Takes about a minute, so it runs only when asked for: verification_tests [kills]
TEST_CASE("a run killed at 20 random moments ends as an uninterrupted one does", "[.kills]") {
  const TemporaryFolder folder;
  for (const char* name : {"OMPI_MCA_orte_tmpdir_base", "OMPI_MCA_btl_vader_backing_directory"}) {
    setenv(name, folder.path().c_str(), 1);  // a killed mpirun leaves its files
  }
  const CommandLine run{"run", write_river(folder), "--end-time", "4800", "--every",
                        "4",   "--format",          "csv",        "--out"};
  require_success(1, joined_words(run, {folder / "whole"}));
  const CommandLine again = joined_words(run, {folder / "cut", "--resume", "--checkpoint-every"});
  std::mt19937 random(Catch::rngSeed());
  for (int kill = 0; kill < 20; ++kill) {
    Process doomed(on_ranks(1 + kill % 3, joined_words(again, {"0.002"})));
    await_checkpoint(folder / "cut");
    std::this_thread::sleep_for(std::chrono::microseconds(random() % 50'000));
    doomed.signal(SIGKILL);
    REQUIRE(doomed.wait().status == 128 + SIGKILL);
    // The ranks of a killed mpirun take a moment to notice.
    const OutputFolder all_gone(folder / "cut", true);
  }
  require_success(1, joined_words(again, {"100"}));
  check_same_output(folder / "whole", folder / "cut");
}

TEST_CASE("a folder that is in use refuses a second run, until the first is killed") {
  const TemporaryFolder folder;
  const CommandLine brief{"run", "ritter", "--cells", "8", "--out", folder.path()};
  Process endless(
      on_ranks(1, {"run", "island", "--sampling", "point", "--cells", "16", "--end-time", "1e7",
                   "--checkpoint-every", "0.05", "--out", folder.path()}));
  await_checkpoint(folder.path());
  CHECK(refused(run_shoal(brief), "another run is writing into"));
  endless.signal(SIGKILL);
  endless.wait();
  require_success(1, brief);
}

TEST_CASE("converge has the same peaks after it was stopped") {
  const TemporaryFolder folder;
  const CommandLine study{"converge", write_river(folder), "--cells", "6x5,12x10", "--out"};
  require_success(1, joined_words(study, {folder / "whole"}));
  require_success(1, joined_words(study, {folder / "cut", "--checkpoint-every", "100"}));
  require_success(2, joined_words(study, {folder / "cut", "--resume"}));
  CHECK(read_report(folder / "cut")["runs"][1]["quantities"].contains("slant.peak_flow"));
  check_same_output(folder / "whole", folder / "cut");
}

TEST_CASE("a signal writes a checkpoint and leaves the earlier report alone") {
  const auto [ranks, signal] =
      GENERATE(std::pair(1, SIGINT), std::pair(1, SIGTERM), std::pair(2, SIGUSR1));
  const TemporaryFolder folder;
  folder.write("report.json", "earlier");
  Process endless(
      on_ranks(ranks, {"run", "island", "--sampling", "point", "--cells", "16", "--end-time", "1e7",
                       "--checkpoint-every", "0.05", "--out", folder.path()}));
  await_checkpoint(folder.path());
  endless.signal(signal);
  const Result result = endless.wait();
  CHECK(result.status == 128 + signal);
  CHECK(contains(result.err, "add --resume"));
  CHECK(read_file(folder / "report.json") == "earlier");
}

TEST_CASE("a checkpoint that is damaged or another run's is refused, with the difference named") {
  const TemporaryFolder folder;
  const std::string river = write_river(folder);
  const CommandLine run{"run", river, "--end-time", "0.5", "--out", folder.path()};
  require_success(1, joined_words(run, {"--checkpoint-every", "100"}));
  const auto resume = [&](const CommandLine& more = {}) {
    return run_shoal(joined_words(joined_words(run, {"--resume"}), more));
  };
  CHECK(refused(resume({"--cells", "23x18"}), "has 23x17, this run has 23x18"));
  CHECK(refused(resume({"--scheme", "segregated"}), "scheme differs"));
  CHECK(refused(resume({"--cfl", "0.123"}), "cfl 0.123"));
  CHECK(refused(resume({"--every", "0.1"}), "--every"));
  CHECK(refused(run_shoal({"run", "vortex", "--resume", "--out", folder.path()}), "case differs"));
  write_river(folder, "0.1");
  CHECK(refused(resume(), "case file"));
  write_river(folder);

  const std::string sound = read_file(folder / "checkpoint.bin");
  for (const std::size_t place :
       {std::size_t{0}, std::size_t{40}, sound.size() / 2, sound.size() - 1}) {
    std::string flipped = sound;
    flipped[place] ^= 1;
    folder.write("checkpoint.bin", flipped);
    CHECK(refused(resume(), "damaged"));
  }
  folder.write("checkpoint.bin", sound.substr(0, sound.size() - 8));
  CHECK(refused(resume(), "damaged"));
  folder.write("checkpoint.bin", "shoal checkpoint 4\n");
  CHECK(refused(resume(), "format 4"));
  folder.write("checkpoint.bin", sound);
  for (const auto& entry : std::filesystem::directory_iterator(folder.path())) {
    if (entry.path().extension() == ".journal") resize_file(entry.path(), 100);
  }
  CHECK(refused(resume(), "damaged"));
}

#ifdef SHOAL_MPIEXEC

TEST_CASE("fields are the same bits on 1, 2, 3 and 4 ranks") {
  const TemporaryFolder folder;
  const std::vector<CommandLine> runs{
      {"vortex", "--sampling", "point", "--cells", "29x23", "--scheme", "second-order",
       "--end-time", "0.3"},
      {"partial-dam-break", "--cells", "41x37", "--scheme", "segregated", "--end-time", "1.5"},
      {"paraboloid", "--cells", "19x31", "--sampling", "point", "--end-time", "0.4"},
      {write_river(folder), "--every", "1.5"}};
  for (std::size_t k = 0; k < runs.size(); ++k) {
    const auto out = [&](int ranks) {
      return folder / (std::to_string(k) + "-" + std::to_string(ranks));
    };
    for (const int ranks : {1, 2, 3, 4}) {
      require_success(ranks,
                      joined_words({"run", "--format", "csv", "--out", out(ranks)}, runs[k]));
      CHECK(read_report(out(ranks))["provenance"]["ranks"] == ranks);
      if (ranks > 1) check_same_output(out(1), out(ranks));
    }
  }
}

TEST_CASE("an error on one rank or on all ends them all, with one message and the right status") {
  const TemporaryFolder folder;
  CHECK(refused(run_program(on_ranks(3, {"run", "vortx"})), "did you mean"));
  CHECK(refused(run_program(on_ranks(3, {"run", "vortex", "--out", folder.write("file", "")})),
                "file"));
  const std::string last_rank_only = write_river(folder, "x > 9.5 && y > 6.5 ? sqrt(-1) : 0");
  CHECK(refused(run_program(on_ranks(3, {"run", last_rank_only})), "bed"));

  const Result broken = run_program(on_ranks(
      3, {"run", "riemann", "--scheme", "second-order", "--dt", "0.01", "--out", folder.path()}));
  CHECK(broken.status == 3);
  CHECK(read_report(folder.path())["verdict"] == "fail");
}

TEST_CASE("one launch may hold several commands") {
  const TemporaryFolder folder;
  const std::string run = R"("$0" run riemann --quiet --out "$1")";
  const std::string twice = run + " && " + run,
                    between = R"("$0" cases && )" + run + R"( && "$0" --version)";
  for (const auto& [ranks, script] : {std::pair("1", twice), std::pair("2", between)}) {
    CommandLine words = on_ranks(2, {});
    words.resize(words.size() - 2);
    const Result result = run_program(
        joined_words(words, {ranks, "/bin/sh", "-c", script, SHOAL_PROGRAM, folder.path()}));
    INFO(result.err);
    CHECK(result.status == 0);
  }
}

TEST_CASE("a command that does not share its work runs once under mpirun") {
  CHECK(run_program(on_ranks(2, {"cases"})).out == run_shoal({"cases"}).out);
}

#endif

}  // namespace
}  // namespace shoal::verification::testing
