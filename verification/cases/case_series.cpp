// A case file's tables: {"series": ...} and "marks".
#include <fmt/format.h>

#include <algorithm>

#include "verification/cases/case_values.hpp"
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
  return choice;
}

void read_series_keys(const Node& node, SeriesRequest& request) {
  std::vector<std::string> keys{"series",     "column",    "scale",   "time_column", "time_scale",
                                "date_order", "time_zone", "missing", "limits"};
  if (request.measured) keys.emplace_back("quantity");
  allow_keys(node, keys);
  request.time = column_choice(node, "time_");
  request.value = column_choice(node, "");
  if (const auto order = choice_among(node.find("date_order"), date_order_names))
    request.date_order = all_date_orders[*order];
  if (const auto zone = node.find("time_zone")) {
    request.zone = parse_zone(zone->text());
    if (!request.zone) zone->expected(R"("UTC", or an offset from it such as "+01:00")");
  }
  for (const Node& value : missing_values(node)) {
    if (value.is_text()) {
      request.missing_words.push_back(value.text());
    } else {
      request.missing.push_back(value.number());
    }
  }
  request.limits = stated_limits(node);
  if (const auto quantity = choice_among(node.find("quantity"), measurand_names))
    request.measurand = static_cast<Measurand>(*quantity);
}

}  // namespace

Series CaseValues::series(const Node& node, SeriesRequest request) {
  read_series_keys(node, request);
  request.start = subject_.start;
  const std::filesystem::path file = named_file(node["series"]);
  std::ifstream in = open_input(file, max_series_bytes);
  Series read = read_series(in, file.string(), request);
  digest_file(file);

  const std::string name = printable(node["series"].text());
  std::string times = fmt::format("{}: t = {:.10g} to {:.10g} s", read.time_column,
                                  read.time.front(), read.time.back());
  if (read.start) {
    const std::string start = brief_iso_text(*read.start);
    times += " from " + start;
    // All series share one clock, so the first that has dates sets it.
    if (!subject_.start)
      subject_.notes.push_back(
          fmt::format(R"(There is no "start", so t = 0 is {}, the first row of {}.)", start, name));
    subject_.start = read.start;
    if (!request.measured && (read.time.front() > 0 || read.time.back() < subject_.end_time)) {
      node.refuse(fmt::format(
          R"(the series {} covers {} to {}, but the run needs {:.10g} s from {}; change "start" or "end_time")",
          in_quotes(name), iso_text(*read.start, read.time.front()),
          iso_text(*read.start, read.time.back()), subject_.end_time, start));
    }
  }
  if (!read.assumption.empty())
    subject_.notes.push_back(fmt::format("{} {}.", name, read.assumption));
  if (read.gaps > 0) {
    const std::string whose = request.measured ? "Gauge " + request.likely_name : "Series";
    subject_.notes.push_back(
        fmt::format("{}: rows of {} without a value, and left out: {}.", whose, name, read.gaps));
  }

  // Along a channel, a velocity is u whatever its letter.
  const bool velocity = read.measurand == Measurand::v ||
                        (read.measurand == Measurand::speed && !has_word(read.column, {"speed"}));
  if (velocity && !request.measurand && subject_.one_dimensional) read.measurand = Measurand::u;
  const auto [least, greatest] = std::ranges::minmax(read.value);
  if (read.measurand == Measurand::speed && least < 0) {
    node.refuse(fmt::format(
        R"(column {} has negative values, so it is no speed; give "quantity": "u" or "v")",
        in_quotes(read.column)));
  }
  const std::string quantity = measurand_names[static_cast<std::size_t>(read.measurand)];
  const auto gaps = static_cast<std::int64_t>(read.gaps);
  list_input(node, {name,
                    request.measured ? read.column + ", as " + quantity : read.column,
                    read.unit,
                    {least, greatest},
                    gaps,
                    gaps + std::ssize(read.time),
                    times});
  return read;
}

Measurements CaseValues::measurements(const Node& node, const std::string& gauge) {
  Series read = series(node, {.likely_name = gauge, .measured = true});
  return {printable(node["series"].text()), std::move(read.time), std::move(read.value),
          read.measurand};
}

void CaseValues::marks(const Node& node) {
  allow_keys(node, {"table", "column", "scale", "x_column", "y_column", "name_column", "missing"});
  const Grid& grid = subject_.problem.grid;
  MarksRequest request{column_choice(node, "x_"), column_choice(node, "y_"),
                       column_choice(node, ""), column_choice(node, "name_")};
  for (const Node& value : missing_values(node)) request.missing.push_back(value.number());
  if (subject_.one_dimensional) request.only_y = grid.y.centre(0);
  const std::filesystem::path file = named_file(node["table"]);
  std::ifstream in = open_input(file, max_series_bytes);
  MarkTable read = read_marks(in, file.string(), request);
  digest_file(file);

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
