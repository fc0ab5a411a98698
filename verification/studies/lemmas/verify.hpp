// Checks the statements of the paper, and the claims of `robust`, on the production stepper.
#pragma once

#include <cstdint>
#include <string>

#include "reports/record/record.hpp"
#include "verification/simulation/limiter_choice.hpp"
#include "verification/support/cancel.hpp"

namespace shoal::verification {

struct VerifyOptions {
  std::uint64_t seed = 1;  // of the random states
  bool quick = false;      // the same checks on fewer states, coarser meshes and shorter runs
  int threads = 0;         // 0: as many as OpenMP offers. No result depends on it.
  std::string simd = {};   // one of simd_targets(); default: the first
  Cancel cancel = {};
  std::optional<Scheme> scheme = {};  // default: all
  // With either, only the statements about one step are checked. Default: all the built-in ones.
  std::optional<LimiterChoice> limiter = {}, velocity_limiter = {};

  bool chooses_limiter() const { return limiter || velocity_limiter; }
  bool covers(Scheme other) const { return scheme.value_or(other) == other; }
};

// Both run on one process. The second adds its checks, tables and figures to a report.
reports::Report verify(const VerifyOptions& options);
void verify(reports::Report& report, const VerifyOptions& options);

}  // namespace shoal::verification
