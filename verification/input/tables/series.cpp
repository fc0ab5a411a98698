#include "verification/input/tables/series.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "verification/input/tables/series_columns.hpp"

namespace shoal::verification {
namespace {

struct SeriesRow {
  double time = 0;
  std::optional<double> stored;  // none in a gap
  std::int64_t line = 0;
  std::size_t index = 0;
};

// A column of few texts, which may say whose each row is.
struct RowLabels {
  std::size_t column = 0;
  std::map<std::string, std::uint16_t, std::less<>> texts = {};
  std::vector<std::uint16_t> of_row = {};

  bool add(std::string_view text) {
    constexpr std::size_t most = 1000;
    of_row.push_back(texts.try_emplace(std::string(text), texts.size()).first->second);
    return texts.size() <= most;
  }
};

// Stations are interleaved if their labels recur, and either tell apart all the rows that share a
// time, or take turns under a heading such as "station". `rows` are in the order of time.
void require_one_station(ColumnTable& table, const RowLabels& labels,
                         const std::vector<SeriesRow>& rows) {
  std::size_t shared = 0, told = 0, turns = 0;
  for (std::size_t k = 1; k < rows.size(); ++k) {
    const bool differs = labels.of_row[rows[k].index] != labels.of_row[rows[k - 1].index];
    if (rows[k].time == rows[k - 1].time) ++shared;
    if (differs) ++(rows[k].time == rows[k - 1].time ? told : turns);
  }
  const std::string& heading = table.heading(labels.column);
  const bool text = !table.numeric(labels.column);
  const bool called =
      (text || topic_of(heading) == Topic::label) &&
      has_word(heading,
               "station site gauge gage sensor location measure parameter variable name id");
  if (2 * labels.texts.size() > rows.size() || labels.texts.size() < 2) return;
  const std::string name = in_quotes(table.label(labels.column)),
                    one = in_quotes(labels.texts.begin()->first);
  const std::string advice = fmt::format(
      R"(several series, which {} tells apart, such as {} and {}; choose one with "where": {{{}: {}}})",
      name, one, in_quotes(labels.texts.rbegin()->first), name, one);
  if ((told > 1 && told == shared && turns > 0) || (called && told + turns > 2))
    refuse(table.source(), "holds " + advice);
  if (text && turns > 4 && turns + 1 == rows.size())
    table.warnings.push_back("it may hold " + advice);
}

// Of a heading such as "hours since 2024-03-01".
void read_origin(const std::string& heading, const SeriesRequest& request, SeriesClock& clock) {
  const auto at = lower_case(heading).find("since ");
  if (at == std::string::npos) return;
  const std::string date = heading.substr(at + 6, heading.find_first_of(")]", at) - at - 6);
  if (std::ranges::count_if(date, is_digit) >= 4) clock.kind = SeriesClock::since;
  clock.origin = parse_iso_date(date);
  if (clock.origin && !clock.origin->zone) clock.origin->zone = request.zone;
}

}  // namespace

Series read_rows(std::istream& in, const std::string& source, const SeriesRequest& request) {
  ColumnTable table(in, source);
  const SeriesColumns columns = choose_columns(table, request);
  if (columns.paired) table.allow_short_rows();
  if (columns.dates && request.time.scale)
    refuse(source, R"(has dates, so leave "time_scale" out)");
  const Dimension dimension = request.measured  ? dimension_of(columns.measurand)
                              : request.amounts ? Dimension::length
                                                : request.dimension;
  ValueColumn values(table, columns.value, dimension, request);
  std::vector<RowLabels> labels;
  for (std::size_t k = 0; k < table.columns() && !columns.paired; ++k) {
    if (k != columns.time && k != columns.value && !(columns.dates && columns.dates->has(k)))
      labels.push_back({k});
  }

  Series series;
  const double seconds =
      columns.dates ? 1
                    : table.unit_of(columns.time, request.time, Dimension::time).factor.value_or(1);
  if (!columns.dates) read_origin(table.heading(columns.time), request, series.clock);
  std::vector<SeriesRow> rows;
  std::vector<TextLine> dates;
  while (values.next()) {
    if (columns.paired && table.cell(columns.time).empty() && table.cell(columns.value).empty())
      continue;
    if (columns.dates) dates.push_back({table.line(), columns.dates->text(table.cells())});
    const double time = columns.dates ? 0 : table.number(columns.time).value_or(NAN);
    if (!std::isfinite(time * seconds) || is_fill_value(time))
      refuse(table.place(columns.time), "the time is missing or not finite");
    rows.push_back({time * seconds, values.stored(), table.line(), rows.size()});
    std::erase_if(labels, [&](RowLabels& each) { return !each.add(table.cell(each.column)); });
  }
  if (columns.dates && !dates.empty()) {
    const std::vector<double> times =
        seconds_of(dates, table, *columns.dates, request, series.clock);
    for (SeriesRow& row : rows) row.time = times[row.index];
  }
  series.clock.place = table.place(columns.time, rows.empty() ? 1 : rows[0].line);
  series.clock.spare_dates = columns.spare_dates;
  std::vector<SeriesRow> sorted = rows;
  std::ranges::stable_sort(sorted, {}, &SeriesRow::time);
  for (const RowLabels& each : labels) require_one_station(table, each, sorted);
  // Spreadsheets leave out the clock at midnight, but not in every row.
  if (const auto twice = std::ranges::adjacent_find(dates, {}, &TextLine::text);
      twice != dates.end() && columns.dates && !columns.dates->has_clock &&
      !columns.dates->all_differ) {
    refuse(
        table.place(columns.time, twice[1].number),
        in_quotes(twice->text) + " repeats, and no clock time such as 06:00 was found beside it");
  }

  const Heading unit = values.finish();
  // Clock times that go back have passed midnight, and sorting would hide that.
  for (const SeriesRow& row :
       request.measured && (!columns.dates || columns.dates->has_date) ? sorted : rows) {
    if (!row.stored) continue;
    if (!series.time.empty() && row.time < series.time.back()) {
      refuse(table.place(columns.time, row.line), "time goes back from {:g} s to {:g} s",
             series.time.back(), row.time);
    }
    series.time.push_back(row.time);
    series.value.push_back(*row.stored * unit.factor.value_or(1));
    if (!std::isfinite(series.value.back()))
      refuse(table.place(columns.value, row.line), "the value is too large");
  }
  if (series.time.empty() || series.time.front() == series.time.back())
    refuse(source, "a series needs values at two times or more");
  series.gaps = rows.size() - series.time.size();
  series.column = table.label(columns.value);
  series.time_column = table.label(columns.time);
  series.measurand = columns.measurand;
  series.unit = unit.factor == 1 ? si_unit(dimension) : unit.unit;
  if (request.value.scale)
    series.unit = fmt::format("{:g} {}", unit.factor.value_or(1), si_unit(dimension));
  series.unit_stated = !unit.unit.empty() || request.value.scale;
  series.warnings = table.warnings;
  return series;
}

Series from_start(Series series, const std::optional<DateTime>& start) {
  auto [kind, origin, zone_name, place, spare_dates] = series.clock;
  if (kind == SeriesClock::since && start && !origin)
    refuse(place, "the heading needs its date as in 2024-03-01T06:00+01:00");
  if (!origin) return series;
  if (kind == SeriesClock::time_of_day) {
    if (!start && origin->shown.time_since_epoch().count() != 0)
      refuse(place, R"(has no date, so it needs the case's "start", unless it is 00:00)");
    if (!start) return series;
    origin->shown += std::chrono::floor<std::chrono::days>(start->shown).time_since_epoch();
  }
  if (start && start->zone && !zone_name.empty())
    refuse(place,
           R"(the offset of the time zone {} is not known; give it, as in "time_zone": "+01:00")",
           in_quotes(zone_name));
  const double offset = seconds_between(series.start.emplace(start.value_or(*origin)), *origin);
  // Dates are whole microseconds.
  for (double& time : series.time)
    time = kind == SeriesClock::since ? time + offset
                                      : (std::round(time * 1e6) + std::round(offset * 1e6)) / 1e6;
  return series;
}

double interpolate(const std::vector<double>& time, const std::vector<double>& value, double at) {
  const auto k = static_cast<std::size_t>(std::ranges::upper_bound(time, at) - time.begin());
  if (k == 0 || k == time.size()) return k == 0 ? value.front() : value.back();
  return std::lerp(value[k - 1], value[k], (at - time[k - 1]) / (time[k] - time[k - 1]));
}

}  // namespace shoal::verification
