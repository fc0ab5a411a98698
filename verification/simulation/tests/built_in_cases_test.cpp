// What the built-in cases must show, on small meshes.
#include <catch2/catch.hpp>
#include <cmath>
#include <numbers>
#include <set>

#include "verification/cases/built_in.hpp"
#include "verification/measures/checks.hpp"
#include "verification/simulation/names.hpp"
#include "verification/simulation/simulate.hpp"
#include "verification/studies/reproduce/measures.hpp"

namespace {

using namespace shoal;
using namespace shoal::verification;

constexpr std::array every_scheme{Scheme::first_order, Scheme::segregated, Scheme::second_order,
                                  Scheme::robust};

Outcome run_built_in(const Case& subject, Scheme scheme, std::optional<int> cells = {},
                     Sampling sampling = Sampling::mean) {
  RunOptions options;
  options.scheme = scheme;
  options.threads = 1;
  options.sampling = sampling;
  if (cells) options.cells = {*cells, 0};
  Outcome outcome = simulate(subject, options);
  REQUIRE(outcome.run.breakdown.empty());
  return outcome;
}

double order_of_depth(const Outcome& coarse, const Outcome& fine) {
  return std::log2(coarse.run.errors.at("h").l1 / fine.run.errors.at("h").l1);
}

// A standing expansion shock would put the fall of several cells into one.
void check_sonic_point(const Case& subject, const Solver& solver, double sonic_x) {
  const Field exact = subject.exact(solver.time()).depth;
  const Axis& x = solver.grid().x;
  for (int i = x.locate(sonic_x) - 2; i <= x.locate(sonic_x) + 2; ++i) {
    INFO("cell " << i);
    CHECK(solver.depth(i, 0) - solver.depth(i - 1, 0) ==
          Approx(exact(x.centre(i), 0) - exact(x.centre(i - 1), 0)).epsilon(0.25));
  }
}

Case without_reference(Case subject) {
  subject.exact = {};
  return subject;
}

}  // namespace

TEST_CASE("the built-in cases have distinct names, the paper's five first") {
  std::set<std::string> names;
  for (const Case& subject : built_in_cases()) {
    CHECK(names.insert(subject.name).second);
    CHECK(subject.one_dimensional == (subject.problem.grid.y.cells() == 1));
    CHECK((subject.floor > 0) == (subject.dry_land && !subject.robust_only));
  }
  CHECK(names.size() >= 40);
  CHECK(built_in_cases().front().name == "vortex");
  CHECK(built_in_cases().at(4).name == "paraboloid");
}

TEST_CASE("closed cases start with the volume of their formulas, and keep it") {
  constexpr double pi = std::numbers::pi;
  const auto [name, volume] = GENERATE(table<std::string, double>({
      {"riemann", 0.6},
      {"ritter", 0.5},
      {"circular-dam-break", 800 + 12.5 * pi},
      {"partial-dam-break", 250687.5},
      {"paraboloid", pi / 20},
      {"thacker-radial", pi / 20},
  }));
  Case subject = without_reference(find_case(name));
  if (!subject.one_dimensional) subject.end_time /= 4;
  for (const Scheme scheme : every_scheme) {
    INFO(name << ", " << name_of(scheme));
    const reports::Volume found = run_built_in(subject, scheme, 40).run.volume;
    CHECK(found.initial == Approx(volume).epsilon(2e-6));  // the floor adds 16e-8 m^3 to a bowl
    CHECK(found.inflow == 0);
    CHECK(volume_drift(found) <= 1e-13);
  }
}

TEST_CASE("the vortex converges on a stretched grid") {
  Case vortex = cases::vortex();
  const auto error = [&](Scheme scheme, int cells) {
    // Widths vary smoothly by a factor of 1.9, and differently along x and y.
    const auto axis = [&](double sign) {
      std::vector<double> edges;
      for (int k = 0; k <= cells; ++k) {
        const double s = static_cast<double>(k) / cells;
        edges.push_back(-1.2 + 3.2 * (s + sign * 0.05 * std::sin(2 * std::numbers::pi * s)));
      }
      return Axis(edges);
    };
    vortex.problem.grid = {axis(1), axis(-1)};
    return run_built_in(vortex, scheme, {}, Sampling::point).run.errors;
  };
  for (const Scheme scheme : {Scheme::second_order, Scheme::robust}) {
    const auto coarse = error(scheme, 48), fine = error(scheme, 96);
    // On uniform grids of this size the paper has orders of 1.65 to 2.16, and 1.36 to 1.49.
    CHECK(std::log2(coarse.at("h").l1 / fine.at("h").l1) > 1.6);
    CHECK(std::log2(coarse.at("u").l1 / fine.at("u").l1) > 1.3);
  }
}

TEST_CASE("the Riemann problem is the same along x and y, and mirrored") {
  const Scheme scheme = GENERATE(from_range(every_scheme));
  const bool along_y = GENERATE(false, true), mirrored = GENERATE(false, true);
  const Case plain = without_reference(cases::riemann());
  Case turned = plain;
  if (along_y) std::swap(turned.problem.grid.x, turned.problem.grid.y);
  turned.one_dimensional = !along_y;
  turned.problem.depth = [&](double x, double y) {
    const double s = along_y ? y : x;
    return plain.problem.depth(mirrored ? 1 - s : s, 0);
  };
  const Solver a = run_built_in(plain, scheme).solver, b = run_built_in(turned, scheme).solver;

  const int n = a.grid().x.cells();
  double difference = 0;
  for (int i = 0; i < n; ++i) {
    const int cell = mirrored ? n - 1 - i : i, face = mirrored ? n - i : i;
    difference += std::abs(a.depth(i, 0) - (along_y ? b.depth(0, cell) : b.depth(cell, 0)));
    difference +=
        std::abs(a.u(i, 0) - (mirrored ? -1 : 1) * (along_y ? b.v(0, face) : b.u(face, 0)));
  }
  CHECK(difference / n < 1e-14);
}

TEST_CASE("the circular dam break keeps its symmetries") {
  const Scheme scheme = GENERATE(from_range(every_scheme));
  const int cells = GENERATE(50, 51);
  const Case dam = without_reference(cases::circular_dam_break());
  CHECK(reproduce::asymmetry(run_built_in(dam, scheme, cells).solver) < 1e-12);
}

// Shocks, shores and kinks allow order 1, and smooth flow order 2. Meshes this coarse get a margin
// of 0.2.
TEST_CASE("robust converges on the unsteady cases, with no false jump at Ritter's sonic point") {
  const auto [name, cells] = GENERATE(table<std::string, int>(
      {{"ritter", 100}, {"dry-gap", 100}, {"thacker-radial", 32}, {"circular-dam-break", 50}}));
  INFO(name);
  const Case subject = find_case(name);
  const Sampling sampling = name == "thacker-radial" ? Sampling::point : Sampling::mean;
  const Outcome fine = run_built_in(subject, Scheme::robust, 2 * cells, sampling);
  CHECK(order_of_depth(run_built_in(subject, Scheme::robust, cells, sampling), fine) > 0.8);
  if (name == "ritter") check_sonic_point(subject, fine.solver, 0.5);
}

TEST_CASE("robust settles and converges on the steady cases, with no false jump at the crest") {
  const auto [name, order, sonic] = GENERATE(table<std::string, double, bool>({
      {"bump-subcritical", 1.8, false},
      {"bump-transcritical", 1.8, true},
      {"bump-shock", 0.8, true},
      {"macdonald", 1.8, false},  // nearly critical at both ends
  }));
  INFO(name);
  const Case subject = find_case(name);
  constexpr int cells = 50;
  Outcome coarse = run_built_in(subject, Scheme::robust, cells);
  const Outcome fine = run_built_in(subject, Scheme::robust, 2 * cells);
  CHECK(order_of_depth(coarse, fine) > order);
  // On 100 cells the ripples ahead of bump-shock's real jump, six cells away, reach the crest.
  if (sonic) check_sonic_point(subject, run_built_in(subject, Scheme::robust, 200).solver, 10);

  // What still moves is too little to show in the error of a much finer mesh. The steady state
  // depends a little on the step, so whole steps are compared.
  const auto run_past = [&](double share) {
    while (coarse.solver.time() < share * subject.end_time)
      coarse.solver.step(2 * subject.end_time);
  };
  run_past(1.5);
  std::array<double, cells> settled{};
  for (int i = 0; i < cells; ++i) settled.at(i) = coarse.solver.depth(i, 0);
  run_past(1.63);
  double change = 0;
  for (int i = 0; i < cells; ++i) {
    change += coarse.solver.grid().area(i, 0) * std::abs(coarse.solver.depth(i, 0) - settled.at(i));
  }
  // At the foot of the subcritical bump the limiter keeps switching: see docs/robust.md.
  CHECK(change < (name == "bump-subcritical" ? 0.03 : 1e-4) * coarse.run.errors.at("h").l1);
}
