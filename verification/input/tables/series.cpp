#include "verification/input/tables/series.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "verification/input/tables/table.hpp"

namespace shoal::verification {
namespace {

template <class F>
std::vector<std::size_t> columns_where(const TableReader& table, const F& matches) {
  std::vector<std::size_t> found;
  for (std::size_t k = 0; k < table.columns(); ++k) {
    if (matches(k)) found.push_back(k);
  }
  return found;
}

// By the whole heading, or else by its name alone: "ch5" finds "CH5 (cm)".
std::vector<std::size_t> columns_named(const TableReader& table, const std::string& name,
                                       Dimension dimension) {
  auto found = columns_where(table, [&](auto k) { return table.heading(k) == name; });
  const std::string wanted = read_heading(name, dimension).name;
  if (!found.empty() || wanted.empty()) return found;
  return columns_where(
      table, [&](auto k) { return read_heading(table.heading(k), dimension).name == wanted; });
}

std::optional<std::size_t> chosen_column(const TableReader& table, const std::string& source,
                                         const ColumnChoice& choice, Dimension dimension) {
  if (const auto* number = std::get_if<std::size_t>(&choice.column)) {
    if (*number >= 1 && *number <= table.columns()) return *number - 1;
    refuse(source, fmt::format("has no column {}; {}", *number, table.listed_headings()));
  }
  const auto* name = std::get_if<std::string>(&choice.column);
  if (name == nullptr) return {};
  const auto found = columns_named(table, *name, dimension);
  if (found.size() == 1) return found[0];
  refuse(source, fmt::format("has {} column {}; {}", found.empty() ? "no" : "more than one",
                             in_quotes(*name), table.listed_headings()));
}

std::size_t usual_time_column(const TableReader& table) {
  for (const auto* name : {"time", "t", "elapsed time", "seconds", "minutes", "hours", "days"}) {
    const auto found = columns_named(table, name, Dimension::time);
    if (!found.empty()) return found[0];
  }
  const auto timed = columns_where(table, [&](auto k) {
    const Heading heading = read_heading(table.heading(k), Dimension::time);
    return !heading.unit.empty() && heading.factor && heading.unit != "h";  // "gauge.h" is a depth
  });
  if (!timed.empty()) return timed[0];
  // Data frames write a first column without a name, which counts the rows.
  return table.has_header() && table.heading(0).empty() && table.columns() > 2 ? 1 : 0;
}

std::size_t usual_value_column(const TableReader& table, const std::string& source,
                               const SeriesRequest& request, std::size_t time) {
  const std::string quantity = request.dimension == Dimension::length ? "level" : "discharge";
  for (const auto& name : {request.likely_name, request.likely_name + '.' + quantity, quantity}) {
    if (name.empty()) continue;
    const auto found = columns_named(table, name, request.dimension);
    if (found.size() == 1 && found[0] != time) return found[0];
  }
  const auto others = columns_where(table, [&](auto k) {
    return k != time && table.numeric(k) && !(table.has_header() && table.heading(k).empty());
  });
  if (others.size() == 1) return others[0];
  refuse(source, "choose the values with \"column\"; " + table.listed_headings());
}

// A scale takes the place of the heading's unit, so that neither is applied twice. Where the two
// disagree, it is unclear whether the scale was meant to come on top.
double column_factor(const TableReader& table, const std::string& source, std::size_t column,
                     const ColumnChoice& choice, Dimension dimension) {
  const std::string key = dimension == Dimension::time ? "\"time_scale\"" : "\"scale\"";
  const std::string heading = table.heading(column);
  if (!choice.scale) {
    return table.factor(heading, dimension,
                        fmt::format("give {}, the factor to {}", key, si_unit(dimension)));
  }
  const double stated = read_heading(heading, dimension).factor.value_or(1);
  if (stated != 1 && std::abs(std::abs(*choice.scale) / stated - 1) > 1e-6) {
    refuse(source,
           fmt::format("column {} implies a factor of {:g} to {}, but {} is {:g}; leave {} "
                       "out or make them agree",
                       in_quotes(heading), stated, si_unit(dimension), key, *choice.scale, key));
  }
  return *choice.scale;
}

}  // namespace

Series read_series(std::istream& in, const std::string& source, const SeriesRequest& request) {
  TableReader table(in, source);
  const std::size_t time = chosen_column(table, source, request.time, Dimension::time)
                               .value_or(usual_time_column(table));
  const auto chosen = chosen_column(table, source, request.value, request.dimension);
  const std::size_t value = chosen ? *chosen : usual_value_column(table, source, request, time);
  if (value == time) {
    refuse(source, fmt::format("column {} holds the times; columns count from 1", time + 1));
  }
  const double seconds = column_factor(table, source, time, request.time, Dimension::time);
  const double factor = column_factor(table, source, value, request.value, request.dimension);

  Series series;
  while (table.next()) {
    const auto t = table.number(time), v = table.number(value);
    if (!t || !std::isfinite(*t * seconds) || is_fill_value(*t)) {
      refuse(table.place(time), "the time is missing or not finite");
    }
    if (!v || !std::isfinite(*v * factor) || is_fill_value(*v)) {
      if (!request.allow_gaps) refuse(table.place(value), "the value is missing or not finite");
      ++series.gaps;
      continue;
    }
    if (!series.time.empty() && *t * seconds < series.time.back()) {
      refuse(table.place(time),
             fmt::format("time goes back from {:g} s to {:g} s", series.time.back(), *t * seconds));
    }
    series.time.push_back(*t * seconds);
    series.value.push_back(*v * factor);
  }
  if (series.time.empty() || series.time.front() == series.time.back()) {
    refuse(source, "a series needs values at two times or more");
  }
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
