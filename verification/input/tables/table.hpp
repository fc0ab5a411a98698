// The one reader of text tables, for graded fields and for series. It streams, and parses only the
// cells that are asked for. Every error names the file, the line and the column.
#pragma once

#include <functional>

#include "verification/input/headings.hpp"
#include "verification/input/tables/table_layout.hpp"

namespace shoal::verification {

inline constexpr std::uintmax_t max_table_bytes = std::uintmax_t{8} << 30;
inline constexpr std::size_t max_table_columns = 2000;
inline constexpr std::size_t max_title_lines = 1000;

class TableReader {
 public:
  // With `named_rows`, a row may start with a name such as "#2".
  TableReader(std::istream& in, const std::string& source, bool named_rows = false);

  const std::string& source() const { return source_; }
  const TableLayout& layout() const { return layout_; }
  std::size_t columns() const { return layout_.numeric.size(); }
  bool has_header() const { return layout_.header.number > 0; }
  // Empty without a header, or without a name above it.
  const std::string& heading(std::size_t column) const { return layout_.headings[column]; }
  const std::string& group(std::size_t column) const { return layout_.groups[column]; }
  std::string listed_headings() const;  // for a message
  bool numeric(std::size_t column) const { return layout_.numeric[column]; }
  const std::vector<FieldViews>& first_rows() const { return first_rows_; }  // one or more
  void allow_short_rows() { least_fields_ = 0; }  // for columns of different lengths
  // Shows `listener` the titles now, and each later comment as next() passes it.
  void watch_remarks(std::function<void(std::string_view)> listener);

  bool next();                                       // moves to the next row; false at the end
  std::optional<double> number(std::size_t column);  // none if the cell is empty
  double finite(std::size_t column, std::string_view what, double factor = 1);  // or a refusal
  std::string_view cell(std::size_t k) const { return k < fields_.size() ? fields_[k] : ""; }
  const FieldViews& cells() const { return fields_; }
  std::int64_t line() const { return row_.number; }
  std::string place(std::size_t column, std::int64_t line = 0) const;  // by default, in this row

 private:
  bool is_remark(std::string_view line) const;
  bool next_line();
  void align_short_row(std::string_view text);
  void note_decimal_mark(std::size_t column);

  std::string source_;
  RecordReader lines_;
  std::vector<TextLine> head_;
  bool named_rows_;
  TableLayout layout_;
  std::vector<FieldViews> first_rows_;
  std::function<void(std::string_view)> listener_;
  std::size_t next_in_head_ = 0, least_fields_ = 0;
  FieldViews fields_;
  std::vector<std::size_t> ends_;  // of the fields within the last full row
  TextLine row_;
  char decimal_mark_ = 0;
  std::int64_t decimal_mark_line_ = 0;
  bool comma_may_group_ = true;  // all commas so far could separate thousands, as in 1,250
};

}  // namespace shoal::verification
