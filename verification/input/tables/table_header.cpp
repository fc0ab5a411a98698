// The lines above a table's rows: which is the header, and which give units or names of groups.
#include <algorithm>

#include "verification/input/headings.hpp"
#include "verification/input/tables/measurand.hpp"
#include "verification/input/tables/table_layout.hpp"

namespace shoal::verification {
namespace {

using Texts = std::vector<std::string>;
constexpr auto nowhere = std::string_view::npos;

std::string_view without_comment_sign(std::string_view line, const char* signs = "#%!/ ") {
  return is_comment(line) ? line.substr(std::min(line.find_first_not_of(signs), line.size()))
                          : line;
}

// As in "time : 0 seconds".
bool is_setting(const FieldViews& fields) {
  return fields.size() > 1 && is_among(fields[1], {"=", ":"});
}

bool names_coordinate(std::string_view heading) {
  return is_listed(read_heading(heading, Dimension::time).name, "t time datetime") ||
         read_heading(heading, Dimension::length).name == "x";
}

bool names_place(std::string_view heading) {
  return names_coordinate(heading) || topic_of(heading) == Topic::time;
}

// A comment may happen to have as many words as there are columns: "# the level at the pier".
// Without a name for the times, so may "# river km 25" and "# level, cm".
bool is_prose(const FieldViews& fields) {
  const bool placed = std::ranges::any_of(fields, [](std::string_view field) {
    return names_place(field) || unit_factor(field, Dimension::time);
  });
  return std::ranges::any_of(fields, [&](std::string_view field) {
    return field.ends_with(':') ||
           is_listed(lower_case(field), "the of and is are at in from for") ||
           (!placed && (parse_number(field) || is_unit(field)));
  });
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
Texts as_headings(std::string_view line, char separator, std::size_t width) {
  const bool comment = is_comment(line);
  line = without_comment_sign(line, "#%!/ \t");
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
    if (is_setting(fields) || (comment && is_prose(fields))) continue;
    Texts headings;
    for (auto field : fields) {
      const std::string number = std::to_string(headings.size() + 1) + ':';  // as in "1:x 2:y"
      if (field.starts_with(number)) field.remove_prefix(number.size());
      headings.push_back(replaced(std::string(field), R"("")", R"(")"));
    }
    return headings;
  }
  return {};
}

// The line as the units of `width` columns, or nothing.
Texts as_units(std::string_view line, char separator, std::size_t width) {
  line = without_comment_sign(line);
  FieldViews fields = fields_of(line, separator);
  if (fields.size() < 2) fields = fields_of(line, ' ');
  if (is_setting(fields)) return {};
  const bool has_unit = std::ranges::any_of(fields, [](std::string_view field) {
    const auto bracket = field.find_first_of("([");
    if (bracket != 0 && bracket != nowhere) return false;  // "d (m)" is a heading
    return !is_among(lower_case(field), {"h", "d", "um"}) && is_any_unit(field);
  });
  const bool fits = separator == ' ' ? fields.size() == width : fields.size() <= width;
  return has_unit && fits ? Texts(fields.begin(), fields.end()) : Texts{};
}

// Blanks cut a date and its clock time into several columns, which may share fewer names.
template <class F>
Texts over_columns(const F& read, std::string_view line, char separator, std::size_t width,
                   const FieldViews& row) {
  Texts texts = read(line, separator, width);
  std::size_t first = 0;
  while (texts.empty() && first < row.size() && stamp_length(row, first) == 0) ++first;
  const std::size_t count = separator == ' ' ? stamp_length(row, first) : 0;
  for (std::size_t fewer = 1; texts.empty() && fewer < count && first + count <= width; ++fewer) {
    texts = read(line, separator, width - fewer);
    if (texts.empty()) continue;
    const auto at = texts.begin() + static_cast<std::ptrdiff_t>(first);
    texts.insert(at, fewer, std::string(*at));
  }
  return texts;
}

// A name stands over the first column of its group. Without empty cells to place them, the names
// share out the columns evenly, or all but the first.
Texts as_groups(std::string_view line, char separator, std::size_t width) {
  FieldViews names;
  split_fields(without_comment_sign(line), separator, names);
  if (names.size() < 2) return {};
  const bool placed = std::ranges::any_of(names, &std::string_view::empty);
  const std::size_t skipped = placed ? 0 : width % names.size();
  const std::size_t each = placed ? 1 : width / names.size();
  if (skipped > 1 || each == 0) return {};
  Texts groups(width);
  for (std::size_t c = skipped; c < width; ++c) {
    const std::size_t k = (c - skipped) / each;
    if (k < names.size() && !names[k].empty()) {
      groups[c] = names[k];
    } else if (c > 0) {
      groups[c] = groups[c - 1];
    }
  }
  return groups;
}

bool brackets_unit(const std::string& heading) {
  const auto open = heading.find_first_of("([");
  return open != nowhere && is_unit(heading.substr(open));
}

}  // namespace

void find_header(const std::vector<TextLine>& lines, TableLayout& layout) {
  // Plain text beats a comment, then a line that names a coordinate, then the nearer line.
  const std::size_t width = layout.numeric.size();
  const FieldViews row = fields_of(lines[layout.first_row].text, layout.separator);
  std::size_t header = nowhere, units = nowhere;
  int best = 0;
  for (std::size_t k = 0; k < layout.first_row; ++k) {
    const std::string& text = lines[k].text;
    const bool below_header = header != nowhere && k == header + 1;
    if (below_header &&
        (!lines[header].comment || std::ranges::any_of(layout.headings, names_place))) {
      const Texts stated =
          over_columns(as_units, text, layout.separator, layout.headings.size(), row);
      for (std::size_t c = 0; c < stated.size(); ++c) {
        if (stated[c].empty()) continue;
        const bool bare = stated[c].find_first_of("([") != 0;
        layout.headings[c] += bare ? " (" + stated[c] + ')' : ' ' + stated[c];
        units = k;
      }
      if (units == k) continue;
    }
    Texts headings = over_columns(as_headings, text, layout.separator, width, row);
    const bool likely = std::ranges::any_of(headings, names_coordinate) ||
                        (below_header && std::ranges::any_of(headings, brackets_unit) &&
                         std::ranges::none_of(layout.headings, brackets_unit));
    const int rank = 1 + (is_comment(text) ? 0 : 2) + (likely ? 1 : 0);
    if (headings.empty() || rank < best) continue;
    best = rank;
    header = k;
    units = nowhere;
    layout.headings = std::move(headings);
    layout.header = lines[k];
  }
  for (std::size_t k = 0; k < layout.first_row; ++k) {
    if (k != header && k != units) layout.titles.push_back(lines[k]);
  }
  layout.numeric.resize(std::max(width, layout.headings.size()));
  if (header != nowhere && header > 0) {
    layout.groups = as_groups(lines[header - 1].text, layout.separator, layout.numeric.size());
  }
}

}  // namespace shoal::verification
