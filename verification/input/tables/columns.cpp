#include "verification/input/tables/columns.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace shoal::verification {
namespace {

// A level, of any digits, that leaps further from all the others than water could.
const MarkerScreen::Marker* lone_level(const std::vector<MarkerScreen::Marker>& rows,
                                       double factor) {
  constexpr double deepest_fall = 50, highest_leap = 500;  // m
  const auto level = [&](const auto& row) { return row.stored * factor; };
  const auto [lowest, highest] = std::ranges::minmax_element(rows, {}, level);
  for (const auto* row : {&*lowest, &*highest}) {
    const double own = level(*row);
    ValueRange others;
    for (const auto& each : rows) {
      if (level(each) != own) others.add(level(each));
    }
    const double gap = own < 0 ? others.least - own : own - others.greatest;
    if (2 * std::ranges::count(rows, own, level) < std::ssize(rows) &&
        gap >
            std::max(own < 0 ? deepest_fall : highest_leap, 10 * (others.greatest - others.least)))
      return row;
  }
  return nullptr;
}

}  // namespace

Columns ColumnTable::named(const std::string& name, Dimension dimension) const {
  Columns found = columns_where(
      [&](auto k) { return heading(k) == name || (!has_header() && label(k) == name); });
  const std::string wanted = read_heading(name, dimension).name;
  for (std::size_t form = 0; form < 3 && found.empty() && !wanted.empty(); ++form) {
    found = columns_where([&](auto k) {
      const std::array texts{heading(k), group(k), group(k) + ' ' + heading(k)};
      return read_heading(texts[form], dimension).name == wanted;
    });
  }
  return found;
}

Columns ColumnTable::chosen(const ColumnChoice& choice, Dimension dimension) const {
  const auto* number = std::get_if<std::size_t>(&choice.column);
  const auto* name = std::get_if<std::string>(&choice.column);
  if (number == nullptr && name == nullptr) return {};
  Columns found = name != nullptr ? named(*name, dimension)
                                  : columns_where([&](auto k) { return k + 1 == *number; });
  if (!found.empty()) return found;
  refuse(source(), "has no column {}; {}",
         name != nullptr ? in_quotes(*name) : std::to_string(*number), listed_headings());
}

std::size_t ColumnTable::only(const Columns& candidates, std::string_view key) const {
  if (candidates.size() == 1) return candidates[0];
  refuse(source(), R"({} column fits, so choose the {} with "{}"; {})",
         candidates.empty() ? "no" : "more than one", key == "column" ? "values" : "column", key,
         listed_headings());
}

void ColumnTable::warn_of_choice(std::size_t column, std::string_view key, std::string_view doubt) {
  warnings.push_back(fmt::format(R"({} is read, though {}. If that is right, add "{}": {})",
                                 in_quotes(label(column)), doubt, key, column + 1));
}

std::string ColumnTable::label(std::size_t column) const {
  // A name above the first column is a title, unless it is that of the times.
  const bool titled = !group(0).empty() && topic_of(group(0)) != Topic::time &&
                      std::ranges::count(layout().headings, heading(column)) < 2;
  const std::string text(trimmed((titled ? "" : group(column)) + ' ' + heading(column)));
  return text.empty() ? fmt::format("column {}", column + 1) : text;
}

ValueColumn::ValueColumn(ColumnTable& table, std::size_t column, Dimension dimension,
                         const SeriesRequest& request)
    : table_(table), column_(column), dimension_(dimension), request_(request) {
  for (const auto& [name, text] : request.where)
    filters_.push_back(table.only(table.chosen({name}, dimension), "where"));
  // A column of units serves the column that it names, or any if it names none.
  const std::string own = table.parsed(column, dimension).name;
  unit_columns_ = table.columns_where([&](auto k) {
    auto words = words_of(table.heading(k));
    const auto states = [&](const auto& row) { return row[k].size() > 1 && is_unit(row[k]); };
    if (table.numeric(k) || k == column) return false;
    if (k == column + 1 && std::ranges::all_of(table.first_rows(), states)) return true;
    if (!has_word(table.heading(k), "unit units uom einheit")) return false;
    std::erase_if(words, [](const auto& word) { return is_listed(word, "unit units uom"); });
    const std::string rest = run_together(words);
    return rest == own || table.named(rest, dimension).empty() || rest.empty();
  });
  // Of several, the first to the right.
  const auto right = std::ranges::upper_bound(unit_columns_, column);
  if (right != unit_columns_.end()) unit_columns_ = {*right};
}

bool ValueColumn::next() {
  while (table_.next()) {
    const auto matches = [&](auto k, const auto& pair) { return table_.cell(k) == pair[1]; };
    if (std::ranges::equal(filters_, request_.where, matches)) return any_row_ = true;
  }
  if (any_row_ || filters_.empty()) return false;
  refuse(table_.source(), R"(no row has what "where" asks for; the first has {} in {})",
         in_quotes(table_.first_rows()[0][filters_[0]]), in_quotes(request_.where[0][0]));
}

std::optional<double> ValueColumn::stored() {
  const std::string_view cell = table_.cell(column_);
  const std::string word = lower_case(cell);
  const bool flagged = !cell.empty() && cell.back() >= 'A' && cell.back() <= 'Z' &&
                       parse_number(cell.substr(0, cell.size() - 1));  // "2.300M"
  if (std::ranges::count(request_.missing_words, word, lower_case) > 0 ||
      (request_.measured && (flagged || is_listed(word, "na n/a #n/a null none - -- ---"))))
    return {};
  const double value = table_.number(column_).value_or(NAN);
  if (std::ranges::any_of(request_.missing, [&](double each) { return is_declared(value, each); }))
    return {};
  if (!std::isfinite(value) || is_fill_value(value)) {
    if (request_.measured) return {};
    refuse(
        table_.place(column_),
        R"(the value is missing or not finite; to interpolate across such rows, add "missing": )" +
            (std::isfinite(value) ? fmt::format("{}", value) : in_quotes(word)));
  }
  if (!unit_columns_.empty()) units_.emplace(table_.cell(unit_columns_.back()));
  read_.push_back({value, table_.line()});
  return value;
}

Heading ValueColumn::finish() {
  Heading unit = table_.unit_of(column_, request_.value, dimension_, units_);
  const double factor = unit.factor.value_or(1);
  const bool rain = request_.dimension == Dimension::rain;
  const Plausible plausible = request_.limits
                                  ? Plausible{*request_.limits, true}
                                  : plausible_values(rain ? Dimension::rain : dimension_);
  const auto unreal = [&](const MarkerScreen::Marker& row, std::string_view why) {
    refuse_unreal(table_.place(column_, row.place), row.stored, why);
  };
  // Rain is held against the world's records instead, unless only the file gives its unit.
  const bool limited = !rain || plausible.vouched ||
                       (!request_.amounts && request_.value.unit.empty() && !unit.unit.empty());
  MarkerScreen screen(plausible, std::abs(factor));
  ValueRange all;
  for (const auto& row : read_) {
    if (limited && !plausible.limits.contains(row.stored * factor))
      unreal(row, beyond(plausible.limits));
    screen.add(row.stored, row.place);
    all.add(row.stored);
  }
  if (plausible.vouched || read_.empty()) return unit;
  if (const auto stray = screen.stray()) unreal(*stray, far_from_others);
  if (all.least == all.greatest && all.least <= -99 && is_marker(all.least))
    unreal(read_[0], "fills the whole column");
  if (const auto* row = dimension_ == Dimension::length ? lone_level(read_, factor) : nullptr)
    unreal(*row, far_from_others);
  return unit;
}

}  // namespace shoal::verification
