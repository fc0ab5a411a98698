#include "verification/studies/lemmas/exact_limiter.hpp"

#include <memory>
#include <stdexcept>
#include <vector>

#include "verification/input/formulas/boxed.hpp"
#include "verification/input/formulas/formula.hpp"

namespace shoal::verification::lemmas {
namespace {

template <class T>
struct ExactKind {
  using Number = T;
  static inline thread_local std::vector<T> values;  // the parser's callbacks take no context

  static double boxed(const T& value) {
    if (value == 0) return 0;
    values.push_back(value);
    return boxing::box_for(values.size() - 1);
  }
  static T unboxed(double value) {
    const auto index = boxing::index_in(value);
    return index ? values[*index] : T(value);
  }
  static double sign_of(const T& a) { return a < 0 ? -1 : a > 0 ? 1 : 0; }
  static T quotient(const T& a, const T& b) {
    if (b == 0) throw std::overflow_error("a pole");
    return a / b;
  }
  static T power(const T& a, const T& b) {
    constexpr double highest = 64;
    const double count = std::round(std::abs(static_cast<double>(b)));
    if (count > highest || abs(b) != T(count)) throw std::domain_error("not a whole power");
    T product = 1;
    for (int k = 0; k < count; ++k) product *= a;
    return b < 0 ? quotient(1, product) : product;
  }
};

}  // namespace

template <class T>
std::function<T(const T&)> exact_limiter(const LimiterFormula& formula) {
  using Kind = ExactKind<T>;
  struct Parsed {
    mu::Parser parser;
    double r = 0;
  };
  const auto parsed = std::make_shared<Parsed>();
  const auto phi = [parsed, formula](const T& r) {
    Kind::values.clear();
    parsed->r = Kind::boxed(r);
    try {
      return Kind::unboxed(parsed->parser.Eval());
    } catch (const std::overflow_error&) {  // in doubles, a minimum or maximum may drop a pole
      return T(formula(static_cast<double>(r)));
    }
  };
  try {
    boxing::Callbacks<Kind>::define_rational(parsed->parser);
    parsed->parser.ClearConst();
    parsed->parser.DefineVar("r", &parsed->r);
    parsed->parser.SetExpr(Formula(formula.text(), "", NAN, {"r"}).text());
    for (const double r : {-3.3, -0.7, -0.1, 0.1, 0.3, 0.7, 1.3, 3.3, 33.3}) phi(r);
  } catch (const mu::Parser::exception_type&) {
    return {};
  } catch (const std::domain_error&) {
    return {};
  }
  return phi;
}

template std::function<Rational(const Rational&)> exact_limiter(const LimiterFormula&);
template std::function<FiftyDigits(const FiftyDigits&)> exact_limiter(const LimiterFormula&);

}  // namespace shoal::verification::lemmas
