#include "verification/input/formulas/formula.hpp"

#include <fmt/format.h>
#include <muParser.h>

#include <algorithm>
#include <array>
#include <cfenv>
#include <cmath>
#include <functional>
#include <numbers>
#include <set>
#include <span>

#include "verification/input/text.hpp"

namespace shoal::verification {
namespace {

// What lies between a pair of parentheses.
struct Bracket {
  std::size_t open = 0;
  std::vector<std::size_t> commas = {};
  bool compared = false;  // since the last operator that binds more loosely
};

// The number "WHOLE,FRACTION" that a comma could be part of, or nothing.
std::string_view decimal_around(std::string_view text, std::size_t comma) {
  std::size_t from = comma, to = comma + 1;
  while (from > 0 && is_digit(text[from - 1])) --from;
  while (to < text.size() && is_digit(text[to])) ++to;
  const bool continues = from > 0 && (text[from - 1] == '.' || is_letter(text[from - 1]));
  if (from == comma || to == comma + 1 || continues || text.substr(to).starts_with('.')) return {};
  return text.substr(from, to - from);
}

// max(0,1-x,x-3) has commas between digits too. One is doubted only if nobody would write those
// arguments: with a leading zero, with blanks after other commas, with a later one that is or ends
// in 0, or with two plain numbers.
std::string_view decimal_comma(std::string_view text, const Bracket& call, std::size_t close) {
  int numbers = 0;
  bool spaced = false;
  for (std::size_t k = 0, from = call.open + 1; k <= call.commas.size(); ++k) {
    const std::size_t to = k < call.commas.size() ? call.commas[k] : close;
    const std::string_view argument = text.substr(from, to - from);
    spaced = spaced || (k > 0 && argument.starts_with(' '));
    std::string_view plain = trimmed(argument);
    if (plain.starts_with('-')) plain.remove_prefix(1);
    numbers += std::ranges::all_of(plain, is_digit) ? 1 : 0;
    from = to + 1;
  }
  for (const std::size_t comma : call.commas) {
    const std::string_view number = decimal_around(text, comma);
    if (number.empty()) continue;
    const bool leading_zero = text[comma + 1] == '0' && is_digit(text[comma + 2]);
    const bool late_zero = number.starts_with("0,") &&
                           trimmed(text.substr(call.open + 1, comma - call.open - 1)) != "0";
    if (leading_zero || (call.commas.size() > 1 && (spaced || late_zero || numbers > 1)))
      return number;
  }
  return {};
}

// What the parser would accept, in another sense than a person means: an assignment, a chained
// comparison, a decimal comma. Gives the first with its remedy, or else a parenthesis that is open.
std::string slip_in(std::string_view formula) {
  std::vector<Bracket> brackets(1);
  for (std::size_t k = 0; k < formula.size(); ++k) {
    const char c = formula[k];
    Bracket& inner = brackets.back();
    if (c == '(') {
      brackets.push_back({k});
    } else if (c == ')' && brackets.size() > 1) {
      if (const auto number = decimal_comma(formula, inner, k); !number.empty()) {
        return fmt::format(
            "{} could be one number or two arguments; write decimals with a point, "
            "and a blank after each comma",
            in_quotes(number));
      }
      brackets.pop_back();
    } else if (c == ',' || c == '?' || c == ':' || c == '&' || c == '|') {
      if (c == ',') inner.commas.push_back(k);
      inner.compared = false;
    } else if (c == '<' || c == '>' || c == '=' || c == '!') {
      const bool or_equal = formula.substr(k + 1).starts_with('=');
      if (c == '=' && !or_equal) return fmt::format(R"("=" at position {}; compare with "==")", k);
      if (inner.compared) {
        return fmt::format(R"(the comparison at position {} is chained to another; join them with )"
                           R"("&&", as in "1 < x && x < 3")",
                           k);
      }
      inner.compared = true;
      k += or_equal ? 1 : 0;
    }
  }
  if (brackets.size() == 1) return {};
  return fmt::format("the parenthesis at column {} is never closed", brackets.back().open + 1);
}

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
  std::array<double, 3> point = {};
  std::vector<std::string> names;
  std::string text, place;
  std::set<std::string> variables;
  bool guarded = false;  // both sides of && and || are evaluated, so one may be NaN to no harm
};

Formula::Formula(const std::string& text, const std::string& place, double gravity,
                 const std::vector<std::string>& variables)
    : parsed_(std::make_shared<Parsed>()) {
  if (text.size() > max_formula_length)
    refuse(place, "a formula has at most {} characters", max_formula_length);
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
    parsed_->names = variables;
    for (std::size_t k = 0; k < variables.size(); ++k)
      parser.DefineVar(variables[k], &parsed_->point.at(k));
    if (!std::isnan(gravity)) parser.DefineConst("g", gravity);
    parser.DefineConst("pi", std::numbers::pi);
    parser.DefineConst("_pi", std::numbers::pi);  // the parser's own has 13 digits
    parser.DefineFun<mu::fun_type1>("log", std::log);
    parser.DefineFun<mu::fun_type1>("erf", std::erf);
    parser.DefineFun<mu::fun_type1>("floor", std::floor);
    parser.DefineFun<mu::fun_type1>("ceil", std::ceil);
    parser.DefineFun<mu::fun_type2>("pow", std::pow);
    parser.DefineFun<mu::fun_type2>("hypot", std::hypot);
    parser.DefineFun<mu::fun_type2>("mod",
                                    [](double a, double b) { return a - b * std::floor(a / b); });
    parser.DefineFun("min", extreme_of<std::less<>>);
    parser.DefineFun("max", extreme_of<std::greater<>>);
    parser.SetExpr(line);
    parser.Eval();
    if (parser.GetNumResults() != 1)
      refuse(parsed_->place, "has a comma outside a function; write decimals with a point");
    for (const auto& used : parser.GetUsedVar()) parsed_->variables.insert(used.first);
  } catch (const mu::Parser::exception_type& error) {
    refuse(parsed_->place, error.GetMsg());
  }
}

double Formula::operator()(double x, double y, double t) const {
  parsed_->point = {x, y, t};
  if (std::fetestexcept(FE_INVALID) != 0) std::feclearexcept(FE_INVALID);
  double value = parsed_->parser.Eval();
  // A comparison, or a function such as sign, hides the NaN that it is given.
  if (!parsed_->guarded && std::fetestexcept(FE_INVALID) != 0) value = NAN;
  if (!std::isfinite(value)) {
    std::string at;
    for (std::size_t k = 0; k < parsed_->names.size(); ++k)
      at += fmt::format("{}{} = {:g}", k > 0 ? ", " : "", parsed_->names[k], parsed_->point[k]);
    refuse(parsed_->place, "is {} at {}", std::isnan(value) ? "NaN" : "infinite", at);
  }
  return value;
}

const std::string& Formula::text() const { return parsed_->text; }
const std::string& Formula::place() const { return parsed_->place; }

bool Formula::uses(const std::string& variable) const {
  return parsed_->variables.contains(variable);
}

}  // namespace shoal::verification
