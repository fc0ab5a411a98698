// `shoal explore`, as a user runs it.
#include <algorithm>
#include <catch2/catch.hpp>
#include <chrono>
#include <csignal>
#include <filesystem>
#include <nlohmann/json.hpp>
#include <sstream>
#include <thread>

#include "verification/tests/support.hpp"

namespace shoal::verification::testing {
namespace {

const std::string peer_command = SHOAL_PEER;

struct Exploration {
  explicit Exploration(const CommandLine& options)
      : result(run_shoal(joined_words({"explore", "--out", folder / "out"}, options))) {}

  nlohmann::json table(const std::string& name) const {
    const nlohmann::json report = read_report(folder / "out");
    for (const auto& each : report.at("tables")) {
      if (each.at("name") == name) return each.at("rows");
    }
    throw std::runtime_error("the report has no table of " + name);
  }
  std::vector<std::filesystem::path> findings() const {
    std::error_code none;
    std::vector<std::filesystem::path> all(
        std::filesystem::directory_iterator(folder / "out/findings", none), {});
    std::ranges::sort(all);
    return all;
  }

  TemporaryFolder folder;
  Result result;
};

}  // namespace

TEST_CASE("a planted bug is shrunk to a short case, which its command shows again") {
  const Exploration search({"--solver", peer_command + " --bug east-wall-leaks", "--count", "2"});
  CHECK(search.result.status == 1);
  REQUIRE(!search.findings().empty());
  const auto finding = search.findings().front();
  CHECK(std::ranges::count(read_file(finding / "case.json"), '\n') <= 6);
  CHECK(contains(read_file(search.folder / "out/index.html"), finding.filename()));

  const std::string account = read_file(finding / "finding.txt"), lead = "To see it again:\n\t";
  const std::string command = account.substr(account.find(lead) + lead.size());
  CHECK(contains(search.result.out, command));
  CHECK(run_program({"sh", "-c", command}).status == 1);
  CHECK(Exploration({finding / "case.json", "--solver", peer_command}).result.status == 0);
  CHECK(run_shoal({"run", finding / "case.json"}).status == 0);
}

TEST_CASE("a search does not depend on the number of threads") {
  const CommandLine options{"--solver", peer_command + " --bug even-y", "--count", "2"};
  const Exploration one(joined_words(options, {"--threads", "1"})),
      three(joined_words(options, {"--threads", "3"}));
  CHECK(!one.table("findings").empty());
  for (const char* name : {"findings", "laws", "features"})
    CHECK(one.table(name) == three.table(name));
}

TEST_CASE("after skips, cases are drawn from what the solver supports") {
  const TemporaryFolder scripts;
  const std::string picky = scripts.write(
      "picky.sh", "grep -q solid $1/task.json && exit 77\nexec " + peer_command + " $1\n");
  const Exploration search({"--solver", "sh " + picky, "--count", "2"});
  CHECK(search.result.status == 0);
  CHECK(contains(search.result.out, "2 cases tried, 0 skipped"));
  const auto is_skipped = [](const nlohmann::json& row) {
    return contains(row.dump(), "solid cells") && contains(row.dump(), "not supported");
  };
  CHECK(std::ranges::count_if(search.table("features"), is_skipped) == 1);
}

TEST_CASE("a solver that skips everything does not pass") {
  const Exploration search({"--solver", "sh -c 'exit 77'", "--count", "3"});
  CHECK(search.result.status == 1);
  CHECK(contains(search.result.out, "0 cases tried"));
}

TEST_CASE("a crash, a time-out and a missing result are findings") {
  const auto [solver, words] =
      GENERATE(std::pair("sh -c 'kill -SEGV $$'", "signal"),
               std::pair("sh -c 'sleep 9'", "timed out"), std::pair("true", "no result"));
  const Exploration search({"--solver", solver, "--count", "1", "--timeout", "0.2"});
  CHECK(search.result.status == 1);
  REQUIRE(search.findings().size() == 1);
  const std::string account = read_file(search.findings()[0] / "finding.txt");
  CAPTURE(account);
  CHECK(contains(account, words));
}

TEST_CASE("Ctrl-C keeps what was found") {
  const TemporaryFolder folder;
  Process search(
      {SHOAL_PROGRAM, "explore", "--solver", "false", "--minutes", "5", "--out", folder / "out"});
  for (int wait = 0; wait < 6000 && !std::filesystem::exists(folder / "out/findings"); ++wait)
    std::this_thread::sleep_for(std::chrono::milliseconds(20));
  search.signal(SIGINT);
  CHECK(search.wait().status == 130);
  CHECK(contains(read_report(folder / "out").dump(), "The run gives no sound result"));
}

TEST_CASE("explore refuses options that do not go together") {
  CHECK(refused(run_shoal({"explore", "--solver", "true", "--cfl", "0.5"}), "--cfl"));
  CHECK(refused(run_shoal({"explore", "--timeout", "3"}), "needs --solver"));
  CHECK(refused(run_shoal({"explore", "vortex", "--seed", "3"}), "--seed"));
  CHECK(refused(run_shoal({"explore", "--count", "0"}), "--count"));
  CHECK(refused(run_shoal({"explore", "--minutes", "nan"}), "--minutes"));
}

TEST_CASE("the known faults of the paper's second-order scheme are found", "[.long]") {
  const Exploration search({"--scheme", "second-order", "--count", "100"});
  for (const char* name : {"energy", "lake-dry-land-uneven-bed"})
    CHECK(std::filesystem::exists(search.folder / "out/findings/" + name));
}

TEST_CASE("sound solvers pass 500 cases", "[.long]") {
  const std::string solver =
      GENERATE(as<std::string>{}, peer_command,
               SHOAL_PYTHON " " SHOAL_SOURCE_DIR "/examples/solvers/muscl.py");
  const Exploration search({"--solver", solver, "--count", "500"});
  CAPTURE(search.result.out);
  CHECK(search.result.status == 0);
}

TEST_CASE("200 cases find nine in ten of the planted bugs", "[.long]") {
  std::istringstream bugs(run_program({peer_command, "--bugs"}).out);
  constexpr int law_breakers = 51;  // they come first
  int planted = 0;
  std::vector<std::string> missed;
  for (std::string name, rest; planted < law_breakers && bugs >> name && std::getline(bugs, rest);
       ++planted) {
    // A shorter search is the start of a longer one.
    const auto finds = [&](const char* count) {
      return !Exploration({"--solver", std::string(SHOAL_PEER " --bug ") + name, "--count", count})
                  .findings()
                  .empty();
    };
    if (!finds("8") && !finds("40") && !finds("200")) missed.push_back(name);
  }
  CAPTURE(missed);
  CHECK(planted >= 50);
  CHECK(10 * std::ssize(missed) <= planted);
}

}  // namespace shoal::verification::testing
