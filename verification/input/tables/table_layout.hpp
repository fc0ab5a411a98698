// The syntax of text tables, and how a table's layout is told from its first lines.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace shoal::verification {

// Also reads "+1", "1,5", "1.0D-3", "0.1-100", the typographic minus, NaN and infinity.
std::optional<double> parse_number(std::string_view text);

bool is_comment(std::string_view line);

// Trims the fields and takes off their quotes. The separator ' ' stands for any run of blanks.
void split_fields(std::string_view line, char separator, std::vector<std::string_view>& fields);

struct TextLine {
  std::int64_t number = 0;
  std::string text;
};

struct TableLayout {
  char separator = ' ';
  std::size_t first_row = 0;          // index into the lines
  std::vector<std::string> headings;  // one for each column, with its unit; empty without a header
  std::vector<bool> numeric;          // for each column: do the first rows have numbers in it?
  std::string header;                 // the line itself
  std::vector<TextLine> titles;       // the other lines above the first row
};

// `lines` are the first of the file, without the blank ones. Refuses a file without numbers.
TableLayout find_layout(const std::vector<TextLine>& lines, const std::string& source);

}  // namespace shoal::verification
