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

TEST_CASE("a team that gains nothing is halved, and tried again later") {
  shoal::detail::Team team;
  double now = 0;
  // Each job is 8 ms of work, and takes `seconds` on a full team.
  const auto share_of_full_teams = [&](double seconds) {
    int full = 0;
    for (int job = 0; job < 2000; ++job) {
      const int size = team.size(2, now);
      const double end = now + (size == 2 ? seconds : 0.008);
      if (size == 2) team.record(2, 0.008, now, end);
      full += size - 1;
      now = end;
    }
    return full / 2000.0;
  };
  CHECK(share_of_full_teams(0.005) == 1);
  CHECK(share_of_full_teams(0.02) < 0.02);
  CHECK(share_of_full_teams(0.005) > 0.85);  // all but the longest pause
}
