// Reads a formula into a Graph, by letting muparser evaluate it on numbers that stand for nodes.
#include <muParser.h>

#include <bit>
#include <cmath>
#include <cstdint>
#include <functional>
#include <numbers>
#include <stdexcept>

#include "verification/input/formulas/expression.hpp"

namespace shoal::verification {
namespace tracing {
namespace {

using E = Expression;

thread_local Graph* graph = nullptr;  // the parser's callbacks take no context

// A node travels as the payload of a NaN. Constants stay plain, so that `?:` can choose.
constexpr std::uint64_t quiet_nan = 0x7FF8ULL << 48U;
double boxed(E e) {
  return graph->is_constant(e) ? (*graph)[e] : std::bit_cast<double>(quiet_nan | (e.id + 1));
}
E unboxed(double value) {
  const auto id = static_cast<std::uint32_t>(std::bit_cast<std::uint64_t>(value));
  return std::isnan(value) && id != 0 ? E{graph, id - 1} : graph->number(value);
}

E n(double value) { return graph->number(value); }
E call(Op op, E a) { return graph->make(op, a); }

E positive(E e) {
  if (!graph->is_constant(e)) graph->conditions.push_back(e);
  return e;
}
// Which it must keep.
double sign_of(E e) {
  const double value = (*graph)[e];
  positive(value < 0 ? n(-1) * e : e);
  return value < 0 ? -1 : value > 0 ? 1 : 0;
}
E quotient(E a, E b) {
  sign_of(b);
  return a / b;
}
E root(E a) { return call(Op::sqrt, positive(a)); }
E logarithm(E a) { return call(Op::log, positive(a)); }
E arcsine(E a) { return call(Op::atan, a / root(n(1) - a * a)); }
E rounded_down(E a) {
  const E whole = n(std::floor((*graph)[a]));
  positive(a - whole);
  positive(whole + n(1) - a);
  return whole;
}
E power(E a, E b) {
  const double exponent = (*graph)[b];
  if (!graph->is_constant(b) || exponent != std::floor(exponent)) {
    positive(a);
  } else if (exponent < 0) {
    sign_of(a);
  }
  return graph->make(Op::power, a, b);
}

template <class F>
mu::fun_type1 unary(F) {
  return [](double a) { return boxed(F()(unboxed(a))); };
}
template <class F>
mu::fun_type2 binary(F) {
  return [](double a, double b) { return boxed(F()(unboxed(a), unboxed(b))); };
}
template <class F>
mu::multfun_type folded(F) {
  return [](const double* all, int count) {
    E result = unboxed(all[0]);
    for (int k = 1; k < count; ++k) result = F()(result, unboxed(all[k]), k);
    return boxed(result);
  };
}
template <class Compare>
mu::fun_type2 comparison(Compare) {
  return binary([](E a, E b) { return n(Compare()(sign_of(a - b), 0) ? 1 : 0); });
}

void define_operators(mu::Parser& parser) {
  parser.EnableBuiltInOprt(false);
  parser.ClearInfixOprt();
  parser.DefineInfixOprt("-", unary([](E a) { return n(-1) * a; }));
  parser.DefineInfixOprt("+", unary([](E a) { return a; }));
  parser.DefineOprt("+", binary(std::plus()), mu::prADD_SUB);
  parser.DefineOprt("-", binary(std::minus()), mu::prADD_SUB);
  parser.DefineOprt("*", binary(std::multiplies()), mu::prMUL_DIV);
  parser.DefineOprt("/", binary([](E a, E b) { return quotient(a, b); }), mu::prMUL_DIV);
  parser.DefineOprt("^", binary([](E a, E b) { return power(a, b); }), mu::prPOW, mu::oaRIGHT);
  parser.DefineOprt("<", comparison(std::less()), mu::prCMP);
  parser.DefineOprt("<=", comparison(std::less_equal()), mu::prCMP);
  parser.DefineOprt(">", comparison(std::greater()), mu::prCMP);
  parser.DefineOprt(">=", comparison(std::greater_equal()), mu::prCMP);
  parser.DefineOprt("==", comparison(std::equal_to()), mu::prCMP);
  parser.DefineOprt("!=", comparison(std::not_equal_to()), mu::prCMP);
  parser.DefineOprt("&&", binary([](E a, E b) { return n(sign_of(a) * sign_of(b) != 0 ? 1 : 0); }),
                    mu::prLAND);
  parser.DefineOprt("||",
                    binary([](E a, E b) { return n(sign_of(a) != 0 || sign_of(b) != 0 ? 1 : 0); }),
                    mu::prLOR);
}

void define_functions(mu::Parser& parser) {
  parser.ClearFun();
  parser.DefineFun("sin", unary([](E a) { return call(Op::sin, a); }));
  parser.DefineFun("cos", unary([](E a) { return call(Op::cos, a); }));
  parser.DefineFun("tan", unary([](E a) { return quotient(call(Op::sin, a), call(Op::cos, a)); }));
  parser.DefineFun("asin", unary([](E a) { return arcsine(a); }));
  parser.DefineFun("acos", unary([](E a) { return n(std::numbers::pi / 2) - arcsine(a); }));
  parser.DefineFun("atan", unary([](E a) { return call(Op::atan, a); }));
  parser.DefineFun(
      "sinh", unary([](E a) { return n(0.5) * (call(Op::exp, a) - call(Op::exp, n(-1) * a)); }));
  parser.DefineFun(
      "cosh", unary([](E a) { return n(0.5) * (call(Op::exp, a) + call(Op::exp, n(-1) * a)); }));
  parser.DefineFun("tanh", unary([](E a) { return call(Op::tanh, a); }));
  parser.DefineFun("asinh", unary([](E a) { return logarithm(a + root(a * a + n(1))); }));
  parser.DefineFun("acosh", unary([](E a) { return logarithm(a + root(a * a - n(1))); }));
  parser.DefineFun("atanh",
                   unary([](E a) { return n(0.5) * logarithm(quotient(n(1) + a, n(1) - a)); }));
  parser.DefineFun("exp", unary([](E a) { return call(Op::exp, a); }));
  for (const char* name : {"log", "ln"})
    parser.DefineFun(name, unary([](E a) { return logarithm(a); }));
  parser.DefineFun("log2", unary([](E a) { return n(std::numbers::log2e) * logarithm(a); }));
  parser.DefineFun("log10", unary([](E a) { return n(std::numbers::log10e) * logarithm(a); }));
  parser.DefineFun("sqrt", unary([](E a) { return root(a); }));
  parser.DefineFun("erf", unary([](E a) { return call(Op::erf, a); }));
  parser.DefineFun("abs", unary([](E a) { return n(sign_of(a)) * a; }));
  parser.DefineFun("sign", unary([](E a) { return n(sign_of(a)); }));
  parser.DefineFun("floor", unary([](E a) { return rounded_down(a); }));
  parser.DefineFun("ceil", unary([](E a) { return n(-1) * rounded_down(n(-1) * a); }));
  parser.DefineFun("rint", unary([](E a) { return rounded_down(a + n(0.5)); }));
  parser.DefineFun("pow", binary([](E a, E b) { return power(a, b); }));
  parser.DefineFun("hypot", binary([](E a, E b) { return root(a * a + b * b); }));
  parser.DefineFun("mod", binary([](E a, E b) { return a - b * rounded_down(quotient(a, b)); }));
  parser.DefineFun("atan2", binary([](E a, E b) {
                     return n(2) * call(Op::atan, a / positive(root(a * a + b * b) + b));
                   }));
  parser.DefineFun("min", folded([](E a, E b, int) { return sign_of(a - b) < 0 ? a : b; }));
  parser.DefineFun("max", folded([](E a, E b, int) { return sign_of(a - b) > 0 ? a : b; }));
  parser.DefineFun("sum", folded([](E a, E b, int) { return a + b; }));
  parser.DefineFun("avg", folded([](E a, E b, int k) { return (n(k) * a + b) / n(k + 1); }));
}

}  // namespace
}  // namespace tracing

Expression Graph::read(const std::string& formula, double gravity) {
  tracing::graph = this;
  std::array<double, 3> variables{};
  try {
    mu::Parser parser;
    parser.EnableOptimizer(false);
    tracing::define_operators(parser);
    tracing::define_functions(parser);
    for (std::size_t k = 0; k < variables.size(); ++k) {
      variables[k] = tracing::boxed({this, k});
      parser.DefineVar(std::array{"x", "y", "t"}[k], &variables[k]);
    }
    parser.DefineConst("g", gravity);
    for (const char* name : {"pi", "_pi"}) parser.DefineConst(name, std::numbers::pi);
    parser.SetExpr(formula);
    return tracing::unboxed(parser.Eval());
  } catch (const mu::Parser::exception_type& error) {
    throw std::runtime_error("cannot be differentiated: " + error.GetMsg());
  }
}

}  // namespace shoal::verification
