// The groups of benchmarks, and what they share.
#pragma once

#include <benchmark/benchmark.h>

#include <functional>
#include <string>

#include "scheme/detail/engine/pass.hpp"
#include "shoal/solver.hpp"

namespace shoal::benchmarks {

// Adds a benchmark that repeats `iterations` times, or once under --brief.
void add(const std::string& name, long iterations,
         const std::function<void(benchmark::State&)>& body);

void add_machine();
void add_kernels();
void add_steps();
void add_accuracy();

// The vortex on n x n cells, whose flow differs from face to face. Stretched cells vary by 2:1.
Problem vortex_problem(int n, bool stretched);
Axis stretch(const Axis& axis);

// Picks one of the production passes.
using Kernel = std::function<detail::Pass<double>(const detail::Passes<double>&)>;

// What a kernel does for one cell: distinct operations that are not constant, and the bytes of
// distinct loads and stores. It is counted by running the kernel on numbers that keep a record.
struct Work {
  double operations = 0, bytes = 0;
};
Work work_of(const Kernel& kernel, Limiter limiter, bool robust, bool uniform, bool guarded);
double operations_of_step(const Settings& settings, bool uniform);

// Reports `cells` for each iteration, and so the rates of cells, operations and bytes.
void count(benchmark::State& state, double cells, const Work& each);

}  // namespace shoal::benchmarks
