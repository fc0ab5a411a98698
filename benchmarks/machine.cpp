// The limits against which the kernels are judged: memory bandwidth and arithmetic peak.
#include <array>
#include <vector>

#include "benchmarks/suite.hpp"

namespace shoal::benchmarks {
namespace {

// As a step does, it reads three arrays and writes three, all far larger than any cache.
void bandwidth(benchmark::State& state, int threads) {
  constexpr std::size_t n = 8'000'000;
  static std::vector<double> memory(6 * n, 1.0);
  double* a = memory.data();
  for ([[maybe_unused]] auto iteration : state) {
#pragma omp parallel for num_threads(threads)
    for (std::size_t i = 0; i < n; ++i) {
      for (std::size_t k = 0; k < 3; ++k) a[(k + 3) * n + i] = 2 * a[k * n + i];
    }
    benchmark::ClobberMemory();
  }
  count(state, n, {3, 6 * sizeof(double)});
}

constexpr int peak_rounds = 100'000;
constexpr std::size_t peak_chains = 7;  // of each kind: enough to hide the latency, in 16 registers

// Independent additions and multiplications, not fused, as in the solver.
template <class Vector>
[[gnu::always_inline]] inline void peak_loop() {
  Vector one = Vector{} + 1.0;
  std::array<Vector, peak_chains> sums{}, products{};
  benchmark::DoNotOptimize(sums);
  benchmark::DoNotOptimize(products);
  benchmark::DoNotOptimize(one);
  auto s = sums, p = products;
  const Vector factor = one;
  for (int round = 0; round < peak_rounds; ++round) {
#pragma GCC unroll 7
    for (std::size_t k = 0; k < peak_chains; ++k) {
      s[k] += factor;
      p[k] *= factor;
#ifdef __x86_64__
      // Keeps the compiler from widening the scalar loop.
      if constexpr (sizeof(Vector) == sizeof(double)) asm("" : "+x"(s[k]), "+x"(p[k]));
#endif
    }
  }
  sums = s;
  products = p;
  benchmark::ClobberMemory();
}

using Two [[gnu::vector_size(16)]] = double;
void peak_1() { peak_loop<double>(); }
void peak_2() { peak_loop<Two>(); }
#ifdef __x86_64__
using Four [[gnu::vector_size(32)]] = double;
using Eight [[gnu::vector_size(64)]] = double;
[[gnu::target("avx2")]] void peak_4() { peak_loop<Four>(); }
[[gnu::target("avx512f")]] void peak_8() { peak_loop<Eight>(); }
#endif

std::pair<void (*)(), double> peak_for(const std::string& target) {
#ifdef __x86_64__
  if (target == "avx512") return {peak_8, 8};
  if (target == "avx2") return {peak_4, 4};
#endif
  if (target == "scalar") return {peak_1, 1};
  return {peak_2, 2};
}

}  // namespace

void add_bandwidth() {
  for (const int threads : {1, 2}) {
    add("machine/bandwidth/threads:" + std::to_string(threads), 5,
        [=](benchmark::State& state) { bandwidth(state, threads); });
  }
}

void add_arithmetic() {
  for (const std::string& target : simd_targets()) {
    add("machine/arithmetic/simd:" + target, 200,
        [peak = peak_for(target)](benchmark::State& state) {
          for ([[maybe_unused]] auto iteration : state) peak.first();
          count(state, peak_rounds * peak.second, {2 * peak_chains, 0});
        });
  }
}

}  // namespace shoal::benchmarks
