// Seeded random numbers that are the same with every standard library.
#pragma once

#include <cmath>
#include <cstdint>

namespace shoal::detail {

// SplitMix64.
class Random {
 public:
  explicit Random(std::uint64_t seed) : state_(seed) {}
  // An independent sequence for each key.
  Random branch(std::uint64_t key) const { return Random(Random(state_ ^ key).next()); }

  int below(int count) { return static_cast<int>(next() % static_cast<std::uint64_t>(count)); }
  bool one_in(int count) { return below(count) == 0; }
  double share() { return std::ldexp(static_cast<double>(next() >> 11U), -53); }  // in [0, 1)
  // A multiple of 2^-bits above `low`. Few bits keep rationals short.
  double between(double low, double high, int bits = 44) {
    return low + std::ldexp(std::round(std::ldexp(share() * (high - low), bits)), -bits);
  }

 private:
  std::uint64_t next() {
    std::uint64_t z = state_ += 0x9E3779B97F4A7C15;
    z = (z ^ (z >> 30U)) * 0xBF58476D1CE4E5B9;
    z = (z ^ (z >> 27U)) * 0x94D049BB133111EB;
    return z ^ (z >> 31U);
  }
  std::uint64_t state_;
};

}  // namespace shoal::detail
