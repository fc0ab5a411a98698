// The dates of a table's rows, as seconds from the earliest.
#include <fmt/format.h>

#include <algorithm>

#include "verification/input/tables/series_columns.hpp"

namespace shoal::verification {
namespace {

// The date and the clock time that start at column `k`, in as many columns as they take.
DateColumns date_from(const TableReader& table, const FieldViews& row, std::size_t k) {
  DateColumns date;
  const auto next = [&] {
    return std::ranges::max(date.parts, {}, &DateColumns::Part::column).column + 1;
  };
  // Takes a column with one of these names, of the `count` from `first`.
  const auto take = [&](std::size_t first, std::size_t count, std::string_view names,
                        const char* before) {
    for (std::size_t c = first; c < std::min(first + count, row.size()); ++c) {
      if (!parse_number(row[c]) ||
          !is_listed(read_heading(table.heading(c), Dimension::time).name, names))
        continue;
      date.parts.push_back({c, before, 2});
      return true;
    }
    return false;
  };
  const auto take_stamp = [&](std::size_t first) {
    const std::size_t count = stamp_length(row, first);
    for (std::size_t part = 0; part < count; ++part) date.parts.push_back({first + part});
    return count > 0;
  };
  if (!take_stamp(k) && !(take(k, 3, "year yyyy yy yr", "") && take(k, 3, "month mm mo mon", "-") &&
                          take(k, 3, "day dd dy", "-"))) {
    // 20240301 is a date if it is called one, or goes on with a clock time.
    const std::string heading = lower_case(table.heading(k));
    const Stamp stamp = parse_stamp(row[k]).value_or(Stamp());
    const bool called = std::min(heading.find("dat"), heading.find("yymmdd")) < heading.size();
    if (!stamp.read_as(DateOrder::year_first) || !(called || stamp.clock) ||
        !is_listed(row[k].substr(0, 2), "19 20"))
      return {};
    date.parts = {{k}};
  }
  const auto stamp = parse_stamp(date.text(row));
  if (!stamp) return {};
  const std::size_t parts = date.parts.size();
  const bool follows = !stamp->clock && next() + 1 < row.size();  // and leaves one for the values
  if (follows && take(next(), 1, "hour hh hr", "T")) {
    if (take(next(), 1, "minute min mm mn", "")) take(next(), 1, "second sec ss", "");
  } else if (follows && std::ranges::all_of(row[next()], is_digit) &&
             (has_word(table.heading(next()), "hhmm") ||
              (row[next()].size() == 4 && row[next()][0] == '0'))) {
    date.parts.push_back({next(), "T", 4});
  }
  for (std::size_t c = 0; !stamp->clock && date.parts.size() == parts && c < row.size(); ++c) {
    if (const auto clock = parse_stamp(row[c]); clock && !clock->has_date()) take_stamp(c);
  }
  date.has_date = stamp->has_date();
  date.has_clock = stamp->clock || date.parts.size() > parts;
  return date;
}

// Adds what headings such as "Date (dd/mm/yyyy)" and "Time (UTC+1)" say.
void read_date_heading(const std::string& heading, SeriesRequest& request, std::string& zone_name) {
  const auto day = heading.find("dd"), month = heading.find("mm"), year = heading.find("yy");
  if (!request.date_order && std::max({day, month, year}) != std::string::npos)
    request.date_order = all_date_orders[year < day ? 2 : day < month ? 0 : 1];
  if (const auto at = std::min(heading.find("utc"), heading.find("gmt"));
      at != std::string::npos && !request.zone) {
    zone_name = heading.substr(at, heading.find_first_not_of("+-\u2212:.0123456789 ", at + 3) - at);
    request.zone = parse_zone(zone_name);
  }
  for (const std::string& word : words_of(heading)) {
    if (is_zone_name(word)) zone_name = word;
  }
}

// As many as can be read in one order. ISO's form, or a month's name, is plain in any.
std::vector<DateTime> read_in_order(const std::vector<Stamp>& stamps, DateOrder order,
                                    const SeriesRequest& request) {
  std::vector<DateTime> times;
  for (const Stamp& stamp : stamps) {
    const auto own =
        static_cast<DateOrder>(std::ranges::find(stamp.orders, true) - stamp.orders.begin());
    const auto time =
        stamp.has_date()
            ? stamp.read_as(std::ranges::count(stamp.orders, true) == 1 ? own : order)
            : DateTime{std::chrono::local_days() + stamp.clock.value_or(std::chrono::hours(0)),
                       stamp.zone};
    if (!time) break;
    times.push_back({time->shown, time->zone ? time->zone : request.zone});
  }
  return times;
}

}  // namespace

bool DateColumns::has(std::size_t column) const {
  return std::ranges::count(parts, column, &Part::column) > 0;
}

std::string DateColumns::text(const FieldViews& row) const {
  std::string joined;
  for (const auto& [column, before, digits] : parts) {
    if (column < row.size() && !row[column].empty())
      joined += fmt::format("{}{:0>{}}", before, row[column], digits);
  }
  return std::string(trimmed(joined));
}

std::vector<DateColumns> find_date_columns(const TableReader& table) {
  const auto& rows = table.first_rows();
  std::vector<DateColumns> found;
  for (std::size_t k = 0; k < table.columns(); ++k) {
    if (!found.empty() && found.back().has(k)) continue;
    DateColumns date = date_from(table, rows[0], k);
    if (date.parts.empty()) continue;
    const auto text = [&](const FieldViews& row) { return date.text(row); };
    date.all_differ = std::ranges::adjacent_find(rows, {}, text) == rows.end();
    std::erase_if(found, [&](const DateColumns& each) { return date.has(each.parts[0].column); });
    found.push_back(std::move(date));
  }
  return found;
}

std::vector<double> seconds_of(const std::vector<TextLine>& dates, const TableReader& table,
                               const DateColumns& columns, SeriesRequest request,
                               SeriesClock& clock) {
  const auto fail = [&](std::size_t row, const std::string& cause) {
    refuse(table.place(columns.parts[0].column, dates[row].number),
           in_quotes(dates[row].text) + ' ' + cause);
  };
  for (const auto& part : columns.parts)
    read_date_heading(lower_case(table.heading(part.column)), request, clock.zone_name);
  const std::string heading = lower_case(table.heading(columns.parts[0].column));
  if (!columns.has_date && heading.find(":s") < heading.size() &&
      heading.find(":s") == heading.find(':'))
    fail(0, "is in minutes and seconds; write it as hh:mm:ss, or in seconds");

  std::vector<Stamp> stamps;
  for (std::size_t k = 0; k < dates.size(); ++k) {
    const Stamp& stamp = stamps.emplace_back(parse_stamp(dates[k].text).value_or(Stamp()));
    if (stamp.has_date() != columns.has_date || !(stamp.has_date() || stamp.clock))
      fail(k, columns.has_date ? "is not a date; write it as 2024-03-01T06:00"
                               : "is not a clock time");
    if (stamp.zone_name != stamps[0].zone_name || (!request.zone && !stamp.zone != !stamps[0].zone))
      fail(k, "is not in the first row's time zone; give each row its offset, such as +01:00");
  }
  // Which number is the day may show only in the last row.
  std::vector<DateTime> times;
  std::vector<std::string> orders;
  bool ambiguous = false;
  for (const DateOrder order : all_date_orders) {
    if (request.date_order.value_or(order) != order) continue;
    std::vector<DateTime> read = read_in_order(stamps, order, request);
    if (read.size() == stamps.size()) {
      ambiguous |= !orders.empty() &&
                   !std::ranges::equal(times, read, {}, &DateTime::shown, &DateTime::shown);
      orders.push_back(in_quotes(date_order_names[static_cast<std::size_t>(order)]));
    }
    if (read.size() > times.size()) times = std::move(read);
  }
  if (orders.empty())
    fail(times.size(),
         "is no date, if its day, month and year are in the same order as in the other rows");
  if (ambiguous)
    fail(0, fmt::format(R"(and all other rows leave the order of day and month ambiguous; add )"
                        R"("date_order": {})",
                        fmt::join(orders, " or ")));

  const auto after_first = [&](const DateTime& each) { return seconds_between(times[0], each); };
  const DateTime origin = clock.origin.emplace(std::ranges::min(times, {}, after_first));
  clock.kind = columns.has_date ? SeriesClock::dates : SeriesClock::time_of_day;
  if (origin.zone || !stamps[0].zone_name.empty())
    clock.zone_name = origin.zone ? "" : stamps[0].zone_name;
  std::vector<double> seconds(times.size());
  std::ranges::transform(times, seconds.begin(), std::bind_front(seconds_between, origin));
  return seconds;
}

}  // namespace shoal::verification
