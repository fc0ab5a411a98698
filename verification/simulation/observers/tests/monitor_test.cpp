#include "verification/simulation/observers/monitor.hpp"

#include <algorithm>
#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>

#include "verification/cases/built_in.hpp"
#include "verification/tests/support.hpp"

namespace shoal::verification {
namespace {

// `meddle` sees the solver before the monitor does.
reports::Report monitored(
    const Case& subject, RunOptions options, const Observer& meddle = [](Solver&) {}) {
  options.threads = 1;
  Outcome outcome = set_up(subject, options);
  Monitor monitor(subject, options, outcome.solver);
  run_to_end(outcome, subject, options, {meddle, monitor.observer()});
  reports::Report report;
  report.runs = {outcome.run};
  monitor.finish(report);
  return report;
}

RunOptions monitor_options(Scheme scheme, int cells) {
  RunOptions options;
  options.scheme = scheme;
  options.cells = Cells{cells, 0};
  return options;
}

const reports::Curve& monitor_curve(const reports::Report& report, const std::string& stem) {
  const auto found =
      std::find_if(report.figures.begin(), report.figures.end(),
                   [&](const auto& figure) { return figure.name == "monitor-" + stem; });
  REQUIRE(found != report.figures.end());
  return found->curves.at(0);
}

bool monitor_notes(const reports::Report& report, const std::string& part) {
  return std::any_of(report.notes.begin(), report.notes.end(),
                     [&](const std::string& note) { return testing::contains(note, part); });
}

// 2 m of water on a bed at 1 m, moving at (0.5, -0.25) m/s through cells of 0.5 x 0.25 m.
Case monitored_stream() {
  Case c;
  c.problem = {.grid = {Axis(0, 2, 4), Axis(0, 1, 4)},
               .gravity = 10,
               .bed = 1,
               .depth = 2,
               .u = 0.5,
               .v = -0.25};
  c.problem.boundaries = Boundaries::all(Boundary::periodic());
  c.end_time = 0.1;
  return c;
}

TEST_CASE("the monitor's readings of a uniform stream are the closed forms") {
  RunOptions options = monitor_options(GENERATE(Scheme::segregated, Scheme::robust), 4);
  options.dt = 0.01;
  const reports::Report report = monitored(monitored_stream(), options);
  CHECK(monitor_curve(report, "volume").x.size() == 11);
  CHECK(monitor_curve(report, "volume").y.back() == Approx(4));
  CHECK(monitor_curve(report, "depth").y.back() == Approx(2));
  CHECK(monitor_curve(report, "cfl").y.back() ==
        Approx(2 * 0.01 * (2 * 0.5 / 0.5 + 2 * 0.25 / 0.25)));
  CHECK(monitor_curve(report, "energy").y.back() == Approx(4 * (0.3125 / 2 + 10 * (1 + 1))));
  CHECK(report.checks.size() == (options.scheme == Scheme::robust ? 0 : 2));
}

TEST_CASE("both energy identities hold on real runs of the Euler schemes") {
  // A far field; solid cells and zeta; a floor; open sides.
  const Case subject = GENERATE(cases::vortex(), cases::partial_dam_break(), cases::paraboloid(),
                                find_case("bump-shock"));
  RunOptions options = monitor_options(GENERATE(Scheme::first_order, Scheme::segregated), 40);
  options.end_time = std::min(subject.end_time, 0.5);
  options.sampling = Sampling::point;
  const reports::Report report = monitored(subject, options);
  REQUIRE(report.checks.size() == 2);
  for (const reports::Check& check : report.checks) {
    INFO(check.name << " " << check.value << " " << check.where);
    CHECK(check.verdict == reports::Verdict::pass);
    CHECK(check.value > 0);
  }
  CHECK(monitor_notes(report, "floor") == (subject.floor > 0));
}

TEST_CASE("in a single column, which the engine takes as a row, the monitor names the right cell") {
  Case column;
  column.problem = {.grid = {Axis(0, 1, 1), Axis(0, 1, 20)}, .depth = 1, .v = 0.1};
  column.end_time = 0.1;
  const auto spill = [](Solver& s) {
    if (s.steps() != 3) return;
    std::vector<State> states(20);
    for (int j = 0; State & state : states) state = s.unknowns(0, j++, s.time());
    states[11].v += 1e-9;
    s.restore(s.totals(), [&](int, int j) { return states.at(static_cast<std::size_t>(j)); });
  };
  RunOptions options;
  options.scheme = Scheme::segregated;
  CHECK(monitored(column, options, spill).checks.at(0).where == "cell (0, 11), step 3");
}

TEST_CASE("the monitor finds the step in which an identity breaks") {
  const Case subject = cases::riemann();
  const auto kick = [](Solver& s) {
    if (s.steps() != 7) return;
    std::vector<State> states(20);
    for (int i = 0; i < 20; ++i)
      states.at(static_cast<std::size_t>(i)) = s.unknowns(i, 0, s.time());
    states[11].u += 1e-9;
    s.restore(s.totals(), [&](int i, int) { return states.at(static_cast<std::size_t>(i)); });
  };
  const reports::Report report = monitored(subject, monitor_options(Scheme::segregated, 20), kick);
  CHECK(report.checks.at(0).verdict == reports::Verdict::fail);
  CHECK(report.checks.at(0).where == "cell (11, 0), step 7");
  CHECK(report.checks.at(1).verdict == reports::Verdict::pass);
}

TEST_CASE("with friction the monitor leaves out the kinetic balance, and says so") {
  RunOptions options = monitor_options(Scheme::segregated, 20);
  options.end_time = 20;
  const reports::Report report = monitored(find_case("macdonald"), options);
  REQUIRE(report.checks.size() == 1);
  CHECK(testing::contains(report.checks[0].name, "potential"));
  CHECK(monitor_notes(report, "friction"));
}

TEST_CASE("a long run keeps few points, its ends and its least depth") {
  Case subject = cases::riemann();
  subject.end_time = 2;
  RunOptions options = monitor_options(Scheme::second_order, 10);
  options.dt = 2.0 / 9001;
  const reports::Report report = monitored(subject, options);
  const reports::Curve& depth = monitor_curve(report, "depth");
  CHECK(depth.x.size() == 1 + (9001 + 7) / 8);
  CHECK(std::is_sorted(depth.x.begin(), depth.x.end()));
  CHECK(depth.x.front() == 0);
  CHECK(depth.x.back() == 2);
  CHECK(*std::min_element(depth.y.begin(), depth.y.end()) == report.runs[0].min_depth);
}

#ifdef SHOAL_MPIEXEC
TEST_CASE("the monitor finds the same on three ranks as on one") {
  const testing::TemporaryFolder out;
  const auto report_on = [&](const std::string& ranks) {
    const testing::Result result = testing::run_program(testing::on_ranks(
        std::stoi(ranks), {"run", "partial-dam-break", "--scheme", "segregated", "--cells", "40",
                           "--end-time", "2", "--monitor", "--out", out / ranks}));
    INFO(result.err);
    REQUIRE(result.status == 0);
    return testing::read_report(out / ranks);
  };
  const nlohmann::json one = report_on("1").at("checks"), three = report_on("3").at("checks");
  int identities = 0;
  for (std::size_t k = 0; k < one.size(); ++k) {
    if (!testing::contains(one[k].at("name"), "energy balance")) continue;
    ++identities;
    CHECK(three.at(k).at("value") == one[k].at("value"));
    CHECK(three.at(k).at("samples") == one[k].at("samples"));
  }
  CHECK(identities == 2);
}
#endif

TEST_CASE("a monitor that starts late says from when, and judges only what it saw") {
  const Case subject = cases::riemann();
  const RunOptions options = monitor_options(Scheme::segregated, 20);
  Outcome outcome = set_up(subject, options);
  for (int k = 0; k < 10; ++k) outcome.solver.step(subject.end_time);
  Monitor monitor(subject, options, outcome.solver);
  run_to_end(outcome, subject, options, {monitor.observer()});
  reports::Report report;
  monitor.finish(report);
  CHECK(monitor_notes(report, "from t = 0.05 s"));
  CHECK(report.checks.at(1).samples == 10 * 20);
  CHECK(reports::verdict(report) == reports::Verdict::pass);
}

}  // namespace
}  // namespace shoal::verification
