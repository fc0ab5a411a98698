// One variable of a NetCDF file as a raster. Its rows are given from the north.

#include <algorithm>
#include <cmath>
#include <memory>
#include <utility>

#include "verification/input/netcdf/cf_geometry.hpp"
#include "verification/input/rasters/pixels.hpp"
#include "verification/input/text.hpp"
#include "verification/support/nearest_name.hpp"

namespace shoal::verification {
namespace {

const NetcdfVariable& raster_variable(const NetcdfFile& file, const std::string& name) {
  if (const auto* named = file.find(name); named != nullptr && named->shape.size() > 1)
    return *named;
  const std::vector<std::string> names = gridded_variables(file);
  if (names.empty()) reject("has no variable of two dimensions, each with two values or more");
  if (!name.empty()) throw Rejection(unknown_name("variable", name, names));
  if (names.size() > 1) reject(R"(choose a "variable" among "{}")", fmt::join(names, R"(" ")"));
  return *file.find(names[0]);
}

// Sets the origin and the step along x (0) or y (1).
void place_pixels(const NetcdfFile& file, const CfAxis& axis, std::size_t k, Pixels& pixels) {
  const auto& coordinate = *axis.coordinate;
  const std::string unit = coordinate.text("units");
  if (!axis.degrees && !unit.empty() && unit_factor(unit, Dimension::length) != 1) {
    reject("has {} in {}, not in metres", in_quotes(coordinate.name), in_quotes(unit));
  }
  double from = axis.centres.front(), to = axis.centres.back();
  const auto count = static_cast<double>(axis.centres.size());
  // Single precision holds a northing to half a metre.
  const double rounding = coordinate.is_single() ? 1.2e-7 * std::max(std::abs(from), std::abs(to)) *
                                                       (count - 1) / std::abs(to - from)
                                                 : 0;
  const double slack = 0.01 + std::min(rounding, 0.25);
  const double width = std::abs(even_step(axis.centres, slack, in_quotes(coordinate.name)));
  if (k == 1 && from < to) std::swap(from, to);

  // actual_range often has more digits than the coordinates, but cropping leaves it stale. In GMT's
  // pixel registration it gives the outer edges.
  const auto range = coordinate.numbers("actual_range");
  const bool outer = file.root().numbers("node_offset") == std::vector{1.0};
  bool edges = false;
  if (range.size() == 2) {
    const auto [low, high] = std::minmax(range[0], range[1]);
    const double margin = outer ? width / 2 : 0;
    if (std::abs(low + margin - std::min(from, to)) < slack * width &&
        std::abs(high - margin - std::max(from, to)) < slack * width) {
      std::tie(from, to) = from < to ? std::pair(low, high) : std::pair(high, low);
      edges = outer;
    }
  }
  pixels.size[k] = static_cast<int>(axis.centres.size());
  pixels.step[k] = (to - from) / (edges ? count : count - 1);
  pixels.origin[k] = edges ? from : from - pixels.step[k] / 2;
}

struct NetcdfWindows {
  std::shared_ptr<const NetcdfFile> file;
  const NetcdfVariable* variable;
  NetcdfFile::Encoding encoding;
  std::size_t x, y;  // dimensions
  bool south_first;

  std::vector<double> operator()(Block window) const {
    const auto columns = static_cast<std::size_t>(window.i1 - window.i0),
               rows = static_cast<std::size_t>(window.j1 - window.j0);
    std::vector<std::size_t> start(variable->shape.size()), count(start.size(), 1);
    start[x] = static_cast<std::size_t>(window.i0);
    start[y] = south_first ? variable->shape[y] - static_cast<std::size_t>(window.j1)
                           : static_cast<std::size_t>(window.j0);
    count[x] = columns;
    count[y] = rows;
    const auto stored = file->read(*variable, start, count, NetcdfFile::no_value, &encoding);
    std::vector<double> values(stored.size());
    for (std::size_t k = 0; k < values.size(); ++k) {
      const std::size_t i = k % columns, row = south_first ? rows - 1 - k / columns : k / columns;
      values[k] = stored[x > y ? row * columns + i : i * rows + row];
    }
    return values;
  }
};

// Among integers -9999 may be an ordinary number: in a trench, or where packing fills the range.
bool comes_near_usual_no_data(const NetcdfWindows& read, std::array<int, 2> size) {
  const auto near = [](double each) { return each < usual_no_data / 2 && each != usual_no_data; };
  const int rows = std::max(1, (1 << 20) / size[0]);
  for (int j = 0; j < size[1]; j += rows) {
    if (std::ranges::any_of(read({0, size[0], j, std::min(j + rows, size[1])}), near)) return true;
  }
  return false;
}

}  // namespace

Pixels open_netcdf_raster(const std::filesystem::path& path, const std::string& name) {
  const auto file = std::make_shared<const NetcdfFile>(path);
  const NetcdfVariable& variable = raster_variable(*file, name);
  const auto axes = horizontal_axes(*file, variable);
  Pixels pixels;
  for (const std::size_t k : {0U, 1U}) place_pixels(*file, axes[k], k, pixels);
  pixels.states_metres =
      !axes[0].coordinate->text("units").empty() && !axes[1].coordinate->text("units").empty();
  if (axes[0].degrees || axes[1].degrees) {
    pixels.system = longitude_and_latitude();
  } else if (const std::string mapping = grid_mapping_of(*file, variable); !mapping.empty()) {
    pixels.system.emplace(mapping, file->source() + ": grid_mapping");
    if (pixels.system->in_degrees && pixels.states_metres)
      pixels.system.reset();  // it is of other coordinates
  }

  pixels.variable = variable.name;
  pixels.unit = variable.text("units");
  pixels.down = is_positive_down(variable);
  if (is_called_depth(variable.name) || is_called_depth(variable.text("long_name")))
    pixels.hint = Pixels::Hint::called_depth;
  if (has_word(variable.text("standard_name"), "depth"))
    pixels.hint = Pixels::Hint::defined_as_depth;

  file->expect_sweeps(variable, axes[0].dimension);
  const bool south_first = axes[1].centres.front() < axes[1].centres.back();
  NetcdfWindows read{
      file, &variable, file->encoding(variable), axes[0].dimension, axes[1].dimension, south_first};
  NetcdfFile::Encoding& encoding = read.encoding;
  pixels.scale = std::exchange(encoding.scale, 1);
  pixels.offset = std::exchange(encoding.offset, 0);
  // A fill of 1e37 is seldom the one that a file uses, so -9999 stands beside it.
  const bool has_fill = !encoding.fills.empty() && (encoding.declares_fill || variable.prefilled);
  if (has_fill && !(encoding.fills[0] > 1e30)) pixels.no_data = encoding.fills[0];
  if (!encoding.declares_fill && pixels.no_data != usual_no_data &&
      !comes_near_usual_no_data(read, pixels.size))
    encoding.fills.push_back(usual_no_data);
  pixels.read = std::move(read);
  return pixels;
}

}  // namespace shoal::verification
