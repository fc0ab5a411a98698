// The groups of benchmarks, and what they share.
#pragma once

#include <benchmark/benchmark.h>

#include <functional>
#include <string>

#include "shoal/solver.hpp"
#include "verification/measures/work.hpp"

namespace shoal::benchmarks {

// Adds a benchmark that repeats `iterations` times, or once under --brief.
void add(const std::string& name, long iterations,
         const std::function<void(benchmark::State&)>& body);

void add_machine();
void add_kernels();
void add_hllc();
void add_steps();
void add_accuracy();

// The vortex on n x n cells, whose flow differs from face to face. Stretched cells vary by 2:1.
Problem vortex_problem(int n, bool stretched);
Axis stretch(const Axis& axis);

// AVX2, which most processors have, or else the widest.
std::string usual_target();

using verification::Kernel, verification::Work;

// Reports `cells` for each iteration, and so the rates of cells, operations and bytes.
void count(benchmark::State& state, double cells, const Work& each);

}  // namespace shoal::benchmarks
