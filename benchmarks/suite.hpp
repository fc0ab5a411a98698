// The groups of benchmarks, and what they share.
#pragma once

#include <benchmark/benchmark.h>

#include <functional>
#include <string>

#include "shoal/solver.hpp"
#include "verification/measures/work.hpp"

namespace shoal::benchmarks {

// The whole of a program whose benchmarks `add_all` adds. Returns its exit status: 1 if a benchmark
// failed, and 2 for bad usage.
int run_benchmarks(int argc, char** argv, void (*add_all)());

// Adds a benchmark that repeats `iterations` times, or once under --brief.
void add(const std::string& name, long iterations,
         const std::function<void(benchmark::State&)>& body);
// Ends a benchmark whose results are wrong. It gets no time.
void fail(benchmark::State& state, const std::string& why);

// Every kernel runs on these cells of one row, through the vortex on `kernel_cells` squared.
inline constexpr int kernel_cells = 192, kernel_row = kernel_cells / 2;
inline constexpr int kernel_begin = 8, kernel_end = kernel_cells - 8;
inline constexpr long kernel_iterations = 20'000;

struct Setting {
  std::string simd;
  Limiter limiter = Limiter::paper;
  bool robust = false, stretched = false, guarded = false;
};

void add_bandwidth();
void add_arithmetic();
void add_fluxes(const std::string& limiter_name, Setting setting);  // of mass and of momentum
void add_other_passes(Setting setting);
void add_flux_kernels(const std::string& simd);  // all that use <shoal/kernel.hpp>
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
