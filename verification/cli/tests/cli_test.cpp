#include <algorithm>
#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>

#include "verification/cli/command.hpp"
#include "verification/tests/support.hpp"

namespace shoal::verification::testing {
namespace {

TEST_CASE("bad usage gets one line that names the cause, status 2, and leaves nothing behind") {
  const TemporaryFolder folder;
  const std::vector<std::pair<std::vector<std::string>, std::string>> mistakes{
      {{"rnu"}, "did you mean 'run'"},
      {{"run"}, "CASE is missing"},
      {{"run", "vortx"}, "did you mean 'vortex'"},
      {{"run", "vor\ntex\x1b"}, "unknown case"},
      {{"run", "vortex", "64"}, "unexpected argument '64'"},
      {{"run", "--cels", "8", "vortex"}, "did you mean '--cells'"},
      {{"run", "vortex", "--scheme", "second_order"}, "did you mean 'second-order'"},
      {{"run", "vortex", "--cells", "0"}, "--cells"},
      {{"run", "vortex", "--cells", "1000000"}, "--cells"},
      {{"run", "vortex", "--cells", "8x"}, "--cells"},
      {{"run", "vortex", "--cells", "8,16"}, "one mesh"},
      {{"run", "vortex", "--cells", "250000"}, "memory"},
      {{"run", "vortex", "--dt", "nan"}, "--dt"},
      {{"run", "vortex", "--dt", "1e-300"}, "steps"},
      {{"run", "vortex", "--dt", "0.1", "--cfl", "0.5"}, "only one"},
      {{"run", "vortex", "--end-time", "-1"}, "--end-time"},
      {{"run", "vortex", "--threads", "0"}, "--threads"},
      {{"run", "vortex", "--zeta-plus", "1"}, "van-leer"},
      {{"run", "vortex", "--floor", "1e-8"}, "--floor"},
      {{"run", "vortex", "--every", "1e-9"}, "snapshots"},
      {{"run", "vortex", "--resume"}, "there is no"},
      {{"converge", "vortex", "--solver", "true", "--cfl", "1"}, "cannot go with --solver"},
      {{"converge", "vortex", "--solver", "true", "--cells", "8"}, "two or more"},
      {{"exact", "vortex", "--left", "1", "--right", "1"}, "--left needs the case riemann"},
      {{"exact", "riemann", "--left", "1"}, "--right needs a depth"},
      {{"converge", "vortex", "--cells", "8,8x8"}, "different sizes"},
      {{"converge", "vortex", "--cells", "2000,250000"}, "memory"}};
  for (auto [words, cause] : mistakes) {
    words.insert(words.end(), {"--out", folder / "new/out"});
    CHECK(refused(run_shoal(words), cause));
  }
  CHECK(is_empty(folder.path()));
  CHECK(refused(run_shoal({"run", "vortex", "--out", folder.write("file", "") + "/out"}),
                "file/out"));
}

TEST_CASE("the help names every command, and a command's help its options") {
  const Result overview = run_shoal({"--help"});
  CHECK(overview.status == 0);
  for (const Command& command : all_commands()) CHECK(contains(overview.out, command.summary));
  const std::string help = run_shoal({"run", "--help"}).out;
  const Command run = all_commands()[1];
  for (const Option& option : run.options) CHECK(contains(help, option.name));
  const std::string list = run_shoal({"cases"}).out;
  for (const Case& known : built_in_cases()) CHECK(contains(list, known.name));
}

TEST_CASE("a run writes its fields, and a report whose command repeats it") {
  const TemporaryFolder folder;
  const std::string out = folder / "it's $here";
  const Result result = run_shoal({"run", "partial-dam-break", "--cells", "40", "--end-time", "1",
                                   "--threads", "1", "--format", "csv", "--quiet", "--out", out});
  REQUIRE(result.status == 0);
  CHECK(result.out.empty());
  const auto report = read_report(out);
  CHECK(report["runs"][0]["scheme"] == "robust");
  CHECK(report["provenance"]["threads"] == 1);
  const std::string fields = read_file(out + "/fields.csv");
  CHECK(fields.starts_with("x,y,z,h,u,v\n"));
  CHECK(std::count(fields.begin(), fields.end(), '\n') == 1 + 1600 - 2 * 25);  // the dam is solid

  std::filesystem::remove_all(out);
  REQUIRE(run_program({"sh", "-c", report["provenance"]["command"]}).status == 0);
  CHECK(read_file(out + "/fields.csv") == fields);
}

TEST_CASE("snapshots do not change the solution, and match a run that ends at their time") {
  const TemporaryFolder folder;
  const auto run = [&](const std::string& out, std::vector<std::string> words) {
    words.insert(words.end(), {"--format", "csv", "--threads", "1", "--out", folder / out});
    REQUIRE(run_shoal(words).status == 0);
  };
  run("plain", {"run", "riemann"});
  run("watched", {"run", "riemann", "--every", "0.013", "--animate"});
  CHECK(read_file(folder / "plain/fields.csv") == read_file(folder / "watched/fields.csv"));
  CHECK(read_file(folder / "watched/animation.gif").starts_with("GIF89a"));

  run("whole",
      {"run", "riemann", "--dt", "0.000244140625", "--end-time", "0.0625", "--every", "0.03125"});
  run("half", {"run", "riemann", "--dt", "0.000244140625", "--end-time", "0.03125"});
  CHECK(read_file(folder / "whole/fields-0001.csv") == read_file(folder / "half/fields.csv"));
}

TEST_CASE("a breakdown gives status 3 and a report that fails") {
  const TemporaryFolder folder;
  const Result result = run_shoal({"run", "riemann", "--scheme", "second-order", "--dt", "0.01",
                                   "--every", "0.01", "--out", folder.path()});
  CHECK(result.status == 3);
  CHECK(contains(result.err, "step"));
  CHECK(read_report(folder.path())["verdict"] == "fail");
}

TEST_CASE("converge sorts the meshes, and gives the errors of run with their orders") {
  const TemporaryFolder study, single;
  REQUIRE(run_shoal({"converge", "riemann", "--cells", "150,50", "--out", study.path()}).status ==
          0);
  REQUIRE(
      run_shoal({"run", "riemann", "--cells", "150", "--monitor", "--out", single.path()}).status ==
      0);
  const auto runs = read_report(study.path())["runs"];
  CHECK(runs[1]["errors"] == read_report(single.path())["runs"][0]["errors"]);
  CHECK(contains(read_report(single.path())["figures"].dump(), "CFL"));  // from the monitor
  const double coarse = runs[0]["errors"]["h"]["l1"], fine = runs[1]["errors"]["h"]["l1"];
  CHECK(runs[1]["orders"]["h"] == Approx(std::log(coarse / fine) / std::log(3)));
  CHECK(runs[1]["orders"]["h"] == Approx(1).margin(0.3));  // a shock allows first order
}

TEST_CASE("converge extrapolates without an exact solution, and fails against a wrong one") {
  const TemporaryFolder folder;
  const std::string start = R"json({"grid": {"x": [0, 1], "y": [0, 1], "cells": [64, 1]},
    "initial": {"depth": "1 + 0.1*cos(pi*x)"}, "end_time": 0.1)json";
  const Result unknown =
      run_shoal({"converge", folder.write("a.json", start + "}"), "--threads", "1"});
  CHECK(unknown.status == 0);
  CHECK(contains(unknown.out, "GCI"));
  // On one cell the wave is not there at all, which is what this "exact" solution claims.
  const std::string wrong = folder.write("b.json", start + R"(, "exact": {"depth": 1}})");
  CHECK(run_shoal({"converge", wrong, "--cells", "1,64", "--threads", "1"}).status == 1);
}

}  // namespace
}  // namespace shoal::verification::testing
