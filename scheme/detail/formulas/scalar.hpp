// The formulas on plain numbers: double, or a class with the same operators.
#pragma once

#include <array>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <type_traits>

#include "scheme/detail/formulas/function_limiter.hpp"
#include "scheme/detail/formulas/stage.hpp"
#include "scheme/detail/formulas/tuning.hpp"

namespace shoal::detail::scalar {

inline constexpr int lanes = 1;

template <class T>
const T& load(const T* from, int shift = 0) {
  return from[shift];
}
template <class T>
void store(T* to, const T& value) {
  *to = value;
}
template <class T>
T choose(bool condition, const T& yes, const T& no) {
  return condition ? yes : no;
}
template <class T>
T smaller(const T& a, const T& b) {
  return a < b ? a : b;
}
template <class T>
T larger(const T& a, const T& b) {
  return a > b ? a : b;
}
// -x if `sign` is negative, else x.
template <class T>
T flipped(const T& x, const T& sign) {
  if constexpr (std::is_floating_point_v<T>) {
    return std::signbit(sign) ? -x : x;
  } else {
    return sign < 0 ? -x : x;
  }
}
template <class T>
T magnitude(const T& x) {
  return flipped(x, x);
}
template <class T>
T by_lane(const FunctionLimiter<T>& limiter, const T& behind, const T& ahead, const T& weight) {
  return limiter(behind, ahead, weight);
}
inline bool any(bool condition) { return condition; }
inline bool all(bool condition) { return condition; }
inline bool first_lanes(int count) { return count > 0; }

template <class T>
T root(const T& x) {
  using std::sqrt;
  return sqrt(x);
}

// x^(-1/3) to within 4 %, for x > 0: a third of the exponent, by arithmetic on the bits.
template <class T>
T rough_inverse_cube_root(const T& x) {
  const std::uint64_t high = std::bit_cast<std::uint64_t>(static_cast<double>(x)) >> 32U;
  return T(std::bit_cast<double>(cube_root_bias - high * third_of_word));
}

#include "scheme/detail/formulas/all-inl.hpp"

}  // namespace shoal::detail::scalar
