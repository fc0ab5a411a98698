#include "verification/input/tables/series_dates.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace shoal::verification {
namespace {

template <class F>
std::string date_text(const DateColumns& columns, const F& cell) {
  std::string text;
  for (const auto& part : columns.parts) {
    const std::string_view written = cell(part.column);
    const std::size_t zeros =
        written.empty() ? 0 : part.digits - std::min(part.digits, written.size());
    text.append(part.before).append(zeros, '0').append(written);
  }
  return std::string(trimmed(text));
}

bool is_headed(const TableReader& table, std::size_t column,
               std::initializer_list<std::string_view> names) {
  return column < table.columns() &&
         is_among(read_heading(table.heading(column), Dimension::time).name, names);
}

// The date that starts at column `k`, if its cells look like numbers: 2024,3,1 or 20240301.
DateColumns numeric_date(const TableReader& table, const FieldViews& row, std::size_t k) {
  if (is_headed(table, k, {"year", "yyyy", "yy", "yr"}) &&
      is_headed(table, k + 1, {"month", "mm", "mo", "mon"}) &&
      is_headed(table, k + 2, {"day", "dd", "dy"})) {
    return {{{k}, {k + 1, "-"}, {k + 2, "-"}}};
  }
  const std::string heading = lower_case(table.heading(k));
  const auto stamp = parse_number(row[k]) ? parse_stamp(row[k]) : std::nullopt;
  const bool called_date =
      heading.find("dat") != std::string::npos || heading.find("yymmdd") != std::string::npos;
  const bool recent = row[k].starts_with("19") || row[k].starts_with("20");
  if (stamp && recent && stamp->read_as(DateOrder::year_first) && (called_date || stamp->clock))
    return {{{k}}};
  return {};
}

// To a date without one: a clock time in another column, as 0600, or as hours and minutes.
void add_clock(const TableReader& table, const FieldViews& row, DateColumns& date) {
  const std::size_t next = date.parts.back().column + 1;
  const bool follows = next + 1 < row.size();  // and leaves a column for the values
  if (follows && is_headed(table, next, {"hour", "hh", "hr"}) && parse_number(row[next])) {
    date.parts.push_back({next, "T", 2});
    if (!is_headed(table, next + 1, {"minute", "min", "mm", "mn"})) return;
    date.parts.push_back({next + 1, "", 2});
    if (is_headed(table, next + 2, {"second", "sec", "ss"}))
      date.parts.push_back({next + 2, "", 2});
  } else if (follows && std::ranges::all_of(row[next], is_digit) &&
             (has_word(table.heading(next), {"hhmm"}) ||
              (row[next].size() == 4 && row[next][0] == '0'))) {
    date.parts.push_back({next, "T", 4});
  } else if (const auto clock = std::ranges::find_if(row,
                                                     [](auto cell) {
                                                       const auto stamp = parse_stamp(cell);
                                                       return stamp && !stamp->has_date();
                                                     });
             clock != row.end()) {
    const FieldSpan span = stamp_span(row, static_cast<std::size_t>(clock - row.begin()));
    for (std::size_t k = 0; k < span.count; ++k) date.parts.push_back({span.first + k});
  }
}

}  // namespace

bool DateColumns::has(std::size_t column) const {
  return std::ranges::count(parts, column, &Part::column) > 0;
}

std::vector<DateColumns> find_date_columns(const TableReader& table) {
  const std::vector<FieldViews> rows = table.first_rows();
  const FieldViews& row = rows[0];
  const auto text_in = [](const FieldViews& cells, const DateColumns& date) {
    return date_text(date, [&](std::size_t k) { return cells[k]; });
  };
  std::vector<DateColumns> found;
  FieldSpan span = stamp_span(row);
  for (std::size_t k = 0; k < row.size(); ++k) {
    if (!found.empty() && found.back().has(k)) continue;
    if (span.count > 0 && span.first < k) span = stamp_span(row, k);
    DateColumns date;
    for (std::size_t part = 0; span.first == k && part < span.count; ++part)
      date.parts.push_back({k + part});
    if (date.parts.empty()) date = numeric_date(table, row, k);
    auto stamp = parse_stamp(text_in(row, date));
    if (stamp && !stamp->clock) {
      const std::size_t parts = date.parts.size();
      add_clock(table, row, date);
      if (date.parts.size() > parts) stamp->clock.emplace();  // a bad one is refused with its row
    }
    if (!stamp) continue;
    date.has_date = stamp->has_date();
    date.has_clock = stamp->clock.has_value();
    date.all_differ = std::ranges::adjacent_find(rows, {}, [&](const auto& cells) {
                        return text_in(cells, date);
                      }) == rows.end();
    std::erase_if(found, [&](const DateColumns& each) { return date.has(each.parts[0].column); });
    found.push_back(std::move(date));
  }
  return found;
}

std::optional<DateTime> epoch_in(const std::string& heading, const std::string& source) {
  constexpr std::string_view since = "since ";
  const auto at = lower_case(heading).find(since);
  if (at == std::string::npos) return {};
  const std::string rest = heading.substr(at + since.size());
  const auto epoch = parse_iso_date(rest.substr(0, rest.find_first_of(")]")));
  if (!epoch && std::ranges::count_if(rest, is_digit) >= 4)
    refuse(source, in_quotes(heading) + " needs its date as in 2024-03-01T06:00+01:00");
  return epoch;
}

DateReader::DateReader(const TableReader& table, DateColumns columns, const SeriesRequest& request)
    : table_(table), columns_(std::move(columns)), request_(request), zone_(request.zone) {
  readings_.fill(std::vector<DateTime>());
  read_headings();
}

// As in "Date (dd/mm/yyyy)" and "Time (UTC+1)".
void DateReader::read_headings() {
  std::optional<DateOrder> order = request_.date_order;
  for (const auto& part : columns_.parts) {
    const std::string heading = lower_case(table_.heading(part.column));
    const auto day = heading.find("dd"), month = heading.find("mm"), year = heading.find("yy");
    if (!order && std::max({day, month, year}) != std::string::npos) {
      order = year < day    ? DateOrder::year_first
              : day < month ? DateOrder::day_first
                            : DateOrder::month_first;
    }
    if (const auto at = std::min(heading.find("utc"), heading.find("gmt"));
        at != std::string::npos && !zone_) {
      const std::string rest = heading.substr(at);
      const std::string stated = rest.substr(0, rest.find_first_not_of("+-\u2212:.0123456789 ", 3));
      zone_ = parse_zone(stated);
      if (!zone_) zone_name_ = stated;
    }
    for (const std::string& word : words_of(heading)) {
      if (is_zone_name(word)) zone_name_ = word;
    }
  }
  for (const DateOrder each : all_date_orders) {
    if (order && each != *order) readings_[static_cast<std::size_t>(each)].reset();
  }
}

void DateReader::read_row() {
  const std::string text = date_text(columns_, [&](std::size_t k) { return table_.cell(k); });
  const auto fail = [&](std::string_view cause) {
    refuse(table_.place(columns_.parts[0].column), fmt::format("{} {}", in_quotes(text), cause));
  };
  Stamp stamp = parse_stamp(text).value_or(Stamp());
  if (stamp.has_date() != columns_.has_date || !(stamp.has_date() || stamp.clock)) {
    fail(columns_.has_date ? "is not a date; write it as 2024-03-01T06:00" : "is not a clock time");
  }
  if (!first_) {
    const std::string heading = lower_case(table_.heading(columns_.parts[0].column));
    if (const auto colon = heading.find(':');
        !columns_.has_date && colon != std::string::npos && heading[colon + 1] == 's')
      fail("is in minutes and seconds; write it as hh:mm:ss, or in seconds");
    first_ = stamp;
    first_place_ = fmt::format("{}: {}", table_.place(columns_.parts[0].column), in_quotes(text));
    if (!stamp.zone_name.empty()) zone_name_ = stamp.zone_name;
  }
  if (stamp.zone_name != first_->zone_name ||
      (!zone_ && stamp.zone.has_value() != first_->zone.has_value())) {
    fail("is not in the first row's time zone; give each row its offset from UTC, such as +01:00");
  }
  // Spreadsheets leave out the clock at midnight, but not in every row.
  if (!stamp.clock && !columns_.has_clock && !columns_.all_differ && text == previous_) {
    fail("repeats, and no clock time such as 06:00 was found beside it");
  }
  previous_ = text;
  if (!stamp.zone) stamp.zone = zone_;

  bool possible = false;
  for (const DateOrder order : all_date_orders) {
    auto& reading = readings_[static_cast<std::size_t>(order)];
    if (!reading) continue;
    // ISO's form, or a month's name, is plain whatever the other rows say.
    const bool plain = std::ranges::count(stamp.orders, true) == 1;
    const auto own =
        static_cast<std::size_t>(std::ranges::find(stamp.orders, true) - stamp.orders.begin());
    std::optional<DateTime> time = stamp.read_as(plain ? all_date_orders[own] : order);
    if (!columns_.has_date) {  // a clock time is on the day of the start
      const auto day =
          std::chrono::floor<std::chrono::days>(request_.start.value_or(DateTime()).shown);
      time = {day + stamp.clock.value_or(std::chrono::microseconds(0)), stamp.zone};
    }
    possible = possible || time;
    if (time) {
      reading->push_back(*time);
    } else {
      reading.reset();
    }
  }
  if (!possible)
    fail("is no date, with the day, month and year in the order of the rest of the file");
}

const std::vector<DateTime>& DateReader::only_reading() const {
  const std::vector<DateTime>* found = nullptr;
  std::string orders;
  bool ambiguous = false;
  for (std::size_t k = 0; k < readings_.size(); ++k) {
    const auto& reading = readings_[k];
    if (!reading) continue;
    if (found == nullptr) found = &*reading;
    ambiguous =
        ambiguous || !std::ranges::equal(*found, *reading, {}, &DateTime::shown, &DateTime::shown);
    orders += fmt::format(R"({}"{}")", orders.empty() ? "" : " or ", date_order_names[k]);
  }
  if (ambiguous || found == nullptr) {
    refuse(
        first_place_,
        fmt::format(R"(the order of day and month is ambiguous in every row; add "date_order": {})",
                    orders));
  }
  return *found;
}

std::vector<double> DateReader::seconds(Series& series) const {
  if (!first_) return {};
  const std::vector<DateTime>& times = only_reading();
  const DateTime earliest = std::ranges::min(
      times, {}, [&](const DateTime& each) { return seconds_between(times[0], each); });
  if (!columns_.has_date && !request_.start && times[0].shown.time_since_epoch().count() != 0) {
    refuse(first_place_,
           R"(a clock time without a date needs the case's "start", unless the first is 00:00)");
  }
  DateTime start = request_.start.value_or(earliest);
  if (start.zone && !earliest.zone) {
    if (!zone_name_.empty()) {
      refuse(
          first_place_,
          fmt::format(
              R"(the offset of the time zone {} is not known; give it, as in "time_zone": "+01:00")",
              in_quotes(zone_name_)));
    }
    series.assumption = "names no time zone, and is taken to be in that of the start";
  } else if (!start.zone && earliest.zone) {
    start.zone = earliest.zone;
    series.assumption = "names a time zone, and the start is taken to be in it";
  }
  if (columns_.has_date || request_.start) series.start = start;
  std::vector<double> seconds;
  seconds.reserve(times.size());
  for (const DateTime& time : times) seconds.push_back(seconds_between(start, time));
  return seconds;
}

}  // namespace shoal::verification
