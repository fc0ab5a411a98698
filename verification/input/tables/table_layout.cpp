#include "verification/input/tables/table_layout.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "verification/input/headings.hpp"

namespace shoal::verification {
namespace {

// A letter for each field of a line.
using RowPattern = std::string;
constexpr char number_field = 'n', stamp_field = 's', other_field = '-';

RowPattern pattern_of(const FieldViews& fields) {
  RowPattern pattern;
  for (const auto field : fields) {
    pattern += parse_number(field) ? number_field : is_stamp(field) ? stamp_field : other_field;
  }
  return pattern;
}

std::size_t count_of(const RowPattern& pattern, char kind) {
  return static_cast<std::size_t>(std::ranges::count(pattern, kind));
}

bool may_be_row(const RowPattern& pattern) {
  return count_of(pattern, number_field) >= (count_of(pattern, stamp_field) > 0 ? 1U : 2U);
}

// The separator that makes rows of most lines. Leaving "5 1" in one field counts against it.
char find_separator(const std::vector<TextLine>& lines) {
  char best = 0;
  int best_score = 0;
  for (const char separator : {';', '\t', ',', ' '}) {
    int score = 0;
    for (const auto& line : lines) {
      const FieldViews fields = fields_of(line.text, separator);
      if (is_comment(line.text) || !may_be_row(pattern_of(fields))) continue;
      const bool merged = std::ranges::any_of(fields, [](auto field) {
        return !is_stamp(field) && may_be_row(pattern_of(fields_of(field, ' ')));
      });
      score += merged ? 1 : 2;
    }
    // Blanks also split whatever tabs or ", " do, so they must be clearly better.
    if (score > (separator == ' ' ? best_score * 3 / 2 : best_score)) {
      best = separator;
      best_score = score;
    }
  }
  return best;
}

// The commonest pattern of a row; of equals, the one that comes last.
RowPattern usual_row(const std::vector<TextLine>& lines, char separator) {
  std::map<RowPattern, int> counts;
  RowPattern usual;
  for (const auto& line : lines) {
    const RowPattern pattern = pattern_of(fields_of(line.text, separator));
    if (is_comment(line.text) || !may_be_row(pattern)) continue;
    const int count = ++counts[pattern];
    if (count >= counts[usual]) usual = pattern;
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
  const auto is_usual = [&](const TextLine& line) {
    return !is_comment(line.text) &&
           has_values_of(usual, pattern_of(fields_of(line.text, separator)));
  };
  auto first = static_cast<std::size_t>(std::ranges::find_if(lines, is_usual) - lines.begin());
  for (std::size_t k = first; k-- > 0;) {
    if (is_comment(lines[k].text)) continue;
    const FieldViews fields = fields_of(lines[k].text, separator);
    if (fields.empty()) continue;
    const RowPattern pattern = pattern_of(fields);
    const bool dated = pattern[0] == stamp_field && usual.starts_with(stamp_field);
    const std::size_t values = count_of(pattern, number_field) + (dated ? 1 : 0);
    const std::string name = read_heading(fields[0], Dimension::time).name;
    const bool starts_as_row = pattern[0] == number_field || dated || name.empty() || name == "na";
    const bool numbered_gauges =  // "time,5,7,9"
        is_among(name, {"time", "date", "datetime"}) || (k == 0 && !starts_as_row);
    const bool row_count = k == 0 && fields.size() == 1;
    const bool prose = separator == ' ' && 2 * values < fields.size() &&
                       !(starts_as_row && fields.size() == usual.size());
    if (values == 0 || numbered_gauges || row_count || prose) break;
    first = k;
  }
  return first;
}

TableLayout layout_with(const std::vector<TextLine>& lines, char separator) {
  const RowPattern usual = usual_row(lines, separator);
  const std::size_t first_row = find_first_row(lines, separator, usual);
  const auto with_rows = [&](const RowPattern& pattern) {
    TableLayout layout;
    layout.separator = separator;
    layout.first_row = first_row;
    for (const char kind : pattern) layout.numeric.push_back(kind == number_field);
    find_header(lines, layout);
    return layout;
  };
  TableLayout layout = with_rows(usual);
  if (first_row == lines.size()) return layout;
  // Where pairs of columns differ in length, the first row is full and the usual one is not.
  const RowPattern first = pattern_of(fields_of(lines[first_row].text, separator));
  const auto values = [](const RowPattern& row) { return row.size() - count_of(row, other_field); };
  if (!has_values_of(usual, first) || values(first) < values(usual) + 2) return layout;
  TableLayout full = with_rows(first);
  return full.headings.empty() && !layout.headings.empty() ? layout : full;
}

// Whether runs of tabs line the columns up, rather than mark empty cells.
bool aligned_by_tabs(const std::vector<TextLine>& lines, const TableLayout& by_blanks) {
  bool gaps = false;
  for (std::size_t k = by_blanks.first_row; k < lines.size(); ++k) {
    if (is_comment(lines[k].text)) continue;
    const std::size_t width = fields_of(lines[k].text, ' ').size();
    if (width != by_blanks.numeric.size()) return false;
    for (const auto field : fields_of(lines[k].text, '\t')) {
      gaps = gaps || (fields_of(field, ' ').size() != 1 && !is_stamp(field));
    }
  }
  return gaps;
}

}  // namespace

TableLayout find_layout(const std::vector<TextLine>& lines, const std::string& source) {
  const char separator = find_separator(lines);
  if (separator == 0) {
    refuse(source, "has no row of two or more numbers, or of a date and a number" +
                       (lines.empty() ? ""
                                      : fmt::format("; line {} is {}", lines.back().number,
                                                    in_quotes(lines.back().text))));
  }
  TableLayout layout = layout_with(lines, separator);
  if (separator == '\t') {
    TableLayout by_blanks = layout_with(lines, ' ');
    const bool keeps_header = !by_blanks.headings.empty() || layout.headings.empty();
    if (keeps_header && aligned_by_tabs(lines, by_blanks)) return by_blanks;
  }
  if (layout.headings.empty() && separator != ' ' && !layout.titles.empty()) {
    const TextLine& above = layout.titles.back();
    const std::size_t names = fields_of(above.text, separator).size();
    if (!is_comment(above.text) && names > 1) {
      refuse(fmt::format("{}, line {}", source, above.number),
             fmt::format("names {} columns, but the rows have {}", names, layout.numeric.size()));
    }
  }
  return layout;
}

}  // namespace shoal::verification
