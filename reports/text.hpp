// Keeps users' text as text in each format that we write.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace shoal::reports {

// Valid UTF-8 on one line: control characters become spaces, and stray bytes become U+FFFD.
std::string printable(std::string_view text);
std::string in_quotes(std::string_view text);       // printable, and cut short if long
std::size_t characters(std::string_view text);      // code points
std::u32string code_points(std::string_view text);  // of the printable text
std::string utf8_of(char32_t code);

std::string xml_text(std::string_view text);  // also for HTML, and for attributes
std::string csv_text(std::string_view text);  // one field, which no spreadsheet takes as a formula
std::string markdown_text(std::string_view text);
std::string gnuplot_text(std::string_view text);  // with its quotes; for `noenhanced` terminals
std::string file_stem(std::string_view text);     // letters, digits, '-', '_' and inner dots

// Breaks at spaces into lines of about `width` characters.
std::vector<std::string> wrapped(std::string_view text, std::size_t width);

std::string to_base64(std::string_view bytes);
std::string from_base64(std::string_view text);  // throws std::runtime_error

}  // namespace shoal::reports
