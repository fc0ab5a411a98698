// Keeps characters that the font lacks out of pictures, where each would become a blot.
#pragma once

#include <string>

#include "reports/record/record.hpp"

namespace shoal::reports {

// A name with such characters becomes "[1]", "[2]" and so on. In a title they become "…". Returns
// the sentences that say what these stand for.
std::string make_legible(Figure& figure);

}  // namespace shoal::reports
