#include "reports/pages/line_breaks.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "reports/text.hpp"

namespace shoal::reports {
namespace {

using Codes = std::u32string_view;

double ems_of(Codes text) {
  // In 36ths of an em, the unit of that font. Other ASCII characters take 29.
  constexpr std::array<std::pair<Codes, int>, 8> widths{{{U"!',.:;[]il|", 10},
                                                         {U" -Ifj", 13},
                                                         {U"()rst", 15},
                                                         {U"0123456789$*/\\^_`acegoz{}~²³", 18},
                                                         {U"\"?JSbdhknpquvxy", 20},
                                                         {U"#%m", 30},
                                                         {U"M", 33},
                                                         {U"W", 37}}};
  int sum = 0;
  for (const char32_t code : text) {
    const auto* known = std::ranges::find_if(
        widths, [&](const auto& some) { return some.first.find(code) != Codes::npos; });
    sum += known != widths.end() ? known->second : code < 0x80 ? 29 : 36;
  }
  return sum / 36.0;
}

bool starts_word(Codes text, std::size_t k) { return text[k] == ' ' || text[k] == '('; }

// How many characters the first line takes.
std::size_t first_line(Codes text, double ems) {
  std::size_t fitting = 1;
  while (fitting < text.size() && ems_of(text.substr(0, fitting + 1)) <= ems) ++fitting;
  if (fitting == text.size()) return fitting;
  if (const std::size_t comma = text.rfind(U", ", fitting - 1);
      comma != Codes::npos && 2 * comma > fitting)
    return comma + 1;
  if (const std::size_t space = text.rfind(' ', fitting); space != Codes::npos && space > 0)
    return space;
  for (std::size_t k = fitting; k > 0; --k) {
    if (starts_word(text, k) || Codes(U"/,;=_-").find(text[k - 1]) != Codes::npos) return k;
  }
  return fitting;
}

}  // namespace

double width_in_ems(std::string_view text) { return ems_of(code_points(text)); }

std::vector<std::string> lines_within(std::string_view text, double ems) {
  const std::u32string codes = code_points(text);
  std::vector<std::string> lines;
  for (Codes rest = codes; !rest.empty();) {
    const std::size_t length = first_line(rest, ems);
    std::string& line = lines.emplace_back();
    for (const char32_t code : rest.substr(0, length)) line += utf8_of(code);
    rest.remove_prefix(std::min(rest.find_first_not_of(' ', length), rest.size()));
  }
  if (lines.empty()) lines.emplace_back();
  return lines;
}

double widest_word(std::string_view text) {
  const std::u32string codes = code_points(text);
  double widest = 0;
  for (std::size_t start = 0, end = 1; end <= codes.size(); ++end) {
    if (end < codes.size() && !starts_word(codes, end)) continue;
    if (codes[start] == ' ') ++start;
    widest = std::max(widest, ems_of(Codes(codes).substr(start, end - start)));
    start = end;
  }
  return widest;
}

}  // namespace shoal::reports
