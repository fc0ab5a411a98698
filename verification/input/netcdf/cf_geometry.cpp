#include "verification/input/netcdf/cf_geometry.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "shoal/grid.hpp"
#include "verification/input/outputs/roles.hpp"
#include "verification/input/text.hpp"

namespace shoal::verification {
namespace {

bool is_in_degrees(const NetcdfVariable& coordinate) {
  const std::string unit = lower_case(coordinate.text("units")), name = lower_case(coordinate.name);
  if (!unit.empty()) return unit.starts_with("deg");
  return name.starts_with("lon") || name.starts_with("lat") ||
         coordinate.text("standard_name").ends_with("itude");
}

// The dimensions longer than 1, as indices.
std::vector<std::size_t> long_dimensions(const NetcdfVariable& variable) {
  std::vector<std::size_t> found;
  for (std::size_t d = 0; d < variable.shape.size(); ++d) {
    if (variable.shape[d] > 1) found.push_back(d);
  }
  return found;
}

// The one dimension of `variable` along which the coordinate changes; a refusal if there are two.
CfAxis axis_along(const NetcdfFile& file, const NetcdfVariable& variable,
                  const NetcdfVariable& coordinate) {
  const auto own = long_dimensions(coordinate);
  for (std::size_t k = 0; k < own.size(); ++k) {
    std::vector<std::size_t> start(coordinate.shape.size()), count(start.size(), 1);
    count[own[k]] = coordinate.shape[own[k]];
    const auto centres = file.read(coordinate, start, count);
    const double slack = 0.01 * std::abs(centres[1] - centres[0]);
    const auto near = [&](double a, double b) { return std::abs(a - b) <= slack; };
    bool straight = own.size() == 1 || slack > 0;
    for (std::size_t quarter = 1; quarter <= 4 && own.size() > 1 && straight; ++quarter) {
      start[own[1 - k]] = (coordinate.shape[own[1 - k]] - 1) * quarter / 4;
      straight = std::ranges::equal(centres, file.read(coordinate, start, count), near);
    }
    const auto place = std::ranges::find(variable.dimensions, coordinate.dimensions[own[k]]);
    if (straight)
      return {&coordinate, static_cast<std::size_t>(place - variable.dimensions.begin()), centres,
              is_in_degrees(coordinate)};
  }
  reject("{} {}", in_quotes(variable.name),
         is_in_degrees(coordinate)
             ? "has only curved coordinates in degrees, but the equations need metres; project it "
               "first (gdalwarp -geoloc -t_srs)"
             : "is on a rotated or curved grid; a raster's rows must run along x");
}

// The variables that say they are x (0) or y (1) of `variable`, the most trustworthy first.
std::array<std::vector<const NetcdfVariable*>, 2> coordinates_of(const NetcdfFile& file,
                                                                 const NetcdfVariable& variable) {
  const auto listed = variable.names("coordinates");
  const auto rank = [&](const NetcdfVariable* each) {
    const int distance = each->is_coordinate()                        ? 0
                         : std::ranges::count(listed, each->name) > 0 ? 1
                                                                      : 2;
    return (is_in_degrees(*each) ? 3 : 0) + distance;
  };
  std::array<std::vector<const NetcdfVariable*>, 2> found;
  for (const NetcdfVariable& each : file.variables()) {
    const auto own = long_dimensions(each);
    const bool shares =
        std::ranges::all_of(own, [&](std::size_t d) { return variable.has(each.dimensions[d]); });
    if (&each == &variable || own.empty() || own.size() > 2 || !shares) continue;
    if (const auto bearing = bearing_of(each, rank(&each) % 3 < 2 && own.size() == 1))
      found[*bearing].push_back(&each);
  }
  for (auto& list : found) std::ranges::stable_sort(list, {}, rank);
  return found;
}

}  // namespace

std::optional<std::size_t> bearing_of(const NetcdfVariable& variable, bool loosely) {
  const std::string axis = lower_case(variable.text("axis")),
                    unit = lower_case(variable.text("units")),
                    standard = variable.text("standard_name");
  if (axis == "x" || axis == "y") return axis == "x" ? 0 : 1;
  if (standard == "projection_x_coordinate" || standard.ends_with("longitude")) return 0;
  if (standard == "projection_y_coordinate" || standard.ends_with("latitude")) return 1;
  if (unit.starts_with("deg") && (unit.ends_with("east") || unit.ends_with("_e"))) return 0;
  if (unit.starts_with("deg") && (unit.ends_with("north") || unit.ends_with("_n"))) return 1;
  const std::string name = lower_case(variable.name);
  if (role_named(name) == Role::x || name == "lon" || name == "longitude") return 0;
  if (role_named(name) == Role::y || name == "lat" || name == "latitude") return 1;
  if (!loosely) return {};
  for (const std::string& text : {variable.name, variable.text("long_name")}) {
    const bool x = has_word(text, "x east easting eastings lon longitude");
    const bool y = has_word(text, "y north northing northings lat latitude");
    if (x != y) return x ? 0 : 1;
  }
  if (name.starts_with('x') || name == "nx") return 0;
  if (name.starts_with('y') || name == "ny") return 1;
  return {};
}

std::array<CfAxis, 2> horizontal_axes(const NetcdfFile& file, const NetcdfVariable& variable) {
  const std::string name = in_quotes(variable.name);
  const auto spatial = long_dimensions(variable);
  if (spatial.size() < 2)
    reject("{} must have two or more evenly spaced values along x and along y", name);
  if (const std::string& first = variable.dimensions[spatial[0]]; spatial.size() > 2)
    reject("{} has {} layers along {}; a raster has one, which `ncks -d {}` cuts out", name,
           variable.shape[spatial[0]], in_quotes(first), shell_word(first + ",0"));
  check_limit(std::ranges::max(variable.shape), max_axis_cells, "pixels along an axis");

  const auto stated = coordinates_of(file, variable);
  std::array<CfAxis, 2> axes;
  for (const std::size_t k : {0U, 1U}) {
    if (!stated[k].empty() && !is_in_degrees(*stated[k][0]))
      axes[k] = axis_along(file, variable, *stated[k][0]);
  }
  // What says nothing is in the order (y, x). Degrees serve only if there is nothing else.
  for (const std::size_t k : {0U, 1U}) {
    CfAxis &axis = axes[k], &other = axes[1 - k];
    if (axis.coordinate) continue;
    const std::size_t d =
        other.coordinate ? spatial[0] + spatial[1] - other.dimension : spatial[1 - k];
    const NetcdfVariable* plain = file.find(variable.dimensions[d]);
    if (plain != nullptr && plain->is_coordinate() && !bearing_of(*plain, true))
      axis = axis_along(file, variable, *plain);
    const bool weak = !axis.coordinate ||
                      (plain->text("units").empty() && axis.centres[1] - axis.centres[0] == 1);
    if (weak && !stated[k].empty()) axis = axis_along(file, variable, *stated[k][0]);
    if (!axis.coordinate)
      reject("{} has no coordinates {} for the dimension {}", name, "xy"[k],
             in_quotes(variable.dimensions[d]));
  }
  if (axes[0].dimension == axes[1].dimension)
    reject("{} has x and y along one dimension, so it is not a grid", name);
  return axes;
}

std::vector<std::string> gridded_variables(const NetcdfFile& file) {
  std::set<std::string> helpers;
  for (const NetcdfVariable& each : file.variables()) {
    for (const char* attribute : {"coordinates", "bounds"})
      std::ranges::copy(each.names(attribute), std::inserter(helpers, helpers.end()));
  }
  std::vector<std::string> names;
  for (const NetcdfVariable& each : file.variables()) {
    if (!each.in_root && !names.empty() && file.find(names[0])->in_root)
      break;  // the root's come first
    if (each.shape.size() < 2 || helpers.contains(each.name) || bearing_of(each, false)) continue;
    // Bounds that nothing names: their last dimension has no coordinate of its own.
    const auto stated = coordinates_of(file, each);
    const bool bounds = each.shape.back() == 2 && file.find(each.dimensions.back()) == nullptr &&
                        (stated[0].empty() || stated[1].empty());
    if (!bounds && long_dimensions(each).size() > 1) names.push_back(each.name);
  }
  return names;
}

std::optional<bool> is_positive_down(const NetcdfVariable& variable) {
  const std::string positive = lower_case(variable.text("positive"));
  if (positive.starts_with("down") || positive.starts_with("up"))
    return positive.starts_with("down");
  const std::string words = run_together(words_of(variable.text("long_name")));
  const auto down = words.find("positivedown"), up = words.find("positiveup");
  return down == up ? std::nullopt : std::optional(down < up);
}

bool is_depth_below_datum(const NetcdfVariable& variable) {
  const std::string name = variable.text("standard_name");
  return name.find("depth_below_") != std::string::npos && !name.ends_with("_surface");
}

}  // namespace shoal::verification
