// What users stored with, or wrote against, an earlier release keeps working.
#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>
#include <set>
#include <sstream>

#include "verification/tests/support.hpp"

namespace shoal::verification::testing {
namespace {

// A copy of the release's folder, in which commands may write.
struct Release : TemporaryFolder {
  Release() {
    copy(std::filesystem::path(SHOAL_SOURCE_DIR) / "verification/tests/release-0.1.0", path(),
         std::filesystem::copy_options::recursive);
  }
  void succeeds(const CommandLine& arguments) const {
    const Result result = run_program(joined_words({"env", "-C", path()}, on_ranks(1, arguments)));
    INFO(result.out << result.err);
    REQUIRE(result.status == 0);
  }
  std::vector<std::string> lines(const std::string& name) const {
    std::istringstream text(read_file(path() / name));
    std::vector<std::string> all;
    for (std::string line; std::getline(text, line);) all.push_back(line);
    return all;
  }
  // One variable of a NetCDF file, with all its digits.
  std::string dumped(const std::string& name, const std::string& variable) const {
    const std::string text = run_program({"ncdump", "-p9,17", "-v", variable, *this / name}).out;
    return text.substr(text.find("\ndata:"));
  }
};

// Each value of `old` is in `now`, which may have more. `same_values` leaves out the timings.
void check_kept(const nlohmann::json& old, const nlohmann::json& now, bool same_values) {
  const auto wanted = old.flatten(), found = now.flatten();
  for (const auto& item : wanted.items()) {
    INFO(item.key());
    if (item.value().is_null()) continue;  // an empty list
    REQUIRE(found.contains(item.key()));
    if (same_values && !item.key().ends_with("/seconds")) CHECK(found[item.key()] == item.value());
  }
}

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

TEST_CASE("every flag and JSON key of 0.1.0 is still there") {
  const Release release;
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

TEST_CASE("reports of 0.1.0 open whole") {
  const Release release;
  for (const std::string name : {"bay", "tank", "study", "graded", "regress"}) {
    release.succeeds({"report", name + "/report.json", "--out", "again"});
    check_kept(read_report(release / name), read_report(release / "again"), true);
  }
}

TEST_CASE("case files of 0.1.0 give the same inputs, and reports with the same keys") {
  const Release release;
  release.succeeds({"exact", "bay.json", "--time", "0", "--format", "csv", "--out", "initial"});
  CHECK(release.lines("initial/fields.csv") == release.lines("bay-initial.csv"));
  release.succeeds({"run", "bay.json", "--out", "again"});
  const auto old = read_report(release / "bay")["runs"],
             now = read_report(release / "again")["runs"];
  check_kept(old, now, false);
  CHECK(now[0]["quantities"]["quay.measured_peak"] == old[0]["quantities"]["quay.measured_peak"]);
}

TEST_CASE("a baseline of 0.1.0 is met, and its history is continued") {
  const Release release;
  auto history = release.lines("history.jsonl");
  release.succeeds({"regress", "tank.json", "chute.json", "--scheme", "segregated", "--baseline",
                    "baseline.json", "--history", "history.jsonl", "--out", "again"});
  const auto longer = release.lines("history.jsonl");
  check_kept(nlohmann::json::parse(history.back()), nlohmann::json::parse(longer.back()), false);
  history.push_back(longer.back());
  CHECK(longer == history);
}

TEST_CASE("a regression that fails says that its baseline is another release's") {
  const Release release;
  const auto failure = [&] {
    return run_program(on_ranks(1, {"regress", release / "tank.json", "--baseline",
                                    release / "baseline.json", "--out", release / "out"}));
  };
  CHECK(contains(failure().out, "accepted under shoal 0.1.0"));
  release.succeeds({"regress", "chute.json", "--baseline", "baseline.json", "--accept", "Again"});
  CHECK(failure().status == 1);
  CHECK(!contains(failure().out, "accepted under"));
}

TEST_CASE("a field file of 0.1.0 is graded as it was, at each of its times") {
  const Release release;
  release.succeeds({"grade", "tank.json", "tank/fields.nc", "--out", "again"});
  check_kept(read_report(release / "graded")["runs"], read_report(release / "again")["runs"], true);
  release.succeeds({"grade", "bay.json", "bay/fields.nc", "--time", "0", "--out", "start"});
  CHECK(read_report(release / "start")["runs"][0]["errors"]["h"]["linf"] == 0);
}

TEST_CASE("checkpoints of 0.1.0 resume to the bits that it gave with the paper's schemes") {
  const Release release;
  release.succeeds({"run", "tank.json", "--scheme", "second-order", "--dt", "0.02", "--every",
                    "0.5", "--resume", "--out", "tank-stopped"});
  CHECK(release.lines("tank-stopped/gauges.csv") == release.lines("tank/gauges.csv"));
  for (const char* name :
       {"time", "x", "y", "z", "h", "u", "v", "u_face", "v_face", "max_depth", "arrival_time"}) {
    CHECK(release.dumped("tank-stopped/fields.nc", name) == release.dumped("tank/fields.nc", name));
  }
  CHECK(contains(read_report(release / "tank-stopped")["notes"].dump(), "checkpoint of format 1"));
  release.succeeds({"converge", "riemann", "--scheme", "segregated", "--cells", "10,100",
                    "--resume", "--out", "study-stopped"});
  check_kept(read_report(release / "study")["runs"], read_report(release / "study-stopped")["runs"],
             true);
}

// `robust` may be corrected, so only what came before the checkpoint is compared.
TEST_CASE("a checkpoint of 0.1.0 resumes with robust, and keeps its journal") {
  const Release release;
  release.succeeds(
      {"run", "bay.json", "--every", "10", "--animate", "--resume", "--out", "bay-stopped"});
  constexpr std::size_t saved_rows = 45;  // the header, the start and 43 steps
  auto old = release.lines("bay/gauges.csv"), now = release.lines("bay-stopped/gauges.csv");
  CHECK(now.back().starts_with("60,"));
  old.resize(saved_rows);
  now.resize(saved_rows);
  CHECK(now == old);
  for (const char* file : {"bay/fields.nc", "bay-stopped/fields.nc"}) {
    release.succeeds(
        {"grade", "bay.json", file, "--time", "20", "--out", std::string(file) + "-20"});
  }
  CHECK(read_report(release / "bay/fields.nc-20")["runs"][0]["quantities"] ==
        read_report(release / "bay-stopped/fields.nc-20")["runs"][0]["quantities"]);
}

}  // namespace
}  // namespace shoal::verification::testing
