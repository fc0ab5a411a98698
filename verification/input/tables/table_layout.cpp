#include "verification/input/tables/table_layout.hpp"

#include <algorithm>
#include <map>
#include <tuple>
#include <utility>

#include "verification/input/headings.hpp"

namespace shoal::verification {
namespace {

// A letter for each field of a line; none for a comment.
using RowPattern = std::string;
constexpr char number_field = 'n', stamp_field = 's', other_field = '-';

RowPattern pattern_of(const TextLine& line, char separator) {
  RowPattern pattern;
  for (const auto field : fields_of(line.comment ? "" : std::string_view(line.text), separator))
    pattern += parse_number(field) ? number_field : is_stamp(field) ? stamp_field : other_field;
  return pattern;
}

std::size_t values_in(const RowPattern& pattern) {
  return pattern.size() - static_cast<std::size_t>(std::ranges::count(pattern, other_field));
}

bool may_be_row(const RowPattern& pattern) {
  return values_in(pattern) > 1 && pattern.find(number_field) != RowPattern::npos;
}

// Whether each comma lies within a number, as in "0,5 1,25".
bool has_decimal_commas(const TextLine& line) {
  const std::string spaced = replaced(line.text, ";", " ");
  const FieldViews words = fields_of(spaced, ' ');
  return words.size() > 1 && std::ranges::all_of(words, [](std::string_view word) {
           return word.find(',') == std::string_view::npos || parse_number(word);
         });
}

// A line counts if it splits into a value and more, and not within quotes. It counts more if it has
// the header's width, or starts with a value. Blanks, which any text has, need both. `first`
// becomes the first row.
int syntax_score(const std::vector<TextLine>& lines, char separator, std::size_t& first) {
  const std::size_t from = std::exchange(first, lines.size());
  const auto cut_quote = [](auto field) {
    return field.size() > 1 && std::ranges::count(field, '"') == 1;
  };
  int score = 0;
  std::size_t named = 0;  // the fields of the last line that could be the header
  bool plain_seen = false;
  for (std::size_t k = 0; k < lines.size(); ++k) {
    const FieldViews fields = fields_of(lines[k].text, separator);
    const RowPattern pattern = pattern_of(lines[k], separator);
    if (values_in(pattern) == 0 && !fields.empty() && (!lines[k].comment || !plain_seen))
      named = fields.size();
    plain_seen = plain_seen || !lines[k].comment;
    if (k < from || fields.size() < 2 || values_in(pattern) == 0) continue;
    const bool headed = fields.size() == named, led = pattern[0] != other_field;
    const bool decimal = separator == ',' && has_decimal_commas(lines[k]) &&
                         !(headed && std::ranges::any_of(lines[k].text, is_letter));
    if (decimal || std::ranges::count_if(fields, cut_quote) > 1) continue;
    if (may_be_row(pattern)) first = std::min(first, k);
    score += separator == ' ' ? 1 + (headed && led ? 1 : 0) : 1 + (headed ? 2 : 0) + (led ? 1 : 0);
  }
  return first < lines.size() ? score : 0;
}

// Of equals, the first. Blanks occur in any title, so only the others' rows count for them.
char find_separator(const std::vector<TextLine>& lines) {
  char best = 0;
  int best_score = 0;
  std::size_t best_first = 0;
  for (const char separator : {';', '\t', ',', ' '}) {
    std::size_t first = separator == ' ' ? best_first : 0;
    const int score = syntax_score(lines, separator, first);
    if (score > best_score)
      std::tie(best, best_score, best_first) = std::tie(separator, score, first);
  }
  return best;
}

// The commonest pattern of a row; of equals, the one that comes last.
RowPattern usual_row(const std::vector<TextLine>& lines, char separator) {
  std::map<RowPattern, int> counts;
  RowPattern usual;
  for (const auto& line : lines) {
    const RowPattern pattern = pattern_of(line, separator);
    if (may_be_row(pattern) && ++counts[pattern] >= counts[usual]) usual = pattern;
  }
  return usual;
}

bool has_values_of(const RowPattern& usual, const RowPattern& pattern) {
  for (std::size_t k = 0; k < usual.size(); ++k) {
    if (usual[k] != other_field && (k >= pattern.size() || pattern[k] != usual[k])) return false;
  }
  return true;
}

// The first line with the usual values, or the damaged rows right above it: those must be
// reported, not skipped as titles.
std::size_t find_first_row(const std::vector<TextLine>& lines, char separator,
                           const RowPattern& usual) {
  std::size_t first = 0;
  while (!has_values_of(usual, pattern_of(lines[first], separator))) ++first;
  for (std::size_t k = first; k-- > 0;) {
    const RowPattern pattern = pattern_of(lines[k], separator);
    if (pattern.empty()) continue;
    const bool dated = pattern[0] == stamp_field && usual.starts_with(stamp_field);
    const auto values = std::ranges::count(pattern, number_field) + (dated ? 1 : 0);
    const std::string name =
        read_heading(fields_of(lines[k].text, separator)[0], Dimension::time).name;
    const bool starts_as_row = pattern[0] == number_field || dated || name.empty() || name == "na";
    const bool numbered_gauges =  // "time,5,7,9"
        is_among(name, {"time", "date", "datetime"}) || (k == 0 && !starts_as_row);
    const bool row_count = k == 0 && pattern.size() == 1;
    const bool prose = separator == ' ' && 2 * values < std::ssize(pattern) &&
                       !(starts_as_row && pattern.size() == usual.size());
    if (values == 0 || numbered_gauges || row_count || prose) break;
    first = k;
  }
  return first;
}

TableLayout layout_with(const std::vector<TextLine>& lines, char separator) {
  const RowPattern usual = usual_row(lines, separator);
  const std::size_t first_row = find_first_row(lines, separator, usual);
  const auto with_rows = [&](const RowPattern& pattern) {
    TableLayout layout{separator, first_row};
    for (const char kind : pattern) layout.numeric.push_back(kind == number_field);
    find_header(lines, layout);
    return layout;
  };
  TableLayout layout = with_rows(usual);
  // Where pairs of columns differ in length, the first row is full and the usual one is not.
  const RowPattern first = pattern_of(lines[first_row], separator);
  if (!has_values_of(usual, first) || values_in(first) < values_in(usual) + 2) return layout;
  TableLayout full = with_rows(first);
  return full.headings.empty() && !layout.headings.empty() ? layout : full;
}

// Whether runs of tabs line the columns up, rather than mark empty cells.
bool aligned_by_tabs(const std::vector<TextLine>& lines, const TableLayout& by_blanks) {
  bool gaps = false;
  for (std::size_t k = by_blanks.first_row; k < lines.size(); ++k) {
    if (lines[k].comment) continue;
    const std::size_t width = fields_of(lines[k].text, ' ').size();
    if (width != by_blanks.numeric.size()) return false;
    for (const auto field : fields_of(lines[k].text, '\t')) {
      const FieldViews words = fields_of(field, ' ');
      if (words.size() == 1 || is_stamp(field)) continue;
      if (!std::ranges::all_of(words,
                               [](auto word) { return parse_number(word) || is_stamp(word); }))
        return false;
      gaps = true;
    }
  }
  return gaps;
}

[[noreturn]] void refuse_without_rows(const std::vector<TextLine>& lines,
                                      const std::string& source) {
  constexpr std::string_view cause = "has no row of two or more numbers, or of a date and a number";
  if (lines.empty()) refuse(source, cause);
  const TextLine& last = lines.back();
  const std::string cells = replaced(replaced(last.text, ";", ","), "\t", ",");
  for (const std::string_view cell : fields_of(cells, ',')) {
    const std::size_t unit = cell.find_first_not_of("+-.0123456789");
    if (unit < cell.size() && parse_number(cell.substr(0, unit)) && is_any_unit(cell.substr(unit)))
      refuse(at_line(source, last.number),
             "a number has its unit {} in its cell; put that in the heading",
             in_quotes(trimmed(cell.substr(unit))));
  }
  refuse(source, "{}; line {} is {}", cause, last.number, in_quotes(last.text));
}

}  // namespace

TableLayout find_layout(const std::vector<TextLine>& lines, const std::string& source) {
  const char separator = find_separator(lines);
  if (separator == 0) refuse_without_rows(lines, source);
  TableLayout layout = layout_with(lines, separator);
  if (std::size_t first = 0; separator == '\t' && syntax_score(lines, ' ', first) > 0) {
    TableLayout by_blanks = layout_with(lines, ' ');
    const bool keeps_header = !by_blanks.headings.empty() || layout.headings.empty();
    if (keeps_header && aligned_by_tabs(lines, by_blanks)) return by_blanks;
  }
  if (layout.headings.empty() && separator != ' ' && !layout.titles.empty()) {
    const TextLine& above = layout.titles.back();
    const std::size_t names = fields_of(above.text, separator).size();
    if (!above.comment && names > 1) {
      refuse(at_line(source, above.number), "names {} columns, but the rows have {}", names,
             layout.numeric.size());
    }
  }
  return layout;
}

}  // namespace shoal::verification
