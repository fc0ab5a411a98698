// A table of x, y and a value whose points are the centres of a regular grid. They may come in any
// order, so the whole grid is held.

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "verification/input/outputs/infer_axis.hpp"
#include "verification/input/outputs/roles.hpp"
#include "verification/input/rasters/pixels.hpp"
#include "verification/input/tables/columns.hpp"

namespace shoal::verification {
namespace {

constexpr std::size_t max_grid_points = 25'000'000;

constexpr std::string_view not_a_raster =
    "is not an ESRI ASCII, GeoTIFF or NetCDF raster, nor a table of x, y and z";

struct PointColumns {
  std::array<std::size_t, 3> at = {};  // of x, y and the value
  bool degrees = false;
};

PointColumns point_columns(const ColumnTable& table, const std::string& variable) {
  Columns left =
      table.columns_where([&](auto k) { return table.numeric(k) && !table.is_unnamed(k); });
  if (left.size() < 3) reject("{}: {}", not_a_raster, table.listed_headings());
  PointColumns columns;
  // By its name in metres, else in degrees, else by its place.
  const auto rank = [&](std::size_t axis, std::size_t k) {
    const std::string& heading = table.heading(k);
    if (role_named(heading) == all_roles[axis] || lower_case(heading) == (axis == 0 ? "e" : "n") ||
        has_word(heading, axis == 0 ? "x east easting eastings rechtswert"
                                    : "y north northing northings hochwert"))
      return 3;
    return has_word(heading, axis == 0 ? "lon long longitude" : "lat latitude") ? 2 : 1;
  };
  for (const std::size_t axis : {0U, 1U}) {
    columns.at[axis] = std::ranges::max(
        left, {}, [&](auto k) { return std::pair(rank(axis, k), -rank(1 - axis, k)); });
    columns.degrees = columns.degrees || rank(axis, columns.at[axis]) == 2;
    std::erase(left, columns.at[axis]);
  }
  const Columns named = table.named(variable, Dimension::length);
  const auto value = std::ranges::find_if(left, [&](std::size_t k) {
    if (!variable.empty())
      return variable == std::to_string(k + 1) || std::ranges::count(named, k) > 0;
    return left.size() == 1 ||
           (rank(0, columns.at[0]) > 1 && role_named(table.heading(k)) == Role::bed);
  });
  if (value == left.end())
    reject(R"(choose the values with "variable", by heading or number; {})",
           table.listed_headings());
  columns.at[2] = *value;
  return columns;
}

}  // namespace

Pixels open_point_grid(const RasterRequest& request) {
  const std::string source = request.file.string();
  std::ifstream in = open_input(request.file, max_table_bytes);
  ColumnTable table = [&] {
    try {
      return ColumnTable(in, source);
    } catch (const std::runtime_error& error) {
      reject("{}: {}", not_a_raster, error.what() + printable(source).size() + 2);
    }
  }();
  const PointColumns columns = point_columns(table, request.variable);

  Pixels pixels;
  pixels.variable = table.heading(columns.at[2]);
  if (is_called_depth(pixels.variable)) pixels.hint = Pixels::Hint::called_depth;
  if (request.dimension && request.unit.empty()) {
    table.factor(columns.at[2], pixels.variable, *request.dimension,
                 R"(give "unit" beside "raster")");
    pixels.unit = read_heading(pixels.variable, *request.dimension).unit;
  }
  if (columns.degrees) pixels.system = longitude_and_latitude();
  for (std::size_t k = 0; k < 2 && !columns.degrees; ++k) {
    const Heading heading = table.parsed(columns.at[k], Dimension::length);
    if (heading.factor != 1)
      reject("has {} in {}, not in metres", k == 0 ? 'x' : 'y', in_quotes(heading.unit));
    pixels.states_metres = !heading.unit.empty();
  }

  std::array<std::vector<double>, 3> points;
  while (table.next()) {
    check_limit(points[0].size() + 1, max_grid_points, "points; convert it to GeoTIFF");
    for (const std::size_t k : {0U, 1U})
      points[k].push_back(table.finite(columns.at[k], "coordinate"));
    points[2].push_back(table.number(columns.at[2]).value_or(NAN));
  }
  if (points[0].empty()) reject("has no rows");
  std::array<double, 2> size{};
  for (const std::size_t k : {0U, 1U}) {
    const auto [low, high] = std::ranges::minmax(points[k]);
    const std::vector<double> centres = distinct_positions(points[k], high - low);
    constexpr double slack = 0.06;  // of a step, for coordinates that were rounded
    pixels.step[k] = even_step(centres, slack, k == 0 ? "x" : "y");
    pixels.origin[k] = centres[0] - pixels.step[k] / 2;
    size[k] = static_cast<double>(centres.size());
  }
  pixels.size = raster_size(size[0], size[1]);
  const auto width = static_cast<std::size_t>(pixels.size[0]),
             count = width * static_cast<std::size_t>(pixels.size[1]);
  if (count > std::min(10 * points[0].size(), 2 * max_grid_points)) {
    reject(
        "has {} points for a grid of {} x {}; interpolate scattered points "
        "onto a grid first (gdal_grid)",
        points[0].size(), pixels.size[0], pixels.size[1]);
  }

  std::vector<double> values(count, NAN);
  for (std::size_t n = 0; n < points[0].size(); ++n) {
    const auto index = [&](std::size_t k) {
      return static_cast<std::size_t>((points[k][n] - pixels.origin[k]) / pixels.step[k]);
    };
    double& value = values.at(index(1) * width + index(0));
    if (!std::isnan(value) && value != points[2][n]) {
      reject("has two values at x = {:.10g}, y = {:.10g}; keep one", points[0][n], points[1][n]);
    }
    value = points[2][n];
  }
  pixels.read = [values = std::move(values), columns = pixels.size[0]](Block window) {
    std::vector<double> part;
    for (std::ptrdiff_t j = window.j0; j < window.j1; ++j) {
      const auto row = values.begin() + j * columns;
      part.insert(part.end(), row + window.i0, row + window.i1);
    }
    return part;
  };
  return pixels;
}

}  // namespace shoal::verification
