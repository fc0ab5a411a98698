#include <catch2/catch.hpp>
#include <cmath>
#include <filesystem>
#include <nlohmann/json.hpp>
#include <set>

#include "verification/cases/built_in.hpp"
#include "verification/studies/reproduce/measures.hpp"
#include "verification/studies/reproduce/study.hpp"
#include "verification/tests/support.hpp"

using namespace shoal;
using namespace shoal::verification;

TEST_CASE("a quick reproduction passes, says that it is quick, and needs no gnuplot") {
  const testing::TemporaryFolder out;
  const testing::Result result =
      testing::run_program({"env", "PATH=" + out / "nothing", SHOAL_PROGRAM, "reproduce", "--quick",
                            "--threads", "1", "--out", out.path()});
  INFO(result.out << result.err);
  REQUIRE(result.status == 0);
  CHECK(testing::contains(result.out, "small meshes"));
  CHECK(testing::contains(result.err, "gnuplot"));
  for (const char* file : {"table-1.csv", "table-2.md", "table-3.tex", "claims.md"}) {
    CHECK(std::filesystem::exists(out.path() / "tables" / file));
  }

  const nlohmann::json report = testing::read_report(out.path());
  std::set<std::string> names;
  int entries = 0;
  for (const auto& check : report.at("checks")) {
    const auto name = check.at("name").get<std::string>();
    CHECK(names.insert(name).second);
    if (!name.starts_with("table ")) continue;
    ++entries;
    CHECK(check.at("verdict") == (name == "table 3 32x32 error(h)" ? "known" : "pass"));
  }
  CHECK(entries == 18);
}

TEST_CASE("the tables' checks fail for a scheme that is not the paper's") {
  // Another limiter of the same order.
  reproduce::Study study{.quick = true, .machine = {}, .report = {}};
  study.machine.threads = 1;
  study.machine.limiter = Limiter::van_leer;
  reproduce::add_vortex(study);
  for (const reports::Check& check : study.report.checks) {
    INFO(check.name);
    if (check.name.starts_with("table 1 64x64") || check.name == "table 3 32x32 error(h)") {
      CHECK(check.verdict == reports::Verdict::fail);
    }
  }
  CHECK(reports::verdict(study.report) == reports::Verdict::fail);
}

TEST_CASE("the measures of a profile have their values on a staircase, and pass NaN on") {
  reports::Curve stairs{"", {0, 1, 2, 3, 4}, {0.5, 1.2, 0.95, 0.4, 0}};
  CHECK(reproduce::total_variation(stairs) == Approx(1.9));
  CHECK(reproduce::points_in_jump(stairs, 0.5, 0, 1, 0.1) == 1);
  CHECK(reproduce::distance(stairs, [](double) { return 1; }) == Approx(2.35));
  stairs.y[2] = std::nan("");
  CHECK(std::isnan(reproduce::total_variation(stairs)));
  CHECK(std::isnan(reproduce::points_in_jump(stairs, 0.5, 0, 1, 0.1)));
}

TEST_CASE("a lopsided state is measured as asymmetric") {
  Problem problem{.grid = cases::square(-1, 1, 4)};
  problem.depth = [](double x, double) { return std::abs(x) < 0.5 ? 2.0 : 1.0; };
  CHECK(reproduce::asymmetry(Solver(problem, {.threads = 1})) == 1);
}

TEST_CASE("a rigid rotation has the enstrophy of its vorticity") {
  // Vorticity 2 on the 3 x 3 inner corners, each of area 1/4.
  const Problem problem{.grid = cases::square(-1, 1, 4),
                        .depth = 1,
                        .u = [](double, double y) { return -y; },
                        .v = [](double x, double) { return x; }};
  CHECK(reproduce::enstrophy(Solver(problem, {.threads = 1})) == Approx(9));
}
