// shoal_bench [--brief] [Google Benchmark's options]
#include <algorithm>
#include <cmath>
#include <string_view>
#include <vector>

#include "benchmarks/suite.hpp"
#include "verification/simulation/names.hpp"
#include "verification/simulation/simulate.hpp"
#include "verification/support/version.hpp"

namespace shoal::benchmarks {
namespace {
bool brief = false;
}  // namespace

void add(const std::string& name, long iterations,
         const std::function<void(benchmark::State&)>& body) {
  benchmark::RegisterBenchmark(name.c_str(), body)
      ->Iterations(brief ? 1 : std::max(1L, iterations))
      ->UseRealTime()
      ->Unit(benchmark::kMicrosecond);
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
  verification::RunOptions options;
  options.cells = {n, n};
  options.sampling = Sampling::point;
  Problem problem = problem_of(verification::find_case("vortex"), options);
  if (stretched) problem.grid = {stretch(problem.grid.x), stretch(problem.grid.y)};
  return problem;
}

}  // namespace shoal::benchmarks

int main(int argc, char** argv) {
  namespace suite = shoal::benchmarks;
  const auto kept = std::remove(argv + 1, argv + argc, std::string_view("--brief")) - argv;
  suite::brief = kept < argc;
  argc = static_cast<int>(kept);
  benchmark::Initialize(&argc, argv);
  if (benchmark::ReportUnrecognizedArguments(argc, argv)) return 2;
  const auto build = shoal::verification::this_build();
  benchmark::AddCustomContext("shoal_version", build.version);
  benchmark::AddCustomContext("shoal_commit", build.commit);
  benchmark::AddCustomContext("shoal_compiler", build.compiler);
  benchmark::AddCustomContext("shoal_simd", suite::usual_target());
  suite::add_machine();
  suite::add_kernels();
  suite::add_hllc();
  suite::add_steps();
  suite::add_accuracy();
  return benchmark::RunSpecifiedBenchmarks() > 0 ? 0 : 2;
}
