// The checkpoints of an earlier release resume.
#include "verification/tests/release.hpp"

namespace shoal::verification::testing {
namespace {

// The run NAME is uninterrupted, and NAME-stopped has been resumed.
void check_same_bits(const Release& release, const std::string& name,
                     const std::vector<std::string>& maps) {
  CHECK(release.lines(name + "-stopped/gauges.csv") == release.lines(name + "/gauges.csv"));
  for (const std::string& variable :
       joined_words({"time", "x", "y", "z", "h", "u", "v", "u_face", "v_face"}, maps)) {
    CHECK(release.dumped(name + "-stopped/fields.nc", variable) ==
          release.dumped(name + "/fields.nc", variable));
  }
}

// The checkpoint came after `steps` steps, and after the snapshot at `time`.
void check_journal_kept(const Release& release, const std::string& name, std::size_t steps,
                        const std::string& time) {
  auto old = release.lines(name + "/gauges.csv"), now = release.lines(name + "-stopped/gauges.csv");
  CHECK(std::stod(now.back()) == std::stod(old.back()));  // the end time
  old.resize(steps + 2);                                  // with the header and the start
  now.resize(steps + 2);
  CHECK(now == old);
  const auto snapshot = [&](const std::string& folder) {
    release.succeeds(
        {"grade", name + ".json", folder + "/fields.nc", "--time", time, "--out", "snapshot"});
    return read_report(release / "snapshot")["runs"][0]["quantities"];
  };
  CHECK(snapshot(name + "-stopped") == snapshot(name));
}

TEST_CASE("checkpoints of 0.1.0 resume to the bits that it gave with the paper's schemes") {
  const Release release("0.1.0");
  release.succeeds({"run", "tank.json", "--scheme", "second-order", "--dt", "0.02", "--every",
                    "0.5", "--resume", "--out", "tank-stopped"});
  check_same_bits(release, "tank", {"max_depth", "arrival_time"});
  CHECK(contains(read_report(release / "tank-stopped")["notes"].dump(), "checkpoint of format 1"));
  release.succeeds({"converge", "riemann", "--scheme", "segregated", "--cells", "10,100",
                    "--resume", "--out", "study-stopped"});
  check_kept(read_report(release / "study")["runs"], read_report(release / "study-stopped")["runs"],
             true);
}

TEST_CASE("a checkpoint of 0.2.0 between walls resumes to the bits that it gave") {
  const Release release("0.2.0");
  release.succeeds({"run", "pond.json", "--scheme", "second-order", "--dt", "0.04", "--every",
                    "0.5", "--monitor", "--resume", "--out", "pond-stopped"});
  check_same_bits(release, "pond",
                  {"max_depth", "max_level", "max_speed", "arrival_time", "peak_time", "duration"});
  const auto old = read_report(release / "pond"), now = read_report(release / "pond-stopped");
  check_kept(old["runs"], now["runs"], true);
  const auto least_depths = [](const nlohmann::json& report) {
    for (const auto& figure : report["figures"]) {
      if (figure["name"] == "monitor-depth") return figure.at("curves");
    }
    throw std::runtime_error("the monitor's figure is missing");
  };
  check_kept(least_depths(old), least_depths(now), true);
}

// `robust` may be corrected, so only what came before the checkpoint is compared.
TEST_CASE("a checkpoint of 0.1.0 resumes with robust, and keeps its journal") {
  const Release release("0.1.0");
  release.succeeds(
      {"run", "bay.json", "--every", "10", "--animate", "--resume", "--out", "bay-stopped"});
  check_journal_kept(release, "bay", 43, "20");
}

// The sides may be corrected too. The run's own check of its volume shows that the totals are kept.
TEST_CASE("checkpoints of 0.2.0 with sides that pass water keep their journals, and end close by") {
  const auto [name, every, steps] = GENERATE(
      table<std::string, std::string, std::size_t>({{"sound", "4", 20}, {"estuary", "10", 31}}));
  const std::string stopped = name + "-stopped";
  CAPTURE(stopped);
  const Release release("0.2.0");
  release.succeeds({"run", name + ".json", "--every", every, "--resume", "--out", stopped});
  check_journal_kept(release, name, steps, every);
  const auto old = read_report(release / name)["runs"][0],
             now = read_report(release / stopped)["runs"][0];
  CHECK(now["volume"]["initial"] == old["volume"]["initial"]);
  for (const char* total : {"final", "sources", "withdrawn"}) {
    CAPTURE(total);
    CHECK(now["volume"][total].get<double>() ==
          Approx(old["volume"][total].get<double>()).epsilon(0.03));
  }
  constexpr double half_the_tide = 0.05;  // m
  for (const auto& item : old["quantities"].items()) {
    if (!item.key().ends_with(".level")) continue;
    CHECK(now["quantities"][item.key()].get<double>() ==
          Approx(item.value().get<double>()).margin(half_the_tide));
  }
}

}  // namespace
}  // namespace shoal::verification::testing
