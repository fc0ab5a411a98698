// The name and the unit in a column's heading.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "verification/input/units.hpp"

namespace shoal::verification {

struct Heading {
  std::string name;                  // in lower case, without unit, spaces and punctuation
  std::string unit;                  // as stated; empty if none is
  std::optional<double> factor = 1;  // to SI; none if `unit` is not a known unit of the dimension
};

// Reads "Depth (cm)", "h[cm]", "h_cm", "h/cm", "depthCm" and "depth in cm". Whatever looks like a
// unit and is not one of the dimension gives no factor.
Heading read_heading(std::string_view text, Dimension dimension);

// The unit other than SI that a title or comment announces, as in "levels in cm"; else empty.
// With `bare`, a unit counts without a word that announces it.
std::string announced_unit(std::string_view text, Dimension dimension, bool bare = false);

}  // namespace shoal::verification
