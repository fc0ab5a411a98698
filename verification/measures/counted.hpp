// The production formulas once more, for a number that records how it was made. Equal expressions
// count once, as they do after optimisation.
#pragma once

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <tuple>
#include <vector>

#include "scheme/detail/engine/pass.hpp"
#include "scheme/detail/formulas/scalar.hpp"

namespace shoal::detail::counting {

// An operation and its operands. A load has its address instead, and a constant its bits.
using Expression = std::tuple<char, std::int64_t, std::int64_t, std::int64_t>;

struct Record {
  std::map<Expression, std::int64_t> known;
  std::vector<Expression> made;
  std::set<std::int64_t> needed;
  int stores = 0;
  bool worst = false;  // every branch takes its longer way

  std::int64_t id(const Expression& e) {
    const auto [place, is_new] = known.try_emplace(e, std::ssize(made));
    if (is_new) made.push_back(e);
    return place->second;
  }
  char kind(std::int64_t id) const {
    return id < 0 ? 'c' : std::get<0>(made[static_cast<std::size_t>(id)]);
  }
  void need(std::int64_t id) {
    if (kind(id) == 'c' || !needed.insert(id).second || kind(id) == 'l') return;
    const auto [op, a, b, c] = made[static_cast<std::size_t>(id)];
    for (const std::int64_t operand : {a, b, c}) need(operand);
  }
};
inline Record record;

// A number or a mask. Masks are 0 or 1.
struct Counted {
  double value = 0;
  std::int64_t id = -1;
  Counted() = default;
  explicit Counted(double constant)
      : value(constant), id(record.id({'c', std::bit_cast<std::int64_t>(constant), 0, 0})) {}
  Counted(double result, char op, std::int64_t a, std::int64_t b = -1, std::int64_t c = -1)
      : Counted(result) {
    if (op == 'l' || record.kind(a) != 'c' || record.kind(b) != 'c' || record.kind(c) != 'c')
      id = record.id({op, a, b, c});
  }
};

inline constexpr int lanes = 1;
inline Counted load(const double* from, int shift = 0) {
  return {from[shift], 'l', reinterpret_cast<std::int64_t>(from + shift)};
}
inline void store(double* /*to*/, Counted x) {
  record.need(x.id);
  ++record.stores;
}
inline bool any(Counted mask) {
  record.need(mask.id);
  return record.worst || mask.value != 0;
}
inline bool all(Counted mask) { return any(mask) && !record.worst; }
inline Counted truth(bool holds, char op, Counted a, Counted b) {
  return {holds ? 1.0 : 0.0, op, a.id, b.id};
}
inline Counted first_lanes(int /*count*/) { return Counted(1); }
inline Counted operator+(Counted a, Counted b) { return {a.value + b.value, '+', a.id, b.id}; }
inline Counted operator-(Counted a, Counted b) { return {a.value - b.value, '-', a.id, b.id}; }
inline Counted operator*(Counted a, Counted b) { return {a.value * b.value, '*', a.id, b.id}; }
inline Counted operator/(Counted a, Counted b) { return {a.value / b.value, '/', a.id, b.id}; }
inline Counted operator-(Counted a) { return Counted(0) - a; }
inline Counted operator>(Counted a, Counted b) { return truth(a.value > b.value, '>', a, b); }
inline Counted operator>=(Counted a, Counted b) { return truth(a.value >= b.value, 'g', a, b); }
inline Counted operator&&(Counted a, Counted b) { return truth(a.value * b.value != 0, '&', a, b); }
inline Counted operator||(Counted a, Counted b) { return truth(a.value + b.value != 0, '|', a, b); }
inline Counted operator!(Counted a) { return Counted(1) - a; }
inline Counted smaller(Counted a, Counted b) {
  return {std::min(a.value, b.value), 'm', a.id, b.id};
}
inline Counted larger(Counted a, Counted b) {
  return {std::max(a.value, b.value), 'M', a.id, b.id};
}
inline Counted flipped(Counted a, Counted b) {
  return {scalar::flipped(a.value, b.value), 'f', a.id, b.id};
}
inline Counted magnitude(Counted a) { return {std::abs(a.value), 'a', a.id}; }
inline Counted root(Counted a) { return {std::sqrt(a.value), 'r', a.id}; }
inline Counted rough_inverse_cube_root(Counted a) {
  return {scalar::rough_inverse_cube_root(a.value), '3', a.id};
}
inline Counted by_lane(const FunctionLimiter<double>& limiter, Counted a, Counted b, Counted c) {
  return {limiter(a.value, b.value, c.value), 'p', a.id, b.id, c.id};
}
inline Counted choose(Counted mask, Counted yes, Counted no) {
  return yes.id == no.id
             ? yes
             : Counted{mask.value != 0 ? yes.value : no.value, '?', mask.id, yes.id, no.id};
}

#include "scheme/detail/formulas/all-inl.hpp"

}  // namespace shoal::detail::counting
