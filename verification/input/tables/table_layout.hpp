// How a table's layout is told from its first lines.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "verification/input/tables/table_syntax.hpp"

namespace shoal::verification {

struct TableLayout {
  char separator = ' ';
  std::size_t first_row = 0;  // index into the lines
  std::vector<std::string> headings =
      {};  // one for each column, with its unit; empty without a header
  std::vector<std::string> groups = {};  // likewise, the names on the line above the header
  std::vector<bool> numeric = {};        // for each column: do the first rows have numbers in it?
  TextLine header = {};                  // the line itself
  std::vector<TextLine> titles = {};     // the other lines above the first row
};

// `lines` are the first of the file, without the blank ones. Refuses a file without numbers.
TableLayout find_layout(const std::vector<TextLine>& lines, const std::string& source);

// Completes a layout whose separator, first row and numeric columns are known.
void find_header(const std::vector<TextLine>& lines, TableLayout& layout);

}  // namespace shoal::verification
