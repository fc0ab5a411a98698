// `regress --solver`, on a copy of the example in a repository of its own.
#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>

#include "verification/studies/regress/history.hpp"
#include "verification/tests/support.hpp"

namespace shoal::verification::testing {
namespace {

struct GuardedSolver {
  TemporaryFolder folder;
  std::string text = read_file(SHOAL_SOURCE_DIR "/examples/solvers/muscl.py");
  std::string script = folder.write("my solver/muscl.py", text);

  std::string git(const CommandLine& words) const {
    const Result result =
        run_program(joined_words({"git", "-C", folder / "my solver", "-c", "user.name=a", "-c",
                                  "user.email=a@example.org", "-c", "commit.gpgsign=false"},
                                 words));
    REQUIRE(result.status == 0);
    return result.out;
  }
  void change(const std::string& from, const std::string& to) const {
    REQUIRE(contains(text, from));
    folder.write("my solver/muscl.py", std::string(text).replace(text.find(from), from.size(), to));
  }
  Result regress(const CommandLine& words) const {
    return run_shoal(joined_words(
        {"regress", "--solver", "OPENBLAS_NUM_THREADS=1 " SHOAL_PYTHON " '" + script + "'",
         "--baseline", folder / "base.json", "--out", folder / "out"},
        words));
  }
};

TEST_CASE("another solver passes unchanged and fails a loss of 1 %, under its own commit") {
  const GuardedSolver solver;
  for (const CommandLine& words : {CommandLine{"init"}, {"add", "."}, {"commit", "-m", "First"}})
    solver.git(words);
  const std::string commit = solver.git({"rev-parse", "HEAD"}).substr(0, 12),
                    history = solver.folder / "history.jsonl";
  const CommandLine cases{"exit-y", "drag-darcy"};
  REQUIRE(solver.regress(joined_words(cases, {"--accept", "First"})).status == 0);
  CHECK(nlohmann::json::parse(read_file(solver.folder / "base.json"))["accepted"][0]["commit"] ==
        commit);
  const CommandLine nightly = joined_words(cases, {"--history", history});
  CHECK(solver.regress(nightly).status == 0);
  CHECK(contains(read_file(solver.folder / "out/junit.xml"), "<skipped message=\"needs friction"));

  // The exact depth at the end is 1.3 m everywhere.
  solver.change("[x, y, h, u, v]", "[x, y, 1.3 + 1.01 * (h - 1.3), u, v]");
  CHECK(solver.regress(nightly).status == 1);
  CHECK(contains(read_file(solver.folder / "out/junit.xml"), "errors.h.l1\"><failure"));
  const std::vector<HistoryEntry> entries = read_history(history);
  REQUIRE(entries.size() == 2);
  CHECK(entries[0].commit == commit);
  CHECK(entries[1].commit == commit + "-dirty");
}

TEST_CASE("a solver cannot keep its baseline by skipping or crashing, nor start one so") {
  const GuardedSolver solver;
  CHECK(refused(solver.regress({"tarn"}), "--accept"));
  CHECK(refused(solver.regress({"tarn", "--scheme", "robust"}), "--scheme"));
  CHECK(solver.regress({"drag-darcy", "--accept", "Nothing"}).status != 0);
  CHECK(!std::filesystem::exists(solver.folder / "base.json"));
  REQUIRE(solver.regress({"tarn", "drizzle", "--accept", "First"}).status == 0);
  solver.change("{\"bed\", ", "{");
  CHECK(solver.regress({"tarn", "drizzle"}).status == 1);
  solver.change("import json", "import absent");
  CHECK(solver.regress({"tarn", "drizzle", "--accept", "Broken"}).status == 3);
}

}  // namespace
}  // namespace shoal::verification::testing
