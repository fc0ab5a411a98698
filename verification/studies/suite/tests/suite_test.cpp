#include "verification/studies/suite/suite.hpp"

#include <catch2/catch.hpp>

#include "reports/pages/pages.hpp"
#include "verification/cases/catalogue.hpp"
#include "verification/cases/probes.hpp"
#include "verification/studies/suite/tests/trials.hpp"
#include "verification/tests/support.hpp"

namespace shoal::verification {
namespace {

using Catch::Contains;
using testing::suite_failures;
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

std::string changed_example(const TemporaryFolder& folder, const std::string& from,
                            const std::string& to) {
  std::string text = testing::read_file(example_solver);
  REQUIRE(testing::contains(text, from));
  return folder.write("changed.py", text.replace(text.find(from), from.size(), to));
}

TEST_CASE("every built-in case and probe is in the suite, or has a reason to be left out") {
  const std::vector<std::string> names = catalogue_names(false);
  std::ptrdiff_t entries = 0;
  for (const auto* cases : {&built_in_cases(), &probe_cases()}) {
    for (const Case& subject : *cases) {
      INFO(subject.name);
      const auto count = std::ranges::count(names, subject.name);
      CHECK(count == (why_left_out(subject.name).empty() ? 1 : 0));
      CHECK((catalogue_entry(find_case(subject.name)) != nullptr) == (count == 1));
      entries += count;
    }
  }
  CHECK(entries == std::ssize(names));
}

TEST_CASE("the example passes, and a skip is no pass and names only what is new") {
  const TemporaryFolder folder;
  const reports::Report report = quick_suite(
      folder, example_solver, {"macdonald-short-super", "riemann", "skerries", "slosh", "surge"});
  CHECK(suite_failures(report).empty());
  CHECK(report.notes.at(0) == "Cases: 4 passed, 0 failed, 1 skipped.");
  // Only a later case shows that it takes a bed.
  CHECK_THAT(reports::junit_of(report),
             Contains("skipped=\"1\"") &&
                 Contains("<skipped message=\"needs discharge, friction, level\""));
}

TEST_CASE("the example passes the whole of the quick suite", "[.long]") {
  const TemporaryFolder folder;
  const reports::Report report = quick_suite(folder, example_solver);
  CHECK(suite_failures(report).empty());
  CHECK(verdict(report) == reports::Verdict::pass);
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

TEST_CASE("a case file asks no more than plain solvers give, and still fails a wrong one") {
  const TemporaryFolder folder;
  folder.write("flood.csv", "time,discharge\n0,0\n40,0.8\n");
  const std::string file = folder.write("flood.json", R"({"end_time": 18, "initial": {"level": 1},
    "grid": {"x": [0, 3], "y": [0, 80], "cells": [1, 128]},
    "boundaries": {"north": {"discharge": {"series": "flood.csv"}}}})");
  CHECK(suite_failures(testing::peer_suite("--ghosts --flux rusanov", {file})).empty());
  CHECK(suite_failures(testing::peer_suite("--ghosts --order 1", {file}, 1)).empty());
  CHECK_THAT(suite_failures(testing::peer_suite("--bug discharge-as-total", {file})),
             Contains("flood: error"));
}

TEST_CASE("a failure names its suspect, and the page opens on its pictures") {
  const reports::Report report =
      testing::peer_suite("--bug south-level-is-open",
                          {"tarn", "level-east", "level-west", "discharge-north", "level-north"});
  CHECK_THAT(report.notes.at(1),
             Contains("Start with level-north") &&
                 Contains("the cause is usually a side's level") && Contains("the south level") &&
                 !Contains("the west level") &&
                 Contains("variants of the case passed: level-east, level-west"));
  const std::string page =
      reports::html_of(report, std::vector<reports::Picture>(report.figures.size(), {"png", ""}));
  const std::size_t begin = page.find("<h2"), end = page.find("<h2", begin + 1);
  CHECK_THAT(page.substr(begin, end - begin),
             Contains("Failures") && Contains("level-north: Profile of h") &&
                 Contains("level-north: Error of the depth") &&
                 Contains("level-north: Error of the discharge along y"));
  const auto is_convergence = [](const reports::Figure& figure) {
    return figure.x.logarithmic && figure.title.starts_with("level-north: ");
  };
  CHECK(std::ranges::any_of(report.figures, is_convergence));
}

TEST_CASE("a failure says when thin cells explain it, and only then") {
  CHECK_THAT(suite_failures(testing::peer_suite("--bug film-too-thick", {"spill-y"})),
             Contains("Thin cells may explain it"));
  CHECK_THAT(suite_failures(testing::peer_suite("--bug gravity-fixed", {"spill-y"})),
             Contains("spill-y") && !Contains("Thin cells"));
}

}  // namespace
}  // namespace shoal::verification
