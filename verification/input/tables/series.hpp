// Values in time, read from a table.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <istream>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "verification/input/dates.hpp"
#include "verification/input/plausible.hpp"
#include "verification/input/tables/measurand.hpp"

namespace shoal::verification {

inline constexpr std::uintmax_t max_series_bytes = std::uintmax_t{256} << 20;

struct ColumnChoice {
  std::variant<std::monostate, std::string, std::size_t> column = {};  // a heading, or from 1
  std::optional<double> scale = {};
  std::string unit = {};  // in place of the file's
};

struct SeriesRequest {
  Dimension dimension = Dimension::length;
  ColumnChoice time = {}, value = {};
  std::string likely_name = {};  // picks the column among several if none is chosen

  // Measurements may have gaps and any order. Their dimension is that of `measurand`, which
  // otherwise comes from the heading, or is the level.
  bool measured = false;
  std::optional<Measurand> measurand = {};

  // Rows with these numbers or words are left out.
  std::vector<double> missing = {};
  std::vector<std::string> missing_words = {};
  std::optional<ValueRange> limits = {};  // of real values in SI, in place of our own judgement

  std::optional<DateTime> start = {};  // of t = 0, if it is known
  std::optional<DateOrder> date_order = {};
  std::optional<std::chrono::minutes> zone = {};  // of dates that give no offset from UTC

  std::vector<std::array<std::string, 2>> where = {};  // only rows with these columns and texts
  bool amounts = false;                                // rain comes as depths
};

// What a series says of the date of its times.
struct SeriesClock {
  // `since` is by a heading such as "hours since 2024-03-01", and `time_of_day` by "06:00".
  enum Kind { elapsed, since, dates, time_of_day } kind = elapsed;
  std::optional<DateTime> origin;  // the earliest row, or the heading's date if it can be read
  std::string zone_name;           // such as "cet", if that is given in place of an offset
  std::string place;               // for a message
  bool spare_dates = false;        // with a start, the table's dates might be read instead
};

// In SI units. Times never decrease; a repeated time is a jump.
struct Series {
  std::vector<double> time, value;
  std::size_t gaps = 0;

  // What was understood.
  std::string column, time_column, unit;
  bool unit_stated = false;  // by the file or the request
  Measurand measurand = Measurand::level;
  SeriesClock clock;
  std::optional<DateTime> start;  // of t = 0, if the series is dated
  std::vector<std::string> warnings;
};

// Reading takes two steps, since a case's start may follow from all its series. After the first,
// the times count from the clock's origin.
Series read_rows(std::istream& in, const std::string& source, const SeriesRequest& request);
Series from_start(Series series, const std::optional<DateTime>& start);

// Linear between the samples, and constant outside them.
double interpolate(const std::vector<double>& time, const std::vector<double>& value, double at);

}  // namespace shoal::verification
