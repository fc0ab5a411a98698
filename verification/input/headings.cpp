#include "verification/input/headings.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <map>
#include <utility>

#include "verification/input/text.hpp"

namespace shoal::verification {
namespace {

// Words `first` to `end` of a text. Without a factor they are a unit that will not do.
struct UnitRun {
  std::size_t first = 0, end = 0;
  std::string text = {};
  std::optional<double> factor = {};
};

// The longest unit that starts at a word. One word of another dimension counts only where a rate
// is due: "h_min" is not in minutes, but "rain_mm" is in millimetres.
UnitRun unit_at(const std::vector<std::string_view>& words, std::size_t first,
                Dimension dimension) {
  constexpr std::size_t most_words = 6;
  const bool rate = dimension != Dimension::length && dimension != Dimension::time;
  const bool prose = lower_case(words[first]) == "in";
  if (prose && first + 1 < words.size() && *(words[first + 1].data() - 1) != '/' &&
      lower_case(words[first + 1]) != "in" && unit_at(words, first + 1, dimension).end > 0)
    return {};
  for (auto end = std::min(first + most_words, words.size()); end > first; --end) {
    const std::string text(words[first].begin(), words[end - 1].end());
    if (const auto factor = unit_factor(text, dimension)) return {first, end, text, factor};
    const auto is_in = [&](const std::string& unit) {
      return unit_factor(unit, Dimension::speed) || unit_factor(unit, Dimension::discharge) ||
             unit_factor(unit, Dimension::flow);
    };
    const bool other = end > first + 1 ? is_in(text)
                                       : is_strange_unit(text) || (rate && is_in(text + "/s")) ||
                                             (rate && text.size() > 2 && is_in(text));
    if (other && (!prose || text.find('/') == 2) && text.size() > 1) return {first, end, text};
  }
  return {};
}

// The index of the word after the last slash or "per", or 0. Upstream is "u/s".
std::size_t divisor_in(std::string_view text, const std::vector<std::string>& words) {
  const auto slash = text.rfind('/');
  std::size_t at = slash == std::string_view::npos ? 0 : words_of(text.substr(0, slash)).size();
  for (std::size_t k = 1; k < words.size(); ++k) at = words[k - 1] == "per" ? std::max(at, k) : at;
  if (at == 0 || at >= words.size() || is_digit(words[at][0])) return 0;
  const bool prose = is_among(words[at], {"time", "date"}) || words[at - 1] == "w" ||
                     (words[at] == "s" && is_among(words[at - 1], {"u", "d"}));
  return prose ? 0 : at;
}

// The unit among a heading's words outside brackets, or what looks like one.
UnitRun bare_unit(std::string_view text, const std::vector<std::string>& words,
                  Dimension dimension) {
  const auto spans = word_spans(text);
  const std::size_t count = words.size(), divisor = divisor_in(text, words);
  UnitRun doubt{.text = divisor > 0 ? words[divisor - 1] + '/' + words[divisor] : ""};
  for (std::size_t k = 0; k < count; ++k) {
    UnitRun run = unit_at(spans, k, dimension);
    const bool last = k > 0 && k + 1 == count;
    const bool inches = words[k] == "in" && (run.factor || dimension == Dimension::rain);
    if (last && (inches || (words[k - 1] == "in" && words[k].size() > 1 && words[k].back() == 's')))
      doubt.text = words[k];
    // "h" alone is a depth, "q_in" an inflow, and "t_d_1" not in days.
    if (run.text.empty() || lower_case(run.text) == "in" || (k == 0 && words[k] == "um")) continue;
    if (run.text.size() == 1 && !last && (k == 0 || k != divisor)) continue;
    const bool placed =
        k > 0 || run.end == count || is_among(words[1], {"since", "elapsed", "after"});
    if (placed && run.factor && run.end > divisor) return run;
    if (run.end > k + 1 && !run.factor) return run;
    if (k > 0 || run.factor.value_or(dimension == Dimension::length ? 1 : 0) != 1)
      doubt.text = run.text;
  }
  return doubt;
}

// As in "level x 100", "Q 10^3 m3/s" and "thousand cfs".
bool has_multiplier(const std::string& text) {
  const std::string lower = lower_case(text);
  return std::ranges::any_of(std::array{" x100", " x 100", "*10", "* 10", "10^", " 1e-", " 0.1 mm",
                                        " 0.1 cm", "1000 c", "1000_c", "thousand", "million"},
                             [&](const char* sign) { return lower.find(sign) < lower.size(); });
}

Heading parsed_heading(std::string_view text, Dimension dimension) {
  const std::string plain = plain_signs(text);
  Heading heading;
  std::string outside, unknown;
  for (std::size_t at = 0; at < plain.size();) {
    const auto open = std::min(plain.find_first_of("([{<", at), plain.size());
    outside += plain.substr(at, open - at) + ' ';
    if (open == plain.size()) break;
    at = std::min(plain.find_first_of(")]}>", open), plain.size()) + 1;
    const std::string inside(trimmed(plain.substr(open + 1, at - open - 2)));
    // An index, as in h(x,t), h[i][j] and (i-0.5)*dx, is no unit.
    const std::string joined = run_together(words_of(inside));
    if (const auto factor = unit_factor(inside, dimension)) {
      heading = {"", inside, factor};
    } else if (!joined.empty() && !is_listed(joined, "i j k ij ji t x xy xt xyt i05 j05 i12 j12")) {
      unknown = inside;
    }
  }
  std::vector<std::string> words = words_of(outside);
  if (heading.unit.empty()) {
    const UnitRun run = bare_unit(outside, words, dimension);
    if (!run.text.empty()) heading = {"", run.text, run.factor};
    if (run.end == 0 && !unknown.empty()) heading = {"", unknown, {}};
    const auto word = [&](std::size_t k) { return words.begin() + static_cast<std::ptrdiff_t>(k); };
    const bool after_in = run.first > 1 && words[run.first - 1] == "in";
    if (run.first > 0) words.erase(word(run.first - (after_in ? 1 : 0)), word(run.end));
  }
  if (has_multiplier(outside + unknown)) heading = {"", plain, {}};
  heading.name = run_together(words);
  if (plain.find(")*d") != std::string::npos && is_among(heading.name, {"dx", "dy"}))
    heading.name.erase(0, 1);
  if (plain.starts_with("||")) heading.name += "norm";
  return heading;
}

}  // namespace

// Each of many gauges asks for every heading of a wide table.
Heading read_heading(std::string_view text, Dimension dimension) {
  constexpr std::size_t most_kept = 10'000;
  thread_local std::map<std::pair<std::string, Dimension>, Heading> kept;
  if (kept.size() == most_kept) kept.clear();
  const std::pair key(std::string(text), dimension);
  const auto found = kept.find(key);
  return found != kept.end() ? found->second : kept[key] = parsed_heading(text, dimension);
}

std::vector<UnitMention> units_mentioned(std::string_view remark, Dimension dimension) {
  const std::string plain = plain_signs(remark);
  const auto spans = word_spans(plain);
  const auto words = words_of(plain);
  std::vector<UnitMention> found;
  for (std::size_t k = 1, from = 0; k < words.size(); ++k) {
    UnitRun run = unit_at(spans, k, dimension);
    const std::string &word = words[k], &last = words[k - 1];
    // "Units: smoots" and "flow in smoots" state one that we do not know.
    const bool due = last == "in" ? spans[k] == word && word.ends_with('s')
                                  : k == 1 && is_listed(last, "unit units");
    if (run.text.empty() && due && k + 1 == words.size() && dimension != Dimension::time &&
        is_letter(word[0]) && !is_listed(word, "si metric") && !is_unit(word))
      run = {k, k + 1, word};
    if (run.text.empty()) continue;
    const std::string_view gap(spans[k - 1].end(), spans[k].begin());
    const std::string next = run.end < words.size() ? words[run.end] : "";
    const bool bracket = gap.find_first_of("([") < gap.size(),
               told = is_listed(last, "in unit units are");
    const bool multiplied =
        is_listed(last, "1000 thousand million") ||
        (last == "of" && k > 1 && is_listed(words[k - 2], "thousands millions"));
    UnitMention mention{{"", run.text, run.factor},
                        words_of({spans[from].begin(), gap.end()}),
                        bracket || told || multiplied,
                        gap.find_first_of(",:=") < gap.size()};
    // These state no unit: "20 cm", "km 25", "days 1 to 5", "PSI probe" and "yyyy mm dd".
    const bool amount = !mention.announced && !mention.set_off && is_digit(last[0]);
    const bool goes_on = !next.empty() && next != "per" &&
                         trimmed({spans[run.end - 1].end(), spans[run.end].begin()}).empty();
    const bool ordinary = !run.factor || dimension == Dimension::time || is_listed(word, "km foot");
    const bool date =
        word == "mm" && (is_listed(last, "yyyy yy hh") || is_listed(next, "dd yy yyyy"));
    const bool letter = is_listed(lower_case(run.text), bracket ? "h d" : "h d in");
    if (multiplied || (ordinary && goes_on) || run.text.find("since") < run.text.size())
      mention.factor.reset();
    k = run.end - 1;
    if (amount || date || letter || (ordinary && goes_on && !told)) continue;
    found.push_back(std::move(mention));
    from = run.end;
  }
  return found;
}

}  // namespace shoal::verification
