#include "verification/input/formulas/expression.hpp"

#include <fmt/format.h>

#include <cmath>
#include <numbers>

namespace shoal::verification {
namespace {

using Op = Graph::Op;

double apply_op(Op op, double a, double b) {
  switch (op) {
    case Op::add:
      return a + b;
    case Op::subtract:
      return a - b;
    case Op::multiply:
      return a * b;
    case Op::divide:
      return a / b;
    case Op::power:
      return b == 2 ? a * a : std::pow(a, b);
    case Op::sin:
      return std::sin(a);
    case Op::cos:
      return std::cos(a);
    case Op::exp:
      return std::exp(a);
    case Op::log:
      return std::log(a);
    case Op::sqrt:
      return std::sqrt(a);
    case Op::atan:
      return std::atan(a);
    case Op::tanh:
      return std::tanh(a);
    default:
      return std::erf(a);
  }
}

// How each is written, and how tightly it binds.
constexpr std::array<std::pair<const char*, int>, 17> spellings{{{"x", 4},
                                                                 {"y", 4},
                                                                 {"t", 4},
                                                                 {"", 4},
                                                                 {" + ", 1},
                                                                 {" - ", 1},
                                                                 {"*", 2},
                                                                 {"/", 2},
                                                                 {"^", 3},
                                                                 {"sin", 0},
                                                                 {"cos", 0},
                                                                 {"exp", 0},
                                                                 {"log", 0},
                                                                 {"sqrt", 0},
                                                                 {"atan", 0},
                                                                 {"tanh", 0},
                                                                 {"erf", 0}}};

}  // namespace

Expression operator+(Expression a, Expression b) { return a.graph->make(Op::add, a, b); }
Expression operator-(Expression a, Expression b) { return a.graph->make(Op::subtract, a, b); }
Expression operator*(Expression a, Expression b) { return a.graph->make(Op::multiply, a, b); }
Expression operator/(Expression a, Expression b) { return a.graph->make(Op::divide, a, b); }

Graph::Graph() : nodes_{{Op::x, 0, 0, 1}, {Op::y, 0, 0, 2}, {Op::t, 0, 0, 4}}, values_(3) {}

Expression Graph::add(const Node& node, double value) {
  const double key = node.op != Op::number ? 0 : std::isnan(value) ? HUGE_VAL : value;
  const auto [place, is_new] = known_.try_emplace({node.op, node.a, node.b, key}, nodes_.size());
  if (is_new) {
    nodes_.push_back(node);
    values_.push_back(value);
  }
  return {this, place->second};
}

Expression Graph::number(double value) { return add({Op::number, 0, 0, 0, 10}, value); }

Expression Graph::make(Op op, Expression a, Expression b) {
  if (b.graph == nullptr) b = number(0);
  const double value = apply_op(op, values_[a.id], values_[b.id]);
  if (is_constant(a) && is_constant(b)) return number(value);
  const auto is = [&](Expression e, double constant) {
    return is_constant(e) && values_[e.id] == constant;
  };
  if (op == Op::multiply && is_constant(b)) std::swap(a, b);
  if ((op == Op::add && is(a, 0)) || (op == Op::multiply && is(a, 1))) return b;
  if ((op == Op::add || op == Op::subtract) && is(b, 0)) return a;
  if ((op == Op::divide || op == Op::power) && is(b, 1)) return a;
  if ((op == Op::multiply || op == Op::divide) && is(a, 0)) return a;
  if (op == Op::power && is(b, 0)) return number(1);
  const Node left = nodes_[a.id], right = nodes_[b.id];
  if (op == Op::multiply && left.uses == 0 && right.op == Op::multiply && nodes_[right.a].uses == 0)
    return number(values_[a.id] * values_[right.a]) * Expression{this, right.b};
  return add({op, a.id, b.id, left.uses | right.uses, left.length + right.length + 3}, value);
}

Expression Graph::derivative(Expression of, std::size_t variable) {
  const Node node = nodes_[of.id];
  if ((node.uses >> variable & 1U) == 0) return number(0);
  if (of.id == variable) return number(1);
  if (const auto found = derivatives_.find({of.id, variable}); found != derivatives_.end())
    return found->second;
  const Expression a{this, node.a}, b{this, node.b}, da = derivative(a, variable),
                                                     db = derivative(b, variable), one = number(1);
  const auto rule = [&] {
    switch (node.op) {
      case Op::add:
        return da + db;
      case Op::subtract:
        return is_constant(da) && values_[da.id] == 0 ? number(-1) * db : da - db;
      case Op::multiply:
        return da * b + a * db;
      case Op::divide:
        return (da - of * db) / b;
      case Op::power:
        return is_constant(b) ? b * make(Op::power, a, b - one) * da
                              : of * (db * make(Op::log, a) + b * da / a);
      case Op::sin:
        return da * make(Op::cos, a);
      case Op::cos:
        return number(-1) * da * make(Op::sin, a);
      case Op::exp:
        return da * of;
      case Op::log:
        return da / a;
      case Op::sqrt:
        return number(0.5) * da / of;
      case Op::atan:
        return da / (one + a * a);
      case Op::tanh:
        return da * (one - of * of);
      default:
        return number(2 * std::numbers::inv_sqrtpi) * da * make(Op::exp, number(-1) * a * a);
    }
  };
  const Expression result = rule();
  return derivatives_[{of.id, variable}] = result;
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
    if ((node.uses & moved) != 0) values_[k] = apply_op(node.op, values_[node.a], values_[node.b]);
  }
}

std::string Graph::text(Expression e) const {
  return nodes_[e.id].length > 1e5 ? "" : text(e.id, 0);
}

std::string Graph::text(std::size_t id, int binding) const {
  const Node& node = nodes_[id];
  const auto [name, own] = spellings[static_cast<std::size_t>(node.op)];
  if (node.op == Op::number)
    return fmt::format(fmt::runtime(values_[id] < 0 ? "({})" : "{}"), values_[id]);
  if (own == 4) return name;
  if (own == 0) return fmt::format("{}({})", name, text(node.a, 0));
  const std::string whole = text(node.a, own == 3 ? 4 : own) + name + text(node.b, own + 1);
  return own < binding ? "(" + whole + ")" : whole;
}

}  // namespace shoal::verification
