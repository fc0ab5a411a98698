// The syntax of text tables: records, fields, numbers and dates.
#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "verification/input/text.hpp"

namespace shoal::verification {

inline constexpr std::size_t max_table_line_bytes = std::size_t{1} << 16;

// Also reads "+1", "1,5", "1.0D-3", "0.1-100", the typographic minus, NaN and infinity.
std::optional<double> parse_number(std::string_view text);

bool may_group_thousands(std::string_view number);  // with its comma, as in 1,250

bool is_comment(std::string_view line);

// Trims the fields and takes off their quotes. The separator ' ' stands for any run of blanks.
using FieldViews = std::vector<std::string_view>;
void split_fields(std::string_view line, char separator, FieldViews& fields);
FieldViews fields_of(std::string_view line, char separator);  // without the empty ones at the end

bool is_stamp(std::string_view field);  // a date or a clock time, and not a number

// How many fields from `first` together are a stamp.
std::size_t stamp_length(const FieldViews& fields, std::size_t first);

struct TextLine {
  std::int64_t number = 0;
  std::string text;
  bool comment = false;
};

// The lines of a table. A line break within quotes becomes a blank, and a line that is not UTF-8
// is taken for Windows-1252, which extends Latin-1.
class RecordReader {
 public:
  RecordReader(std::istream& in, const std::string& source)
      : lines_(in, source, max_table_line_bytes) {}
  bool next(TextLine& record);  // with the number of its first line

 private:
  bool read_ahead(std::size_t lines);
  void join_quoted_lines(std::string& record);

  LineReader lines_;
  std::deque<TextLine> ahead_;
};

}  // namespace shoal::verification
