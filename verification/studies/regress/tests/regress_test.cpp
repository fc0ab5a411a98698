#include <catch2/catch.hpp>
#include <cmath>
#include <nlohmann/json.hpp>

#include "verification/simulation/names.hpp"
#include "verification/studies/regress/compare.hpp"
#include "verification/studies/regress/history.hpp"
#include "verification/studies/regress/plan.hpp"
#include "verification/tests/support.hpp"

namespace shoal::verification::testing {
namespace {

// On the unit square, one metre deep.
reports::Run pinned_sample_run() {
  reports::Run run;
  run.case_name = "wave";
  run.scheme = "robust";
  run.cells = {8, 4};
  run.volume = {1, 1};
  run.errors = {{"h", {1.23456789e-3, 2e-3, 3e-3}}, {"u", {1e-16, 0, 3e-15}}};
  run.orders = {{"h", 2}, {"u", -0.7}};
  return run;
}

// Through the baseline's file, as the command does it.
Comparison compare_changed(const reports::Run& before, const std::vector<reports::Run>& after) {
  const Baseline baseline{"quick", {{"", "", "why"}}, {pin(readings_of(before, {}))}};
  std::vector<RunReadings> readings;
  readings.reserve(after.size());
  for (const auto& run : after) readings.push_back(readings_of(run, {}));
  return compare_with(parse_baseline(baseline_text(baseline), "").runs, readings);
}

std::string failed_names(const Comparison& comparison) {
  std::string names;
  for (const auto& check : comparison.checks) {
    if (verdict(check) == reports::Verdict::fail) names += check.name + ";";
  }
  return names;
}

// A standing wave too small for the nonlinear terms to matter.
std::string seiche_file(const TemporaryFolder& folder, const std::string& name = "seiche") {
  return folder.write(name + ".json", R"({"name": ")" + name + R"case(", "gravity": 1,
    "grid": {"x": [0, 1], "y": [0, 1], "cells": [16, 1]}, "end_time": 0.4,
    "initial": {"depth": "1 + 0.001*cos(pi*x)"},
    "exact": {"depth": "1 + 0.001*cos(pi*x)*cos(pi*t)", "u": "0.001*sin(pi*x)*sin(pi*t)", "v": 0}})case");
}

// Without gnuplot, which these tests have no time for.
Result regress_in(const TemporaryFolder& folder, std::vector<std::string> words) {
  words.insert(words.begin(),
               {"env", "PATH=" + folder / "none", SHOAL_PROGRAM, "regress", "--threads", "1",
                "--out", folder / "out", "--baseline", folder / "base.json"});
  return run_program(words);
}

bool fits_schema(const std::string& kind, const std::string& file) {
  const char* script =
      "import json, sys, jsonschema; "
      "jsonschema.validate(*(json.load(open(name)) for name in sys.argv[1:]))";
  const Result result = run_program(
      {SHOAL_PYTHON, "-c", script, file, SHOAL_SOURCE_DIR "/schemas/" + kind + ".schema.json"});
  UNSCOPED_INFO(result.err);
  return result.status == 0;
}

}  // namespace

TEST_CASE("an error 1 % worse fails by name, and one 0.1 % worse passes") {
  reports::Run run = pinned_sample_run();
  run.errors["h"].l1 *= 1.001;
  CHECK(failed_names(compare_changed(pinned_sample_run(), {run})).empty());
  run.errors["h"].l1 = 1.01 * pinned_sample_run().errors["h"].l1;
  CHECK(failed_names(compare_changed(pinned_sample_run(), {run})) ==
        "wave/robust/8x4/errors.h.l1;");
}

TEST_CASE("a NaN, a lost order, and a value or run that one side lacks all fail by name") {
  const reports::Run before = pinned_sample_run();
  reports::Run run = before;
  SECTION("NaN") {
    run.errors["h"].l2 = run.errors["u"].linf = std::nan("");
    CHECK(failed_names(compare_changed(before, {run})) ==
          "wave/robust/8x4/errors.h.l2;wave/robust/8x4/errors.u.linf;");
  }
  SECTION("order") {
    run.orders["h"] = 1.98;
    CHECK(failed_names(compare_changed(before, {run})) == "wave/robust/8x4/orders.h;");
  }
  SECTION("value") {
    run.orders.clear();
    CHECK(failed_names(compare_changed(before, {run})) == "wave/robust/8x4/orders.h;");
    CHECK(failed_names(compare_changed(run, {before})) == "wave/robust/8x4/orders.h;");
  }
  SECTION("run") {
    CHECK(failed_names(compare_changed(before, {})) == "wave/robust/8x4;");
    run.scheme = "segregated";
    CHECK(failed_names(compare_changed(before, {before, run})) == "wave/segregated/8x4;");
  }
}

TEST_CASE("an improvement passes and is shown as one") {
  reports::Run run = pinned_sample_run();
  run.errors["h"].l1 *= 0.9;
  const Comparison comparison = compare_changed(pinned_sample_run(), {run});
  CHECK(failed_names(comparison).empty());
  CHECK(comparison.improved == 1);
  CHECK(comparison.changes.rows.at(0).back().text == "improved");
}

TEST_CASE("round-off has a bound and no order") {
  reports::Run run = pinned_sample_run();
  run.errors["u"] = {1e-14, 1e-14, 1e-13};
  run.orders["u"] = -5;
  CHECK(failed_names(compare_changed(pinned_sample_run(), {run})).empty());
  run.errors["u"].linf = 1e-8;
  CHECK(failed_names(compare_changed(pinned_sample_run(), {run})) ==
        "wave/robust/8x4/errors.u.linf;");
}

TEST_CASE("without an exact solution a quantity may move neither way") {
  reports::Run before = pinned_sample_run();
  before.errors.clear();
  before.quantities = {{"energy", -5}, {"momentum_y", 1e-17}, {"pier.1.level", 1.5}};
  for (const double factor : {0.9999, 1.0001}) {
    reports::Run run = before;
    run.quantities["energy"] *= factor;
    run.quantities["momentum_y"] = -4e-16;
    CHECK(failed_names(compare_changed(before, {run})) == "wave/robust/8x4/quantities.energy;");
  }
}

TEST_CASE("the built-in baselines hold exactly the planned runs") {
  for (const std::string tier : {"quick", "nightly"}) {
    std::vector<std::string> planned, held;
    for (const Case& subject : built_in_cases()) {
      const CasePlan plan = built_in_plan(subject, tier);
      for (const Scheme scheme : plan.schemes) {
        for (const Cells cells : plan.meshes) {
          if (!applies(subject, scheme, cells)) continue;
          planned.push_back(baseline_name({subject.name, name_of(scheme), cells, {}}));
        }
      }
    }
    const Baseline baseline = parse_baseline(std::string(built_in_baseline(tier)), tier);
    for (const auto& run : baseline.runs) held.push_back(baseline_name(run));
    CHECK(held == planned);
    CHECK(fits_schema("baseline", SHOAL_SOURCE_DIR "/reference/baselines/" + tier + ".json"));
  }
}

TEST_CASE("regress needs no checkout, and agrees with its baseline without SIMD") {
  const TemporaryFolder folder;
  const Result result = run_shoal({"regress", "riemann", "--scheme", "second-order", "--simd",
                                   "scalar", "--threads", "1", "--out", folder / "out"});
  CHECK(result.status == 0);
  CHECK(fits_schema("report", folder / "out/report.json"));
  CHECK(contains(read_file(folder / "out/junit.xml"), "riemann/second-order/200x1/errors.h.l1"));

  const std::string page = read_file(folder / "out/index.html");
  std::filesystem::remove(folder / "out/index.html");
  CHECK(run_shoal({"report", folder / "out/report.json"}).status == 0);
  CHECK((read_file(folder / "out/index.html") == page));
  CHECK(refused(run_shoal({"report", folder.write("bad.json", "{\"format\": 9}")}), "newer"));
}

TEST_CASE("only --accept changes a baseline, and it records every reason") {
  const TemporaryFolder folder;
  const std::string file = seiche_file(folder), base = folder / "base.json";
  CHECK(refused(regress_in(folder, {file}), "--accept REASON creates it"));
  CHECK(refused(regress_in(folder, {file, "--accept", " "}), "needs a reason"));
  CHECK(refused(run_shoal({"regress", "--accept", "why"}), "needs --baseline"));
  REQUIRE(regress_in(folder, {file, "--accept", "first"}).status == 0);
  CHECK(regress_in(folder, {file}).status == 0);
  CHECK(refused(regress_in(folder, {file, "--tier", "nightly"}), "of the quick tier"));

  auto baseline = nlohmann::json::parse(read_file(base));
  auto& error = baseline["runs"][1]["errors"]["h"]["l1"];
  error = error.get<double>() / 1.01;
  folder.write("base.json", baseline.dump());
  const Result worse = regress_in(folder, {file});
  CHECK(worse.status == 1);
  CHECK(contains(worse.out, "FAIL  seiche/robust/16x1/errors.h.l1"));
  CHECK(read_file(base) == baseline.dump());

  REQUIRE(regress_in(folder, {file, "--accept", "second"}).status == 0);
  const Baseline accepted = parse_baseline(read_file(base), base);
  CHECK(accepted.accepted.at(0).reason == "first");
  CHECK(accepted.accepted.at(1).reason == "second");
}

TEST_CASE("an empty, truncated or newer baseline is refused") {
  const TemporaryFolder folder;
  const std::string whole(built_in_baseline("quick"));
  const std::string head =
      R"({"format": 1, "tier": "quick", "accepted": [{"reason": "a"}], "runs": [)";
  for (const std::string& text :
       {std::string(), std::string("{}"), whole.substr(0, whole.size() / 2), head + "]}",
        std::string(R"({"format": 2})"),
        head + R"({"case": "a", "scheme": "b", "cells": [1, 1], "orders": {"h": null}}]})"}) {
    folder.write("base.json", text);
    CHECK(refused(regress_in(folder, {"riemann"}), "base.json"));
  }
}

TEST_CASE("a broken case is missing, is never accepted, and does not stop the others") {
  const TemporaryFolder folder;
  const std::string first = seiche_file(folder, "first"), second = seiche_file(folder, "second");
  REQUIRE(regress_in(folder, {first, second, "--accept", "both"}).status == 0);
  const std::string baseline = read_file(folder / "base.json");
  folder.write("first.json", "{");
  const Result result = regress_in(folder, {first, second, "--accept", "one"});
  CHECK(result.status == 1);
  CHECK(contains(result.out, "FAIL  first/robust/16x1"));
  CHECK_FALSE(contains(result.out, "FAIL  second"));
  CHECK(read_report(folder / "out")["runs"].size() == 2);
  CHECK(read_file(folder / "base.json") == baseline);
}

TEST_CASE("a history grows by a line for each run, and a damaged one is left alone") {
  const TemporaryFolder folder;
  const std::string file = seiche_file(folder), history = folder / "history.jsonl";
  REQUIRE(regress_in(folder, {file, "--history", history, "--accept", "first"}).status == 0);
  const std::string one = read_file(history);
  REQUIRE(regress_in(folder, {file, "--history", history}).status == 0);
  CHECK(read_file(history).starts_with(one));
  CHECK(read_report(folder / "out")["figures"].back()["name"] == "history-time");

  auto entries = read_history(history);
  REQUIRE(entries.size() == 2);
  entries[0].runs[1].error = 0.4;
  entries[1].runs[1].error = 0.5;
  CHECK(history_figures(entries).at(0).curves.at(0).y == std::vector<double>{0, 25});

  folder.write("history.jsonl", one + "{\"form");
  CHECK(refused(regress_in(folder, {file, "--history", history}), "line 2"));
  CHECK(read_file(history) == one + "{\"form");
}

}  // namespace shoal::verification::testing
