#include "verification/input/tables/measurand.hpp"

#include <algorithm>
#include <string>

#include "verification/input/headings.hpp"
#include "verification/input/text.hpp"

namespace shoal::verification {

std::optional<Measurand> measurand_named(std::string_view heading) {
  const Heading as_length = read_heading(heading, Dimension::length),
                as_speed = read_heading(heading, Dimension::speed);
  const bool in_length = !as_length.unit.empty() && as_length.factor;
  const bool in_speed = !as_speed.unit.empty() && as_speed.factor;
  // A capital letter beside other words may be the gauge's name.
  const std::string_view name = heading.substr(0, heading.find_first_of("(["));
  const auto has_symbol = [&](std::string_view symbol) {
    return as_length.name == symbol || (name.find("u/s") == std::string_view::npos &&
                                        std::ranges::count(word_spans(name), symbol) > 0);
  };
  const bool moving = in_speed || has_word(name, "velocity vel speed");
  if (!moving && has_word(heading, "level stage elevation surface eta wse")) {
    return Measurand::level;
  }
  if (!moving && (has_word(name, "depth depths waterdepth wassertiefe tiefe") || has_symbol("h"))) {
    return Measurand::depth;
  }
  if (in_length && !moving) return {};
  if (has_symbol("u") || has_word(name, "ux vx")) return Measurand::u;
  if (has_word(name, "uy vy")) return Measurand::v;
  if (moving && has_word(name, "x eastward")) return Measurand::u;
  if (has_symbol("v") || (moving && has_word(name, "y northward"))) return Measurand::v;
  return moving ? std::optional(Measurand::speed) : std::nullopt;
}

Topic topic_of_word(std::string_view word) {
  constexpr std::array<std::string_view, 8> lists{
      "time times elapsed timestamp date datetime zeit year yyyy yy dd hh",
      "level levels stage elevation elev height heights surface eta wse wl tide",
      "depth depths",
      "velocity velocities vel speed",
      "flow flows discharge discharges inflow outflow streamflow runoff",
      "rain rainfall precipitation precip",
      "temperature temp salinity conductivity turbidity pressure humidity period direction battery",
      "id no nr number index step iteration record cycle sample frame row count flag flags quality "
      "qc code status lat lon latitude longitude"};
  const auto* found = std::ranges::find_if(lists, [&](auto list) { return is_listed(word, list); });
  return found == lists.end() ? Topic::none : static_cast<Topic>(found - lists.begin() + 1);
}

Topic topic_of(std::string_view heading) {
  const auto words = words_of(heading.substr(0, heading.find_first_of("([")));
  const std::string whole = run_together(words);
  if (whole == "t" || whole == "q") return whole == "t" ? Topic::time : Topic::flow;
  if (is_listed(whole, "i n station site")) return Topic::label;
  Topic topic = Topic::none;
  for (const std::string& word : words) {
    if (topic != Topic::none && is_listed(word, "at of in from for near above")) break;
    const Topic own = topic_of_word(word);
    // "Gauge no 3" is no label.
    if (own != Topic::none && (own != Topic::label || &word == &words.back())) topic = own;
  }
  return topic;
}

}  // namespace shoal::verification
