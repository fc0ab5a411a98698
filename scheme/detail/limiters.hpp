// The limiters that Settings ask for.
#pragma once

#include <algorithm>
#include <functional>
#include <type_traits>

#include "scheme/detail/formulas/stage.hpp"

namespace shoal::detail {

inline Limiters limiters_of(const Settings& s) {
  const Limiter depth =
      s.limiter_function ? by_function : s.limiter.value_or(default_limiter(s.scheme));
  return {depth, s.velocity_limiter_function ? by_function : s.velocity_limiter.value_or(depth)};
}

// Where the limiter is by_function.
inline const LimiterFunction& limiter_function_of(const Settings& s, Limited what) {
  return what == of_velocity && s.velocity_limiter_function ? s.velocity_limiter_function
                                                            : s.limiter_function;
}

template <class T>
std::function<T(const T&)> in_numbers(const LimiterFunction& phi) {
  return [phi](const T& r) { return T(phi(static_cast<double>(r))); };
}

// The more diffusive limiters of `robust` need a step this much shorter in fast flow. A function
// with phi(1) < 1 is of first order, as `upwind` is.
inline double limiter_cost(const Settings& s) {
  const auto cost = [&](Limited what) {
    const Limiter limiter = limiters_of(s)[what];
    if (s.scheme != Scheme::robust || limiter == Limiter::fifth_order) return 1.0;
    const bool first_order = limiter == by_function ? limiter_function_of(s, what)(1) < 1 - 1e-9
                                                    : limiter == Limiter::upwind;
    return first_order ? 1.15 : 1.05;
  };
  return std::max(cost(of_depth), cost(of_velocity));
}

}  // namespace shoal::detail
