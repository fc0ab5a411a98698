// Dates and clock times, as people and loggers write them.
#pragma once

#include <array>
#include <chrono>
#include <optional>
#include <string>
#include <string_view>

namespace shoal::verification {

// What a clock shows, and how far that clock is ahead of UTC, if this is known.
struct DateTime {
  std::chrono::local_time<std::chrono::microseconds> shown = {};
  std::optional<std::chrono::minutes> zone = {};
};

// If either has no zone, both are on one clock.
double seconds_between(const DateTime& from, const DateTime& to);
// ISO 8601, `later` seconds on, to the millisecond. Empty past the year 9999.
std::string iso_text(const DateTime& time, double later = 0);
std::string brief_iso_text(const DateTime& time);  // without a fraction of 0

enum class DateOrder { day_first, month_first, year_first };
inline constexpr std::array all_date_orders{DateOrder::day_first, DateOrder::month_first,
                                            DateOrder::year_first};
inline constexpr std::array date_order_names{"day-first", "month-first", "year-first"};

// A date, a clock time or both, before it is known which number is the day.
struct Stamp {
  std::array<int, 3> parts = {};    // of the date, as written
  std::array<bool, 3> orders = {};  // the DateOrders that its spelling allows
  std::optional<std::chrono::microseconds> clock = {};
  std::optional<std::chrono::minutes> zone = {};
  std::string zone_name = {};  // such as "cet", whose offset we do not know

  bool has_date() const { return orders[0] || orders[1] || orders[2]; }
  std::optional<DateTime> read_as(DateOrder order) const;  // none if the calendar has no such day
};

// Reads "2024-03-01T06:00:00.5+01:00", "20240301T0600Z", "1.3.2024 6:00", "3/1/24 6:00 PM",
// "Fri, 1 Mar 2024", "01-Mar-24" and "06:00:30".
std::optional<Stamp> parse_stamp(std::string_view text);
std::optional<DateTime> parse_iso_date(std::string_view text);          // the year must come first
std::optional<std::chrono::minutes> parse_zone(std::string_view text);  // "Z", "+01:00", "UTC-5"
bool is_zone_name(std::string_view word);                               // in lower case

}  // namespace shoal::verification
