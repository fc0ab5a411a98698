#include "verification/input/tables/table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace shoal::verification {

bool is_fill_value(double value) {
  return value == -9999 || value == -99999 || (std::isfinite(value) && std::abs(value) >= 1e30);
}

TableReader::TableReader(std::istream& in, const std::string& source)
    : source_(source), lines_(in, source, max_table_line_bytes) {
  // The layout is judged on the titles and enough rows to outvote them.
  constexpr int sample_rows = 50;
  int rows = 0;
  for (std::string_view text;
       rows < sample_rows && head_.size() < max_title_lines + sample_rows && lines_.next(text);) {
    if (trimmed(text).empty()) continue;
    if (head_.empty() && text.starts_with("PK\3\4")) {
      refuse(source, "is a workbook or an archive, not text; save the table as CSV");
    }
    head_.push_back({lines_.number(), std::string(text)});
    const auto digits =
        std::count_if(text.begin(), text.end(), [](char c) { return c >= '0' && c <= '9'; });
    const auto letters = std::count_if(text.begin(), text.end(), [](char c) { return c >= 'A'; });
    if (!is_comment(text) && digits > letters) ++rows;
  }
  layout_ = find_layout(head_, source);
  if (columns() > max_table_columns) {
    refuse(source, fmt::format("has {} columns; the limit is {}", columns(), max_table_columns));
  }
  next_in_head_ = layout_.first_row;
  for (std::size_t k = 0; k < columns(); ++k) {
    if (numeric(k)) least_fields_ = k + 1;
  }
}

std::string TableReader::heading(std::size_t column) const {
  return has_header() ? layout_.headings[column] : "";
}

std::string TableReader::listed_headings() const {
  if (!has_header()) return fmt::format("it has {} columns and no header", columns());
  constexpr std::size_t most = 12;
  std::string list = "its columns are ";
  for (std::size_t k = 0; k < std::min(columns(), most); ++k) {
    list += (k > 0 ? ", " : "") + in_quotes(heading(k));
  }
  return columns() > most ? list + " and more" : list;
}

double TableReader::factor(std::string_view heading, Dimension dimension,
                           std::string_view remedy) const {
  const Heading stated = read_heading(heading, dimension);
  if (!stated.factor) {
    refuse(source_,
           fmt::format("the unit {} of column {} cannot be converted to {}; {}",
                       in_quotes(stated.unit), in_quotes(heading), si_unit(dimension), remedy));
  }
  if (!stated.unit.empty()) return *stated.factor;
  for (const auto& title : layout_.titles) {
    const std::string unit = announced_unit(title.text, dimension);
    if (unit.empty()) continue;
    refuse(fmt::format("{}, line {}", source_, title.number),
           fmt::format("mentions the unit {}, but {} states none; {}", in_quotes(unit),
                       heading.empty() ? "a column" : "column " + in_quotes(heading), remedy));
  }
  return 1;
}

bool TableReader::next_line(std::string_view& text) {
  if (next_in_head_ < head_.size()) {
    line_ = head_[next_in_head_].number;
    text = head_[next_in_head_++].text;
    return true;
  }
  const bool found = lines_.next(text);
  line_ = lines_.number();
  return found;
}

bool TableReader::next() {
  for (std::string_view text; next_line(text);) {
    if (is_comment(text) || text == layout_.header) continue;  // joined files repeat the header
    split_fields(text, layout_.separator, fields_);
    std::size_t filled = fields_.size();
    while (filled > 0 && fields_[filled - 1].empty()) --filled;
    if (filled == 0) continue;
    if (filled > columns() || fields_.size() < least_fields_) {
      refuse(fmt::format("{}, line {}", source_, line_),
             fmt::format("the table has {} columns, but this row has {}: {}", columns(), filled,
                         in_quotes(text)));
    }
    return true;
  }
  if (decimal_mark_ == ',' && comma_may_group_ && layout_.separator != ';') {
    refuse(fmt::format("{}, line {}", source_, decimal_mark_line_),
           "the commas could mark decimals or thousands; use decimal points and no grouping");
  }
  return false;
}

// One table has one decimal mark. The other would be grouping thousands.
void TableReader::note_decimal_mark(std::size_t column) {
  std::string_view text = fields_[column];
  const auto mark =
      std::find_if(text.begin(), text.end(), [](char c) { return c == '.' || c == ','; });
  if (mark == text.end()) return;
  if (decimal_mark_ == 0) {
    decimal_mark_ = *mark;
    decimal_mark_line_ = line_;
  }
  if (*mark != decimal_mark_) {
    refuse(place(column),
           fmt::format("{} has '{}' where line {} has '{}'; use one decimal mark and no grouping",
                       in_quotes(text), *mark, decimal_mark_line_, decimal_mark_));
  }
  if (*mark == ',' && comma_may_group_) {
    if (text.starts_with('-')) text.remove_prefix(1);
    comma_may_group_ = text.end() - mark == 4 && text.size() <= 7 && text[0] > '0';
  }
}

std::optional<double> TableReader::number(std::size_t column) {
  if (column >= fields_.size() || fields_[column].empty()) return {};
  const auto value = parse_number(fields_[column]);
  if (!value) refuse(place(column), in_quotes(fields_[column]) + " is not a number");
  note_decimal_mark(column);
  return value;
}

std::string TableReader::place(std::size_t column) const {
  return fmt::format("{}, line {}, column {}{}", source_, line_, column + 1,
                     has_header() ? " " + in_quotes(heading(column)) : "");
}

}  // namespace shoal::verification
