// A map's pixels in the compact form that report.json stores and every drawing starts from.
#pragma once

#include <string>

#include "reports/record/record.hpp"

namespace shoal::reports {

inline constexpr std::int64_t max_image_pixels = 1 << 24;

// Level 0 has no value. Levels 1 to 65535 run evenly from `low` to `high`, or evenly in the
// logarithm. Values beyond the colour scale's range are held at its ends.
struct Levels {
  int columns = 0, rows = 0;
  double low = 0, high = 0;
  bool logarithmic = false;
  std::vector<std::uint16_t> pixels;
};

Levels levels_of(const Image& image, const Scale& colour);
std::vector<float> values_of(const Levels& levels);

// A 16-bit greyscale PNG, north at the top. The reader fills the size and the pixels.
std::string png_of(const Levels& levels);
void read_png(const std::string& png, Levels& levels);

}  // namespace shoal::reports
