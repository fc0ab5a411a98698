#include "verification/input/rasters/raster.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "verification/input/rasters/raster_checks.hpp"
#include "verification/input/text.hpp"

namespace shoal::verification {
namespace {

Axis pixel_axis(const GdalBand& band, std::size_t axis) {
  const double near = band.origin[axis], far = near + band.size[axis] * band.step[axis];
  return {std::min(near, far), std::max(near, far), band.size[axis]};
}

// Pixels of at most an arc minute, on the globe's range, and far from the origin for their extent.
// A laboratory's raster in metres has its origin nearby.
bool looks_like_degrees(const Grid& grid) {
  const auto reach = [](const Axis& a) { return std::max(-a.edge(0), a.edges().back()); };
  const auto distance = [](const Axis& a) { return std::max(a.edge(0), -a.edges().back()); };
  return grid.x.width(0) < 0.017 && reach(grid.x) <= 360 && reach(grid.y) <= 90.1 &&
         std::max(distance(grid.x), distance(grid.y)) >
             std::max({5.0, grid.x.length(), grid.y.length()});
}

// The pixel whose centre is at or before `position`, and the weight of the next one.
std::pair<int, double> between_centres(const Axis& axis, double position) {
  constexpr double round_off = 1e-6;  // of a pixel, with room for map coordinates
  double at = std::clamp((position - axis.edge(0)) / axis.width(0) - 0.5, 0.0, axis.cells() - 1.0);
  if (std::abs(at - std::round(at)) < round_off) at = std::round(at);
  return {static_cast<int>(at), at - std::floor(at)};
}

}  // namespace

Raster::Raster(const RasterRequest& request)
    : band_(request.file, request.variable), grid_{pixel_axis(band_, 0), pixel_axis(band_, 1)} {
  if (!band_.states_metres && !request.metres && looks_like_degrees(grid_)) {
    refuse(request.file.string(),
           fmt::format("names no coordinate system, and with pixels of {:g} at ({:g}, {:g}) it "
                       "probably {}. If these are metres, add \"metres\": true beside \"raster\"",
                       grid_.x.width(0), grid_.x.edge(0), grid_.y.edge(0), in_degrees));
  }
  if (request.dimension && !band_.unit.empty()) {
    const auto factor = unit_factor(band_.unit, *request.dimension);
    if (!factor) {
      refuse(request.file.string(),
             fmt::format("has values in {}, which cannot be converted to {}", in_quotes(band_.unit),
                         si_unit(*request.dimension)));
    }
    factor_ = *factor;
  }
}

std::string Raster::metadata() const {
  return fmt::format("{} {} {} {} {} {} {} {}", band_.origin[0], band_.origin[1], band_.step[0],
                     band_.step[1], band_.scale, band_.offset, band_.no_data, factor_);
}

double Raster::pixel(int i, int j) const {
  constexpr int width = 256, height = 16;
  const int columns = band_.size[0], rows = band_.size[1], across = columns / width + 1;
  if (band_.step[0] < 0) i = columns - 1 - i;
  if (band_.step[1] < 0) j = rows - 1 - j;
  const int i0 = i - i % width, j0 = j - j % height, key = j / height * across + i / width;
  const Block tile{i0, std::min(i0 + width, columns), j0, std::min(j0 + height, rows)};
  auto found = tiles_.find(key);
  if (found == tiles_.end()) {
    // 8 MB, or three rows of tiles, which a sweep along the rows needs.
    if (std::ssize(tiles_) >= std::max(256, 3 * across)) tiles_.clear();
    found = tiles_.emplace(key, band_.read(tile)).first;
  }
  return factor_ * found->second[static_cast<std::size_t>((j - j0) * (tile.i1 - i0) + i - i0)];
}

double Raster::nearest(double x, double y) const {
  return pixel(grid_.x.locate(x), grid_.y.locate(y));
}

double Raster::bilinear(double x, double y) const {
  const double own = nearest(x, y);
  if (std::isnan(own)) return own;
  const auto [i, east] = between_centres(grid_.x, x);
  const auto [j, north] = between_centres(grid_.y, y);
  double change = 0, weights = 0;
  for (const int dj : {0, 1}) {
    for (const int di : {0, 1}) {
      const double weight = (di == 1 ? east : 1 - east) * (dj == 1 ? north : 1 - north);
      const double value = weight > 0 ? pixel(i + di, j + dj) : own;
      if (std::isnan(value)) continue;
      change += weight * (value - own);
      weights += weight;
    }
  }
  return own + change / weights;
}

}  // namespace shoal::verification
