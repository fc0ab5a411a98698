// The dates of a table's rows, as seconds from a start.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "verification/input/tables/series.hpp"
#include "verification/input/tables/table.hpp"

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
};

std::vector<DateColumns> find_date_columns(const TableReader& table);  // from the left
std::optional<DateTime> epoch_in(const std::string& heading,
                                 const std::string& source);  // "hours since 2024-03-01"

// Which number is the day may show only in the last row, so each order is followed until a row
// rules it out.
class DateReader {
 public:
  DateReader(const TableReader& table, DateColumns columns, const SeriesRequest& request);
  void read_row();  // the table's present one
  // One for each row read. Sets the series' start and assumption. Refuses what is left ambiguous.
  std::vector<double> seconds(Series& series) const;

 private:
  void read_headings();
  const std::vector<DateTime>& only_reading() const;

  const TableReader& table_;
  DateColumns columns_;
  const SeriesRequest& request_;
  std::optional<std::chrono::minutes> zone_;  // of rows that give none
  std::string zone_name_;
  std::array<std::optional<std::vector<DateTime>>, all_date_orders.size()> readings_;
  std::optional<Stamp> first_;
  std::string first_place_, previous_;
};

}  // namespace shoal::verification
