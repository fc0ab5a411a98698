// Fits text to a width without a typesetter.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace shoal::reports {

// In ems of Computer Modern, and seldom too little.
double width_in_ems(std::string_view text);

// Breaks after a comma late in the line, else at a space, else at a bracket or a sign, else
// anywhere. Gives at least a line.
std::vector<std::string> lines_within(std::string_view text, double ems);

// The least width at which lines_within() breaks only at spaces and brackets.
double widest_word(std::string_view text);

}  // namespace shoal::reports
