#include "verification/input/tables/table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <span>

namespace shoal::verification {

TableReader::TableReader(std::istream& in, const std::string& source, bool named_rows)
    : source_(source), lines_(in, source), named_rows_(named_rows) {
  // The layout is judged on the titles and enough rows to outvote them.
  constexpr int sample_rows = 50;
  int rows = 0;
  while (rows < sample_rows && head_.size() < max_title_lines + sample_rows && lines_.next(row_)) {
    const std::string_view text = row_.text;
    if (trimmed(text).empty()) continue;
    if (head_.empty() && text.starts_with("PK\3\4"))
      refuse(source, "is a workbook or an archive, not text; save the table as CSV");
    head_.push_back(row_);
    const auto digits = std::ranges::count_if(text, is_digit);
    const auto letters = std::count_if(text.begin(), text.end(), [](char c) { return c >= 'A'; });
    if (!is_comment(text) && digits > letters) ++rows;
    // Where rows start with numbers, "#2" is one that was put out of use.
    if (rows > 0 && parse_number(text.substr(0, text.find_first_of(",;\t ")))) named_rows_ = false;
  }
  for (TextLine& line : head_) line.comment = is_remark(line.text);
  layout_ = find_layout(head_, source);
  if (columns() > max_table_columns)
    refuse(source, "has {} columns; the limit is {}", columns(), max_table_columns);
  layout_.headings.resize(columns());
  layout_.groups.resize(columns());
  next_in_head_ = layout_.first_row;
  for (std::size_t k = 0; k < columns(); ++k) {
    if (numeric(k)) least_fields_ = k + 1;
  }
  for (const TextLine& line : std::span(head_).subspan(layout_.first_row)) {
    const FieldViews fields = fields_of(line.text, layout_.separator);
    if (!line.comment && !fields.empty()) first_rows_.emplace_back(fields).resize(columns());
  }
}

bool TableReader::is_remark(std::string_view line) const {
  const bool name = named_rows_ && line.size() > 1 && line[0] == '#' && is_digit(line[1]);
  const auto number = [](std::string_view word) { return is_digit(word[0]); };
  return name ? std::ranges::count_if(word_spans(line), number) < 3 : is_comment(line);
}

std::string TableReader::listed_headings() const {
  if (!has_header()) return fmt::format("it has {} columns and no header", columns());
  constexpr std::size_t most = 12;
  std::string list = "its columns are ";
  for (std::size_t k = 0; k < std::min(columns(), most); ++k) {
    list += (k > 0 ? ", " : "") + in_quotes(heading(k));
    if (!group(k).empty()) list += " under " + in_quotes(group(k));
  }
  return columns() > most ? list + " and more" : list;
}

void TableReader::watch_remarks(std::function<void(std::string_view)> listener) {
  listener_ = std::move(listener);
  for (const auto& title : layout_.titles) listener_(title.text);
}

bool TableReader::next_line() {
  if (next_in_head_ == head_.size()) return lines_.next(row_);
  row_ = head_[next_in_head_++];
  return true;
}

bool TableReader::next() {
  while (next_line()) {
    const std::string_view text = row_.text;
    const bool remark = is_remark(text);
    if (listener_ && remark) listener_(text);
    if (remark || text == layout_.header.text) continue;  // joined files repeat the header
    split_fields(text, layout_.separator, fields_);
    std::size_t filled = fields_.size();
    while (filled > 0 && fields_[filled - 1].empty()) --filled;
    if (filled == 0) continue;
    if (filled > columns() || fields_.size() < least_fields_) {
      refuse(at_line(source_, line()), "the table has {} columns, but this row has {}: {}",
             columns(), filled, in_quotes(text));
    }
    if (least_fields_ == 0 && layout_.separator == ' ') align_short_row(text);
    return true;
  }
  if (decimal_mark_ == ',' && comma_may_group_ && layout_.separator != ';') {
    refuse(at_line(source_, decimal_mark_line_),
           "the commas could mark decimals or thousands; use decimal points and no grouping");
  }
  return false;
}

// Between blanks, only a gap as wide as a column of the last full row shows which cells are empty.
void TableReader::align_short_row(std::string_view text) {
  const auto start = [&](std::size_t k) {
    return static_cast<std::size_t>(fields_[k].data() - text.data());
  };
  if (fields_.size() == columns()) {
    ends_.clear();
    for (std::size_t k = 0; k < columns(); ++k) ends_.push_back(start(k) + fields_[k].size());
    return;
  }
  std::size_t blank_from = 0;
  for (std::size_t k = 0; k < fields_.size() && fields_.size() < ends_.size(); ++k) {
    if (start(k) > ends_[k] && start(k) > blank_from + 2) {
      fields_.emplace(fields_.begin() + static_cast<std::ptrdiff_t>(k));
    } else {
      blank_from = start(k) + fields_[k].size();
    }
  }
}

// One table has one decimal mark. The other would be grouping thousands.
void TableReader::note_decimal_mark(std::size_t column) {
  const std::string_view text = fields_[column];
  const auto mark =
      std::find_if(text.begin(), text.end(), [](char c) { return c == '.' || c == ','; });
  if (mark == text.end()) return;
  if (decimal_mark_ == 0) {
    decimal_mark_ = *mark;
    decimal_mark_line_ = line();
  }
  if (*mark != decimal_mark_) {
    refuse(place(column),
           "{} has '{}' where line {} has '{}'; use one decimal mark and no grouping",
           in_quotes(text), *mark, decimal_mark_line_, decimal_mark_);
  }
  if (*mark == ',') comma_may_group_ = comma_may_group_ && may_group_thousands(text);
}

std::optional<double> TableReader::number(std::size_t column) {
  if (cell(column).empty()) return {};
  const auto value = parse_number(fields_[column]);
  if (!value) refuse(place(column), in_quotes(fields_[column]) + " is not a number");
  note_decimal_mark(column);
  return value;
}

double TableReader::finite(std::size_t column, std::string_view what, double factor) {
  const double value = number(column).value_or(NAN) * factor;
  if (!(std::abs(value) < 1e30)) refuse(place(column), "the {} is missing or not finite", what);
  return value;
}

std::string TableReader::place(std::size_t column, std::int64_t line) const {
  return fmt::format("{}, line {}, column {}{}", source_, line > 0 ? line : row_.number, column + 1,
                     has_header() ? " " + in_quotes(heading(column)) : "");
}

}  // namespace shoal::verification
