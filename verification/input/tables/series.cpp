#include "verification/input/tables/series.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "verification/input/tables/series_columns.hpp"

namespace shoal::verification {
namespace {

struct SeriesRow {
  double time = 0;
  std::optional<double> stored;  // none in a gap
  std::int64_t line = 0;
};

std::vector<SeriesRow> read_rows(TableReader& table, const std::string& source,
                                 const SeriesColumns& columns, const SeriesRequest& request,
                                 Series& series) {
  if (columns.dates && request.time.scale)
    refuse(source, R"(has dates, so leave "time_scale" out)");
  const double seconds =
      columns.dates ? 1 : column_factor(table, source, columns.time, request.time, Dimension::time);
  std::optional<DateReader> dates;
  if (columns.dates) dates.emplace(table, *columns.dates, request);
  std::vector<SeriesRow> rows;
  while (table.next()) {
    if (columns.paired && table.cell(columns.time).empty() && table.cell(columns.value).empty())
      continue;
    std::optional<double> time = 0;
    if (dates) {
      dates->read_row();
    } else {
      time = table.number(columns.time);
    }
    if (!time || !std::isfinite(*time * seconds) || is_fill_value(*time)) {
      refuse(table.place(columns.time), "the time is missing or not finite");
    }
    rows.push_back({*time * seconds, stored_value(table, columns.value, request), table.line()});
  }
  if (dates) {
    const std::vector<double> times = dates->seconds(series);
    for (std::size_t k = 0; k < rows.size(); ++k) rows[k].time = times[k];
  } else if (auto epoch =
                 request.start ? epoch_in(table.heading(columns.time), source) : std::nullopt) {
    if (!epoch->zone) epoch->zone = request.zone;
    for (SeriesRow& row : rows) row.time += seconds_between(*request.start, *epoch);
    series.start = request.start;
  }
  return rows;
}

// The row of a level, of any digits, that leaps further from all the others than water could.
const SeriesRow* lone_level(const std::vector<SeriesRow>& rows, double factor) {
  constexpr double deepest_fall = 50, highest_leap = 500;  // m
  const auto level = [&](const SeriesRow& row) { return row.stored.value_or(0) * factor; };
  for (const auto* row :
       {&*std::ranges::min_element(rows, {}, level), &*std::ranges::max_element(rows, {}, level)}) {
    ValueRange others;
    std::size_t alike = 0;
    for (const SeriesRow& each : rows) {
      if (level(each) == level(*row)) {
        ++alike;
      } else {
        others.add(level(each));
      }
    }
    const double gap = std::max(others.least - level(*row), level(*row) - others.greatest);
    const bool far = level(*row) < 0 ? others.least - level(*row) > deepest_fall
                                     : level(*row) - others.greatest > highest_leap;
    if (2 * alike < rows.size() && far && gap > 10 * (others.greatest - others.least)) return row;
  }
  return nullptr;
}

void require_real(const std::vector<SeriesRow>& rows, const TableReader& table,
                  const SeriesColumns& columns, double factor, const SeriesRequest& request) {
  const Plausible plausible =
      request.limits ? Plausible{*request.limits, true} : plausible_values(columns.dimension);
  const auto place = [&](std::int64_t line) { return table.place(columns.value, line); };
  MarkerScreen screen(plausible, std::abs(factor));
  ValueRange all;
  for (const SeriesRow& row : rows) {
    const double stored = row.stored.value_or(0);
    if (!plausible.limits.contains(stored * factor))
      refuse_unreal(place(row.line), stored, beyond(plausible.limits));
    screen.add(stored, row.line);
    all.add(stored);
  }
  if (plausible.vouched) return;
  if (const auto stray = screen.stray())
    refuse_unreal(place(stray->place), stray->stored, far_from_others);
  if (all.least == all.greatest && all.least <= -99 && is_marker(all.least)) {
    refuse_unreal(place(rows[0].line), all.least, "fills the whole column");
  }
  if (columns.dimension != Dimension::length) return;
  if (const auto* row = lone_level(rows, factor))
    refuse_unreal(place(row->line), row->stored.value_or(0), far_from_others);
}

}  // namespace

Series read_series(std::istream& in, const std::string& source, const SeriesRequest& request) {
  TableReader table(in, source);
  const SeriesColumns columns = choose_columns(table, source, request);
  if (columns.paired) table.allow_short_rows();
  const double factor =
      column_factor(table, source, columns.value, request.value, columns.dimension);

  Series series;
  series.column = label_of(table, columns.value);
  series.time_column = label_of(table, columns.time);
  series.measurand = columns.measurand;
  series.unit = request.value.scale ? fmt::format("{:g} {}", factor, si_unit(columns.dimension))
                : factor == 1       ? std::string(si_unit(columns.dimension))
                              : read_heading(table.heading(columns.value), columns.dimension).unit;
  std::vector<SeriesRow> rows = read_rows(table, source, columns, request, series);
  series.gaps = std::erase_if(rows, [](const SeriesRow& row) { return !row.stored; });
  // Clock times that go back have passed midnight, and sorting would hide that.
  if (request.measured && (!columns.dates || columns.dates->has_date))
    std::ranges::stable_sort(rows, {}, &SeriesRow::time);
  for (const SeriesRow& row : rows) {
    if (!series.time.empty() && row.time < series.time.back()) {
      refuse(table.place(columns.time, row.line),
             fmt::format("time goes back from {:g} s to {:g} s", series.time.back(), row.time));
    }
    series.time.push_back(row.time);
    series.value.push_back(row.stored.value_or(0) * factor);
  }
  if (series.time.empty() || series.time.front() == series.time.back()) {
    refuse(source, "a series needs values at two times or more");
  }
  require_real(rows, table, columns, factor, request);
  return series;
}

double interpolate(const std::vector<double>& time, const std::vector<double>& value, double at) {
  const auto k =
      static_cast<std::size_t>(std::upper_bound(time.begin(), time.end(), at) - time.begin());
  if (k == 0) return value.front();
  if (k == time.size()) return value.back();
  return std::lerp(value[k - 1], value[k], (at - time[k - 1]) / (time[k] - time[k - 1]));
}

}  // namespace shoal::verification
