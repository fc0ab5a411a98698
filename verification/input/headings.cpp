#include "verification/input/headings.hpp"

#include <algorithm>
#include <cstddef>
#include <vector>

#include "verification/input/text.hpp"

namespace shoal::verification {
namespace {

using Words = std::vector<std::string>;
using WordRun = std::span<const std::string>;

constexpr std::size_t longest_unit = 6;  // in words

// A unit of another dimension. Single words must be unmistakable: "h_min" is not in minutes.
bool is_other_unit(WordRun run, Dimension dimension) {
  if (run.size() == 1) {
    const bool rate = dimension != Dimension::length && dimension != Dimension::time;
    return rate && run[0].size() > 2 &&
           (look_up_unit(run, Dimension::flow) || look_up_unit(run, Dimension::discharge));
  }
  return run[0] != "in" && std::ranges::any_of(all_dimensions, [&](Dimension other) {
           return other != Dimension::length && other != Dimension::time &&
                  look_up_unit(run, other);
         });
}

// The index of the word after the last slash or "per", or 0. Upstream is "u/s".
std::size_t divisor_in(std::string_view text, const Words& words) {
  const auto slash = text.rfind('/');
  std::size_t at = slash == std::string_view::npos ? 0 : words_of(text.substr(0, slash)).size();
  for (std::size_t k = 1; k < words.size(); ++k) at = words[k - 1] == "per" ? std::max(at, k) : at;
  if (at == 0 || at >= words.size() || is_digit(words[at][0])) return 0;
  const bool prose = is_among(words[at], {"time", "date"}) || words[at - 1] == "w" ||
                     (words[at] == "s" && is_among(words[at - 1], {"u", "d"}));
  return prose ? 0 : at;
}

// Finds a unit among the words after the first, and takes it out of the name. Returns the index of
// the word that followed it, or 0.
std::size_t take_unbracketed_unit(Words& words, std::size_t divisor, Dimension dimension,
                                  Heading& heading) {
  const bool leading =
      words.size() == 1 || (words.size() > 1 && is_among(words[1], {"since", "elapsed", "after"}));
  for (std::size_t first = leading ? 0 : 1; first < words.size(); ++first) {
    for (auto count = std::min(longest_unit, words.size() - first); count > 0; --count) {
      const auto run = WordRun(words).subspan(first, count);
      const std::string unit = run_together(run);
      // "h" alone is a depth, "q_in" an inflow, and "t_d_1" not in days.
      const bool placed = first > 0 && (first + count == words.size() || first == divisor);
      if (unit == "in" || (unit.size() == 1 && !placed) || (first == 0 && unit == "um")) continue;
      const auto factor = look_up_unit(run, dimension);
      if (!factor && !is_other_unit(run, dimension)) continue;
      heading.unit = unit;
      heading.factor = factor;
      const auto from = words.begin() + static_cast<std::ptrdiff_t>(first);
      if (first > 0) {
        words.erase(first > 1 && words[first - 1] == "in" ? from - 1 : from,
                    from + static_cast<std::ptrdiff_t>(count));
      }
      return first + count;
    }
  }
  return 0;
}

// In a heading without a known unit: the word that looks like one all the same, or nothing.
std::string unit_like_word(const Words& words, Dimension dimension) {
  const bool length = dimension == Dimension::length;
  for (std::size_t k = 0; k < words.size(); ++k) {
    const std::string& word = words[k];
    const bool last = k > 0 && k + 1 == words.size();
    if (word == "in" && last && (length || dimension == Dimension::rain)) return word;
    if (word.size() < 2 || is_among(word, {"in", "um"})) continue;
    if (last && words[k - 1] == "in" && word.ends_with('s')) return word;  // a plural
    if (is_strange_unit(word) && (k > 0 || !length)) return word;
    if (look_up_unit({&word, 1}, dimension).value_or(1) != 1) return word;  // it comes first
    // A length, an area or a volume where a rate is due.
    const Words base{word.ends_with('2') || word.ends_with('3') ? word.substr(0, word.size() - 1)
                                                                : word};
    if (!length && dimension != Dimension::time && look_up_unit(base, Dimension::length))
      return word;
  }
  return {};
}

// As in "level x 100" and "Q 10^3 m3/s".
std::string multiplier_in(const std::string& text) {
  const std::string lower = lower_case(text);
  for (const char* sign :
       {" x100", " x 100", ")x10", "*10", "* 10", "10^", " 1e-", " 0.1 mm", " 0.1 cm"}) {
    if (const auto at = lower.find(sign); at != std::string::npos)
      return std::string(trimmed(text.substr(at)));
  }
  return {};
}

// As in h(x,t), h[i][j] and (i-0.5)*dx.
bool is_index(std::string_view inside) {
  return is_among(run_together(words_of(inside)), {"", "i", "j", "k", "ij", "ji", "t", "x", "xy",
                                                   "xt", "xyt", "i05", "j05", "i12", "j12"});
}

}  // namespace

Heading read_heading(std::string_view text, Dimension dimension) {
  const std::string plain = plain_signs(text);
  Heading heading;
  std::string outside, unknown;
  for (std::size_t at = 0; at < plain.size();) {
    const auto open = std::min(plain.find_first_of("([{<", at), plain.size());
    outside += plain.substr(at, open - at) + ' ';
    if (open == plain.size()) break;
    const auto close = std::min(plain.find_first_of(")]}>", open), plain.size());
    const std::string inside(trimmed(plain.substr(open + 1, close - open - 1)));
    if (const auto factor = unit_factor(inside, dimension)) {
      heading.unit = inside;
      heading.factor = factor;
    } else if (!is_index(inside)) {
      unknown = inside;
    }
    at = close + 1;
  }
  Words words = words_of(outside);
  std::string doubt = multiplier_in(outside + unknown);
  if (heading.unit.empty()) {
    const std::size_t divisor = divisor_in(outside, words);
    const std::string quotient = divisor > 0 ? words[divisor - 1] + '/' + words[divisor] : "";
    const std::size_t end = take_unbracketed_unit(words, divisor, dimension, heading);
    if (doubt.empty() && end == 0)
      doubt = unknown.empty() ? unit_like_word(words, dimension) : unknown;
    if (doubt.empty() && end <= divisor) doubt = quotient;
  }
  if (!doubt.empty()) {
    heading.unit = doubt;
    heading.factor.reset();
  }
  heading.name = run_together(words);
  if (plain.find(")*d") != std::string::npos && is_among(heading.name, {"dx", "dy"}))
    heading.name.erase(0, 1);
  if (plain.starts_with("||")) heading.name += "norm";
  return heading;
}

std::string announced_unit(std::string_view text, Dimension dimension, bool bare) {
  // An opening bracket announces a unit as "in" does.
  std::string marked;
  for (const char c : plain_signs(text)) marked += c == '(' || c == '[' ? " in " : std::string{c};
  const Words words = words_of(marked);
  for (std::size_t first = 0; first < words.size(); ++first) {
    const std::string before = first > 0 ? words[first - 1] : "";
    if (!bare && !is_among(before, {"in", "unit", "units", "are"})) continue;
    if (before.starts_with("unit") && is_strange_unit(words[first])) return words[first];
    for (auto count = std::min(longest_unit, words.size() - first); count > 0; --count) {
      const auto run = WordRun(words).subspan(first, count);
      const auto factor = look_up_unit(run, dimension);
      if (!factor && dimension == Dimension::discharge && look_up_unit(run, Dimension::flow))
        return run_together(run);
      if (!factor) continue;
      if (*factor != 1 && !is_among(run[0], {"in", "h", "d"})) return run_together(run);
      break;
    }
  }
  return {};
}

}  // namespace shoal::verification
