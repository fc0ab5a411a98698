#include "verification/input/tables/series_columns.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace shoal::verification {
namespace {

// Keeps the wanted columns, if there are any.
template <class F>
bool prefer_columns(Columns& columns, const F& wanted) {
  if (std::ranges::none_of(columns, wanted)) return false;
  std::erase_if(columns, [&](auto k) { return !wanted(k); });
  return true;
}

// By how much a column's numbers rise over the first rows; 0 if they ever fall.
double rise_of(const TableReader& table, std::size_t column) {
  const auto number = [&](const FieldViews& row) { return parse_number(row[column]).value_or(0); };
  const auto& rows = table.first_rows();
  return std::ranges::is_sorted(rows, {}, number) ? number(rows.back()) - number(rows[0]) : 0;
}

// Whether the dates of the first rows move on by these seconds, as far as they can show it.
bool keeps_pace(const TableReader& table, const DateColumns& dates, double seconds) {
  const Stamp first = parse_stamp(dates.text(table.first_rows()[0])).value_or(Stamp()),
              last = parse_stamp(dates.text(table.first_rows().back())).value_or(Stamp());
  const double slack = dates.all_differ  ? std::max(0.9, seconds / 10)
                       : dates.has_clock ? 60
                                         : 86400;
  return !last.has_date() || std::ranges::any_of(all_date_orders, [&](DateOrder order) {
    const auto from = first.read_as(order), to = last.read_as(order);
    return from && to && std::abs(seconds_between(*from, *to) - seconds) <= slack;
  });
}

// Such as "2019,12,31,22,1200" without a header.
bool starts_with_bare_date(const TableReader& table) {
  const auto within = [&](std::size_t k, double least, double most) {
    return std::ranges::all_of(table.first_rows(), [&](const FieldViews& row) {
      return std::ranges::all_of(row[k], is_digit) &&
             ValueRange{least, most}.contains(parse_number(row[k]).value_or(0));
    });
  };
  if (table.has_header() || table.columns() < 4) return false;
  const bool repeats =
      table.first_rows().size() > 1 && table.first_rows()[0][0] == table.first_rows()[1][0];
  return within(0, 0, 2200) && within(1, 1, 366) &&
         (repeats || within(0, 1800, 2200) || within(2, 1800, 2200));
}

// The dates; else the column that is called the time, has a unit of time, or comes first.
std::size_t usual_time_column(ColumnTable& table, const std::vector<DateColumns>& all_dates,
                              const SeriesRequest& request) {
  const auto stated = [&](auto k) { return read_heading(table.heading(k), Dimension::time); };
  const auto in_time = [&](auto k) {
    return !stated(k).unit.empty() && stated(k).factor && stated(k).unit != "h";
  };
  const auto rises = [&](auto k) { return rise_of(table, k) > 0; };
  // Data frames write a first column without a name, which counts the rows.
  const bool counted = table.has_header() && (table.heading(0) + table.group(0)).empty();
  const std::size_t first = counted && table.columns() > 2 ? 1 : 0;
  Columns found = table.columns_where([&](auto k) {
    const bool dated =
        std::ranges::any_of(all_dates, [&](const auto& each) { return each.has(k); });
    const bool fits = topic_of(table.heading(k)) <= Topic::time;
    if (dated || !table.numeric(k)) return false;
    return k == first ? fits || in_time(k) || request.time.scale
                      : fits && (in_time(k) || is_listed(stated(k).name, "time t elapsedtime"));
  });
  prefer_columns(found, [&](auto k) { return k == first || table.heading(k) != "T"; });
  const bool called = std::ranges::any_of(
      std::array{"time", "t", "elapsedtime zeit seconds minutes hours days"}, [&](auto names) {
        return prefer_columns(found, [&](auto k) { return is_listed(stated(k).name, names); });
      });
  if (!called) prefer_columns(found, rises);
  const std::size_t rivals = found.size();
  const bool timed = called || prefer_columns(found, in_time);

  if (!all_dates.empty()) {
    const DateColumns& dates = all_dates[0];
    const bool whole = dates.has_date && dates.has_clock;
    // Elapsed times that agree with the dates say where t = 0 is, if nothing else does.
    const bool elapsed =
        timed && !(whole && request.start) && rises(found[0]) &&
        keeps_pace(table, dates,
                   rise_of(table, found[0]) *
                       request.time.scale.value_or(stated(found[0]).factor.value_or(1)));
    if (elapsed && parse_number(table.first_rows()[0][found[0]]) != 0)
      table.warn_of_choice(found[0], "time_column", "there are dates too");
    if (elapsed) return found[0];
    if (whole || dates.has(0) || found.empty() || (dates.has_date && dates.all_differ))
      return dates.parts[0].column;
  }
  if (found.empty() && !table.numeric(first) && topic_of(table.heading(first)) == Topic::time)
    return first;
  if (found.empty()) table.only(found, "time_column");
  if (starts_with_bare_date(table))
    refuse(
        table.source(),
        R"(seems to start with a date in several columns; add headings such as "year,month,day,hour,level", or give "time_column")");
  if (!called && rivals > 1)
    table.warn_of_choice(found[0], "time_column", "another column could be the time");
  return found[0];
}

// "t" in "t1", "t_near" and "P1 t", with the number of words beside it; else nothing.
std::string time_pattern(const std::string& heading) {
  std::string pattern;
  std::size_t others = 0;
  for (std::string word : words_of(heading.substr(0, heading.find_first_of("([")))) {
    word.erase(word.find_last_not_of("0123456789") + 1);
    if (pattern.empty() && is_listed(word, "t time x")) {
      pattern = word;
    } else if (!word.empty()) {
      ++others;
    }
  }
  return pattern.empty() ? pattern : pattern + std::to_string(others);
}

// `first`, and the columns that do the same for further values, as in "t, near, t, far".
Columns time_columns(const ColumnTable& table, std::size_t first) {
  const std::string model = table.heading(first), pattern = time_pattern(model);
  const Columns found = table.columns_where([&](std::size_t k) {
    const std::string heading = table.heading(k);
    if (k <= first || k + 1 == table.columns() || heading.empty()) return k == first;
    const Heading own = read_heading(heading, Dimension::time);
    // "T" beside "t" is no time.
    const bool alike = heading.front() == model[0] || model.ends_with(heading.back());
    return heading == model ||
           (own.factor && ((alike && !pattern.empty() && time_pattern(heading) == pattern) ||
                           (!own.unit.empty() &&
                            own.name == read_heading(table.heading(k + 1), Dimension::time).name)));
  });
  const auto touch = [](std::size_t a, std::size_t b) { return b == a + 1; };
  return std::ranges::adjacent_find(found, touch) == found.end() ? found : Columns{first};
}

std::optional<Measurand> measurand_of(const ColumnTable& table, std::size_t column,
                                      const std::string& gauge) {
  const std::string heading = table.heading(column), group = table.group(column);
  const bool own_name =
      gauge.size() == 1 && read_heading(heading, Dimension::length).name == lower_case(gauge);
  if (const auto named = measurand_named(heading); named && !own_name) return named;
  const bool under_title = !table.group(0).empty() && time_pattern(table.group(0)).empty();
  return under_title || group == gauge ? std::nullopt : measurand_named(group);
}

// Keeps the columns that bear the gauge's name, and of those its quantity's. Returns whether any
// do.
bool prefer_gauge(const ColumnTable& table, Columns& left, const SeriesRequest& request,
                  bool chosen) {
  const std::string& gauge = request.likely_name;
  const Columns own = table.named(gauge, request.dimension);
  const auto under = [&](auto k) { return lower_case(table.group(k)) == lower_case(gauge); };
  const auto called = [&](auto k) { return std::ranges::count(own, k) > 0; };
  const auto beside = [&](auto k) {  // "P1 depth"
    const auto words = words_of(table.heading(k)), name = words_of(gauge);
    return std::search(words.begin(), words.end(), name.begin(), name.end()) != words.end() &&
           measurand_named(table.heading(k));
  };
  const bool found =
      !gauge.empty() &&
      (prefer_columns(left, under) || prefer_columns(left, called) || prefer_columns(left, beside));
  if (found || chosen || request.measurand) {
    prefer_columns(left, [&](auto k) {
      return measurand_of(table, k, gauge) == request.measurand.value_or(Measurand::level);
    });
  }
  return found;
}

// Of `left`, the one that fits the quantity.
std::size_t usual_value_column(ColumnTable& table, Columns left, const SeriesRequest& request,
                               bool prose) {
  constexpr std::array names{"level", "", "velocity", "discharge", "flow", "rain"};
  const std::string name = request.measurand
                               ? measurand_names[static_cast<std::size_t>(*request.measurand)]
                               : names[static_cast<std::size_t>(request.dimension)];
  const Topic wanted = topic_of_word(name.size() == 1 ? "speed" : name);
  const auto topic = [&](auto k) { return topic_of(table.heading(k)); };
  const auto stated = [&](auto k) { return read_heading(table.heading(k), request.dimension); };
  const auto fits = [&](auto k) {
    const bool any = request.measured && !request.measurand;
    return topic(k) == Topic::none || topic(k) == wanted ||
           (any && (topic(k) == Topic::depth || topic(k) == Topic::velocity));
  };
  std::erase_if(left, [&](auto k) { return !table.numeric(k) && stated(k).name != name; });
  if (prose) table.only(left, "column");
  const bool fitting = prefer_columns(left, fits);
  // A unit of another dimension names another quantity too.
  prefer_columns(left, [&](auto k) {
    const Heading own = stated(k);
    return topic(k) != Topic::none || own.factor ||
           !(is_unit(own.unit) || is_strange_unit(own.unit)) ||
           (request.measured && measurand_named(table.heading(k)));
  });
  const auto rivals = std::ranges::count(left, wanted, topic);
  if (!prefer_columns(left, [&](auto k) { return stated(k).name == name; }) && rivals == 1)
    prefer_columns(left, [&](auto k) {
      return topic_of_word(replaced(stated(k).name, "water", "")) == wanted;
    });
  const std::size_t column = table.only(left, "column");
  if (rivals > 1) table.warn_of_choice(column, "column", "another column names the same quantity");
  if (fitting) return column;

  // Over a bed at 0 a depth is a level, and a scale may turn a pressure into one.
  const auto is_surface = [](Topic each) { return each == Topic::level || each == Topic::depth; };
  if (!(is_surface(wanted) && is_surface(topic(column))) && !request.value.scale &&
      !request.measurand && !request.amounts &&
      !(topic(column) == Topic::label &&
        std::ranges::count(words_of(table.heading(column)), wanted, topic_of_word) > 0)) {
    refuse(
        table.source(),
        fmt::format(
            R"(has no column for the {}, as the headings name other quantities; {}. To take column {} all the same, add "column": {})",
            name, table.listed_headings(), column + 1, column + 1));
  }
  table.warn_of_choice(column, "column", "it names another quantity than the " + name);
  return column;
}

}  // namespace

SeriesColumns choose_columns(ColumnTable& table, const SeriesRequest& request) {
  std::vector<DateColumns> all_dates = find_date_columns(table);
  std::erase_if(all_dates, [&](const auto& each) {
    return request.time.scale && table.numeric(each.parts[0].column);
  });
  const auto dates_at = [&](std::size_t column) -> std::optional<DateColumns> {
    const auto found =
        std::ranges::find_if(all_dates, [&](const auto& each) { return each.has(column); });
    return found == all_dates.end() ? std::nullopt : std::optional(*found);
  };
  Columns chosen_time = table.chosen(request.time, Dimension::time);
  if (chosen_time.size() > 1 &&
      dates_at(chosen_time[0]).value_or(DateColumns()).has(chosen_time.back()))
    chosen_time.resize(1);
  const std::size_t first = chosen_time.empty() ? usual_time_column(table, all_dates, request)
                                                : table.only(chosen_time, "time_column");
  const Columns times = time_columns(table, first);
  if (chosen_time.empty() && times.size() == 1 && all_dates.size() > 1 && dates_at(first))
    table.warn_of_choice(first, "time_column", "there are other dates too");

  const Heading when = read_heading(table.heading(first), Dimension::time);
  // A comment that does not name the times may be no header at all.
  const bool prose = table.layout().header.comment && when.unit.empty() &&
                     topic_of(table.heading(first)) != Topic::time;
  const Columns chosen = table.chosen(request.value, request.dimension);
  Columns left = table.columns_where([&](auto k) {
    if (std::ranges::count(times, k) > 0) return false;
    if (!chosen.empty()) return std::ranges::count(chosen, k) > 0;
    const auto filters = [&](const auto& pair) { return pair[0] == table.heading(k); };
    return !dates_at(k) && std::ranges::none_of(request.where, filters) &&
           !(table.has_header() && (table.heading(k) + table.group(k)).empty());
  });
  if (left.empty() && !chosen.empty())
    refuse(table.source(), R"(the chosen "column" holds the times; columns count from 1)");
  const bool of_gauge = request.measured && prefer_gauge(table, left, request, !chosen.empty());
  SeriesColumns columns{first, !chosen.empty() || (of_gauge && left.size() == 1)
                                   ? table.only(left, "column")
                                   : usual_value_column(table, left, request, prose)};
  for (const std::size_t k : times) {
    if (chosen_time.empty() && k < columns.value) columns.time = k;
  }
  columns.dates = dates_at(columns.time);
  if (!columns.dates && !request.time.scale && when.unit.empty() && table.numeric(first) &&
      is_listed(when.name, "date datetime datum")) {
    refuse(
        table.source(),
        in_quotes(table.heading(first)) +
            R"( has plain numbers, such as a spreadsheet's days; save them as dates, or give "time_scale")");
  }
  columns.paired = times.size() > 1 || (!chosen_time.empty() && columns.value == first + 1 &&
                                        table.columns() >= 4 && table.columns() % 2 == 0);
  if (request.measured) {
    const std::string by_unit = '(' + request.value.unit + ')';
    columns.measurand = request.measurand.value_or(
        measurand_of(table, columns.value, request.likely_name)
            .value_or(measurand_named(by_unit).value_or(Measurand::level)));
  }
  return columns;
}

}  // namespace shoal::verification
