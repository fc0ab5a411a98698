// A limiter given as a function phi(r).
#pragma once

#include <atomic>
#include <cmath>
#include <functional>
#include <optional>
#include <utility>

namespace shoal::detail {

template <class T>
class FunctionLimiter {
 public:
  std::function<T(const T&)> phi;

  // face - K, from K - J and L - K. The face lies `weight` of the way from K to L. On any grid,
  // phi = 0 gives K, phi = 1 the line from K to L, and 0 <= phi <= min(2, 2 r) a value that is
  // neither beyond L nor further from K than J is.
  [[gnu::noinline]] T operator()(const T& behind, const T& ahead, const T& weight) const {
    using std::abs;
    const T half_step = weight * ahead;
    if (abs(behind) < T(steepest) * abs(half_step)) {
      const T factor = at(behind / (half_step + half_step));
      if (weight > T(0.5) && factor > 1) return half_step + (factor - 1) * (1 - weight) * ahead;
      return factor * half_step;
    }
    if (!(abs(behind) > 0)) return T(0);
    // As r grows, face - K tends to (phi / r) (K - J) / 2, which is 0 for a bounded phi.
    const T slope = at(T(steepest)) / T(steepest);
    return abs(slope) > T(0x1p-32) ? slope * behind / 2 : T(0);
  }

  // An r at which phi has thrown or was not finite, since the last call.
  std::optional<double> take_failure() {
    return failed_.exchange(false) ? std::optional(failed_at_.load()) : std::nullopt;
  }

 private:
  static constexpr double steepest = 0x1p64;

  // No exception may leave a thread, and a later maximum could hide a NaN.
  T at(const T& r) const {
    try {
      T value = phi(r);
      if (std::isfinite(static_cast<double>(value))) return value;
    } catch (...) {
    }
    failed_at_ = static_cast<double>(r);
    failed_ = true;
    return T(0);
  }

  mutable std::atomic<bool> failed_ = false;
  mutable std::atomic<double> failed_at_ = 0;
};

}  // namespace shoal::detail
