// Formulas in x, y and t as a graph, which can be differentiated exactly and written out again.
#pragma once

#include <array>
#include <map>
#include <string>
#include <tuple>
#include <vector>

namespace shoal::verification {

class Graph;

// A node of a graph, which must outlive it.
struct Expression {
  Graph* graph = nullptr;
  std::size_t id = 0;
};
Expression operator+(Expression a, Expression b);
Expression operator-(Expression a, Expression b);
Expression operator*(Expression a, Expression b);
Expression operator/(Expression a, Expression b);

// A leaf is x, y, t or a number.
enum class Op { leaf, plus, minus, times, over, power, sin, cos, exp, log, sqrt, atan, tanh, erf };

class Graph {
 public:
  using Point = std::array<double, 3>;

  Graph();
  Graph(const Graph&) = delete;
  Graph& operator=(const Graph&) = delete;

  // The smooth branch that a valid Formula takes at the point last visited. What must stay positive
  // for that branch to hold, and to be smooth, is added to `conditions`.
  Expression read(const std::string& formula, double gravity);
  std::vector<Expression> conditions;

  Expression number(double value);
  Expression make(Op op, Expression a, Expression b = {});
  Expression derivative(Expression of, std::size_t variable);  // 0, 1, 2 for x, y, t

  void visit(const Point& point);
  double operator[](Expression e) const { return values_[e.id]; }  // at the point last visited
  bool is_constant(Expression e) const { return nodes_[e.id].uses == 0; }
  std::string text(Expression e) const;  // as a Formula; empty if it would pass 100,000 characters

 private:
  struct Node {
    Op op;
    std::size_t a = 0, b = 0;
    unsigned uses = 0;  // a bit for each variable
    double length = 1;  // of its text, roughly
  };
  Expression add(const Node& node, double value);
  std::string text(std::size_t id, int binding) const;

  std::vector<Node> nodes_;
  std::vector<double> values_;
  std::map<std::tuple<Op, std::size_t, std::size_t, double>, std::size_t> known_;
  std::map<std::pair<std::size_t, std::size_t>, Expression> derivatives_;
};

}  // namespace shoal::verification
