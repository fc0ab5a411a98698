// What the parser of formulas would accept, in another sense than a person means.
#pragma once

#include <string>
#include <string_view>

namespace shoal::verification {

// The first slip and its remedy, or nothing: an assignment, a chained comparison, a decimal comma.
std::string slip_in(std::string_view formula);

}  // namespace shoal::verification
