#include "scheme/detail/engine/machine.hpp"

#include <catch2/catch.hpp>
#include <limits>

#include "shoal/settings.hpp"

#if defined(__x86_64__) || defined(__aarch64__)
TEST_CASE("denormals are flushed during a job, and not after it") {
  const auto halved = [] {
    const volatile double least = std::numeric_limits<double>::min();
    const volatile double half = least / 2;
    return half;
  };
  double during = 1;
  shoal::detail::share_jobs(1, 1, [&](std::size_t, std::size_t) { during = halved(); });
  CHECK(during == 0);
  CHECK(halved() > 0);
}

TEST_CASE("a SIMD target is there") { CHECK(shoal::simd_targets().size() > 1); }
#endif
