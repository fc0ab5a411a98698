#include "verification/studies/lemmas/verify.hpp"

#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>

#include "scheme/detail/engine/pass.hpp"
#include "verification/studies/lemmas/arithmetic.hpp"
#include "verification/studies/lemmas/runs.hpp"
#include "verification/studies/lemmas/states.hpp"
#include "verification/studies/lemmas/tests/plain_stepper.hpp"
#include "verification/tests/support.hpp"

namespace shoal::verification::lemmas {
namespace {

using reports::Verdict;
using testing::contains;

const VerifyOptions short_form{.quick = true, .threads = 1};

reports::Check check_of(Property property, const Arithmetic& arithmetic, bool robust = false) {
  reports::Report report;
  check_property(report, property, arithmetic, short_form, robust);
  REQUIRE(report.checks.size() == 1);
  return report.checks.front();
}

Arithmetic plain_arithmetic(Fault fault) {
  return in_rationals([fault](const Sample& sample) { return plain_step(sample, fault); });
}

using RowPasses = shoal::detail::Passes<double>;
using RowPass = shoal::detail::Pass<double>;
using RowStage = shoal::detail::Stage<double>;
using RowFault = void (*)(const RowStage&, int j);

// The production step on the SIMD path, with some of its row passes swapped.
Arithmetic with_passes(const std::function<void(RowPasses&)>& swap) {
  const std::string simd = simd_targets().front();
  const auto passes_for = [=](Limiter limiter, bool uniform) {
    RowPasses passes = shoal::detail::simd_passes(simd, limiter, uniform);
    swap(passes);
    return passes;
  };
  return in_double(production_step(passes_for), simd);
}

void skip_pass(RowPass& pass) {
  pass.plain = pass.guarded = [](const RowStage&, int, shoal::detail::Runs) {
    return shoal::detail::Chunks{};
  };
}

// Makes `fault` follow a pass of the paper's schemes, and one of `robust`, wherever they have
// written `column`. A pass is a bare function, so only one pair can be spoilt at a time.
void spoil_pass(std::array<RowPass*, 2> pair, int column, RowFault fault) {
  static std::tuple<std::array<RowPass, 2>, int, RowFault> spoilt;
  spoilt = {{*pair[0], *pair[1]}, column, fault};
  const RowPass::Form form = [](const RowStage& s, int j, shoal::detail::Runs runs) {
    const auto& [sound, at, spoil] = spoilt;
    const auto found = sound[s.robust ? 1 : 0].guarded(s, j, runs);
    while (!runs.empty()) {
      if (runs.take().contains(at)) spoil(s, j);
    }
    return found;
  };
  *pair[0] = *pair[1] = {form, form};
}

// The production solver, with `change(state, problem, x, dt)` applied to each cell after each step.
template <class F>
Bench tampered_bench(const F& change) {
  return {short_form, [change](const Case& subject, const RunOptions& options, auto observers) {
            observers.insert(observers.begin(), [&](Solver& s) {
              if (s.steps() == 0) return;
              const double dt = s.last_dt();
              std::vector<State> states;
              for (int j = 0; j < s.grid().y.cells(); ++j) {
                for (int i = 0; i < s.grid().x.cells(); ++i) {
                  State& state = states.emplace_back(s.unknowns(i, j, s.time()));
                  change(state, subject.problem, s.grid().x.centre(i), dt);
                }
              }
              auto next = states.begin();
              s.restore(s.totals(), [&](int, int) { return *next++; });
            });
            return simulate(subject, options, observers);
          }};
}

Verdict verdict_named(const reports::Report& report, const std::string& part) {
  for (const reports::Check& check : report.checks) {
    if (contains(check.name, part)) return reports::verdict(check);
  }
  FAIL("no check is named " << part);
  return Verdict::pass;
}

TEST_CASE("the short form of verify passes, and each check says what it looked at") {
  const testing::TemporaryFolder out;
  const auto result = testing::run_shoal(
      {"verify", "--quick", "--seed", "7", "--threads", "1", "--out", out / "v"});
  INFO(result.out << result.err);
  REQUIRE(result.status == 0);
  const nlohmann::json report = testing::read_report(out / "v");
  std::string names;
  int exact = 0, known = 0;
  for (const auto& check : report.at("checks")) {
    INFO(check.dump());
    const std::string name = check.at("name");
    names += name + "\n";
    for (const char* key : {"statement", "arithmetic", "where", "reason"})
      CHECK_FALSE(check.at(key).get<std::string>().empty());
    CHECK(check.at("samples") > 0);
    if (check.at("arithmetic") == "exact rationals") {
      ++exact;
      CHECK(check.at("value") == 0);
    }
    if (check.at("verdict") == "known") {
      ++known;
      CHECK_FALSE(contains(name, "robust"));
    }
  }
  CHECK(exact == 25);
  CHECK(known == 5);
  for (const char* word : {"kinetic", "potential", "positivity", "lake", "duality", "entropy"})
    CHECK(contains(names, word));
}

TEST_CASE("verify refuses a seed or an instruction set that makes no sense") {
  CHECK(testing::refused(testing::run_shoal({"verify", "--seed", "x"}), "--seed"));
  CHECK(testing::refused(testing::run_shoal({"verify", "--simd", "abacus"}), "abacus"));
}

TEST_CASE("the seed alone decides the random states") {
  const auto residual = [](std::uint64_t seed, const std::string& simd) {
    reports::Report report;
    check_property(report, Property::kinetic, in_double(production_step(simd), simd),
                   {.seed = seed, .quick = true}, false);
    return report.checks.at(0).value;
  };
  for (const std::string& simd : simd_targets()) CHECK(residual(1, simd) == residual(1, "scalar"));
  CHECK(residual(1, "scalar") != residual(2, "scalar"));
}

TEST_CASE("a plain stepper written from the paper equals the production step exactly") {
  const auto scheme = GENERATE(Scheme::segregated, Scheme::second_order);
  const auto limiter = GENERATE(Limiter::upwind, Limiter::paper);
  for (int variant = 0; variant < 8; ++variant) {
    const Random random(static_cast<std::uint64_t>(variant));
    const Sample sample =
        moving_water({{.scheme = scheme, .limiter = limiter}, {5, 4}, 3, variant, random});
    const StepRecord<Number> plain = plain_step(sample, Fault::none),
                             real = multiprecision_step(sample);
    int differences = 0;
    for_block(sample.cells(), 0, [&](Index p) {
      differences += plain.end.h[p] != real.end.h[p] || plain.end.u[X][p] != real.end.u[X][p] ||
                     plain.end.u[Y][p] != real.end.u[Y][p];
    });
    CHECK(differences == 0);
  }
}

TEST_CASE("each fault in the plain stepper is caught by the check meant for it") {
  const auto [fault, property] =
      GENERATE(table<Fault, Property>({{Fault::dual_flux_weight, Property::dual_mass},
                                       {Fault::dual_flux_weight, Property::steady_stream},
                                       {Fault::upwind_bed_depth, Property::lake},
                                       {Fault::old_pressure, Property::kinetic},
                                       {Fault::advective_momentum, Property::momentum},
                                       {Fault::unlimited_slope, Property::convexity},
                                       {Fault::unlimited_slope, Property::positivity},
                                       {Fault::cell_width_gradient, Property::duality},
                                       {Fault::cell_width_gradient, Property::pressure_velocity},
                                       {Fault::mean_dual_depth, Property::momentum_balance},
                                       {Fault::heun_averages_velocity, Property::momentum_balance},
                                       {Fault::own_depth_outflow, Property::mass},
                                       {Fault::own_depth_outflow, Property::potential}}));
  const reports::Check faulty = check_of(property, plain_arithmetic(fault));
  INFO(faulty.name << ": " << faulty.where);
  CHECK(faulty.verdict == Verdict::fail);
  CHECK(faulty.value > 1e-6);
  CHECK(contains(faulty.where, "state"));
  CHECK(check_of(property, plain_arithmetic(Fault::none)).verdict == Verdict::pass);
}

TEST_CASE("a residual too small for any double still fails in rationals") {
  const Arithmetic leaky = in_rationals([](const Sample& sample) {
    StepRecord<Number> step = plain_step(sample, Fault::none);
    step.end.h[{2, 2}] += Number(0x1p-1000) * Number(0x1p-1000);
    return step;
  });
  CHECK(check_of(Property::mass, leaky).verdict == Verdict::fail);
}

TEST_CASE("numbers round to 50 digits only while that is the working precision") {
  const auto is_exact = [] { return Number(1) + Number(0x1p-200) != 1; };
  const Number exact_third = Number(1) / 3;
  {
    const WorkingPrecision working(Precision::fifty_digits);
    CHECK_FALSE(is_exact());
    CHECK((Number(1) + Number(0x1p-160) != 1));
    CHECK_THROWS(exact_third * 3);
  }
  CHECK(is_exact());
  CHECK((exact_third * 3 == 1));
}

TEST_CASE("one NaN fails every check that reads it, and is located") {
  const Arithmetic poisoned = with_passes([](RowPasses& passes) {
    spoil_pass({&passes.paper[0].depth, &passes.robust[0].depth}, 20, [](const RowStage& s, int j) {
      if (j == 0) s.depth[j][20] = NAN;
    });
  });
  for (const Property property :
       {Property::mass, Property::volume, Property::duality, Property::dual_mass,
        Property::steady_stream, Property::convexity, Property::momentum_balance,
        Property::momentum, Property::kinetic, Property::potential, Property::pressure_velocity,
        Property::lake, Property::positivity, Property::friction, Property::side_energy}) {
    const reports::Check check = check_of(property, poisoned);
    INFO(check.name);
    CHECK(check.verdict == Verdict::fail);
  }
  CHECK(contains(check_of(Property::potential, poisoned).where, "cell (20, 0)"));
}

TEST_CASE("faults in the SIMD passes are caught in double") {
  SECTION("a depth that is off by 1e-13") {
    const Arithmetic leaky = with_passes([](RowPasses& passes) {
      spoil_pass({&passes.paper[0].depth, &passes.robust[0].depth}, 20,
                 [](const RowStage& s, int j) { s.depth[j][20] *= 1 + 1e-13; });
    });
    for (const bool robust : {false, true})
      CHECK(check_of(Property::mass, leaky, robust).verdict == Verdict::fail);
  }
  SECTION("an outflow that is not limited") {
    const Arithmetic unlimited = with_passes([](RowPasses& p) { skip_pass(p.limit_outflow); });
    CHECK(check_of(Property::positivity, unlimited, true).verdict == Verdict::fail);
  }
  SECTION("friction that is left out") {
    const Arithmetic slippery = with_passes([](RowPasses& passes) {
      for (auto& stage : passes.robust) {
        skip_pass(stage.friction);
        skip_pass(stage.sheet_friction);
      }
      passes.slowed_velocity = passes.robust[0].velocity;
    });
    for (const Property property : {Property::friction, Property::thin_friction})
      CHECK(check_of(property, slippery, true).verdict == Verdict::fail);
  }
  SECTION("friction that is left out of the last stage") {
    const Arithmetic slippery = with_passes([](RowPasses& p) {
      skip_pass(p.robust[2].friction);
      skip_pass(p.robust[2].sheet_friction);
    });
    CHECK(check_of(Property::thin_friction, slippery, true).verdict == Verdict::fail);
  }
  SECTION("a dry shore that pushes the lake") {
    const Arithmetic pushed = with_passes([](RowPasses& passes) {
      spoil_pass({&passes.paper[0].velocity, &passes.robust[2].velocity}, 1,
                 [](const RowStage& s, int j) {
                   if (s.in.h[j][1] == 0) s.out.velocity[X][j][1] -= 1e-9;
                 });
    });
    CHECK(check_of(Property::lake, pushed, true).verdict == Verdict::fail);
  }
}

TEST_CASE("a step that forgets the water from its sides fails the volume balance") {
  const Arithmetic forgetful = in_double(
      [](const Sample& sample) {
        StepRecord<double> step = production_step("scalar")(sample);
        step.inflow = 0;
        return step;
      },
      "scalar");
  CHECK(check_of(Property::volume, forgetful, true).verdict == Verdict::fail);
}

TEST_CASE("a side's velocity that is off by 1e-12 fails the energy balance") {
  const std::size_t axis = GENERATE(X, Y);
  const int sign = GENERATE(-1, 1);
  const Arithmetic pushed = in_double(
      [=](const Sample& sample) {
        StepRecord<double> step = production_step("scalar")(sample);
        for (const SideRecord<double>& side : step.sides) {
          if (side.axis == axis && side.sign == sign) step.end.u[axis][side.face()] += 1e-12;
        }
        return step;
      },
      "scalar");
  CHECK(check_of(Property::side_energy, pushed).verdict == Verdict::fail);
}

TEST_CASE("a run of the wrong equations fails the weak form and the shock speed") {
  const Bench dragged =
      tampered_bench([](State& s, const Problem&, double, double dt) { s.u *= 1 - 2 * dt; });
  reports::Report report;
  check_consistency(report, dragged, Scheme::second_order);
  check_shock_speed(report, dragged, Scheme::second_order);
  for (const char* name : {"weak form, shock", "weak form, non-flat", "Rankine"})
    CHECK(verdict_named(report, name) == Verdict::fail);
}

TEST_CASE("a jump that stays reversed fails the entropy inequality") {
  const Bench frozen = tampered_bench([](State& s, const Problem& problem, double x, double) {
    if (problem.boundaries.west.kind == Boundary::Kind::wall) return;
    s = {problem.depth(x, 0), problem.u(x, 0), 0};
  });
  reports::Report report;
  check_entropy(report, frozen, Scheme::segregated);
  CHECK(verdict_named(report, "lost in a shock") == Verdict::pass);
  CHECK(verdict_named(report, "weak entropy inequality") == Verdict::fail);
  CHECK(report.checks.back().value == Approx(1).margin(0.02));
}

TEST_CASE("a run that feeds its waves fails the checks of growth and of energy") {
  const Bench fed = tampered_bench([](State& s, const Problem&, double, double dt) {
    if (std::abs(s.u) < 3) s.u *= 1 + 8 * dt;
  });
  reports::Report report;
  check_ripples(report, fed);
  check_energy(report, fed);
  check_lake(report, fed, Scheme::segregated);
  for (const char* name : {"ripples on lake", "ripples on island", "no net gain", "stays still"})
    CHECK(verdict_named(report, name) == Verdict::fail);
}

TEST_CASE("a run that would take too many steps is stopped, and counts as broken down") {
  Case subject;
  subject.problem.depth = 1;
  subject.end_time = 1;
  RunOptions options;
  options.dt = 1e-8;
  const Outcome outcome = Bench{short_form}.run(subject, options, [](Solver&) {});
  CHECK(std::isnan(if_finished(outcome, 0)));
}

TEST_CASE("a known deviation that goes away is a failure") {
  const Bench calmed{short_form,
                     [](const Case& subject, RunOptions options, const auto& observers) {
                       options.scheme = Scheme::robust;
                       options.end_time = 1;
                       return simulate(subject, options, observers);
                     }};
  reports::Report report;
  check_lake(report, calmed, Scheme::second_order);
  check_island(report, calmed, Scheme::second_order);
  for (const char* name : {"lake-at-rest stays still", "linear theory", "island"})
    CHECK(verdict_named(report, name) == Verdict::fail);
}

}  // namespace
}  // namespace shoal::verification::lemmas
