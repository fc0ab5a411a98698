// A case file's tables: {"series": ...} and "marks".
#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "verification/cases/case_values.hpp"
#include "verification/cases/clock.hpp"
#include "verification/cases/rain.hpp"
#include "verification/input/tables/marks.hpp"
#include "verification/input/tables/table.hpp"

namespace shoal::verification {
namespace {

ColumnChoice column_choice(const Node& node, const std::string& prefix) {
  ColumnChoice choice;
  if (const auto column = node.find(prefix + "column")) {
    if (column->is_text()) {
      choice.column = column->text();
    } else {
      choice.column = static_cast<std::size_t>(column->integer(1, int{max_table_columns}));
    }
  }
  if (const auto scale = node.find(prefix + "scale")) {
    choice.scale = prefix.empty() ? scale->number() : scale->positive();
    if (*choice.scale == 0) scale->refuse("must not be zero");
  }
  if (prefix.empty()) choice.unit = node.text("unit");
  return choice;
}

// The keys that series and marks share.
void read_value_keys(const Node& node, SeriesRequest& request) {
  request.value = column_choice(node, "");
  for (const Node& value : missing_values(node)) {
    if (value.is_text()) {
      request.missing_words.push_back(value.text());
    } else {
      request.missing.push_back(value.number());
    }
  }
  request.limits = stated_limits(node);
  for (const auto& [column, text] : node.members("where"))
    request.where.push_back({column, text.is_number() ? text.dump() : text.text()});
}

void read_series_keys(const Node& node, SeriesRequest& request) {
  std::vector<std::string> keys{"series",    "column",      "unit",       "scale",
                                "where",     "time_column", "time_scale", "date_order",
                                "time_zone", "missing",     "limits"};
  if (request.measured && !request.measurand) keys.emplace_back("quantity");
  if (request.dimension == Dimension::rain) keys.emplace_back("amounts");
  allow_keys(node, keys);
  read_value_keys(node, request);
  request.time = column_choice(node, "time_");
  request.amounts = choice_among(node.find("amounts"), amounts_names).has_value();
  if (const auto order = choice_among(node.find("date_order"), date_order_names))
    request.date_order = all_date_orders[*order];
  if (const auto zone = node.find("time_zone")) {
    request.zone = parse_zone(zone->text());
    if (!request.zone) zone->expected(R"("UTC", or an offset from it such as "+01:00")");
  }
  if (const auto quantity = choice_among(node.find("quantity"), gauge_measurand_names))
    request.measurand = static_cast<Measurand>(*quantity);
}

// The node if it is an object, or the objects in it if it is a list. Whatever else is refused in
// its turn.
std::vector<Node> objects_in(const std::optional<Node>& node) {
  if (!node) return {};
  std::vector<Node> found = node->is_array() ? node->items() : std::vector{*node};
  std::erase_if(found, [](const Node& each) { return !each.is_object(); });
  return found;
}

// Each series of a case with what it is read as: of its sides, sources, gauges and sections.
std::vector<std::pair<Node, SeriesRequest>> series_of(const Node& root) {
  std::vector<std::pair<Node, SeriesRequest>> found;
  const auto add = [&](const Node& owner, const char* key, const SeriesRequest& request) {
    const auto node = owner.find(key);
    if (node && node->is_object() && node->find("series")) found.emplace_back(*node, request);
  };
  for (const Node& sides : objects_in(root.find("boundaries"))) {
    for (const char* side : {"west", "east", "south", "north"}) {
      for (const Node& part : objects_in(sides.find(side))) {
        add(part, "level", {});
        add(part, "wave", {});
        add(part, "discharge", {.dimension = Dimension::discharge});
        add(part, "flow", {.dimension = Dimension::flow});
      }
    }
  }
  for (const char* key : {"rain", "infiltration"}) add(root, key, {.dimension = Dimension::rain});
  for (const Node& source : objects_in(root.find("sources")))
    add(source, "flow", {.dimension = Dimension::flow});
  for (const Node& gauge : objects_in(root.find("gauges")))
    add(gauge, "measured", {.likely_name = gauge.text("name"), .measured = true});
  for (const Node& section : objects_in(root.find("sections")))
    add(section, "measured", measured_flow(section.text("name")));
  return found;
}

// Makes rates of amounts. Returns a warning, if the rain is doubtful.
std::optional<std::string> settle_rain(const Node& node, Series& rain) {
  constexpr std::string_view amounts_keys =
      R"("amounts": "interval" if each row is the depth since the row before, or "cumulative" for a running total)";
  const std::string column = in_quotes(rain.column);
  const auto amounts = choice_among(node.find("amounts"), amounts_names);
  const Heading as_rate = read_heading(rain.column, Dimension::rain);
  const bool is_rate = node.find("unit") || (!as_rate.unit.empty() && as_rate.factor);
  if (amounts && !rain.unit_stated)
    node.refuse(column + R"( states no unit; add one, as in "unit": "mm")");
  if (amounts) {
    amounts_to_rates(rain, static_cast<Amounts>(*amounts), node.place());
  } else if (!is_rate && std::ranges::is_sorted(rain.value) && rain.value[0] < rain.value.back() &&
             has_word(rain.column, "cumulative cum cumul accumulated accum total sum")) {
    node.refuse(
        column +
        R"( is a running total; add "amounts": "cumulative", and give its "unit" in place of any "scale")");
  }
  if (node.find("limits")) return {};
  const auto excess = beyond_rain_records(rain.time, rain.value);
  if (excess && !rain.unit_stated) {
    node.refuse(fmt::format(
        R"(in m/s, {} {}. Add its unit, as in "unit": "mm/h". For depths, add "unit": "mm" and {})",
        column, *excess, amounts_keys));
  }
  if (excess && !node.find("unit"))
    return fmt::format(R"({} {}. If that is meant, give its "unit"; if not, "missing")", column,
                       *excess);
  if (!amounts && !is_rate && unit_factor(as_rate.unit, Dimension::length))
    return fmt::format(R"({} holds depths, which "scale" makes rates. In its place, add {})",
                       column, amounts_keys);
  constexpr double fastest_evaporation = 2e-3 / 3600;  // m/s
  if (std::ranges::min(rain.value) < -fastest_evaporation)
    return column + R"( is negative, and takes water away. If that marks gaps, give "missing")";
  return {};
}

}  // namespace

SeriesRequest measured_flow(const std::string& section) {
  return {.dimension = Dimension::flow,
          .likely_name = section,
          .measured = true,
          .measurand = Measurand::flow};
}

Series CaseValues::rows(const Node& node, SeriesRequest request) const {
  read_series_keys(node, request);
  request.start = subject_.start;
  const std::filesystem::path file = named_file(node["series"]);
  std::ifstream in = open_input(file, max_series_bytes);
  return read_rows(in, file.string(), request);
}

void CaseValues::settle_clock(const Node& root) {
  const bool has_start = subject_.start.has_value();
  std::vector<DatedSeries> dated;
  for (const auto& [node, request] : series_of(root)) {
    const SeriesClock& clock = (unplaced_[node.place()] = rows(node, request)).clock;
    if (clock.origin && (has_start || clock.kind != SeriesClock::time_of_day))
      dated.push_back({printable(node["series"].text()), node.place(), request.measured, clock});
  }
  settle_start(dated, subject_);
  // A table with both elapsed times and dates is read anew if another has given a start.
  if (!has_start && subject_.start)
    std::erase_if(unplaced_, [](const auto& each) { return each.second.clock.spare_dates; });
}

void CaseValues::warn(const Node& node, const std::string& warning) {
  subject_.notes.push_back(fmt::format("Warning: {}: {}.", node.place(), warning));
}

Series CaseValues::series(const Node& node, const SeriesRequest& request) {
  auto held = unplaced_.extract(node.place());
  Series read = from_start(held ? std::move(held.mapped()) : rows(node, request), subject_.start);
  digest_file(named_file(node["series"]));
  const auto gaps = static_cast<std::int64_t>(read.gaps), rows = gaps + std::ssize(read.time);
  for (const std::string& warning : read.warnings) warn(node, warning);
  if (request.dimension == Dimension::rain) {
    if (const auto warning = settle_rain(node, read)) warn(node, *warning);
  }

  const std::string name = printable(node["series"].text());
  std::string times = fmt::format("{}: t = {:.10g} to {:.10g} s", read.time_column,
                                  read.time.front(), read.time.back());
  if (read.start && subject_.start) {
    const std::string start = brief_iso_text(*read.start);
    times += " from " + start;
    if (read.start->zone && !read.clock.origin.value_or(DateTime()).zone)
      subject_.notes.push_back(name +
                               " names no time zone, and is taken to be in that of the start.");
    if (!request.measured && (read.time.front() > 0 || read.time.back() < subject_.end_time)) {
      node.refuse(fmt::format(
          R"(the series {} covers {} to {}, but the run needs {:.10g} s from {}; change "start" or "end_time")",
          in_quotes(name), iso_text(*read.start, read.time.front()),
          iso_text(*read.start, read.time.back()), subject_.end_time, start));
    }
  }
  if (read.gaps > 0) {
    const std::string whose =
        request.measured ? (request.measurand ? "Section " : "Gauge ") + request.likely_name
                         : "Series";
    subject_.notes.push_back(
        fmt::format("{}: rows of {} without a value, and left out: {}.", whose, name, read.gaps));
  }

  // Along a channel, a velocity is u whatever its letter.
  const bool velocity = read.measurand == Measurand::v ||
                        (read.measurand == Measurand::speed && !has_word(read.column, "speed"));
  if (velocity && !node.find("quantity") && subject_.one_dimensional) read.measurand = Measurand::u;
  const auto [least, greatest] = std::ranges::minmax(read.value);
  if (read.measurand == Measurand::speed && least < 0) {
    node.refuse(fmt::format(
        R"(column {} has negative values, so it is no speed; give "quantity": "u" or "v")",
        in_quotes(read.column)));
  }
  const std::string quantity = measurand_names[static_cast<std::size_t>(read.measurand)];
  list_input(node, {name,
                    request.measured ? read.column + ", as " + quantity : read.column,
                    read.unit,
                    {least, greatest},
                    gaps,
                    rows,
                    times});
  return read;
}

Measurements CaseValues::measurements(const Node& node, const SeriesRequest& request) {
  Series read = series(node, request);
  return {printable(node["series"].text()), std::move(read.time), std::move(read.value),
          read.measurand};
}

void CaseValues::marks(const Node& node) {
  allow_keys(node, {"table", "column", "unit", "scale", "where", "x_column", "y_column",
                    "name_column", "missing", "limits"});
  const Grid& grid = subject_.problem.grid;
  MarksRequest request{column_choice(node, "x_"), column_choice(node, "y_"),
                       column_choice(node, "name_")};
  read_value_keys(node, request.level);
  if (subject_.one_dimensional) request.only_y = grid.y.centre(0);
  const std::filesystem::path file = named_file(node["table"]);
  std::ifstream in = open_input(file, max_series_bytes);
  MarkTable read = read_marks(in, file.string(), request);
  digest_file(file);
  for (const std::string& warning : read.warnings) warn(node, warning);

  const auto [x0, x1, y0, y1] = extent_of(grid);
  ValueRange range;
  for (const Mark& mark : read.marks) {
    range.add(mark.level);
    if (mark.x >= x0 && mark.x <= x1 && mark.y >= y0 && mark.y <= y1) continue;
    node["table"].refuse(
        fmt::format("mark {} at ({:.10g}, {:.10g}) is outside the grid, which covers x = {:.10g} "
                    "to {:.10g} and y = {:.10g} to {:.10g}; remove it, or check the columns",
                    in_quotes(mark.name), mark.x, mark.y, x0, x1, y0, y1));
  }
  const std::string name = printable(node["table"].text());
  const auto gaps = static_cast<std::int64_t>(read.gaps);
  if (gaps > 0)
    subject_.notes.push_back(
        fmt::format("Marks: rows of {} without a level, and left out: {}.", name, gaps));
  list_input(node, {name, read.column, "", range, gaps, gaps + std::ssize(read.marks), ""});
  subject_.marks = std::move(read.marks);
}

}  // namespace shoal::verification
