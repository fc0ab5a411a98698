#include "verification/input/tables/series_columns.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

namespace shoal::verification {
namespace {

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
                              const Columns& undated, const SeriesRequest& request) {
  const auto stated = [&](auto k) { return table.parsed(k, Dimension::time); };
  const auto in_time = [&](auto k) {  // "T" may be a temperature, and "gauge.h" is a depth
    return table.heading(k) == "T" || (stated(k).factor && !is_among(stated(k).unit, {"", "h"}));
  };
  const auto called = [&](auto k) {
    const std::string name = table.heading(k) == "T" && k > 0 ? "" : stated(k).name;
    return name == "time" ? 2
                          : int{is_listed(name, "t elapsedtime zeit seconds minutes hours days")};
  };
  const auto fits = [&](auto k) {
    return table.topic(k) <= Topic::time || (table.topic(k) == Topic::label && in_time(k));
  };
  const std::size_t first = table.is_unnamed(0) && table.columns() > 2 ? 1 : 0;
  // A step that does more than count the rows may be in seconds.
  const bool steps = !fits(first) && has_word(table.heading(first), "step time") &&
                     rise_of(table, first) != static_cast<double>(table.first_rows().size() - 1);
  Columns found = undated;
  std::erase_if(found, [&](auto k) {
    const bool may_lead = k == first && (fits(k) || in_time(k) || steps || request.time.scale);
    return !table.numeric(k) || !(may_lead || (fits(k) && (called(k) > 0 || in_time(k))));
  });
  const std::size_t rivals = found.size();
  keep_best(found,
            [&](auto k) { return std::tuple(called(k), rise_of(table, k) > 0, in_time(k)); });
  const std::size_t best = found.empty() ? first : found[0];

  if (!all_dates.empty()) {
    const DateColumns& dates = all_dates[0];
    const bool whole = dates.has_date && dates.has_clock;
    // Elapsed times that agree with the dates say where t = 0 is, if nothing else does.
    const double seconds =
        rise_of(table, best) * request.time.scale.value_or(stated(best).factor.value_or(1));
    const bool elapsed = rivals > 0 && (called(best) > 0 || in_time(best)) &&
                         !(whole && request.start) && seconds > 0 &&
                         keeps_pace(table, dates, seconds);
    if (elapsed && parse_number(table.first_rows()[0][best]) != 0)
      table.warn_of_choice(best, "time_column", "there are dates too");
    const bool dated = whole || dates.has(0) || rivals == 0 || (dates.has_date && dates.all_differ);
    if (elapsed || dated) return elapsed ? best : dates.parts[0].column;
  }
  if (rivals == 0 && table.topic(first) != Topic::time) table.only({}, "time_column");
  if (starts_with_bare_date(table))
    refuse(table.source(), R"(seems to start with a date in several columns; add headings such as )"
                           R"("year,month,day,hour,level", or give "time_column")");
  if (called(best) == 0 && (rivals > 1 || (steps && !in_time(best) && !request.time.scale)))
    table.warn_of_choice(best, "time_column", "it may not be the time");
  return best;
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
  const std::string &model = table.heading(first), pattern = time_pattern(model);
  const Columns found = table.columns_where([&](std::size_t k) {
    const std::string& heading = table.heading(k);
    if (k <= first || k + 1 == table.columns() || heading.empty()) return k == first;
    const Heading own = table.parsed(k, Dimension::time);
    // "T" beside "t" is no time.
    const bool alike = heading.front() == model[0] || model.ends_with(heading.back());
    return heading == model ||
           (own.factor &&
            ((alike && !pattern.empty() && time_pattern(heading) == pattern) ||
             (!own.unit.empty() && own.name == table.parsed(k + 1, Dimension::time).name)));
  });
  const auto touch = [](std::size_t a, std::size_t b) { return b == a + 1; };
  return std::ranges::adjacent_find(found, touch) == found.end() ? found : Columns{first};
}

std::optional<Measurand> measurand_of(const ColumnTable& table, std::size_t column,
                                      const std::string& gauge) {
  const std::string &heading = table.heading(column), &group = table.group(column);
  const bool own_name =
      gauge.size() == 1 && table.parsed(column, Dimension::length).name == lower_case(gauge);
  if (const auto named = measurand_named(heading); named && !own_name) return named;
  const bool under_title = !table.group(0).empty() && time_pattern(table.group(0)).empty();
  return under_title || group == gauge ? std::nullopt : measurand_named(group);
}

std::string quantity_of(const SeriesRequest& request) {
  constexpr std::array names{"level", "", "velocity", "discharge", "flow", "rain"};
  return request.measurand ? measurand_names[static_cast<std::size_t>(*request.measurand)]
                           : names[static_cast<std::size_t>(request.dimension)];
}

// Keeps the columns that bear the gauge's name, if any do: above the heading, as the heading, or
// beside a quantity. A plain "level" comes before "P1 depth".
bool keep_gauge(const ColumnTable& table, Columns& left, const SeriesRequest& request) {
  const std::string &gauge = request.likely_name, quantity = quantity_of(request);
  if (gauge.empty()) return false;
  const auto named = [&](const std::string& name) { return table.named(name, request.dimension); };
  const Columns own = named(gauge), both = named(gauge + '.' + quantity), plain = named(quantity);
  const auto rank = [&](auto k) {
    const auto words = words_of(table.heading(k)), name = words_of(gauge);
    const bool beside =
        std::search(words.begin(), words.end(), name.begin(), name.end()) != words.end();
    return std::tuple(lower_case(table.group(k)) == lower_case(gauge), std::ranges::count(own, k),
                      std::ranges::count(both, k),
                      plain.empty() && beside && measurand_named(table.heading(k)));
  };
  return keep_best(left, rank) != decltype(rank(0U))();
}

// Of `left`, the one that bears the quantity's name, or that alone names no other.
std::size_t usual_value_column(ColumnTable& table, Columns left, const SeriesRequest& request,
                               bool prose) {
  const std::string name = quantity_of(request);
  const Topic wanted = topic_of_word(name.size() == 1 ? "speed" : name);
  const auto topic = [&](auto k) { return table.topic(k); };
  const auto stated = [&](auto k) { return table.parsed(k, request.dimension); };
  // A unit of another dimension names another quantity too.
  const auto fits = [&](auto k) {
    if (request.measured && !request.measurand &&
        (topic(k) == Topic::depth || topic(k) == Topic::velocity))
      return true;
    return topic(k) == wanted ||
           (topic(k) == Topic::none && (stated(k).factor || !is_any_unit(stated(k).unit) ||
                                        (request.measured && measurand_named(table.heading(k)))));
  };
  // A column of texts is passed over, unless it seems to hold the values, as "1.5 m" does.
  std::erase_if(left, [&](auto k) {
    const bool damaged =
        topic(k) == wanted && table.first_rows()[0][k].find_first_of("-0123456789") == 0;
    return !table.numeric(k) && stated(k).name != name && !damaged;
  });
  const auto rivals = std::ranges::count(left, wanted, topic),
             fitting = std::ranges::count_if(left, fits);
  // Over a bed at 0 a depth is a level.
  const auto is_surface = [&](auto k) {
    return wanted == Topic::level &&
           measurand_named(table.heading(k)).value_or(Measurand::u) <= Measurand::depth;
  };
  const auto rank = [&](auto k) {
    if (stated(k).name == name) return 4;
    if (!request.measured && is_surface(k) && (topic(k) == wanted || rivals == 0)) return 3;
    return fits(k) ? 2 : int{topic(k) == Topic::none};
  };
  const bool guessed = !prose && keep_best(left, rank) == 3 && fitting > 1;
  const std::size_t column = table.only(left, "column");
  if (rivals > 1 || guessed) table.warn_of_choice(column, "column", "another column fits too");
  if (fits(column) || topic(column) == Topic::none) return column;

  // It is only doubted if it names no quantity, or if the case or its unit speaks for it.
  const Topic own = topic(column);
  const bool by_unit = !stated(column).unit.empty() && stated(column).factor &&
                       own != Topic::rain && own != Topic::other;
  if (own != Topic::label && own != Topic::time && !is_surface(column) && !by_unit &&
      !request.value.scale && request.measurand.value_or(Measurand::flow) == Measurand::flow &&
      !request.amounts)
    refuse(table.source(),
           R"(has no column for the {0}, as the headings name other quantities; {1}. To take )"
           R"(column {2} all the same, add "column": {2})",
           name, table.listed_headings(), column + 1);
  table.warn_of_choice(column, "column", "it names something other than the " + name);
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
  const Columns undated = table.columns_where([&](auto k) { return !dates_at(k); });
  Columns chosen_time = table.chosen(request.time, Dimension::time);
  if (chosen_time.size() > 1 &&
      dates_at(chosen_time[0]).value_or(DateColumns()).has(chosen_time.back()))
    chosen_time.resize(1);
  const std::size_t first = chosen_time.empty()
                                ? usual_time_column(table, all_dates, undated, request)
                                : table.only(chosen_time, "time_column");
  const Columns times = time_columns(table, first);
  if (chosen_time.empty() && times.size() == 1 && all_dates.size() > 1 && dates_at(first))
    table.warn_of_choice(first, "time_column", "there are other dates too");

  const Heading when = table.parsed(first, Dimension::time);
  // A comment that does not name the times may be no header at all.
  const bool prose =
      table.layout().header.comment && when.unit.empty() && table.topic(first) != Topic::time;
  const Columns chosen = table.chosen(request.value, request.dimension);
  Columns left = chosen.empty() ? undated : chosen;
  std::erase_if(left, [&](auto k) {
    const auto filters = [&](const auto& pair) { return pair[0] == table.heading(k); };
    return std::ranges::count(times, k) > 0 ||
           (chosen.empty() && (table.is_unnamed(k) || std::ranges::any_of(request.where, filters)));
  });
  if (left.empty() && !chosen.empty())
    refuse(table.source(), R"(the chosen "column" holds the times; columns count from 1)");
  const std::string& gauge = request.likely_name;
  const bool of_gauge = keep_gauge(table, left, request);
  if (request.measured && (of_gauge || !chosen.empty() || request.measurand)) {
    const Measurand wanted = request.measurand.value_or(Measurand::level);
    keep_best(left, [&](auto k) { return measurand_of(table, k, gauge) == wanted; });
  }
  SeriesColumns columns{first, !chosen.empty() || (of_gauge && left.size() == 1)
                                   ? table.only(left, "column")
                                   : usual_value_column(table, left, request, prose)};
  columns.spare_dates = chosen_time.empty() && !dates_at(first) && !all_dates.empty();
  for (const std::size_t k : times) {
    if (chosen_time.empty() && k < columns.value) columns.time = k;
  }
  columns.dates = dates_at(columns.time);
  if (!columns.dates && !request.time.scale && when.unit.empty() && table.numeric(first) &&
      is_listed(when.name, "date datetime datum"))
    refuse(table.source(),
           R"({} has plain numbers, such as a spreadsheet's days; save them as dates, or )"
           R"(give "time_scale")",
           in_quotes(table.heading(first)));
  columns.paired = times.size() > 1 || (!chosen_time.empty() && columns.value == first + 1 &&
                                        table.columns() >= 4 && table.columns() % 2 == 0);
  if (request.measured) {
    const std::string by_unit = '(' + request.value.unit + ')';
    columns.measurand = request.measurand.value_or(
        measurand_of(table, columns.value, gauge)
            .value_or(measurand_named(by_unit).value_or(Measurand::level)));
  }
  return columns;
}

}  // namespace shoal::verification
