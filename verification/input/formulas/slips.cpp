#include "verification/input/formulas/slips.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <vector>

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

}  // namespace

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
  return {};
}

}  // namespace shoal::verification
