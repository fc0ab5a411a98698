// shoal_bench [--brief] [Google Benchmark's options]
#include "benchmarks/suite.hpp"
#include "verification/simulation/names.hpp"

namespace shoal::benchmarks {
namespace {

void add_kernels(const std::string& simd) {
  // One target also runs on a stretched grid, and in the form used beside solid cells.
  std::vector<Setting> settings{{.simd = simd}};
  if (simd == usual_target())
    settings.insert(settings.end(),
                    {{.simd = simd, .stretched = true}, {.simd = simd, .guarded = true}});
  for (const Setting& setting : settings) {
    for (const std::string& limiter : verification::limiter_names()) {
      Setting limited = setting;
      limited.limiter = verification::limiter_named(limiter);
      add_fluxes(limiter, limited);
    }
    add_other_passes(setting);
  }
  add_flux_kernels(simd);
}

}  // namespace
}  // namespace shoal::benchmarks

int main(int argc, char** argv) {
  namespace suite = shoal::benchmarks;
  return suite::run_benchmarks(argc, argv, [] {
    suite::add_bandwidth();
    suite::add_arithmetic();
    for (const std::string& simd : shoal::simd_targets()) suite::add_kernels(simd);
    suite::add_steps();
    suite::add_accuracy();
  });
}
