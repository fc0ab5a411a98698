#include "verification/input/tables/marks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "verification/input/tables/series_columns.hpp"

namespace shoal::verification {
namespace {

// Hands out each column once: the chosen one, or the one whose heading has a word.
class MarkColumns {
 public:
  using Column = std::optional<std::size_t>;
  MarkColumns(const TableReader& table, const std::string& source)
      : table_(table), source_(source), taken_(table.columns()) {}

  Column chosen(const ColumnChoice& choice) { return take(named_column(table_, source_, choice)); }
  Column headed(const char* key, std::initializer_list<std::string_view> words) {
    return only(key, [&](std::size_t k) { return has_word(table_.heading(k), words); });
  }
  template <class F>
  Column only(const char* key, const F& matches) {
    const auto found = free_columns(matches);
    if (found.size() > 1) refuse_choice(key);
    return take(found.empty() ? Column() : found[0]);
  }
  template <class F>
  Column first(const F& matches) {
    const auto found = free_columns(matches);
    return take(found.empty() ? Column() : found[0]);
  }
  [[noreturn]] void refuse_choice(const char* key) const {
    refuse(source_, fmt::format(R"(choose the marks' "{}"; {})", key, table_.listed_headings()));
  }

 private:
  template <class F>
  std::vector<std::size_t> free_columns(const F& matches) const {
    std::vector<std::size_t> found;
    for (std::size_t k = 0; k < taken_.size(); ++k) {
      if (!taken_[k] && matches(k)) found.push_back(k);
    }
    return found;
  }
  Column take(Column column) {
    if (column) taken_[*column] = true;
    return column;
  }

  const TableReader& table_;
  const std::string& source_;
  std::vector<bool> taken_;
};

// Several words in brackets, none of them a unit, are a remark: "stage (final report)".
double mark_factor(const TableReader& table, const std::string& source, std::size_t column,
                   const ColumnChoice& choice) {
  const Heading stated = read_heading(table.heading(column), Dimension::length);
  const auto words = words_of(stated.unit);
  const bool remark = !stated.factor && words.size() > 1 &&
                      std::ranges::none_of(words, [](const std::string& word) {
                        return is_unit(word) || is_strange_unit(word) || is_digit(word[0]);
                      });
  if (remark && !choice.scale) return table.factor("", Dimension::length, R"(give "scale")");
  return column_factor(table, source, column, choice, Dimension::length);
}

}  // namespace

MarkTable read_marks(std::istream& in, const std::string& source, const MarksRequest& request) {
  TableReader table(in, source);
  MarkColumns columns(table, source);
  auto x = columns.chosen(request.x), y = columns.chosen(request.y),
       level = columns.chosen(request.level), name = columns.chosen(request.name);
  const auto numeric = [&](std::size_t k) { return table.numeric(k); };
  const auto headed = [&](std::size_t k, std::initializer_list<std::string_view> words) {
    return has_word(table.heading(k), words);
  };
  if (table.has_header()) {
    if (!x) x = columns.headed("x_column", {"x", "easting", "eastings", "east"});
    if (!y) y = columns.headed("y_column", {"y", "northing", "northings", "north"});
    const auto may_be_level = [&](std::size_t k) {
      return !headed(k, {"ground", "bed", "terrain", "time", "arrival", "depth", "h", "id"});
    };
    for (int tier = 0; tier < 2 && !level; ++tier) {
      level = columns.only("column", [&](std::size_t k) {
        return may_be_level(k) && (tier == 0 ? headed(k, {"level", "stage", "wse", "wl", "eta"})
                                             : headed(k, {"peak", "surveyed", "observed",
                                                          "measured", "elevation", "height", "z"}));
      });
    }
    if (!name)
      name = columns.first([&](auto k) { return headed(k, {"name", "id", "mark", "point"}); });
    if (!level)
      level = columns.only("column", [&](auto k) { return numeric(k) && may_be_level(k); });
  } else {
    if (!x) x = columns.first(numeric);
    if (!y && (!request.only_y || table.columns() > 2)) y = columns.first(numeric);
    if (!level) level = columns.only("column", numeric);
  }
  if (!name) name = columns.first([&](std::size_t k) { return !numeric(k); });
  if (!x) columns.refuse_choice("x_column");
  if (!y && !request.only_y) columns.refuse_choice("y_column");
  if (!level) columns.refuse_choice("column");

  const auto coordinate = [&](std::size_t column) {
    if (is_strange_unit(read_heading(table.heading(column), Dimension::length).unit))
      table.factor(table.heading(column), Dimension::length, "write the positions in metres");
    return [&table, column,
            factor = read_heading(table.heading(column), Dimension::length).factor.value_or(1)] {
      const double value = table.number(column).value_or(NAN);
      if (!std::isfinite(value)) refuse(table.place(column), "the mark has no position");
      return factor * value;
    };
  };
  const auto read_x = coordinate(*x), read_y = coordinate(y.value_or(*x));
  const double factor = mark_factor(table, source, *level, request.level);
  const Plausible plausible = plausible_values(Dimension::length);
  MarkerScreen screen(plausible, std::abs(factor));
  MarkTable read{{}, 0, label_of(table, *level)};
  while (table.next()) {
    const auto value = stored_value(table, *level, {.measured = true, .missing = request.missing});
    if (!value) {
      ++read.gaps;
      continue;
    }
    if (read.marks.size() == max_marks)
      refuse(source, fmt::format("has more than {} marks, which is the limit", max_marks));
    if (!plausible.limits.contains(*value * factor))
      refuse(table.place(*level), fmt::format("{:g} {}", *value, beyond(plausible.limits)));
    screen.add(*value, table.line());
    const std::string label = name ? printable(table.cell(*name).substr(0, 200)) : "";
    read.marks.push_back({label.empty() ? std::to_string(read.marks.size() + read.gaps + 1) : label,
                          read_x(), y ? read_y() : request.only_y.value_or(0), *value * factor});
  }
  if (const auto stray = screen.stray()) {
    refuse(table.place(*level, stray->place),
           fmt::format(R"({0:g} {1}; if it stands for no value, add "missing": {0:g})",
                       stray->stored, far_from_others));
  }
  if (read.marks.empty()) refuse(source, "has no mark with a level");
  return read;
}

}  // namespace shoal::verification
