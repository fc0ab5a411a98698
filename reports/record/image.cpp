#include "reports/record/image.hpp"

#include <png.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <stdexcept>

namespace shoal::reports {
namespace {

constexpr double level_steps = 65534;

double on_scale(const Levels& levels, double value) {
  return levels.logarithmic ? std::log(value) : value;
}

}  // namespace

Levels levels_of(const Image& image, const Scale& colour) {
  const std::int64_t count = std::int64_t{image.columns} * image.rows;
  if (image.columns < 1 || count < 1 || count > max_image_pixels ||
      count != std::ssize(image.values)) {
    throw std::invalid_argument("a map needs one value for each of 1 to 2^24 pixels");
  }
  constexpr double infinity = std::numeric_limits<double>::infinity();
  Levels levels{image.columns, image.rows, infinity, -infinity, colour.logarithmic, {}};
  auto range = colour.range.value_or(std::array{-infinity, infinity});
  if (!(range[0] < range[1])) range = {-infinity, infinity};
  for (const double value : image.values) {
    const double held = std::min(std::max(value, range[0]), range[1]);
    if (!std::isfinite(held) || (colour.logarithmic && held <= 0)) continue;
    levels.low = std::min(levels.low, held);
    levels.high = std::max(levels.high, held);
  }
  if (levels.low > levels.high) levels.low = levels.high = 1;

  const double start = on_scale(levels, levels.low), span = on_scale(levels, levels.high) - start;
  levels.pixels.reserve(image.values.size());
  for (const double value : image.values) {
    const double held = on_scale(levels, std::clamp(value, levels.low, levels.high));
    const double level = span > 0 ? 1.5 + level_steps * (held - start) / span : 1;
    levels.pixels.push_back(std::isnan(value) ? std::uint16_t{0}
                                              : static_cast<std::uint16_t>(level));
  }
  return levels;
}

std::vector<float> values_of(const Levels& levels) {
  const double start = on_scale(levels, levels.low), end = on_scale(levels, levels.high);
  std::vector<float> values;
  values.reserve(levels.pixels.size());
  for (const int level : levels.pixels) {
    const double value = std::lerp(start, end, (level - 1) / level_steps);
    values.push_back(level == 0 ? std::numeric_limits<float>::quiet_NaN()
                                : static_cast<float>(levels.logarithmic ? std::exp(value) : value));
  }
  return values;
}

// A negative stride tells libpng that the rows are stored from the bottom.
std::string png_of(const Levels& levels) {
  png_image image = {};
  image.version = PNG_IMAGE_VERSION;
  image.width = static_cast<png_uint_32>(levels.columns);
  image.height = static_cast<png_uint_32>(levels.rows);
  image.format = PNG_FORMAT_LINEAR_Y;
  png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(image);
  std::string png(size, '\0');
  if (png_image_write_to_memory(&image, png.data(), &size, 0, levels.pixels.data(), -levels.columns,
                                nullptr) == 0) {
    throw std::runtime_error(std::string("cannot encode a map: ") + image.message);
  }
  png.resize(size);
  return png;
}

void read_png(const std::string& png, Levels& levels) {
  png_image image = {};
  image.version = PNG_IMAGE_VERSION;
  if (png_image_begin_read_from_memory(&image, png.data(), png.size()) != 0) {
    if (image.format != PNG_FORMAT_LINEAR_Y ||
        std::int64_t{image.width} * image.height > max_image_pixels) {
      png_image_free(&image);
      throw std::runtime_error("a map must be a 16-bit greyscale PNG of at most 2^24 pixels");
    }
    levels.columns = static_cast<int>(image.width);
    levels.rows = static_cast<int>(image.height);
    levels.pixels.resize(std::size_t{image.width} * image.height);
    if (png_image_finish_read(&image, nullptr, levels.pixels.data(), -levels.columns, nullptr))
      return;
  }
  throw std::runtime_error(std::string("a map's PNG is damaged: ") + image.message);
}

}  // namespace shoal::reports
