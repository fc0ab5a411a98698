#include "verification/input/tables/measurand.hpp"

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
  const auto has_symbol = [&](char letter) {
    const std::string symbol(1, letter);
    if (as_length.name == symbol) return true;
    for (auto at = name.find(letter); at != std::string_view::npos;
         at = name.find(letter, at + 1)) {
      const auto apart = [&](std::size_t k) {
        return k >= name.size() || std::string_view(" _.-").find(name[k]) != std::string_view::npos;
      };
      if (apart(at - 1) && apart(at + 1)) return true;
    }
    return false;
  };
  const bool moving = in_speed || has_word(name, {"velocity", "vel", "speed"});
  if (!moving && has_word(heading, {"level", "stage", "elevation", "surface", "eta", "wse"})) {
    return Measurand::level;
  }
  if (!moving && (has_word(name, {"depth", "depths", "waterdepth", "wassertiefe", "tiefe"}) ||
                  has_symbol('h'))) {
    return Measurand::depth;
  }
  if (in_length && !moving) return {};
  if (has_symbol('u') || has_word(name, {"ux", "vx"})) return Measurand::u;
  if (has_word(name, {"uy", "vy"})) return Measurand::v;
  if (moving && has_word(name, {"x", "eastward"})) return Measurand::u;
  if (has_symbol('v') || (moving && has_word(name, {"y", "northward"}))) return Measurand::v;
  return moving ? std::optional(Measurand::speed) : std::nullopt;
}

}  // namespace shoal::verification
