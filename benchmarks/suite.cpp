#include "benchmarks/suite.hpp"

#include <algorithm>
#include <cstdio>
#include <set>
#include <stdexcept>
#include <string_view>
#include <vector>

#include "reference/vortex.hpp"
#include "verification/support/version.hpp"

namespace shoal::benchmarks {
namespace {
bool brief = false, any_failed = false;
}  // namespace

int run_benchmarks(int argc, char** argv, void (*add_all)()) {
  const auto kept = std::remove(argv + 1, argv + argc, std::string_view("--brief")) - argv;
  brief = kept < argc;
  argc = static_cast<int>(kept);
  benchmark::Initialize(&argc, argv);
  if (benchmark::ReportUnrecognizedArguments(argc, argv)) return 2;
  const auto build = verification::this_build();
  benchmark::AddCustomContext("shoal_version", build.version);
  benchmark::AddCustomContext("shoal_commit", build.commit);
  benchmark::AddCustomContext("shoal_compiler", build.compiler);
  benchmark::AddCustomContext("shoal_simd", usual_target());
  try {
    add_all();
  } catch (const std::invalid_argument& error) {
    std::fprintf(stderr, "%s: %s\n", argv[0], error.what());
    return 2;
  }
  return benchmark::RunSpecifiedBenchmarks() == 0 ? 2 : any_failed ? 1 : 0;
}

void add(const std::string& name, long iterations,
         const std::function<void(benchmark::State&)>& body) {
  static std::set<std::string> names;
  if (!names.insert(name).second) throw std::invalid_argument("two benchmarks are named " + name);
  benchmark::RegisterBenchmark(name.c_str(), body)
      ->Iterations(brief ? 1 : std::max(1L, iterations))
      ->UseRealTime()
      ->Unit(benchmark::kMicrosecond);
}

void fail(benchmark::State& state, const std::string& why) {
  any_failed = true;
  state.SkipWithError(why.c_str());
}

void count(benchmark::State& state, double cells, const Work& each) {
  const auto rate = benchmark::Counter::kIsIterationInvariantRate;
  state.counters["cells"] = {cells, rate};
  state.counters["operations"] = {cells * each.operations, rate};
  state.counters["bytes"] = {cells * each.bytes, rate};
}

std::string usual_target() {
  return std::ranges::count(simd_targets(), "avx2") > 0 ? "avx2" : simd_targets().front();
}

Axis stretch(const Axis& axis) {
  std::vector<double> edges;
  for (const double edge : axis.edges()) {
    const double s = (edge - axis.edge(0)) / axis.length();
    edges.push_back(axis.edge(0) + axis.length() * s * (2 + s) / 3);
  }
  return Axis(edges);
}

Problem vortex_problem(int n, bool stretched) {
  const reference::Vortex<double> vortex;
  const auto flow = vortex.at(0);
  const auto far = vortex.far_field();
  const Axis side(-1.2, 2, n);
  Problem problem{.grid = {stretched ? stretch(side) : side, stretched ? stretch(side) : side}};
  problem.boundaries = Boundaries::all(Boundary::far_field({far.h, far.u, far.v}));
  problem.depth = [flow](double x, double y) { return flow(x, y).h; };
  problem.u = [flow](double x, double y) { return flow(x, y).u; };
  problem.v = [flow](double x, double y) { return flow(x, y).v; };
  problem.sampling = Sampling::point;
  return problem;
}

}  // namespace shoal::benchmarks
