// The program of a project that links with shoal::kernel: its kernels, beside our fluxes.
#include "benchmarks/suite.hpp"

int main(int argc, char** argv) {
  namespace suite = shoal::benchmarks;
  using shoal::Limiter;
  return suite::run_benchmarks(argc, argv, [] {
    suite::add_arithmetic();
    for (const std::string& simd : shoal::simd_targets()) {
      suite::add_fluxes("upwind", {.simd = simd, .limiter = Limiter::upwind});
      suite::add_fluxes("paper", {.simd = simd, .limiter = Limiter::paper});
      suite::add_fluxes("fifth-order", {.simd = simd, .limiter = Limiter::fifth_order});
      suite::add_flux_kernels(simd);
    }
  });
}
