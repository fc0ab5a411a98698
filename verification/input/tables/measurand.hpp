// What a gauge's measurements are of.
#pragma once

#include <array>
#include <optional>
#include <string_view>

#include "verification/input/units.hpp"

namespace shoal::verification {

enum class Measurand { level, depth, u, v, speed };
inline constexpr std::array measurand_names{"level", "depth", "u", "v", "speed"};

inline Dimension dimension_of(Measurand measurand) {
  return measurand <= Measurand::depth ? Dimension::length : Dimension::speed;
}

// What a heading says by its words or its unit. A velocity that names no direction is a speed.
std::optional<Measurand> measurand_named(std::string_view heading);

}  // namespace shoal::verification
