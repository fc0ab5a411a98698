#include "verification/studies/lemmas/exact_limiter.hpp"

#include <memory>
#include <stdexcept>
#include <vector>

#include "verification/input/formulas/boxed.hpp"
#include "verification/input/formulas/formula.hpp"

namespace shoal::verification::lemmas {
namespace {

struct ExactKind {
  using Number = lemmas::Number;
  static inline thread_local std::vector<Number> values;  // the parser's callbacks take no context

  static double boxed(const Number& value) {
    if (value == 0) return 0;
    values.push_back(value);
    return boxing::box_for(values.size() - 1);
  }
  static Number unboxed(double value) {
    const auto index = boxing::index_in(value);
    return index ? values[*index] : Number(value);
  }
  static double sign_of(const Number& a) { return a < 0 ? -1 : a > 0 ? 1 : 0; }
  static Number quotient(const Number& a, const Number& b) {
    if (b == 0) throw std::overflow_error("a pole");
    return a / b;
  }
  static Number power(const Number& a, const Number& b) {
    constexpr double highest = 64;
    const double count = std::round(std::abs(static_cast<double>(b)));
    if (count > highest || abs(b) != Number(count)) throw std::domain_error("not a whole power");
    Number product = 1;
    for (int k = 0; k < count; ++k) product *= a;
    return b < 0 ? quotient(1, product) : product;
  }
};

}  // namespace

std::function<Number(const Number&)> exact_limiter(const LimiterFormula& formula) {
  struct Parsed {
    mu::Parser parser;
    double r = 0;
  };
  const auto parsed = std::make_shared<Parsed>();
  const auto phi = [parsed, formula](const Number& r) {
    ExactKind::values.clear();
    parsed->r = ExactKind::boxed(r);
    try {
      return ExactKind::unboxed(parsed->parser.Eval());
    } catch (const std::overflow_error&) {  // in doubles, a minimum or maximum may drop a pole
      return Number(formula(static_cast<double>(r)));
    }
  };
  try {
    boxing::Callbacks<ExactKind>::define_rational(parsed->parser);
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

}  // namespace shoal::verification::lemmas
