// Sums whose order matters little, or not at all.
#pragma once

#include <cmath>
#include <cstdint>
#include <span>
#include <vector>

#include "shoal/communicator.hpp"

namespace shoal::detail {

// It carries its own rounding error (Knuth's two-sum).
class Sum {
 public:
  Sum(double start = 0) : total_(start) {}
  void operator+=(double term) {
    const double next = total_ + term, taken = next - total_;
    lost_ += (total_ - (next - taken)) + (term - taken);
    total_ = next;
  }
  double value() const { return std::isfinite(total_) ? total_ + lost_ : total_; }

 private:
  double total_, lost_ = 0;
};

// It counts whole units of 2^-72, so it has the same bits in any order, on any number of ranks.
// It must stay under 2^55, and a term beyond 2^52 is left out.
class ExactSum {
 public:
  void operator+=(double term) {
    const double high = std::abs(term) < 0x1p52 ? term * 0x1p10 : 0;
    const auto whole = static_cast<std::int64_t>(high);
    const auto low = static_cast<std::int64_t>((high - static_cast<double>(whole)) * 0x1p62);
    count_ += (static_cast<Count>(whole) << 62U) + static_cast<Count>(low);
  }
  void operator+=(const ExactSum& other) { count_ += other.count_; }
  double value() const { return static_cast<double>(static_cast<__int128_t>(count_)) * 0x1p-72; }

  // As four whole numbers of 32 bits, which doubles store and add exactly.
  static constexpr unsigned digits = 4;
  void append_to(std::vector<double>& all) const {
    for (unsigned k = 0; k < digits; ++k)
      all.push_back(static_cast<std::uint32_t>(count_ >> 32 * k));
  }
  static ExactSum from(const double* first) {
    ExactSum sum;
    for (unsigned k = 0; k < digits; ++k)
      sum.count_ += Count{static_cast<std::uint64_t>(first[k])} << 32 * k;
    return sum;
  }

 private:
  using Count = __uint128_t;
  Count count_ = 0;
};

// Replaces each with its sum over the ranks, if there are any. Collective.
inline void sum_exactly(Communicator* communicator, std::span<ExactSum> sums) {
  if (communicator == nullptr) return;
  std::vector<double> digits;
  for (const ExactSum& sum : sums) sum.append_to(digits);
  communicator->sum(digits);
  for (std::size_t k = 0; k < sums.size(); ++k)
    sums[k] = ExactSum::from(&digits[k * ExactSum::digits]);
}

}  // namespace shoal::detail
