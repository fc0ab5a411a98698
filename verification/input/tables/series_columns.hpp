// Which of a table's columns make a series, and how their cells are read.
#pragma once

#include <cstddef>
#include <optional>
#include <string>

#include "verification/input/tables/series.hpp"
#include "verification/input/tables/series_dates.hpp"
#include "verification/input/tables/table.hpp"

namespace shoal::verification {

struct SeriesColumns {
  std::size_t time = 0, value = 0;
  std::optional<DateColumns> dates;  // if the times are dates or clock times
  bool paired = false;               // other values have their own times, and may have more rows
  Measurand measurand = Measurand::level;
  Dimension dimension = Dimension::length;
};

SeriesColumns choose_columns(const TableReader& table, const std::string& source,
                             const SeriesRequest& request);

// A column of lengths; none if the choice is open.
std::optional<std::size_t> named_column(const TableReader& table, const std::string& source,
                                        const ColumnChoice& choice);
// From a column's numbers to SI.
double column_factor(const TableReader& table, const std::string& source, std::size_t column,
                     const ColumnChoice& choice, Dimension dimension);
// The number in the table's present row, as the file has it.
std::optional<double> stored_value(TableReader& table, std::size_t column,
                                   const SeriesRequest& request);

std::string label_of(const TableReader& table, std::size_t column);  // for the report

}  // namespace shoal::verification
