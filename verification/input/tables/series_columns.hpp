// Which of a table's columns make a series, and when its rows are.
#pragma once

#include "verification/input/tables/columns.hpp"

namespace shoal::verification {

// The columns whose cells, put together, are a row's date and clock time.
struct DateColumns {
  struct Part {
    std::size_t column = 0;
    const char* before = " ";
    std::size_t digits = 0;  // padded with zeros to this many
  };
  std::vector<Part> parts;
  bool has_date = false, has_clock = false;
  bool all_differ = false;  // among the first rows

  bool has(std::size_t column) const;
  std::string text(const FieldViews& row) const;
};
std::vector<DateColumns> find_date_columns(const TableReader& table);  // from the left

// The seconds of `dates` from the earliest, which this sets in `clock`.
std::vector<double> seconds_of(const std::vector<TextLine>& dates, const TableReader& table,
                               const DateColumns& columns, SeriesRequest request,
                               SeriesClock& clock);

struct SeriesColumns {
  std::size_t time = 0, value = 0;
  std::optional<DateColumns> dates = {};  // if the times are dates or clock times
  bool spare_dates = false;               // the times are not dates, though the table has some
  bool paired = false;  // other values have their own times, and may have more rows
  Measurand measurand = Measurand::level;
};
SeriesColumns choose_columns(ColumnTable& table, const SeriesRequest& request);

}  // namespace shoal::verification
