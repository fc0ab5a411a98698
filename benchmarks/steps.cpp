// Whole steps of the circular dam break, and whole runs of the vortex.
#include <bit>
#include <cmath>
#include <map>
#include <optional>

#include "benchmarks/suite.hpp"
#include "scheme/detail/engine/activity.hpp"
#include "verification/simulation/names.hpp"
#include "verification/simulation/simulate.hpp"

namespace shoal::benchmarks {
namespace {

namespace harness = verification;

// `terrain` is "flat", "stretched", "bed", "solid" (pillars on 4 % of the area), "dry" (90 %),
// "rough" (hummocks a few cells wide, a third of them dry, with friction) or "still". In all but
// the last, a faint current keeps the pool from being skipped.
Problem dam_break(const harness::RunOptions& options, const std::string& terrain) {
  Problem p = problem_of(harness::find_case("circular-dam-break"), options);
  if (terrain != "still") p.u = 1e-3;
  if (terrain == "stretched") p.grid = {stretch(p.grid.x), stretch(p.grid.y)};
  if (terrain == "bed") p.bed = [](double x, double y) { return 0.01 * std::sin(x) * std::sin(y); };
  if (terrain == "solid")
    p.solid = [](double x, double y) {
      return std::fmod(x + 20, 10) > 8 && std::fmod(y + 20, 10) > 8;
    };
  if (terrain == "dry")
    p.depth = [wet = p.depth](double x, double y) {
      return x * x + y * y < 160 / M_PI ? wet(x, y) : 0;
    };
  if (terrain == "rough") {
    p.bed = [](double x, double y) {
      return 0.4 + 0.3 * std::sin(17 * x + 3 * std::sin(2 * y)) * std::sin(13 * y) +
             0.2 * std::sin(x + y);
    };
    p.level = p.depth;
    p.manning = 0.03;
  }
  return p;
}

// Of the cells, in the last step.
double computed_share(Solver& solver) {
  const detail::ChunkMap& active = detail::activity_of(solver).active;
  const detail::Strips& strips = active.strips();
  double computed = 0, all = 0;
  for (int strip = 0; strip < strips.count; ++strip) {
    for (int j = 0; j < solver.grid().y.cells(); ++j) {
      computed += std::popcount(active(strip, j) & strips.own(strip));
      all += std::popcount(strips.own(strip));
    }
  }
  return computed / all;
}

void add_step(Scheme scheme, int n, const std::string& simd, int threads,
              const std::string& terrain = "flat") {
  const std::string name = "step/" + harness::name_of(scheme) + "/" + terrain +
                           "/cells:" + std::to_string(n) + "/simd:" + simd +
                           "/threads:" + std::to_string(threads);
  const long budget = simd != "scalar" && simd != "sse4" ? 12'000'000 : 3'000'000;  // cell-steps
  add(name, budget / (long{n} * n), [=](benchmark::State& state) {
    // Repetitions continue one run, so that its waves develop. Only one solver is kept.
    static std::string running;
    static std::optional<Solver> solver;
    harness::RunOptions options;
    options.scheme = scheme;
    options.cells = {n, n};
    options.sampling = Sampling::point;
    options.threads = threads;
    options.simd = simd;
    const Settings settings = settings_of(harness::find_case("circular-dam-break"), options);
    if (running != name) {
      solver.reset();
      solver.emplace(dam_break(options, terrain), settings);
      running = name;
    }
    for ([[maybe_unused]] auto iteration : state) solver->step(1e4);
    // From memory: h, u and v in and out, and the bed unless it is flat.
    const bool rough = terrain == "rough";
    const double share = computed_share(*solver);
    count(state, static_cast<double>(n) * n,
          {share * harness::operations_of_step(settings, {terrain == "stretched", rough, rough}),
           share * (terrain == "bed" || rough ? 56 : 48)});
  });
}

}  // namespace

void add_steps() {
  const std::string usual = usual_target();
  for (const std::string& name : harness::scheme_names()) {
    const Scheme scheme = harness::scheme_named(name);
    for (const int n : {100, 200, 400, 800, 2000, 4000}) {
      for (const int threads : {1, 2}) add_step(scheme, n, usual, threads);
    }
    for (const std::string& simd : simd_targets()) {
      if (simd != usual) add_step(scheme, 800, simd, 1);
    }
    for (const char* terrain : {"stretched", "bed", "solid"})
      add_step(scheme, 800, usual, 1, terrain);
  }
  for (const char* terrain : {"dry", "rough", "still"})
    add_step(Scheme::robust, 800, usual, 1, terrain);
}

void add_accuracy() {
  const auto add_run = [](const std::string& label, Scheme scheme, std::optional<Limiter> limiter) {
    for (const int n : {64, 128, 229, 384}) {
      add("accuracy/" + label + "/cells:" + std::to_string(n), 1, [=](benchmark::State& state) {
        harness::RunOptions options;
        options.scheme = scheme;
        options.limiter = limiter;
        options.cells = {n, n};
        options.threads = 1;
        options.simd = usual_target();
        for ([[maybe_unused]] auto iteration : state) {
          const auto run = simulate(harness::find_case("vortex"), options).run;
          if (!run.breakdown.empty()) return fail(state, run.breakdown);
          state.counters["seconds"] = run.seconds;  // without the set-up and the norms
          state.counters["error_h"] = run.errors.at("h").l1;
          state.counters["error_u"] = run.errors.at("u").l1;
        }
      });
    }
  };
  for (const std::string& name : harness::scheme_names())
    add_run(name, harness::scheme_named(name), {});
  add_run("robust with koren", Scheme::robust, Limiter::koren);
}

}  // namespace shoal::benchmarks
