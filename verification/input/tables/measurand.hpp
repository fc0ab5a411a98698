// What a column holds, as far as its heading says.
#pragma once

#include <array>
#include <optional>
#include <span>
#include <string_view>

#include "verification/input/units.hpp"

namespace shoal::verification {

enum class Measurand { level, depth, u, v, speed, flow };  // the last is of a section
inline constexpr std::array measurand_names{"level", "depth", "u", "v", "speed", "flow"};
inline constexpr auto gauge_measurand_names = std::span(measurand_names).first<5>();

inline Dimension dimension_of(Measurand measurand) {
  if (measurand == Measurand::flow) return Dimension::flow;
  return measurand <= Measurand::depth ? Dimension::length : Dimension::speed;
}

// What a heading says by its words or its unit. A velocity that names no direction is a speed.
std::optional<Measurand> measurand_named(std::string_view heading);

// A label counts, names or flags the rows.
enum class Topic { none, time, level, depth, velocity, flow, rain, other, label };
Topic topic_of_word(std::string_view word);  // in lower case
Topic topic_of(std::string_view heading);    // by its last such word: a "flow depth" is a depth

}  // namespace shoal::verification
