#include "verification/input/rasters/coordinate_system.hpp"

#include <fmt/format.h>
#include <ogr_srs_api.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <vector>

#include "verification/input/outputs/scanner.hpp"
#include "verification/input/rasters/gdal_library.hpp"
#include "verification/input/tables/table_syntax.hpp"
#include "verification/input/units.hpp"

namespace shoal::verification {
namespace {

using MapPoint = std::array<double, 2>;
using EarthPoint = std::array<double, 3>;

std::shared_ptr<void> owned_system(void* handle) { return {handle, SHOAL_GDAL(OSRRelease)}; }

// Moves points from one system to another, always with x or the longitude first.
CoordinateSystem::Transformation transformation(void* from, void* to) {
  if (to == nullptr) return [](double, double) { return MapPoint{NAN, NAN}; };
  for (void* system : {from, to})
    SHOAL_GDAL(OSRSetAxisMappingStrategy)(system, OAMS_TRADITIONAL_GIS_ORDER);
  const std::shared_ptr<void> made(SHOAL_GDAL(OCTNewCoordinateTransformation)(from, to),
                                   SHOAL_GDAL(OCTDestroyCoordinateTransformation));
  return [made](double x, double y) {
    const bool moved = made && SHOAL_GDAL(OCTTransform)(made.get(), 1, &x, &y, nullptr) != 0;
    return moved && std::isfinite(x + y) ? MapPoint{x, y} : MapPoint{NAN, NAN};
  };
}

// A map's points on its own ellipsoid.
class Globe {
 public:
  explicit Globe(void* map)
      : to_base_(transformation(map, owned_system(SHOAL_GDAL(OSRCloneGeogCS)(map)).get())),
        radians_(SHOAL_GDAL(OSRGetAngularUnits)(map, nullptr)),
        major_(SHOAL_GDAL(OSRGetSemiMajor)(map, nullptr)),
        minor_(SHOAL_GDAL(OSRGetSemiMinor)(map, nullptr)) {}

  MapPoint angles(double x, double y) const {  // longitude and latitude, in radians
    const MapPoint found = to_base_(x, y);
    return {found[0] * radians_, found[1] * radians_};
  }
  EarthPoint at(double x, double y) const {
    const auto [longitude, latitude] = angles(x, y);
    const double across = major_ * std::cos(latitude), up = minor_ * std::sin(latitude);
    const double size = std::hypot(across, up), radius = major_ * across / size;
    return {radius * std::cos(longitude), radius * std::sin(longitude), minor_ * up / size};
  }

 private:
  CoordinateSystem::Transformation to_base_;
  double radians_, major_, minor_;
};

// (b - a) . (c - a)
double dot_from(const EarthPoint& a, const EarthPoint& b, const EarthPoint& c) {
  double sum = 0;
  for (std::size_t k = 0; k < 3; ++k) sum += (b[k] - a[k]) * (c[k] - a[k]);
  return sum;
}

// Five by five, with the corners and the centre.
std::vector<MapPoint> points_over(Rectangle area) {
  std::vector<MapPoint> points;
  for (const double s : {0.0, 0.25, 0.5, 0.75, 1.0}) {
    for (const double t : {0.0, 0.25, 0.5, 0.75, 1.0})
      points.push_back({std::lerp(area.x0, area.x1, s), std::lerp(area.y0, area.y1, t)});
  }
  return points;
}

}  // namespace

CoordinateSystem::CoordinateSystem(const std::string& text, const std::string& place)
    : handle_(owned_system(SHOAL_GDAL(OSRNewSpatialReference)(nullptr))) {
  std::vector<std::string> lines;
  std::string joined;
  for (Scanner in(text, place); !in.done();) joined += lines.emplace_back(in.line());
  // Not OSRSetFromUserInput(), which would also follow the name of a file or an address.
  OGRErr error = OGRERR_CORRUPT_DATA;
  if (lower_case(joined).starts_with("epsg:")) {
    const double code = parse_number(trimmed(joined.substr(5))).value_or(0);
    if (code > 0 && code < 1e6)
      error = SHOAL_GDAL(OSRImportFromEPSG)(handle_.get(), static_cast<int>(code));
  } else if (joined.starts_with('+')) {
    error = SHOAL_GDAL(OSRImportFromProj4)(handle_.get(), joined.c_str());
  } else if (!lines.empty() && lines[0].find('[') != std::string::npos) {
    char* start = joined.data();
    error = SHOAL_GDAL(OSRImportFromWkt)(handle_.get(), &start);
  } else if (!lines.empty()) {
    std::vector<char*> list(lines.size() + 1);
    std::ranges::transform(lines, list.begin(), [](std::string& line) { return line.data(); });
    error = SHOAL_GDAL(OSRImportFromESRI)(handle_.get(), list.data());
  }
  if (error != OGRERR_NONE) {
    refuse(place,
           "{} cannot be read as a coordinate system; write it as WKT or as "
           "EPSG:CODE, or remove it if the coordinates are plain metres",
           in_quotes(joined));
  }
  describe();
  for (const std::string& line : lines) {
    const FieldViews words = fields_of(line, ' ');
    if (words.size() != 2 || lower_case(words[0]) != "zunits" || lower_case(words[1]) == "no")
      continue;
    // ESRI's feet are those of the US survey, and a number counts the units in a metre.
    const std::string unit =
        lower_case(words[1]) == "feet" ? "US survey foot" : std::string(words[1]);
    const double metres =
        unit_factor(unit, Dimension::length).value_or(1 / parse_number(unit).value_or(0));
    if (!(std::isnormal(metres) && metres > 0))
      refuse(place, "has the unknown Zunits " + in_quotes(unit));
    vertical = {parse_number(unit) ? fmt::format("{:g} m", metres) : unit, metres};
  }
}

CoordinateSystem::CoordinateSystem(void* gdal_handle)
    : handle_(owned_system(SHOAL_GDAL(OSRClone)(gdal_handle))) {
  describe();
}

void CoordinateSystem::describe() {
  void* const system = handle_.get();
  const auto unit_of = [&](const char* part) {
    char* unit = nullptr;
    const double metres = SHOAL_GDAL(OSRGetTargetLinearUnits)(system, part, &unit);
    return Unit{printable(text_or_empty(unit)), metres};
  };
  const char* const stated = SHOAL_GDAL(OSRGetName)(system);
  name = printable(stated == nullptr ? "unnamed" : stated);
  if (SHOAL_GDAL(OSRIsVertical)(system) != 0) {
    vertical = unit_of("VERT_CS");
    OGRAxisOrientation orientation = OAO_Other;
    SHOAL_GDAL(OSRGetAxis)(system, nullptr, SHOAL_GDAL(OSRGetAxesCount)(system) - 1, &orientation);
    down = orientation == OAO_Down;
    if (SHOAL_GDAL(OSRIsCompound)(system) == 0) return;
    SHOAL_GDAL(OSRStripVertical)(system);
  }
  in_degrees = SHOAL_GDAL(OSRIsGeographic)(system) != 0;
  if (!in_degrees) horizontal = unit_of(nullptr);
}

bool CoordinateSystem::on_earth() const {
  return in_degrees || SHOAL_GDAL(OSRIsProjected)(handle_.get()) != 0;
}

// The axes of Tissot's ellipse: the roots of the eigenvalues of the metric.
double CoordinateSystem::worst_scale(Rectangle area) const {
  if (!on_earth()) return 1;
  const Globe globe(handle_.get());
  constexpr double step = 10;  // m
  double worst = 1;
  for (const auto& [x, y] : points_over(area)) {
    const EarthPoint here = globe.at(x, y), east = globe.at(x + step, y),
                     north = globe.at(x, y + step);
    const double e = dot_from(here, east, east), f = dot_from(here, east, north),
                 g = dot_from(here, north, north);
    for (const double sign : {-1, 1}) {
      const double scale = step / std::sqrt((e + g) / 2 + sign * std::hypot((e - g) / 2, f));
      if (std::abs(scale - 1) > std::abs(worst - 1)) worst = scale;
    }
  }
  return worst;
}

double CoordinateSystem::distance_to(const CoordinateSystem& other, Rectangle area) const {
  if (!on_earth() || !other.on_earth() ||
      SHOAL_GDAL(OSRIsSame)(handle_.get(), other.handle_.get()) != 0)
    return 0;
  const Transformation to_other = transformation_to(other);
  double furthest = 0;
  for (const auto& [x, y] : points_over(area)) {
    const MapPoint there = to_other(x, y);
    furthest = std::isnan(there[0]) ? INFINITY
                                    : std::max(furthest, std::hypot(there[0] - x, there[1] - y));
  }
  return furthest;
}

auto CoordinateSystem::transformation_to(const CoordinateSystem& other) const -> Transformation {
  return transformation(handle_.get(), other.handle_.get());
}

std::string CoordinateSystem::argument() const {
  if (text_or_empty(SHOAL_GDAL(OSRGetAuthorityName)(handle_.get(), nullptr)) == "EPSG")
    return "EPSG:" + text_or_empty(SHOAL_GDAL(OSRGetAuthorityCode)(handle_.get(), nullptr));
  char* written = nullptr;
  SHOAL_GDAL(OSRExportToProj4)(handle_.get(), &written);
  return std::string(trimmed(gdal_text(written)));
}

std::string CoordinateSystem::true_projection(Rectangle area) const {
  if (!on_earth()) return {};
  const Globe globe(handle_.get());
  const double x = (area.x0 + area.x1) / 2, y = (area.y0 + area.y1) / 2;
  constexpr double degree = std::numbers::pi / 180;
  const double longitude = std::remainder(globe.angles(x, y)[0] / degree, 360),
               latitude = globe.angles(x, y)[1] / degree;
  if (!(std::abs(latitude) <= 90)) return {};
  // UTM is true to 1 % within 900 km of its meridian, which is at most 334 km from the centre.
  constexpr double utm_reach = 400e3;
  const bool small = std::ranges::all_of(points_over(area), [&](const MapPoint& point) {
    const EarthPoint there = globe.at(point[0], point[1]);
    return dot_from(globe.at(x, y), there, there) < utm_reach * utm_reach;
  });
  if (small && std::abs(latitude) < 80) {
    return fmt::format(
        "EPSG:{}", (latitude < 0 ? 32701 : 32601) + static_cast<int>((longitude + 180) / 6) % 60);
  }
  return fmt::format("+proj=laea +lat_0={:.2f} +lon_0={:.2f} +datum=WGS84", latitude, longitude);
}

}  // namespace shoal::verification
