#include "verification/input/tables/marks.hpp"

#include <algorithm>

#include "verification/input/tables/columns.hpp"

namespace shoal::verification {
namespace {

// Of x, y, the level and the name: one each, or none.
std::array<Columns, 4> mark_columns(ColumnTable& table, const MarksRequest& request) {
  const auto chosen = [&](const auto& choice) { return table.chosen(choice, Dimension::length); };
  std::array found{chosen(request.x), chosen(request.y), chosen(request.level.value),
                   chosen(request.name)};
  auto& [x, y, level, name] = found;
  // Gives `columns` the free ones that match, unless it has some.
  const auto offer = [&found, &table](Columns& columns, const auto& matches,
                                      std::size_t most = max_table_columns) {
    if (!columns.empty()) return;
    columns = table.columns_where(
        [&](auto k) { return std::ranges::count(found, Columns{k}) == 0 && matches(k); });
    columns.resize(std::min(columns.size(), most));
  };
  const auto headed = [&](std::string_view list) {
    return [&table, list](auto k) { return has_word(table.heading(k), list); };
  };
  const auto numeric = [&](auto k) { return table.numeric(k); };
  const auto may_be_level = [&](auto k) {
    return table.topic(k) <= Topic::level &&
           !headed("ground gnd agl floor bed terrain time arrival depth h id")(k);
  };
  if (!table.has_header()) offer(x, numeric, 1);
  if (!table.has_header() && (!request.only_y || table.columns() > 2)) offer(y, numeric, 1);
  offer(x, headed("x easting eastings east"));
  offer(y, headed("y northing northings north"));
  offer(level, [&](auto k) { return may_be_level(k) && headed("level stage wse wl eta")(k); });
  offer(level, [&](auto k) {
    return may_be_level(k) && headed("peak surveyed observed measured elevation elev height z")(k);
  });
  offer(name, headed("name id mark point"), 1);
  offer(level, [&](auto k) { return numeric(k) && may_be_level(k); });
  offer(
      name, [&](auto k) { return !numeric(k); }, 1);
  return found;
}

}  // namespace

MarkTable read_marks(std::istream& in, const std::string& source, const MarksRequest& request) {
  ColumnTable table(in, source, true);
  const auto [xs, ys, heights, names] = mark_columns(table, request);
  const std::size_t x = table.only(xs, "x_column"), level = table.only(heights, "column");
  const auto coordinate = [&](std::size_t column) {
    const Heading stated = table.parsed(column, Dimension::length);
    if (is_strange_unit(stated.unit))
      table.factor(column, table.heading(column), Dimension::length,
                   "write the positions in metres");
    return table.finite(column, "position", stated.factor.value_or(1));
  };
  // Several words in brackets, none of them a unit, are a remark: "stage (final report)".
  SeriesRequest levels = request.level;
  const auto words = words_of(table.parsed(level, Dimension::length).unit);
  if (words.size() > 1 && !levels.value.scale && levels.value.unit.empty() &&
      std::ranges::none_of(words,
                           [](const auto& word) { return is_any_unit(word) || is_digit(word[0]); }))
    levels.value.scale = table.factor(level, "", Dimension::length, R"(give "unit")");
  table.watch_remarks([&](std::string_view remark) {
    const FieldViews cells = fields_of(remark, table.layout().separator);
    if (cells.size() > std::max(x, level) && cells.size() <= table.columns() &&
        parse_number(cells[level]) && table.warnings.empty())
      table.warnings.push_back(in_quotes(remark) +
                               " is skipped as a comment. If it is a mark, put its name in quotes");
  });

  ValueColumn values(table, level, Dimension::length, levels);
  MarkTable read{.column = table.label(level)};
  while (values.next()) {
    const auto value = values.stored();
    if (!value) ++read.gaps;
    if (!value) continue;
    if (read.marks.size() == max_marks)
      refuse(source, "has more than {} marks, which is the limit", max_marks);
    const std::string name(
        names.empty() ? "" : table.cell(table.only(names, "name_column")).substr(0, 200));
    if (is_listed(lower_case(name), "total sum mean average"))
      refuse(table.place(level), in_quotes(name) + " sums up the other rows; remove it");
    const std::string number = std::to_string(read.marks.size() + read.gaps + 1);
    read.marks.push_back(
        {name.empty() ? number : printable(replaced(name, R"("")", R"(")")), coordinate(x),
         ys.empty() && request.only_y ? *request.only_y : coordinate(table.only(ys, "y_column")),
         *value});
  }
  if (read.marks.empty()) refuse(source, "has no mark with a level");
  const double factor = values.finish().factor.value_or(1);
  for (Mark& mark : read.marks) mark.level *= factor;
  read.warnings = table.warnings;
  return read;
}

}  // namespace shoal::verification
