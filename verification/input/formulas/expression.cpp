#include "verification/input/formulas/expression.hpp"

#include <fmt/format.h>

#include <cmath>
#include <numbers>

namespace shoal::verification {
namespace {

// An operation's operands, their derivatives, and its result.
struct Operands {
  Graph& graph;
  Expression a, b, da, db, result;

  Expression n(double value) const { return graph.number(value); }
  Expression of(Op op, Expression operand) const { return graph.make(op, operand); }
};

struct Operation {
  const char* text;
  int binding;  // 0 for a function
  double (*value)(double a, double b);
  Expression (*derivative)(Operands);
};

// In the order of Op.
constexpr std::array<Operation, 14> operations{{
    {"", 4, nullptr, nullptr},
    {" + ", 1, [](auto a, auto b) { return a + b; }, [](auto f) { return f.da + f.db; }},
    {" - ", 1, [](auto a, auto b) { return a - b; },
     [](auto f) {
       return f.graph.is_constant(f.da) && f.graph[f.da] == 0 ? f.n(-1) * f.db : f.da - f.db;
     }},
    {"*", 2, [](auto a, auto b) { return a * b; }, [](auto f) { return f.da * f.b + f.a * f.db; }},
    {"/", 2, [](auto a, auto b) { return a / b; },
     [](auto f) { return (f.da - f.result * f.db) / f.b; }},
    {"^", 3, [](auto a, auto b) { return b == 2 ? a * a : std::pow(a, b); },
     [](auto f) {
       return f.graph.is_constant(f.b) ? f.b * f.graph.make(Op::power, f.a, f.b - f.n(1)) * f.da
                                       : f.result * (f.db * f.of(Op::log, f.a) + f.b * f.da / f.a);
     }},
    {"sin", 0, [](auto a, auto) { return std::sin(a); },
     [](auto f) { return f.da * f.of(Op::cos, f.a); }},
    {"cos", 0, [](auto a, auto) { return std::cos(a); },
     [](auto f) { return f.n(-1) * f.da * f.of(Op::sin, f.a); }},
    {"exp", 0, [](auto a, auto) { return std::exp(a); }, [](auto f) { return f.da * f.result; }},
    {"log", 0, [](auto a, auto) { return std::log(a); }, [](auto f) { return f.da / f.a; }},
    {"sqrt", 0, [](auto a, auto) { return std::sqrt(a); },
     [](auto f) { return f.n(0.5) * f.da / f.result; }},
    {"atan", 0, [](auto a, auto) { return std::atan(a); },
     [](auto f) { return f.da / (f.n(1) + f.a * f.a); }},
    {"tanh", 0, [](auto a, auto) { return std::tanh(a); },
     [](auto f) { return f.da * (f.n(1) - f.result * f.result); }},
    {"erf", 0, [](auto a, auto) { return std::erf(a); },
     [](auto f) {
       return f.n(2 * std::numbers::inv_sqrtpi) * f.da * f.of(Op::exp, f.n(-1) * f.a * f.a);
     }},
}};

const Operation& operation(Op op) { return operations[static_cast<std::size_t>(op)]; }

}  // namespace

Expression operator+(Expression a, Expression b) { return a.graph->make(Op::plus, a, b); }
Expression operator-(Expression a, Expression b) { return a.graph->make(Op::minus, a, b); }
Expression operator*(Expression a, Expression b) { return a.graph->make(Op::times, a, b); }
Expression operator/(Expression a, Expression b) { return a.graph->make(Op::over, a, b); }

Graph::Graph()
    : nodes_{{Op::leaf, 0, 0, 1}, {Op::leaf, 0, 0, 2}, {Op::leaf, 0, 0, 4}}, values_(3) {}

Expression Graph::add(const Node& node, double value) {
  const double key = node.op != Op::leaf ? 0 : std::isnan(value) ? HUGE_VAL : value;
  const auto [place, is_new] = known_.try_emplace({node.op, node.a, node.b, key}, nodes_.size());
  if (is_new) {
    nodes_.push_back(node);
    values_.push_back(value);
  }
  return {this, place->second};
}

Expression Graph::number(double value) { return add({Op::leaf, 0, 0, 0, 10}, value); }

Expression Graph::make(Op op, Expression a, Expression b) {
  if (b.graph == nullptr) b = number(0);
  const double value = operation(op).value(values_[a.id], values_[b.id]);
  if (is_constant(a) && is_constant(b)) return number(value);
  const auto is = [&](Expression e, double constant) {
    return is_constant(e) && values_[e.id] == constant;
  };
  if (op == Op::times && is_constant(b)) std::swap(a, b);
  if ((op == Op::plus && is(a, 0)) || (op == Op::times && is(a, 1))) return b;
  if ((op == Op::plus || op == Op::minus) && is(b, 0)) return a;
  if ((op == Op::over || op == Op::power) && is(b, 1)) return a;
  if ((op == Op::times || op == Op::over) && is(a, 0)) return a;
  if (op == Op::power && is(b, 0)) return number(1);
  const Node left = nodes_[a.id], right = nodes_[b.id];
  if (op == Op::times && left.uses == 0 && right.op == Op::times && nodes_[right.a].uses == 0)
    return number(values_[a.id] * values_[right.a]) * Expression{this, right.b};
  return add({op, a.id, b.id, left.uses | right.uses, left.length + right.length + 3}, value);
}

Expression Graph::derivative(Expression of, std::size_t variable) {
  const Node node = nodes_[of.id];
  if ((node.uses >> variable & 1U) == 0) return number(0);
  if (of.id == variable) return number(1);
  if (const auto found = derivatives_.find({of.id, variable}); found != derivatives_.end())
    return found->second;
  const Expression a{this, node.a}, b{this, node.b};
  const Operands operands{*this, a, b, derivative(a, variable), derivative(b, variable), of};
  return derivatives_[{of.id, variable}] = operation(node.op).derivative(operands);
}

// Along a row, what does not depend on x stays as it is.
void Graph::visit(const Point& point) {
  unsigned moved = 0;
  for (std::size_t k = 0; k < point.size(); ++k) {
    if (values_[k] != point[k]) moved |= 1U << k;
    values_[k] = point[k];
  }
  for (std::size_t k = point.size(); k < nodes_.size(); ++k) {
    const Node& node = nodes_[k];
    if ((node.uses & moved) != 0)
      values_[k] = operation(node.op).value(values_[node.a], values_[node.b]);
  }
}

std::string Graph::text(Expression e) const {
  return nodes_[e.id].length > 1e5 ? "" : text(e.id, 0);
}

std::string Graph::text(std::size_t id, int binding) const {
  const Node& node = nodes_[id];
  const char* const name = operation(node.op).text;
  const int own = operation(node.op).binding;
  if (id < 3) return {"xyt"[id]};
  if (node.op == Op::leaf)
    return fmt::format(fmt::runtime(values_[id] < 0 ? "({})" : "{}"), values_[id]);
  if (own == 0) return fmt::format("{}({})", name, text(node.a, 0));
  const std::string whole = text(node.a, own == 3 ? 4 : own) + name + text(node.b, own + 1);
  return own < binding ? "(" + whole + ")" : whole;
}

}  // namespace shoal::verification
