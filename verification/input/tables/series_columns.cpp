#include "verification/input/tables/series_columns.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <iterator>

namespace shoal::verification {
namespace {

using Columns = std::vector<std::size_t>;

template <class F>
Columns columns_where(const TableReader& table, const F& matches) {
  Columns found;
  for (std::size_t k = 0; k < table.columns(); ++k) {
    if (matches(k)) found.push_back(k);
  }
  return found;
}

// By the whole heading, or else by its name alone: "ch5" finds "CH5 (cm)". With `grouped`, then by
// the name above the heading, without or with it.
Columns columns_named(const TableReader& table, const std::string& name, Dimension dimension,
                      bool grouped = true) {
  Columns found = columns_where(table, [&](auto k) { return table.heading(k) == name; });
  const std::string wanted = read_heading(name, dimension).name;
  const auto try_names = [&](const auto& text_of) {
    if (!found.empty() || wanted.empty()) return;
    found = columns_where(
        table, [&](auto k) { return read_heading(text_of(k), dimension).name == wanted; });
  };
  try_names([&](auto k) { return table.heading(k); });
  if (!grouped) return found;
  try_names([&](auto k) { return table.group(k); });
  try_names([&](auto k) { return table.group(k) + ' ' + table.heading(k); });
  return found;
}

// `narrowed` takes away those of several columns that cannot be meant.
template <class F>
std::optional<std::size_t> chosen_column(const TableReader& table, const std::string& source,
                                         const ColumnChoice& choice, Dimension dimension,
                                         const F& narrowed) {
  if (const auto* number = std::get_if<std::size_t>(&choice.column)) {
    if (*number >= 1 && *number <= table.columns()) return *number - 1;
    refuse(source, fmt::format("has no column {}; {}", *number, table.listed_headings()));
  }
  const auto* name = std::get_if<std::string>(&choice.column);
  if (name == nullptr) return {};
  const Columns found = narrowed(columns_named(table, *name, dimension));
  if (found.size() == 1) return found[0];
  refuse(source, fmt::format("has {} column {}; {}", found.empty() ? "no" : "more than one",
                             in_quotes(*name), table.listed_headings()));
}

bool states_time_unit(const TableReader& table, std::size_t column) {
  const Heading heading = read_heading(table.heading(column), Dimension::time);
  return !heading.unit.empty() && heading.factor && heading.unit != "h";  // "gauge.h" is a depth
}

// A column of elapsed time beats dates, unless the case has a start to read those against.
std::size_t usual_time_column(const TableReader& table, const std::vector<DateColumns>& dates,
                              bool has_start) {
  Columns timed;
  for (const auto* name : {"time", "t", "elapsed time", "seconds", "minutes", "hours", "days"}) {
    std::ranges::copy(columns_named(table, name, Dimension::time, false),
                      std::back_inserter(timed));
  }
  std::ranges::copy(columns_where(table, [&](auto k) { return states_time_unit(table, k); }),
                    std::back_inserter(timed));
  if (!dates.empty()) {
    const DateColumns& first = dates[0];
    std::erase_if(timed, [&](auto k) { return !table.numeric(k) || first.has(k); });
    const bool whole = first.has_date && first.has_clock;
    const bool likely =
        whole || first.has(0) || !table.numeric(0) || (first.has_date && first.all_differ);
    if (timed.empty() ? likely : whole && has_start) return first.parts[0].column;
  }
  if (!timed.empty()) return timed[0];
  // Data frames write a first column without a name, which counts the rows.
  const bool counter = table.has_header() && table.heading(0).empty() && table.group(0).empty();
  return counter && table.columns() > 2 ? 1 : 0;
}

// "t" in "t1", "t_near" and "P1 t", with the number of words beside it; else nothing.
std::string time_pattern(const std::string& heading) {
  std::string pattern;
  std::size_t others = 0;
  for (std::string word : words_of(heading.substr(0, heading.find_first_of("([")))) {
    while (!word.empty() && is_digit(word.back())) word.pop_back();
    if (pattern.empty() && is_among(word, {"t", "time", "x"})) {
      pattern = word;
    } else if (!word.empty()) {
      ++others;
    }
  }
  return pattern.empty() ? pattern : pattern + std::to_string(others);
}

// `first`, and the columns that do the same for further values, as in "t, near, t, far".
Columns time_columns(const TableReader& table, std::size_t first) {
  const std::string model = table.heading(first), pattern = time_pattern(model);
  const auto name = [&](std::size_t k) {
    return read_heading(table.heading(k), Dimension::time).name;
  };
  const Columns found = columns_where(table, [&](std::size_t k) {
    const std::string heading = table.heading(k);
    if (k <= first || k + 1 == table.columns() || heading.empty()) return k == first;
    if (heading == model || (states_time_unit(table, k) && name(k) == name(k + 1))) return true;
    return !pattern.empty() && time_pattern(heading) == pattern &&
           read_heading(heading, Dimension::time).factor &&
           (heading.front() == model.front() ||
            heading.back() == model.back());  // "T" beside "t" is no time
  });
  const auto touch = [](std::size_t a, std::size_t b) { return b == a + 1; };
  return std::ranges::adjacent_find(found, touch) == found.end() ? found : Columns{first};
}

// Names of columns leave the first one free, or call it the time.
bool is_under_title(const TableReader& table) {
  return !table.group(0).empty() && time_pattern(table.group(0)).empty();
}

std::optional<Measurand> measurand_of(const TableReader& table, std::size_t column,
                                      const std::string& gauge) {
  const std::string heading = table.heading(column), group = table.group(column);
  const auto named = measurand_named(heading);
  const bool own_name =
      read_heading(heading, Dimension::length).name == lower_case(gauge) && gauge.size() == 1;
  if (named && !own_name) return named;
  return !is_under_title(table) && group != gauge ? measurand_named(group) : std::nullopt;
}

// Headings such as "P1 depth" and "u_P1".
Columns columns_of_gauge(const TableReader& table, const std::string& gauge) {
  const auto name = words_of(gauge);
  return columns_where(table, [&](auto k) {
    const auto words = words_of(table.heading(k));
    return std::search(words.begin(), words.end(), name.begin(), name.end()) != words.end() &&
           measurand_named(table.heading(k));
  });
}

template <class F>
std::size_t usual_value_column(const TableReader& table, const std::string& source,
                               const SeriesRequest& request, const F& narrowed) {
  constexpr std::array<const char*, all_dimensions.size()> quantities{
      "level", "", "velocity", "discharge", "flow", "rain"};
  const std::string quantity = request.measurand
                                   ? measurand_names[static_cast<std::size_t>(*request.measurand)]
                                   : quantities[static_cast<std::size_t>(request.dimension)];
  const auto named = [&](const std::string& name) {
    return name.empty() ? Columns{}
                        : columns_named(table, name, request.dimension, name != quantity);
  };
  const Columns numbers = columns_where(table, [&](auto k) {
    return table.numeric(k) &&
           !(table.has_header() && table.heading(k).empty() && table.group(k).empty());
  });
  for (const Columns& found :
       {named(request.likely_name), named(request.likely_name + '.' + quantity), named(quantity),
        columns_of_gauge(table, request.likely_name)}) {
    if (const Columns left = narrowed(found, true); left.size() == 1) return left[0];
  }
  if (const Columns left = narrowed(numbers, request.measurand.has_value()); left.size() == 1)
    return left[0];
  refuse(source, "choose the values with \"column\"; " + table.listed_headings());
}

}  // namespace

SeriesColumns choose_columns(const TableReader& table, const std::string& source,
                             const SeriesRequest& request) {
  const std::vector<DateColumns> all_dates = find_date_columns(table);
  const auto dates_at = [&](std::size_t column) -> std::optional<DateColumns> {
    const auto found =
        std::ranges::find_if(all_dates, [&](const auto& each) { return each.has(column); });
    if (found == all_dates.end() || (request.time.scale && table.numeric(column))) return {};
    return *found;
  };
  const auto chosen_time =
      chosen_column(table, source, request.time, Dimension::time, [&](Columns found) {
        if (!found.empty() && dates_at(found[0]) && dates_at(found[0])->has(found.back()))
          found.resize(1);
        return found;
      });
  const std::size_t first =
      chosen_time ? *chosen_time : usual_time_column(table, all_dates, request.start.has_value());
  const Columns times = time_columns(table, first);
  const auto is_time = [&](std::size_t k) {
    return std::ranges::count(times, k) > 0 || dates_at(k);
  };

  const auto narrowed = [&](Columns found, bool by_measurand) {
    const auto prefer = [&](const auto& wanted) {
      if (std::ranges::any_of(found, wanted))
        std::erase_if(found, [&](auto k) { return !wanted(k); });
    };
    std::erase_if(found, is_time);
    if (!request.measured) return found;
    prefer([&](auto k) {
      return !request.likely_name.empty() &&
             lower_case(table.group(k)) == lower_case(request.likely_name);
    });
    if (by_measurand) {
      prefer([&](auto k) {
        return measurand_of(table, k, request.likely_name) ==
               request.measurand.value_or(Measurand::level);
      });
    }
    return found;
  };
  const auto chosen = chosen_column(
      table, source, request.value, request.dimension,
      [&](const Columns& found) { return found.size() > 1 ? narrowed(found, true) : found; });

  SeriesColumns columns;
  columns.value = chosen ? *chosen : usual_value_column(table, source, request, narrowed);
  if (columns.value == first || (times.size() > 1 && is_time(columns.value))) {
    refuse(source,
           fmt::format("column {} holds the times; columns count from 1", columns.value + 1));
  }
  columns.time = first;
  for (const std::size_t k : times) {
    if (!chosen_time && k < columns.value) columns.time = k;
  }
  columns.dates = dates_at(columns.time);
  const Heading when = read_heading(table.heading(columns.time), Dimension::time);
  if (!columns.dates && !request.time.scale && when.unit.empty() && table.numeric(columns.time) &&
      is_among(when.name, {"date", "datetime", "datum"})) {
    refuse(
        source,
        fmt::format(
            R"(column {} has plain numbers, such as a spreadsheet's days; save them as dates, or give "time_scale")",
            in_quotes(table.heading(columns.time))));
  }
  columns.paired = times.size() > 1 || (chosen_time && columns.value == first + 1 &&
                                        table.columns() >= 4 && table.columns() % 2 == 0);
  columns.dimension = request.dimension;
  if (request.measured) {
    columns.measurand = request.measurand.value_or(
        measurand_of(table, columns.value, request.likely_name).value_or(Measurand::level));
    columns.dimension = dimension_of(columns.measurand);
    if (!request.measurand && has_word(table.heading(columns.value), {"discharge", "flow"}) &&
        !measurand_named(table.heading(columns.value)) &&
        read_heading(table.heading(columns.value), columns.dimension).unit.empty()) {
      refuse(
          source,
          fmt::format(
              R"(column {} seems to be a discharge; say with "quantity" if it is a level, a depth or a velocity)",
              in_quotes(table.heading(columns.value))));
    }
  }
  return columns;
}

std::optional<std::size_t> named_column(const TableReader& table, const std::string& source,
                                        const ColumnChoice& choice) {
  return chosen_column(table, source, choice, Dimension::length, std::identity());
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

// None in a gap, which only measurements may have without the request's leave.
std::optional<double> stored_value(TableReader& table, std::size_t column,
                                   const SeriesRequest& request) {
  const std::string word = lower_case(table.cell(column));
  const auto is_word = [&](const std::string& each) { return lower_case(each) == word; };
  if (std::ranges::any_of(request.missing_words, is_word)) return {};
  if (request.measured && is_among(word, {"na", "n/a", "#n/a", "null", "none", "-", "--", "---"}))
    return {};
  const auto value = table.number(column);
  if (value &&
      std::ranges::any_of(request.missing, [&](double each) { return is_declared(*value, each); }))
    return {};
  if (value && std::isfinite(*value) && !is_fill_value(*value)) return value;
  if (request.measured) return {};
  refuse(
      table.place(column),
      fmt::format(
          R"(the value is missing or not finite; to interpolate across such rows, add "missing": {})",
          value && std::isfinite(*value) ? fmt::format("{}", *value) : in_quotes(word)));
}

std::string label_of(const TableReader& table, std::size_t column) {
  const std::string heading = table.heading(column);
  const bool repeats =
      columns_where(table, [&](auto k) { return table.heading(k) == heading; }).size() > 1;
  const std::string label(
      trimmed(is_under_title(table) && !repeats ? heading : table.group(column) + ' ' + heading));
  return label.empty() ? fmt::format("column {}", column + 1) : label;
}

}  // namespace shoal::verification
