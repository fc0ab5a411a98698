// The formulas of `sources`, by recursive descent.
#pragma once

#include <cmath>
#include <cstdlib>

#include "task.hpp"

namespace peer {

class FormulaParser {
 public:
  static Formula parse(std::string text) {
    std::erase(text, ' ');
    FormulaParser parser(text.c_str());
    Formula formula = parser.chain('+', '-');
    if (*parser.rest_ != '\0') parser.refuse();
    return formula;
  }

 private:
  explicit FormulaParser(const char* text) : rest_(text) {}

  [[noreturn]] void refuse() const { throw Unsupported(std::string("a formula, at: ") + rest_); }

  bool take(std::string_view word) {
    const bool found = std::string_view(rest_).starts_with(word);
    if (found) rest_ += word.size();
    return found;
  }

  static Formula join(char sign, Formula left, Formula right) {
    return [sign, left = std::move(left), right = std::move(right)](double x, double y, double t) {
      const double a = left(x, y, t), b = right(x, y, t);
      if (sign == '^') return std::pow(a, b);
      return sign == '+' ? a + b : sign == '-' ? a - b : sign == '*' ? a * b : a / b;
    };
  }

  // A sum of products, or a product of factors.
  Formula chain(char direct, char inverse) {
    const auto operand = [&] { return direct == '+' ? chain('*', '/') : factor(); };
    Formula result = operand();
    while (*rest_ == direct || *rest_ == inverse) {
      const char sign = *rest_++;
      result = join(sign, std::move(result), operand());
    }
    return result;
  }

  Formula factor() {
    if (take("-"))
      return join(
          '-', [](double, double, double) { return 0.0; }, factor());
    Formula base = atom();
    return take("^") ? join('^', std::move(base), factor()) : base;
  }

  Formula atom() {
    using Named = std::pair<std::string_view, double (*)(double)>;
    for (const Named& named :
         {Named{"(", [](double a) { return a; }}, Named{"sin(", std::sin}, Named{"cos(", std::cos},
          Named{"exp(", std::exp}, Named{"log(", std::log}, Named{"sqrt(", std::sqrt},
          Named{"atan(", std::atan}, Named{"tanh(", std::tanh}, Named{"erf(", std::erf}}) {
      if (!take(named.first)) continue;
      Formula inner = chain('+', '-');
      if (!take(")")) refuse();
      return [f = named.second, inner = std::move(inner)](double x, double y, double t) {
        return f(inner(x, y, t));
      };
    }
    if (take("x")) return [](double x, double, double) { return x; };
    if (take("y")) return [](double, double y, double) { return y; };
    if (take("t")) return [](double, double, double t) { return t; };
    char* end = nullptr;
    const double number = std::strtod(rest_, &end);
    if (end == rest_) refuse();
    rest_ = end;
    return [number](double, double, double) { return number; };
  }

  const char* rest_;
};

}  // namespace peer
