// Lets muparser, which knows only doubles, evaluate a formula on another kind of number.
#pragma once

#include <muParser.h>

#include <bit>
#include <cmath>
#include <cstdint>
#include <functional>
#include <optional>

namespace shoal::verification::boxing {

// A number travels as a NaN whose payload is its index.
inline double box_for(std::size_t index) {
  return std::bit_cast<double>(0x7FF8ULL << 48U | (index + 1));
}
inline std::optional<std::size_t> index_in(double value) {
  const auto payload = static_cast<std::uint32_t>(std::bit_cast<std::uint64_t>(value));
  return std::isnan(value) && payload != 0 ? std::optional(payload - 1) : std::nullopt;
}

// `Kind` has a Number with + - *, and the static functions boxed, unboxed, sign_of, quotient and
// power. It must box 0 as itself, so that `?:` can choose.
template <class Kind>
struct Callbacks {
  using N = typename Kind::Number;

  template <class F>
  static mu::fun_type1 unary(F) {
    return [](double a) { return Kind::boxed(F()(Kind::unboxed(a))); };
  }
  template <class F>
  static mu::fun_type2 binary(F) {
    return [](double a, double b) { return Kind::boxed(F()(Kind::unboxed(a), Kind::unboxed(b))); };
  }

  // Leaves the parser with the operators, and the functions that are piecewise rational.
  static void define_rational(mu::Parser& parser) {
    parser.EnableOptimizer(false);
    parser.EnableBuiltInOprt(false);
    parser.ClearInfixOprt();
    parser.ClearFun();
    const auto power = binary([](const N& a, const N& b) { return Kind::power(a, b); });
    parser.DefineInfixOprt("-", unary([](const N& a) { return n(-1) * a; }));
    parser.DefineInfixOprt("+", unary([](const N& a) { return a; }));
    parser.DefineOprt("+", binary(std::plus()), mu::prADD_SUB);
    parser.DefineOprt("-", binary(std::minus()), mu::prADD_SUB);
    parser.DefineOprt("*", binary(std::multiplies()), mu::prMUL_DIV);
    parser.DefineOprt("/", binary([](const N& a, const N& b) { return Kind::quotient(a, b); }),
                      mu::prMUL_DIV);
    parser.DefineOprt("^", power, mu::prPOW, mu::oaRIGHT);
    parser.DefineOprt("<", comparison(std::less()), mu::prCMP);
    parser.DefineOprt("<=", comparison(std::less_equal()), mu::prCMP);
    parser.DefineOprt(">", comparison(std::greater()), mu::prCMP);
    parser.DefineOprt(">=", comparison(std::greater_equal()), mu::prCMP);
    parser.DefineOprt("==", comparison(std::equal_to()), mu::prCMP);
    parser.DefineOprt("!=", comparison(std::not_equal_to()), mu::prCMP);
    parser.DefineOprt("&&", logic(std::logical_and()), mu::prLAND);
    parser.DefineOprt("||", logic(std::logical_or()), mu::prLOR);
    parser.DefineFun("pow", power);
    parser.DefineFun("abs", unary([](const N& a) { return n(Kind::sign_of(a)) * a; }));
    parser.DefineFun("sign", unary([](const N& a) { return n(Kind::sign_of(a)); }));
    parser.DefineFun("min", folded([](const N& a, const N& b, int) {
                       return Kind::sign_of(a - b) < 0 ? a : b;
                     }));
    parser.DefineFun("max", folded([](const N& a, const N& b, int) {
                       return Kind::sign_of(a - b) > 0 ? a : b;
                     }));
    parser.DefineFun("sum", folded([](const N& a, const N& b, int) { return a + b; }));
    parser.DefineFun(
        "avg", folded([](const N& a, const N& b, int k) { return (n(k) * a + b) / n(k + 1); }));
  }

 private:
  static N n(double value) { return Kind::unboxed(value); }
  template <class F>
  static mu::multfun_type folded(F) {
    return [](const double* all, int count) {
      N result = n(all[0]);
      for (int k = 1; k < count; ++k) result = F()(result, n(all[k]), k);
      return Kind::boxed(result);
    };
  }
  template <class Compare>
  static mu::fun_type2 comparison(Compare) {
    return [](double a, double b) { return Compare()(Kind::sign_of(n(a) - n(b)), 0) ? 1.0 : 0.0; };
  }
  template <class Join>
  static mu::fun_type2 logic(Join) {
    return [](double a, double b) {
      return Join()(Kind::sign_of(n(a)) != 0, Kind::sign_of(n(b)) != 0) ? 1.0 : 0.0;
    };
  }
};

}  // namespace shoal::verification::boxing
