#include "verification/input/rasters/raster.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "verification/input/netcdf/netcdf_file.hpp"
#include "verification/input/plausible.hpp"
#include "verification/input/text.hpp"

namespace shoal::verification {
namespace {

Axis pixel_axis(const Pixels& pixels, std::size_t axis) {
  const double near = pixels.origin[axis], far = near + pixels.size[axis] * pixels.step[axis];
  return {std::min(near, far), std::max(near, far), pixels.size[axis]};
}

// Small pixels within the globe's range.
bool fits_globe(const Grid& grid) {
  const auto reach = [](const Axis& a) { return std::max(-a.edge(0), a.edges().back()); };
  return grid.x.width(0) <= 1 && reach(grid.x) <= 360 + grid.x.width(0) &&
         reach(grid.y) <= 90.1 + grid.y.width(0);
}

// The median slope along a diagonal, which a few false values do not move.
double usual_slope(const Raster& raster) {
  const int nx = raster.grid().x.cells(), ny = raster.grid().y.cells(),
            count = std::min(std::max(nx, ny), 64);
  std::vector<double> rises;
  for (int k = 0; k < count; ++k) {
    const int i = k * nx / count, j = k * ny / count;
    for (const auto& [a, b] : {std::pair(i + 1, j), {i, j + 1}}) {
      const double rise =
          a < nx && b < ny ? std::abs(raster.pixel(a, b) - raster.pixel(i, j)) : NAN;
      if (!std::isnan(rise)) rises.push_back(rise);
    }
  }
  std::ranges::sort(rises);
  return rises.size() < 3 ? 0 : rises[(rises.size() - 1) / 2] / raster.grid().x.width(0);
}

// The pixel whose centre is at or before `position`, and the weight of the next one.
std::pair<int, double> between_centres(const Axis& axis, double position) {
  constexpr double round_off = 1e-6;  // of a pixel, with room for map coordinates
  double at = std::clamp((position - axis.edge(0)) / axis.width(0) - 0.5, 0.0, axis.cells() - 1.0);
  if (std::abs(at - std::round(at)) < round_off) at = std::round(at);
  return {static_cast<int>(at), at - std::floor(at)};
}

}  // namespace

Raster::Raster(RasterRequest request)
    : request_(std::move(request)),
      pixels_(open_pixels(request_)),
      grid_{pixel_axis(pixels_, 0), pixel_axis(pixels_, 1)} {
  if (request_.dimension) settle_unit();
  require_metres();
}

// The request beats the values' own attributes, and those beat the coordinate system.
void Raster::settle_unit() {
  const Dimension dimension = request_.dimension.value_or(Dimension::length);
  const auto vertical =
      pixels_.system && dimension == Dimension::length ? pixels_.system->vertical : std::nullopt;
  unit_ = request_.unit.empty() ? pixels_.unit : request_.unit;
  if (!unit_.empty()) {
    const auto factor = unit_factor(unit_, dimension);
    if (!factor) {
      refuse(source(),
             R"(has values in {}, which cannot be converted to {}; give a "unit" that can)",
             in_quotes(unit_), si_unit(dimension));
    }
    factor_ = *factor;
    // Feet differ by two parts in a million. Metres in the system may only name the datum.
    if (request_.unit.empty() && vertical && vertical->metres != 1 &&
        std::abs(factor_ / vertical->metres - 1) > 1e-5) {
      refuse(source(),
             R"(has values in {}, but its coordinate system has heights in {}; choose with "unit")",
             in_quotes(unit_), in_quotes(vertical->name));
    }
  } else if (vertical) {
    unit_ = vertical->name;
    factor_ = vertical->metres;
  } else {
    unit_ = si_unit(dimension);
  }
  if (!request_.elevation) return;
  std::optional<bool> down = request_.down ? request_.down : pixels_.down;
  if (!down && pixels_.system && pixels_.system->down) down = true;
  may_be_depth_ = !down && pixels_.hint != Pixels::Hint::none;
  if (down.value_or(pixels_.hint == Pixels::Hint::defined_as_depth)) factor_ = -factor_;
}

// A laboratory's raster in metres has its origin nearby.
bool Raster::may_be_degrees() const {
  const auto distance = [](const Axis& a) { return std::max(a.edge(0), -a.edges().back()); };
  return !pixels_.system && !pixels_.states_metres && !request_.metres && fits_globe(grid_) &&
         std::max(distance(grid_.x), distance(grid_.y)) >
             std::max({5.0, grid_.x.length(), grid_.y.length()});
}

void Raster::require_metres() const {
  constexpr std::string_view degrees =
      "is in degrees of longitude and latitude, but the equations need metres";
  const auto& system = pixels_.system;
  if (system && system->in_degrees)
    refuse(source(), "{}; project it first{}", degrees, mending_command());
  if (system && system->horizontal.metres != 1) {
    refuse(source(), "has coordinates in {}; project it to metres{}",
           in_quotes(system->horizontal.name), mending_command());
  }
  if (system || pixels_.states_metres || request_.metres || !fits_globe(grid_)) return;
  // Nobody surveys in thirtieths of a metre, and no ground is so steep throughout.
  const auto whole = [](double number) { return std::abs(number / std::round(number) - 1) < 1e-4; };
  const double width = grid_.x.width(0);
  constexpr double arc_minute = 0.017, steepest = 20;
  const bool of_arc = width < arc_minute || (whole(width * 120) && !whole(width * 1000));
  if ((may_be_degrees() && of_arc) ||
      (request_.elevation && (width < 1 || may_be_degrees()) && usual_slope(*this) > steepest)) {
    refuse(source(),
           "names no coordinate system, and with pixels of {:g} at ({:g}, {:g}) it probably {}; "
           "project it first{}. If these are metres, add \"metres\": true beside \"raster\"",
           grid_.x.width(0), grid_.x.edge(0), grid_.y.edge(0), degrees, mending_command());
  }
}

// It names the raster's system, which GDAL may not find, without the vertical part, which would
// make it shift the values. So what that part says has to be given with the new file.
std::string Raster::mending_command(const std::string& target) const {
  const CoordinateSystem system = pixels_.system ? *pixels_.system : longitude_and_latitude();
  const std::string to = target.empty() ? system.true_projection(extent_of(grid_)) : target;
  if (to.empty()) return " (gdalwarp -t_srs)";
  const std::filesystem::path file = absolute(request_.file);
  const std::string input =
      is_netcdf(file) ? fmt::format(R"(NETCDF:"{}":{})", file.string(), variable()) : file.string();
  std::string keys;
  if (std::abs(factor_) != 1) keys += fmt::format(R"(, "unit": "{}")", unit_);
  if (factor_ < 0) keys += R"(, "positive": "down")";
  return fmt::format(" with `gdalwarp -s_srs {} -t_srs {} -ot Float64 {}-dstnodata nan {} {}`{}",
                     shell_word(system.argument()), shell_word(to),
                     pixels_.no_data == usual_no_data ? "-srcnodata -9999 " : "", shell_word(input),
                     shell_word((file.parent_path() / file.stem()).string() + "-warped.tif"),
                     keys.empty() ? "" : ", and give the new file with" + keys.substr(1));
}

void Raster::require_true_scale(Rectangle area) const {
  constexpr double allowed = 0.01;
  const double scale = pixels_.system && !request_.metres ? pixels_.system->worst_scale(area) : 1;
  if (!pixels_.system || std::abs(scale - 1) <= allowed) return;
  refuse(source(),
         R"(is in {}, whose scale over the grid is off by up to {:.1f} %, and 1 % is allowed; )"
         R"(project it anew{}. To take its lengths as true, add "metres": true beside "raster")",
         in_quotes(pixels_.system->name), 100 * std::abs(scale - 1), mending_command());
}

// One system has many spellings, so what counts is whether the pixels lie in the same places.
void Raster::require_system_of(const Raster& other, Rectangle area) const {
  const auto &own = pixels_.system, &theirs = other.pixels_.system;
  if (!own || !theirs) return;
  const double half_pixel = std::min(grid_.x.width(0), other.grid_.x.width(0)) / 2;
  if (own->distance_to(*theirs, area) < half_pixel) return;
  refuse(source(),
         "is in {}, but {} is in {}; the rasters of a case must share a coordinate "
         "system, so project it{}",
         in_quotes(own->name), in_quotes(other.request_.file.filename().string()),
         in_quotes(theirs->name), mending_command(theirs->argument()));
}

std::string Raster::metadata() const {
  return fmt::format("{} {} {} {} {} {} {} {}", pixels_.origin[0], pixels_.origin[1],
                     pixels_.step[0], pixels_.step[1], pixels_.scale, pixels_.offset,
                     pixels_.no_data, factor_);
}

std::vector<double> Raster::read_tile(Block tile) const {
  std::vector<double> values = pixels_.read(tile);
  for (double& value : values) {
    const bool declared = std::ranges::any_of(request_.missing, [&](double each) {
      return is_declared(value, each) || is_declared(value * pixels_.scale + pixels_.offset, each);
    });
    if (declared || value == pixels_.no_data || !(std::abs(value) < 1e30)) value = NAN;
  }
  return values;
}

double Raster::stored(int i, int j) const {
  constexpr int width = 256, height = 16;
  const int columns = pixels_.size[0], rows = pixels_.size[1], across = columns / width + 1;
  if (pixels_.step[0] < 0) i = columns - 1 - i;
  if (pixels_.step[1] < 0) j = rows - 1 - j;
  const int i0 = i - i % width, j0 = j - j % height, key = j / height * across + i / width;
  const Block tile{i0, std::min(i0 + width, columns), j0, std::min(j0 + height, rows)};
  if (last_tile_ == nullptr || last_tile_->first != key) {
    auto found = tiles_.find(key);
    if (found == tiles_.end()) {
      std::vector<double> values = read_tile(tile);
      // 8 MB, or three rows of tiles, which a sweep along the rows needs.
      if (std::ssize(tiles_) >= std::max(256, 3 * across)) tiles_.clear();
      found = tiles_.emplace(key, std::move(values)).first;
    }
    last_tile_ = &*found;
  }
  return last_tile_->second[static_cast<std::size_t>((j - j0) * (tile.i1 - i0) + i - i0)];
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
