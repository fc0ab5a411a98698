#include "verification/input/tables/table_layout.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cstdlib>
#include <map>

#include "verification/input/text.hpp"
#include "verification/input/units.hpp"

namespace shoal::verification {
namespace {

using FieldViews = std::vector<std::string_view>;
constexpr auto nowhere = std::string_view::npos;

// Without the empty ones at the end.
FieldViews fields_of(std::string_view line, char separator) {
  FieldViews fields;
  split_fields(line, separator, fields);
  while (!fields.empty() && fields.back().empty()) fields.pop_back();
  return fields;
}

std::size_t count_numbers(const FieldViews& fields) {
  return static_cast<std::size_t>(std::count_if(
      fields.begin(), fields.end(), [](auto field) { return parse_number(field).has_value(); }));
}

// The separator that finds two numbers on most lines. Leaving "5 1" in one field counts against it.
char find_separator(const std::vector<TextLine>& lines) {
  char best = 0;
  int best_score = 0;
  for (const char separator : {';', '\t', ',', ' '}) {
    int score = 0;
    for (const auto& line : lines) {
      const FieldViews fields = fields_of(line.text, separator);
      if (is_comment(line.text) || count_numbers(fields) < 2) continue;
      const bool merged = std::any_of(fields.begin(), fields.end(), [](auto field) {
        return count_numbers(fields_of(field, ' ')) > 1;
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

// The commonest pattern of numbers in a line; of equals, the one that comes last.
std::vector<bool> usual_row(const std::vector<TextLine>& lines, char separator) {
  std::map<std::vector<bool>, int> counts;
  std::vector<bool> usual;
  for (const auto& line : lines) {
    const FieldViews fields = fields_of(line.text, separator);
    if (is_comment(line.text) || count_numbers(fields) < 2) continue;
    std::vector<bool> pattern;
    for (const auto field : fields) pattern.push_back(parse_number(field).has_value());
    const int count = ++counts[pattern];
    if (count >= counts[usual]) usual = pattern;
  }
  return usual;
}

// The first line with the usual numbers, or the damaged rows right above it: those must be
// reported, not skipped as titles.
std::size_t find_first_row(const std::vector<TextLine>& lines, const TableLayout& layout) {
  const auto is_usual = [&](const TextLine& line) {
    const FieldViews fields = fields_of(line.text, layout.separator);
    for (std::size_t k = 0; k < layout.numeric.size(); ++k) {
      if (layout.numeric[k] && (k >= fields.size() || !parse_number(fields[k]))) return false;
    }
    return !is_comment(line.text);
  };
  auto first =
      static_cast<std::size_t>(std::find_if(lines.begin(), lines.end(), is_usual) - lines.begin());
  for (std::size_t k = first; k-- > 0;) {
    if (is_comment(lines[k].text)) continue;
    const FieldViews fields = fields_of(lines[k].text, layout.separator);
    if (fields.empty()) continue;
    const std::size_t numbers = count_numbers(fields);
    const std::string name = read_heading(fields[0], Dimension::time).name;
    const bool starts_as_row = parse_number(fields[0]) || name.empty() || name == "na";
    const bool numbered_gauges = name == "time" || (k == 0 && !starts_as_row);  // "time,5,7,9"
    const bool row_count = k == 0 && fields.size() == 1;
    const bool prose = layout.separator == ' ' && 2 * numbers < fields.size() &&
                       !(starts_as_row && fields.size() == layout.numeric.size());
    if (numbers == 0 || numbered_gauges || row_count || prose) break;
    first = k;
  }
  return first;
}

// Turns into tabs what `ends(rest of the line, character before it)` takes for a field's end.
template <class F>
std::string with_tabs(std::string_view line, const F& ends) {
  std::string marked;
  int depth = 0;
  for (std::size_t k = 0; k < line.size(); ++k) {
    const char c = line[k], before = marked.empty() ? '\t' : marked.back();
    depth += c == '(' || c == '[' ? 1 : (c == ')' || c == ']') && depth > 0 ? -1 : 0;
    const bool blank = c == ' ' || c == '\t';
    if (blank && before == '\t') continue;
    marked += blank && depth == 0 && (c == '\t' || ends(line.substr(k), before)) ? '\t' : c;
  }
  return marked;
}

// The line as `width` or more headings, or nothing. A header is often typed by hand, so it need
// not use the rows' separator.
std::vector<std::string> as_headings(std::string_view line, char separator, std::size_t width) {
  if (is_comment(line))
    line.remove_prefix(std::min(line.find_first_not_of("#%!/ \t"), line.size()));
  const auto colon = line.find_first_of(":=");
  const std::string label = lower_case(trimmed(line.substr(0, colon)));
  if (colon != nowhere && (label == "columns" || label == "variables" || label == "fields")) {
    line.remove_prefix(colon + 1);
  }
  const auto unit_follows = [](std::string_view rest) {
    return trimmed(rest).starts_with('(') || trimmed(rest).starts_with('[');
  };
  const auto word_end = [&](auto rest, char) { return !unit_follows(rest); };
  const auto wide_gap = [&](auto rest, char) {
    return rest.starts_with("  ") && !unit_follows(rest);
  };
  const auto unit_end = [](auto, char before) { return before == ')' || before == ']'; };
  const std::vector<std::pair<std::string, char>> readings{
      {std::string(line), separator == ' ' ? '\t' : separator},
      {std::string(line), ','},
      {with_tabs(line, wide_gap), '\t'},
      {with_tabs(line, word_end), '\t'},
      {with_tabs(line, unit_end), '\t'},
      {std::string(line), ' '}};
  for (const auto& [text, mark] : readings) {
    const FieldViews fields = fields_of(text, mark);
    const bool may_be_wider = &text == &readings[0].first && separator != ' ';
    if (fields.size() != width && !(may_be_wider && fields.size() > width)) continue;
    if (std::none_of(line.begin(), line.end(), [](char c) { return (c & 0xC0) != 0; })) continue;
    std::vector<std::string> headings;
    for (auto field : fields) {
      const std::string number = std::to_string(headings.size() + 1) + ':';  // as in "1:x 2:y"
      if (field.starts_with(number)) field.remove_prefix(number.size());
      headings.emplace_back(field);
    }
    return headings;
  }
  return {};
}

// The line as the units of `width` columns, or nothing.
FieldViews as_units(std::string_view line, char separator, std::size_t width) {
  if (is_comment(line)) line.remove_prefix(std::min(line.find_first_not_of("#%!/ "), line.size()));
  FieldViews fields = fields_of(line, separator);
  if (fields.size() < 2) fields = fields_of(line, ' ');
  const bool has_unit = std::any_of(fields.begin(), fields.end(), [](auto field) {
    const std::string lower = lower_case(field);
    return lower != "h" && lower != "d" && lower != "um" && is_unit(field);
  });
  const bool fits = separator == ' ' ? fields.size() == width : fields.size() <= width;
  return has_unit && fits ? fields : FieldViews{};
}

void find_header(const std::vector<TextLine>& lines, TableLayout& layout) {
  // Plain text beats a comment, then a line that names a coordinate, then the nearer line.
  const std::size_t width = layout.numeric.size();
  std::size_t header = nowhere, units = nowhere;
  int best = 0;
  for (std::size_t k = 0; k < layout.first_row; ++k) {
    const std::string& text = lines[k].text;
    if (header != nowhere && k == header + 1) {
      const FieldViews stated = as_units(text, layout.separator, layout.headings.size());
      for (std::size_t c = 0; c < stated.size(); ++c) {
        if (stated[c].empty()) continue;
        const bool bare = stated[c].find_first_of("([") != 0;
        layout.headings[c] +=
            bare ? fmt::format(" ({})", stated[c]) : fmt::format(" {}", stated[c]);
        units = k;
      }
      if (units == k) continue;
    }
    auto headings = as_headings(text, layout.separator, width);
    const bool has_coordinate = std::any_of(headings.begin(), headings.end(), [](const auto& each) {
      const std::string name = read_heading(each, Dimension::time).name;
      return name == "t" || name == "time" || read_heading(each, Dimension::length).name == "x";
    });
    const int rank = 1 + (is_comment(text) ? 0 : 2) + (has_coordinate ? 1 : 0);
    if (headings.empty() || rank < best) continue;
    best = rank;
    header = k;
    layout.headings = std::move(headings);
    layout.header = text;
  }
  for (std::size_t k = 0; k < layout.first_row; ++k) {
    if (k != header && k != units) layout.titles.push_back(lines[k]);
  }
  layout.numeric.resize(std::max(width, layout.headings.size()));
}

TableLayout layout_with(const std::vector<TextLine>& lines, char separator) {
  TableLayout layout;
  layout.separator = separator;
  layout.numeric = usual_row(lines, separator);
  layout.first_row = find_first_row(lines, layout);
  find_header(lines, layout);
  return layout;
}

// Whether runs of tabs line the columns up, rather than mark empty cells.
bool aligned_by_tabs(const std::vector<TextLine>& lines, const TableLayout& by_blanks) {
  bool gaps = false;
  for (std::size_t k = by_blanks.first_row; k < lines.size(); ++k) {
    if (is_comment(lines[k].text)) continue;
    const std::size_t width = fields_of(lines[k].text, ' ').size();
    if (width != by_blanks.numeric.size()) return false;
    gaps = gaps || fields_of(lines[k].text, '\t').size() != width;
  }
  return gaps;
}

}  // namespace

std::optional<double> parse_number(std::string_view text) {
  double value = 0;
  const auto read = [&](std::string_view digits) {
    const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value);
    return end == digits.data() + digits.size() ? error : std::errc::invalid_argument;
  };
  if (text.empty()) return {};
  if (read(text) == std::errc()) return value;

  if (text.ends_with(',') || text.starts_with("+-")) return {};
  std::string plain(text.substr(text.starts_with('+') ? 1 : 0));
  if (plain.starts_with("\u2212")) plain.replace(0, 3, "-");
  for (char& c : plain) c = c == ',' ? '.' : c == 'D' || c == 'd' ? 'e' : c;
  // Fortran drops the letter before an exponent of three digits.
  const auto sign = plain.find_last_of("+-");
  if (sign != nowhere && sign + 4 == plain.size() && plain.find('.') < sign &&
      plain.find_first_of("eE") == nowhere) {
    plain.insert(sign, "e");
  }
  const std::errc error = read(plain);
  if (error == std::errc::result_out_of_range) return std::strtod(plain.c_str(), nullptr);
  return error == std::errc() ? std::optional(value) : std::nullopt;
}

bool is_comment(std::string_view line) {
  line = trimmed(line);
  if (!line.starts_with('#')) {
    return line.starts_with('%') || line.starts_with('!') || line.starts_with("//");
  }
  // A spreadsheet's error in the first column is a bad cell.
  for (const auto* error : {"#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!"}) {
    if (line.starts_with(error)) return false;
  }
  return true;
}

void split_fields(std::string_view line, char separator, std::vector<std::string_view>& fields) {
  fields.clear();
  const bool blanks = separator == ' ';
  const auto is_blank = [](char c) { return c == ' ' || c == '\t'; };
  const auto end_from = [&](std::size_t at) {
    if (!blanks) return std::min(line.find(separator, at), line.size());
    while (at < line.size() && !is_blank(line[at])) ++at;
    return at;
  };
  for (std::size_t at = 0; at <= line.size();) {
    while (at < line.size() && is_blank(line[at]) && (blanks || line[at] != separator)) ++at;
    if (blanks && (at == line.size() || line.substr(at).starts_with("# "))) return;
    std::size_t close = nowhere;
    if (at < line.size() && line[at] == '"') {
      close = line.find('"', at + 1);
      while (close != nowhere && line.substr(close).starts_with("\"\"")) {
        close = line.find('"', close + 2);
      }
    }
    const std::size_t end = end_from(close == nowhere ? at : close);
    std::string_view field = trimmed(line.substr(at, end - at));
    if (close != nowhere && field.size() == close - at + 1) {
      field = trimmed(field.substr(1, field.size() - 2));
    }
    fields.push_back(field);
    at = end + 1;
  }
}

TableLayout find_layout(const std::vector<TextLine>& lines, const std::string& source) {
  const char separator = find_separator(lines);
  if (separator == 0) {
    refuse(source, "has no row of two or more numbers (dates and clock times are not read)" +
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
