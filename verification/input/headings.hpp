// The name and the unit in a column's heading, and the units in a remark.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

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

struct UnitMention : Heading {
  std::vector<std::string> before;  // the words since the mention before
  bool announced = false;           // by a bracket, "in", "are" or "units"
  bool set_off = false;             // by a comma or a colon
};
std::vector<UnitMention> units_mentioned(std::string_view remark, Dimension dimension);

}  // namespace shoal::verification
