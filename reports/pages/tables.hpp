// Tables and reports as text.
#pragma once

#include <string>

#include "reports/record/record.hpp"

namespace shoal::reports {

std::string csv_of(const Table& given);  // numbers in full precision
std::string csv_of(const Figure& plot);  // a row for each point of each curve
std::string markdown_of(const Table& table);
std::string terminal_text(const Table& table);

// For standard output: title, notes, tables (or else the runs), checks, and last the verdict.
// Checks that passed are only counted. `colour` adds ANSI colours.
std::string terminal_text(const Report& report, bool colour = false);

Table runs_table(const std::vector<Run>& runs);
Table volume_table(const std::vector<Run>& runs);  // of those that took steps
std::string shown(double value);                   // four significant digits
// The check's failure in words, or "The value is 0.0312, above the allowed maximum of 0.03.". The
// sampling and the place follow, if known.
std::string measurement(const Check& check);
std::string requirement(const Check& check);  // its statement, worded for a failure

// The table with every row as long as the header, and which of its columns hold numbers.
Table rectangular(Table table);
bool numeric_column(const Table& table, std::size_t column);

}  // namespace shoal::reports
