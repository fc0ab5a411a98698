#include "verification/input/formulas/formula.hpp"

#include <fmt/format.h>
#include <muParser.h>

#include <cmath>
#include <numbers>
#include <set>

#include "verification/input/formulas/slips.hpp"
#include "verification/input/text.hpp"

namespace shoal::verification {

struct Formula::Parsed {
  mu::Parser parser;
  double x = 0, y = 0, t = 0;
  std::string text, place;
  std::set<std::string> variables;
};

Formula::Formula(const std::string& text, const std::string& place, double gravity)
    : parsed_(std::make_shared<Parsed>()) {
  if (text.size() > max_formula_length) {
    refuse(place, fmt::format("a formula has at most {} characters", max_formula_length));
  }
  parsed_->place = place + ": formula " + in_quotes(text);
  const std::string& line = parsed_->text = printable(text);
  if (const std::string slip = slip_in(line); !slip.empty()) refuse(parsed_->place, slip);
  mu::Parser& parser = parsed_->parser;
  try {
    // The optimiser regroups sums, which costs digits in map coordinates: 2*(x - 500000).
    parser.EnableOptimizer(false);
    parser.DefineVar("x", &parsed_->x);
    parser.DefineVar("y", &parsed_->y);
    parser.DefineVar("t", &parsed_->t);
    parser.DefineConst("g", gravity);
    parser.DefineConst("pi", std::numbers::pi);
    parser.DefineConst("_pi", std::numbers::pi);  // the parser's own has 13 digits
    parser.DefineFun(
        "log", +[](double a) { return std::log(a); });
    parser.DefineFun(
        "erf", +[](double a) { return std::erf(a); });
    parser.DefineFun(
        "floor", +[](double a) { return std::floor(a); });
    parser.DefineFun(
        "ceil", +[](double a) { return std::ceil(a); });
    parser.DefineFun(
        "pow", +[](double a, double b) { return std::pow(a, b); });
    parser.DefineFun(
        "hypot", +[](double a, double b) { return std::hypot(a, b); });
    parser.DefineFun(
        "mod", +[](double a, double b) { return a - b * std::floor(a / b); });
    parser.SetExpr(line);
    parser.Eval();
    if (parser.GetNumResults() != 1) {
      refuse(parsed_->place, "has a comma outside a function; write decimals with a point");
    }
    for (const auto& used : parser.GetUsedVar()) parsed_->variables.insert(used.first);
  } catch (const mu::Parser::exception_type& error) {
    refuse(parsed_->place, error.GetMsg());
  }
}

double Formula::operator()(double x, double y, double t) const {
  parsed_->x = x;
  parsed_->y = y;
  parsed_->t = t;
  const double value = parsed_->parser.Eval();
  if (!std::isfinite(value)) {
    refuse(parsed_->place, fmt::format("is {} at x = {:g}, y = {:g}, t = {:g}",
                                       std::isnan(value) ? "NaN" : "infinite", x, y, t));
  }
  return value;
}

const std::string& Formula::text() const { return parsed_->text; }
const std::string& Formula::place() const { return parsed_->place; }

bool Formula::uses(const std::string& variable) const {
  return parsed_->variables.contains(variable);
}

}  // namespace shoal::verification
