// A column's unit: from the case, its heading, a column of units, or a remark.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "verification/input/tables/columns.hpp"

namespace shoal::verification {
namespace {

enum class Relevance { none, unclear, by_name, by_number };

// Whether a remark's unit is that of a column. "Levels are in cm" is, and so is any that follows
// the column's number or code. "The datum is in feet" is unclear.
Relevance relevance_of(const UnitMention& mention, const std::string& heading, std::size_t column,
                       Dimension dimension) {
  constexpr std::array topics{Topic::level, Topic::time, Topic::velocity,
                              Topic::flow,  Topic::flow, Topic::rain};
  const Topic topic = topic_of(heading) != Topic::none
                          ? topic_of(heading)
                          : topics[static_cast<std::size_t>(dimension)];
  const auto &before = mention.before, own = words_of(heading);
  const auto counted = std::ranges::adjacent_find(before, [](const auto& word, const auto& next) {
    return is_listed(word, "column col field") && is_digit(next[0]);
  });
  if (counted != before.end())
    return counted[1] == std::to_string(column + 1) ? Relevance::by_number : Relevance::unclear;
  const auto said = [&](const auto& word) { return std::ranges::count(before, word) > 0; };
  if (std::ranges::any_of(heading, is_digit) && std::ranges::all_of(own, said))
    return Relevance::by_number;
  const auto names = [&](const auto& word) {
    return std::ranges::count(own, word) > 0 || topic_of_word(word) == topic;
  };
  const auto general = [](const auto& word) { return is_listed(word, "unit units values data"); };
  const bool plain = std::ranges::all_of(before, [&](const auto& word) {
    return names(word) || general(word) || is_unit(word) ||
           is_listed(word, "all the and is are given measured water gauge gage");
  });
  const bool named = std::ranges::any_of(before, names);
  if (plain && (named || (std::ranges::any_of(before, general) &&
                          (mention.factor || !is_unit(mention.unit)))))
    return Relevance::by_name;
  const bool likely = mention.announced || (named && mention.set_off);
  return likely && (mention.factor || named) ? Relevance::unclear : Relevance::none;
}

// The unit in the remark that is most relevant to a column; no factor if it is unclear. `name` is
// the remark's place.
Heading remarked_unit(const ColumnTable& table, std::size_t column, Dimension dimension) {
  Heading found;
  Relevance best = Relevance::none;
  for (const TextLine& line : table.layout().titles) {
    for (UnitMention& mention : units_mentioned(line.text, dimension)) {
      Relevance relevance = relevance_of(mention, table.heading(column), column, dimension);
      if (mention.factor && !line.comment && table.has_header() &&
          line.number > table.layout().header.number)
        relevance = std::max(relevance, Relevance::unclear);
      const bool unclear = relevance == Relevance::unclear;
      if (relevance < std::max(best, Relevance::unclear) || (unclear && mention.factor == 1))
        continue;
      if (unclear || (relevance == best && mention.factor != found.factor)) mention.factor.reset();
      found = {fmt::format(", line {}", line.number), mention.unit, mention.factor};
      best = relevance;
    }
  }
  return found;
}

}  // namespace

double ColumnTable::factor(std::size_t column, const std::string& heading, Dimension dimension,
                           std::string_view remedy) const {
  const Heading stated = read_heading(heading, dimension);
  if (!stated.factor && dimension == Dimension::discharge &&
      unit_factor(stated.unit, Dimension::flow))
    refuse(source(),
           "column {} is a total flow, but a discharge is per unit width; "
           "give it as \"flow\", divide it by the width, or {}",
           in_quotes(heading), remedy);
  if (!stated.factor)
    refuse(source(), "the unit {} of column {} cannot be converted to {}; {}",
           in_quotes(stated.unit), in_quotes(heading), si_unit(dimension), remedy);
  if (const Heading said = remarked_unit(*this, column, dimension);
      stated.unit.empty() && said.factor != 1)
    refuse(source() + said.name,
           "mentions the unit {}, but it is unclear whether or how that applies to {}; {}",
           in_quotes(said.unit), in_quotes(label(column)), remedy);
  return *stated.factor;
}

Heading ColumnTable::unit_of(std::size_t column, const ColumnChoice& choice, Dimension dimension,
                             const std::set<std::string>& cells) {
  const bool time = dimension == Dimension::time;
  const std::string key = time ? R"("time_scale")" : R"("scale")", name = in_quotes(label(column));
  const std::string remedy = (time ? "give " : R"(give "unit", or )") + key + ", the factor to " +
                             std::string(si_unit(dimension));
  const double scale = choice.scale.value_or(1);
  if (!choice.unit.empty()) {
    if (const auto size = unit_factor(choice.unit, dimension))
      return {"", choice.unit, *size * scale};
    refuse(source(), R"(the "unit" {} cannot be converted to {})", in_quotes(choice.unit),
           si_unit(dimension));
  }
  Heading stated = parsed(column, dimension);
  const bool headed = !stated.unit.empty();
  for (const std::string& cell : cells) {
    const auto size = unit_factor(cell, dimension);
    if (words_of(cell).empty() || (headed && !size)) continue;
    if (!stated.unit.empty() && size != stated.factor) {
      refuse(source(), R"(states both {} and {} for {}; choose with "unit" or "where")",
             in_quotes(stated.unit), in_quotes(cell), name);
    }
    stated = {"", cell, size};
  }
  if (stated.unit.empty()) stated = remarked_unit(*this, column, dimension);
  if (!choice.scale && !stated.factor) {
    if (dimension == Dimension::rain && unit_factor(stated.unit, Dimension::length))
      refuse(source(), name + R"( holds depths; add "amounts": "interval" or "cumulative")");
    factor(column, heading(column), dimension, remedy);
    refuse(source(), "the unit {} of {} cannot be converted; {}", in_quotes(stated.unit), name,
           remedy);
  }
  if (!choice.scale) return stated;

  // A scale near the unit's factor stands for it. One near 1 makes a scenario, and multiplies.
  const double size = stated.factor.value_or(1), amount = std::abs(scale);
  const bool repeats = size == 1 || std::abs(amount / size - 1) < 0.02;
  const bool scenario = !repeats && !time && amount < 10 &&
                        amount > std::max(0.1, std::sqrt(size)) && (headed || amount != 1);
  const double total = scenario ? size * scale : scale;
  const std::string clash =
      fmt::format("the unit of {} implies a factor of {:g} to {}, and {} is {:g}", name, size,
                  si_unit(dimension), key, scale);
  if (headed && !repeats && !scenario)
    refuse(source(), clash + (time ? "; leave that out" : R"(; to apply both, give "unit" too)"));
  if (!headed && !repeats)
    warnings.push_back(fmt::format(R"({}; {:g} is used. To be sure, give "unit")", clash, total));
  return {"", stated.unit, total};
}

}  // namespace shoal::verification
