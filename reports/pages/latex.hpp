// Tables for LaTeX. They need no package.
#pragma once

#include <string>
#include <string_view>

#include "reports/record/record.hpp"

namespace shoal::reports {

// A `table` with the label tab:STEM that fits the page of an `article` at 10, 11 or 12 points. A
// wide one takes smaller type, then breaks its text into lines, and then its columns into blocks. A
// long one continues in further floats, which have no number of their own.
std::string latex_of(const Table& given, const std::string& stem);

// latex_text.cpp

// The text with each character that pdflatex cannot set named by its code, as in [U+6CB3].
std::string within_latex_fonts(std::string_view text);
std::string latex_text(std::string_view text);

// The source that sets something, and its width in ems.
struct Typeset {
  std::string source;
  double ems = 0;
};
// Text that shows numbers, with true minus signs and powers of ten.
Typeset latex_numbers(std::string_view text);

}  // namespace shoal::reports
