// The pixels that a map shows.
#pragma once

#include <vector>

#include "reports/pages/plot.hpp"

namespace shoal::reports {

inline constexpr Colour shaded_land = 0xA3957A, sunlit_land = 0xFFFDF4;

Colour blend(Colour from, Colour to, double share);
Colour colour_at(const std::vector<Colour>& stops, double share);  // from 0 to 1

// The mean over each new pixel's share of the old ones, or NaN if half of them are NaN.
std::vector<double> resampled(const Image& image, int columns, int rows);

// Red, green and blue of each pixel: the image's colour, or else the relief lit from the
// north-west. The figure has both, and a range of colours.
std::vector<double> over_relief(const Figure& figure, int columns, int rows);

}  // namespace shoal::reports
