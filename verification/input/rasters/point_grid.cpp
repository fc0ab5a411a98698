// A table of x, y and a value whose points are the centres of a regular grid. They may come in any
// order, so the whole grid is held.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <memory>
#include <stdexcept>

#include "verification/input/outputs/infer_axis.hpp"
#include "verification/input/outputs/roles.hpp"
#include "verification/input/rasters/pixels.hpp"
#include "verification/input/tables/table.hpp"

namespace shoal::verification {
namespace {

constexpr std::size_t max_grid_points = 25'000'000;

[[noreturn]] void refuse_format(const std::string& source, const std::string& cause) {
  refuse(source,
         "is not an ESRI ASCII, GeoTIFF or NetCDF raster, nor a table of x, y and z: " + cause);
}

struct PointColumns {
  std::array<std::size_t, 3> at = {};  // of x, y and the value
  bool degrees = false;
};

PointColumns point_columns(const TableReader& table, const std::string& source,
                           const std::string& variable) {
  std::vector<std::size_t> left;
  for (std::size_t k = 0; k < table.columns(); ++k) {
    // Data frames write a first column without a name, which counts the rows.
    if (table.numeric(k) && !(table.has_header() && table.heading(k).empty())) left.push_back(k);
  }
  if (left.size() < 3) refuse_format(source, table.listed_headings());
  const auto take = [&](const auto& matches) -> std::optional<std::size_t> {
    const auto found =
        std::ranges::find_if(left, [&](std::size_t k) { return matches(table.heading(k), k); });
    if (found == left.end()) return {};
    const std::size_t column = *found;
    left.erase(found);
    return column;
  };
  PointColumns columns;
  std::array<std::optional<std::size_t>, 2> axes;
  for (const std::size_t k : {0U, 1U}) {
    axes[k] = take([&](const std::string& heading, auto) {
      return k == 0 ? role_named(heading) == Role::x || lower_case(heading) == "e" ||
                          has_word(heading, {"x", "east", "easting", "eastings", "rechtswert"})
                    : role_named(heading) == Role::y || lower_case(heading) == "n" ||
                          has_word(heading, {"y", "north", "northing", "northings", "hochwert"});
    });
    if (axes[k]) continue;
    axes[k] = take([&](const std::string& heading, auto) {
      return k == 0 ? has_word(heading, {"lon", "long", "longitude"})
                    : has_word(heading, {"lat", "latitude"});
    });
    columns.degrees = columns.degrees || axes[k];
  }
  const auto first = [&] { return take([](auto&&...) { return true; }).value_or(0); };
  for (const std::size_t k : {0U, 1U}) columns.at[k] = axes[k] ? axes[k].value_or(0) : first();

  const auto name = [](const std::string& text) {
    return read_heading(text, Dimension::length).name;
  };
  const auto value = take([&, only = left.size() == 1](const std::string& heading, std::size_t k) {
    if (variable.empty()) return only || (axes[0] && role_named(heading) == Role::bed);
    return variable == std::to_string(k + 1) ||
           (!heading.empty() && name(heading) == name(variable));
  });
  if (!value)
    refuse(source, R"(choose the values with "variable", by heading or number; )" +
                       table.listed_headings());
  columns.at[2] = *value;
  return columns;
}

// Sets the size, origin and step along x (0) or y (1).
void fit_points(const std::vector<double>& positions, std::size_t k, const std::string& source,
                Pixels& pixels) {
  const auto [low, high] = std::ranges::minmax(positions);
  const std::vector<double> centres = distinct_positions(positions, high - low);
  constexpr double slack = 0.06;  // of a step, for coordinates that were rounded
  pixels.step[k] = even_step(centres, slack, source + (k == 0 ? ": x" : ": y"));
  pixels.origin[k] = centres[0] - pixels.step[k] / 2;
  pixels.size[k] = static_cast<int>(centres.size());
}

}  // namespace

Pixels open_point_grid(const RasterRequest& request) {
  const std::string source = request.file.string();
  std::ifstream in = open_input(request.file, max_table_bytes);
  const auto table = [&] {
    try {
      return std::make_unique<TableReader>(in, source);
    } catch (const std::runtime_error& error) {
      refuse_format(source, std::string(error.what()).substr(printable(source).size() + 2));
    }
  }();
  const PointColumns columns = point_columns(*table, source, request.variable);

  Pixels pixels;
  pixels.variable = table->heading(columns.at[2]);
  if (is_called_depth(pixels.variable)) pixels.hint = Pixels::Hint::called_depth;
  if (request.dimension && request.unit.empty()) {
    table->factor(pixels.variable, *request.dimension, R"(give "unit" beside "raster")");
    pixels.unit = read_heading(pixels.variable, *request.dimension).unit;
  }
  if (columns.degrees) pixels.system = longitude_and_latitude();
  for (std::size_t k = 0; k < 2 && !columns.degrees; ++k) {
    const Heading heading = read_heading(table->heading(columns.at[k]), Dimension::length);
    if (heading.factor != 1)
      refuse(source, fmt::format("has {} in {}, not in metres", k == 0 ? 'x' : 'y',
                                 in_quotes(heading.unit)));
    pixels.states_metres = !heading.unit.empty();
  }

  std::array<std::vector<double>, 3> points;
  while (table->next()) {
    if (points[0].size() == max_grid_points) {
      refuse(source, fmt::format("has more than the limit of {} points; convert it to GeoTIFF",
                                 max_grid_points));
    }
    for (std::size_t k = 0; k < 3; ++k) {
      const double number = table->number(columns.at[k]).value_or(NAN);
      if (k < 2 && !(std::abs(number) < 1e30))
        refuse(table->place(columns.at[k]), "the coordinate is missing or not finite");
      points[k].push_back(number);
    }
  }
  if (points[0].empty()) refuse(source, "has no rows");
  for (const std::size_t k : {0U, 1U}) fit_points(points[k], k, source, pixels);
  check_raster_size(source, pixels.size[0], pixels.size[1]);
  const auto width = static_cast<std::size_t>(pixels.size[0]),
             count = width * static_cast<std::size_t>(pixels.size[1]);
  if (count > std::min(10 * points[0].size(), 2 * max_grid_points)) {
    refuse(source, fmt::format("has {} points for a grid of {} x {}; interpolate scattered points "
                               "onto a grid first (gdal_grid)",
                               points[0].size(), pixels.size[0], pixels.size[1]));
  }

  const auto values = std::make_shared<std::vector<double>>(count, NAN);
  for (std::size_t n = 0; n < points[0].size(); ++n) {
    const auto index = [&](std::size_t k) {
      return static_cast<std::size_t>((points[k][n] - pixels.origin[k]) / pixels.step[k]);
    };
    double& value = values->at(index(1) * width + index(0));
    if (!std::isnan(value) && value != points[2][n]) {
      refuse(source, fmt::format("has two values at x = {:.10g}, y = {:.10g}; keep one",
                                 points[0][n], points[1][n]));
    }
    value = points[2][n];
  }
  pixels.read = [values, columns = pixels.size[0]](Block window) {
    std::vector<double> part;
    for (std::ptrdiff_t j = window.j0; j < window.j1; ++j) {
      const auto row = values->begin() + j * columns;
      part.insert(part.end(), row + window.i0, row + window.i1);
    }
    return part;
  };
  return pixels;
}

}  // namespace shoal::verification
