// Reads a formula into a Graph, by letting muparser evaluate it on numbers that stand for nodes.
#include <cmath>
#include <numbers>
#include <stdexcept>

#include "verification/input/formulas/boxed.hpp"
#include "verification/input/formulas/expression.hpp"

namespace shoal::verification {
namespace tracing {
namespace {

using E = Expression;

thread_local Graph* graph = nullptr;  // the parser's callbacks take no context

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

struct Nodes {
  using Number = E;
  static double boxed(E e) { return graph->is_constant(e) ? (*graph)[e] : boxing::box_for(e.id); }
  static E unboxed(double value) {
    const auto id = boxing::index_in(value);
    return id ? E{graph, *id} : n(value);
  }
  static constexpr auto sign_of = tracing::sign_of;
  static constexpr auto quotient = tracing::quotient, power = tracing::power;
};

void define_functions(mu::Parser& parser) {
  using Callbacks = boxing::Callbacks<Nodes>;
  const auto unary = [](auto f) { return Callbacks::unary(f); };
  const auto binary = [](auto f) { return Callbacks::binary(f); };
  Callbacks::define_rational(parser);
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
  parser.DefineFun("floor", unary([](E a) { return rounded_down(a); }));
  parser.DefineFun("ceil", unary([](E a) { return n(-1) * rounded_down(n(-1) * a); }));
  parser.DefineFun("rint", unary([](E a) { return rounded_down(a + n(0.5)); }));
  parser.DefineFun("hypot", binary([](E a, E b) { return root(a * a + b * b); }));
  parser.DefineFun("mod", binary([](E a, E b) { return a - b * rounded_down(quotient(a, b)); }));
  parser.DefineFun("atan2", binary([](E a, E b) {
                     return n(2) * call(Op::atan, a / positive(root(a * a + b * b) + b));
                   }));
}

}  // namespace
}  // namespace tracing

Expression Graph::read(const std::string& formula, double gravity) {
  tracing::graph = this;
  std::array<double, 3> variables{};
  try {
    mu::Parser parser;
    tracing::define_functions(parser);
    for (std::size_t k = 0; k < variables.size(); ++k) {
      variables[k] = tracing::Nodes::boxed({this, k});
      parser.DefineVar(std::array{"x", "y", "t"}[k], &variables[k]);
    }
    parser.DefineConst("g", gravity);
    for (const char* name : {"pi", "_pi"}) parser.DefineConst(name, std::numbers::pi);
    parser.SetExpr(formula);
    return tracing::Nodes::unboxed(parser.Eval());
  } catch (const mu::Parser::exception_type& error) {
    throw std::runtime_error("cannot be differentiated: " + error.GetMsg());
  }
}

}  // namespace shoal::verification
