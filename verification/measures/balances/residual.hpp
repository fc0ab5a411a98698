// How far a statement is from holding, and where.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>

#include "verification/measures/balances/record.hpp"

namespace shoal::verification::lemmas {

// A balance in floating point may miss zero by this many epsilons of the size of its terms.
inline constexpr double roundings = 32;
inline constexpr const char* rounding_reason =
    "The limit is round-off: 32 epsilons of the sum of the terms' magnitudes, since no term passes "
    "through more than 64 roundings of half an epsilon.";

inline double epsilon_of(double /*value*/) { return std::numeric_limits<double>::epsilon(); }

// Terms that should add up to zero.
template <class T>
class Balance {
 public:
  void operator+=(const T& term) {
    sum_ += term;
    allow(term);
  }
  void operator-=(const T& term) { *this += T(-term); }
  // Counts the size of a value that was rounded on the way to a term.
  void allow(const T& value) {
    if (!exact()) size_ += std::abs(static_cast<double>(value));
  }

  // As a share of the terms' size; in exact arithmetic the sum itself, never rounded to zero.
  double residual() const {
    if (sum_ == 0) return 0;
    const double miss = std::abs(static_cast<double>(sum_));
    return exact() ? std::max(miss, std::numeric_limits<double>::min()) : miss / size_;
  }

 private:
  bool exact() const { return epsilon_of(sum_) == 0; }

  T sum_ = T(0);
  double size_ = 1e-280;  // smaller terms lose digits to underflow
};

// The largest of many residuals. NaN is the largest of all.
struct Worst {
  double value = 0;
  std::int64_t samples = 0;
  const char* what = nullptr;  // "cell", "u face"...; none for a sum over the domain
  Index at = {};

  bool yields_to(double residual) const {
    return samples == 0 || (!std::isnan(value) && !(residual <= value));
  }
  void see(double residual, const char* kind = nullptr, Index p = {}) {
    if (yields_to(residual)) *this = {residual, samples, kind, p};
    ++samples;
  }
};

inline const char* face_name(std::size_t axis) { return axis == X ? "u face" : "v face"; }

}  // namespace shoal::verification::lemmas
