// The flags, keys, reports, baselines and fields of an earlier release keep working.
#include <map>
#include <set>

#include "verification/tests/release.hpp"

namespace shoal::verification::testing {
namespace {

void collect_schema_keys(const nlohmann::json& schema, const nlohmann::json& node,
                         const std::string& path, std::set<std::string>& keys) {
  if (!node.is_structured()) return;
  for (const auto& item : node.items()) {
    if (item.key() == "properties") {
      for (const auto& property : item.value().items()) {
        keys.insert(path + "." + property.key());
        collect_schema_keys(schema, property.value(), path + "." + property.key(), keys);
      }
    } else if (item.key() == "$ref") {
      const nlohmann::json::json_pointer target(item.value().get<std::string>().substr(1));
      collect_schema_keys(schema, schema.at(target), path, keys);
    } else if (item.key() != "$defs") {
      collect_schema_keys(schema, item.value(), path, keys);
    }
  }
}

TEST_CASE("every flag and JSON key of a release is still there") {
  const std::string version = GENERATE("0.1.0", "0.2.0");
  CAPTURE(version);
  const Release release(version);
  std::map<std::string, std::string> helps;
  for (const std::string& line : release.lines("flags.txt")) {
    INFO(line);
    std::istringstream words(line);
    std::string command, flag;
    words >> command >> flag;
    if (!helps.contains(command)) helps[command] = run_shoal({command, "--help"}).out;
    const std::string& help = helps[command];
    const std::size_t entry = flag == "--help" ? help.find(flag) : help.find("\n  " + flag + " ");
    REQUIRE(entry != std::string::npos);
    const std::string text = help.substr(entry, help.find("\n  -", entry + 1) - entry);
    for (std::string value; words >> value;) CHECK(contains(text, value));
  }
  std::set<std::string> keys;
  for (const std::string format : {"report", "baseline", "case"}) {
    const auto schema =
        nlohmann::json::parse(read_file(SHOAL_SOURCE_DIR "/schemas/" + format + ".schema.json"));
    collect_schema_keys(schema, schema, format, keys);
  }
  for (const std::string& key : release.lines("keys.txt")) {
    INFO(key);
    CHECK(keys.contains(key));
  }
}

void check_reports_open(const Release& release, const std::vector<std::string>& names) {
  for (const std::string& name : names) {
    CAPTURE(name);
    release.succeeds({"report", name + "/report.json", "--out", "again"});
    check_kept(read_report(release / name), read_report(release / "again"), true);
  }
}

TEST_CASE("reports of a release open whole") {
  check_reports_open(Release("0.1.0"), {"bay", "tank", "study", "graded", "regress"});
  check_reports_open(Release("0.2.0"),
                     {"estuary", "pond", "study", "graded", "gauged", "regress", "suite"});
}

void check_baseline_met(const Release& release, const CommandLine& cases) {
  auto history = release.lines("history.jsonl");
  release.succeeds(joined_words({"regress", "--scheme", "segregated", "--baseline", "baseline.json",
                                 "--history", "history.jsonl", "--out", "again"},
                                cases));
  const auto longer = release.lines("history.jsonl");
  check_kept(nlohmann::json::parse(history.back()), nlohmann::json::parse(longer.back()), false);
  history.push_back(longer.back());
  CHECK(longer == history);
}

TEST_CASE("a baseline of a release is met, and its history is continued") {
  check_baseline_met(Release("0.1.0"), {"tank.json", "chute.json"});
  check_baseline_met(Release("0.2.0"), {"pond.json", "ring.json", "riemann"});
}

TEST_CASE("a regression that fails says that its baseline is another release's") {
  const auto [version, tested, accepted] = GENERATE(table<std::string, std::string, std::string>(
      {{"0.1.0", "tank.json", "chute.json"}, {"0.2.0", "pond.json", "race.json"}}));
  const Release release(version);
  const auto failure = [&, name = tested] {
    return run_program(on_ranks(1, {"regress", release / name, "--baseline",
                                    release / "baseline.json", "--out", release / "out"}));
  };
  CHECK(contains(failure().out, "accepted under shoal " + version));
  release.succeeds({"regress", accepted, "--baseline", "baseline.json", "--accept", "Again"});
  CHECK(failure().status == 1);
  CHECK(!contains(failure().out, "accepted under"));
}

// `graded/` holds the report on the last fields of the case `last`.
void check_graded_alike(const Release& release, const std::string& last, const std::string& first) {
  release.succeeds({"grade", last + ".json", last + "/fields.nc", "--out", "again"});
  check_kept(read_report(release / "graded")["runs"], read_report(release / "again")["runs"], true);
  release.succeeds(
      {"grade", first + ".json", first + "/fields.nc", "--time", "0", "--out", "start"});
  CHECK(read_report(release / "start")["runs"][0]["errors"]["h"]["linf"] == 0);
}

TEST_CASE("a field file of a release is graded as it was, at each of its times") {
  check_graded_alike(Release("0.1.0"), "tank", "bay");
  check_graded_alike(Release("0.2.0"), "pond", "estuary");
}

TEST_CASE("dated gauges of 0.2.0 are graded as they were") {
  const Release release("0.2.0");
  release.succeeds({"grade", "estuary.json", "estuary/gauges.csv", "--max-error", "0.1",
                    "--max-velocity-error", "0.1", "--out", "again"});
  check_kept(read_report(release / "gauged")["runs"], read_report(release / "again")["runs"], true);
}

}  // namespace
}  // namespace shoal::verification::testing
