#include "verification/input/formulas/formula.hpp"

#include <fmt/format.h>
#include <muParser.h>

#include <algorithm>
#include <cfenv>
#include <cmath>
#include <functional>
#include <numbers>
#include <set>
#include <span>

#include "verification/input/formulas/slips.hpp"
#include "verification/input/text.hpp"

namespace shoal::verification {
namespace {

// The parser's own min and max pass over a NaN.
template <class Compare>
double extreme_of(const double* values, int count) {
  const std::span all(values, static_cast<std::size_t>(count));
  if (std::ranges::any_of(all, [](double each) { return std::isnan(each); })) return NAN;
  return std::ranges::min(all, Compare());
}

}  // namespace

struct Formula::Parsed {
  mu::Parser parser;
  double x = 0, y = 0, t = 0;
  std::string text, place;
  std::set<std::string> variables;
  bool guarded = false;  // both sides of && and || are evaluated, so one may be NaN to no harm
};

Formula::Formula(const std::string& text, const std::string& place, double gravity)
    : parsed_(std::make_shared<Parsed>()) {
  if (text.size() > max_formula_length) {
    refuse(place, fmt::format("a formula has at most {} characters", max_formula_length));
  }
  parsed_->place = place + ": formula " + in_quotes(text);
  std::string& line = parsed_->text = printable(text);
  if (const std::string slip = slip_in(line); !slip.empty()) refuse(parsed_->place, slip);
  // The parser wants "sin(" in one piece. Moving the bracket keeps the positions in its messages.
  for (std::size_t k = 1; k < line.size(); ++k) {
    const std::size_t after = line.find_last_not_of(' ', k - 1) + 1;
    if (line[k] == '(' && after > 0 && (is_letter(line[after - 1]) || is_digit(line[after - 1])))
      std::swap(line[k], line[after]);
  }
  parsed_->guarded = line.find_first_of("&|") != std::string::npos;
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
    parser.DefineFun("min", extreme_of<std::less<>>);
    parser.DefineFun("max", extreme_of<std::greater<>>);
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
  if (std::fetestexcept(FE_INVALID) != 0) std::feclearexcept(FE_INVALID);
  double value = parsed_->parser.Eval();
  // A comparison, or a function such as sign, hides the NaN that it is given.
  if (!parsed_->guarded && std::fetestexcept(FE_INVALID) != 0) value = NAN;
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
