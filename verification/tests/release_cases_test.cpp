// The case files of an earlier release mean what they did. Their results may be corrected.
#include "verification/tests/release.hpp"

namespace shoal::verification::testing {
namespace {

TEST_CASE("case files of 0.1.0 give the same inputs, and reports with the same keys") {
  const Release release("0.1.0");
  release.succeeds({"exact", "bay.json", "--time", "0", "--format", "csv", "--out", "initial"});
  CHECK(release.lines("initial/fields.csv") == release.lines("bay-initial.csv"));
  release.succeeds({"run", "bay.json", "--out", "again"});
  const auto old = read_report(release / "bay")["runs"],
             now = read_report(release / "again")["runs"];
  check_kept(old, now, false);
  CHECK(now[0]["quantities"]["quay.measured_peak"] == old[0]["quantities"]["quay.measured_peak"]);
}

// The rows of the table of inputs, or none.
nlohmann::json understood_inputs(const nlohmann::json& report) {
  for (const auto& table : report.value("tables", nlohmann::json())) {
    if (table["name"] == "inputs") return table["rows"];
  }
  return {};
}

TEST_CASE("case files of 0.2.0 give the same inputs, and reports with the same keys") {
  const std::string name = GENERATE("estuary", "yard", "sound", "pond", "warm");
  CAPTURE(name);
  const Release release("0.2.0");
  release.succeeds({"exact", name + ".json", "--time", "0", "--format", "csv", "--out", "start"});
  CHECK(release.lines("start/fields.csv") == release.lines("initial/" + name + ".csv"));

  release.succeeds({"run", name + ".json", "--out", "again"});
  auto old = read_report(release / name), now = read_report(release / "again");
  // Under rain the run-up named a hilltop, and is now left out.
  if (contains(read_file(release / (name + ".json")), R"("rain")")) {
    for (const char* key : {"runup", "runup_x", "runup_y"}) old["runs"][0]["quantities"].erase(key);
  }
  check_kept(old["runs"], now["runs"], false);
  check_kept(understood_inputs(old), understood_inputs(now), true);
  const auto &was = old["runs"][0], &is = now["runs"][0];
  for (const auto& item : was["quantities"].items()) {
    if (contains(item.key(), ".measured_") || item.key() == "marks.count")
      CHECK(is["quantities"][item.key()] == item.value());
  }
  // Infiltration takes no more than is there, so the total depends a little on the flow.
  CHECK(is["volume"]["sources"].get<double>() ==
        Approx(was["volume"]["sources"].get<double>()).epsilon(0.02));
}

TEST_CASE("fields and gauges are written with every variable and column of 0.2.0") {
  const Release release("0.2.0");
  release.succeeds({"run", "estuary.json", "--out", "again"});
  CHECK(release.lines("again/gauges.csv").front() == release.lines("estuary/gauges.csv").front());
  std::istringstream old(run_program({"ncdump", "-h", release / "estuary/fields.nc"}).out);
  const std::string now = run_program({"ncdump", "-h", release / "again/fields.nc"}).out;
  int variables = 0;
  for (std::string line; std::getline(old, line);) {
    const bool variable = line.starts_with("\tdouble ") || line.starts_with("\tint ");
    if (variable) ++variables;
    // The case has a start, which CF asks to find in the unit. The values stay the same.
    if (line.starts_with("\t\ttime:units")) line = "\t\ttime:units = \"seconds since ";
    INFO(line);
    if (variable || contains(line, ":units = ")) CHECK(contains(now, line));
  }
  CHECK(variables == 20);
}

TEST_CASE("a manufactured case of 0.2.0 keeps its order in time") {
  const Release release("0.2.0");
  release.succeeds({"converge", "ring.json", "--scheme", "second-order", "--dt", "0.01,0.005",
                    "--out", "again"});
  const auto old = read_report(release / "study")["runs"],
             now = read_report(release / "again")["runs"];
  check_kept(old, now, false);
  CHECK(now[1]["orders"]["h"].get<double>() ==
        Approx(old[1]["orders"]["h"].get<double>()).margin(0.05));
}

}  // namespace
}  // namespace shoal::verification::testing
