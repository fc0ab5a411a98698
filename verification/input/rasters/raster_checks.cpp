#include "verification/input/rasters/raster_checks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>

#include "shoal/grid.hpp"
#include "verification/input/netcdf_file.hpp"
#include "verification/input/tables/table_layout.hpp"
#include "verification/input/text.hpp"
#include "verification/input/units.hpp"
#include "verification/support/nearest_name.hpp"

namespace shoal::verification {
namespace {

constexpr auto any_raster_size = std::numeric_limits<std::uintmax_t>::max();

// GDAL knows no other exponent than E.
bool gdal_reads_number(std::string_view text) {
  const auto sign = text.find_last_of("+-");
  const bool bare_exponent =
      sign != std::string_view::npos && sign > 0 && text[sign - 1] != 'e' && text[sign - 1] != 'E';
  return parse_number(text) && !bare_exponent && (text[0] & 0x80) == 0 &&
         text.find_first_of("dD") == std::string_view::npos;
}

// Returns whether the coordinate states that it is in metres.
bool check_raster_coordinate(const NetcdfFile& data, const std::string& source,
                             const std::string& name, const std::string& wrong_axis) {
  const auto* coordinate = data.find(name);
  if (coordinate == nullptr || coordinate->shape.size() != 1) {
    refuse(source, "has no coordinates for the dimension " + in_quotes(name));
  }
  const std::string unit = data.text(*coordinate, "units"), lower = lower_case(name);
  if (lower_case(unit).starts_with("deg") ||
      (unit.empty() && (lower.starts_with("lon") || lower.starts_with("lat")))) {
    refuse(source, in_degrees);
  }
  if (!unit.empty() && unit_factor(unit, Dimension::length) != 1) {
    refuse(source, fmt::format("has {} in {}, not in metres", in_quotes(name), in_quotes(unit)));
  }
  if (lower == wrong_axis || lower == (wrong_axis == "x" ? "easting" : "northing") ||
      lower_case(data.text(*coordinate, "axis")) == wrong_axis) {
    refuse(source, "has its dimensions in the order (x, y); transpose them to (y, x)");
  }
  const auto at = data.read(*coordinate, {0}, coordinate->shape);
  const double step = (at.back() - at[0]) / static_cast<double>(at.size() - 1);
  for (std::size_t k = 0; k < at.size(); ++k) {
    if (!(std::abs(at[k] - at[0] - static_cast<double>(k) * step) < 0.01 * std::abs(step))) {
      refuse(source, in_quotes(name) + " must have two or more evenly spaced values");
    }
  }
  return !unit.empty();
}

}  // namespace

bool is_tiff(const std::filesystem::path& file) {
  std::string start(2, ' ');
  open_input(file, any_raster_size).read(start.data(), 2);
  return start == "II" || start == "MM";
}

void check_raster_size(const std::string& source, double columns, double rows) {
  if (!(columns >= 1 && rows >= 1 && columns <= max_axis_cells && rows <= max_axis_cells)) {
    refuse(source, fmt::format("has {} x {} pixels; a raster has 1 to {} along each axis", columns,
                               rows, max_axis_cells));
  }
}

void check_ascii_grid(const std::filesystem::path& file) {
  const std::string source = file.string();
  std::ifstream in = open_input(file, any_raster_size);
  const bool marked = in.peek() >= 0xEF;
  LineReader lines(in, source, std::size_t{64} << 20);
  const auto here = [&] { return fmt::format("{}, line {}", source, lines.number()); };
  const std::vector<std::string> keys{"ncols",     "nrows",       "xllcorner", "yllcorner",
                                      "xllcenter", "yllcenter",   "cellsize",  "dx",
                                      "dy",        "nodata_value"};
  std::map<std::string, double> header;
  std::vector<std::string_view> fields;
  std::size_t values = 0;
  for (std::string_view line; lines.next(line);) {
    split_fields(line, ' ', fields);
    if (fields.empty()) continue;
    const std::string key = lower_case(fields[0]);
    const bool known = std::find(keys.begin(), keys.end(), key) != keys.end();
    if (header.empty() && !known) refuse(source, "is not an ESRI ASCII, GeoTIFF or NetCDF raster");
    if (marked) refuse(source, "has a byte-order mark, which GDAL cannot read; save it as ASCII");
    if (values == 0 && fields.size() == 2 && !parse_number(key)) {
      if (!known) refuse(here(), unknown_name("key", key, keys));
      if (!gdal_reads_number(fields[1])) refuse(here(), in_quotes(fields[1]) + " is not a number");
      header[key] = *parse_number(fields[1]);
      continue;
    }
    if (values == 0) check_raster_size(source, header["ncols"], header["nrows"]);
    for (std::size_t k = 0; k < fields.size(); ++k) {
      if (gdal_reads_number(fields[k])) continue;
      refuse(fmt::format("{}, column {}", here(), k + 1),
             in_quotes(fields[k]) + " is not a number of an ESRI ASCII grid");
    }
    values += fields.size();
  }
  if (static_cast<double>(values) != header["ncols"] * header["nrows"]) {
    refuse(source, fmt::format("has {} values, but its header promises {} x {}", values,
                               header["ncols"], header["nrows"]));
  }
  if (!(header.contains("xllcorner") && header.contains("yllcorner")) &&
      !(header.contains("xllcenter") && header.contains("yllcenter"))) {
    refuse(source, "needs xllcorner and yllcorner, or xllcenter and yllcenter");
  }
}

NetcdfRaster check_netcdf_raster(const std::filesystem::path& file, const std::string& variable) {
  const std::string source = file.string();
  const NetcdfFile data(file);
  std::vector<std::string> names;
  std::string listed;
  for (const auto& each : data.variables()) {
    // Bounds of coordinates have two dimensions too, but the last has no coordinate of its own.
    if (each.shape.size() < 2 || (each.shape.back() == 2 && !data.find(each.dimensions.back())))
      continue;
    names.push_back(each.name);
    listed += ' ' + in_quotes(each.name);
  }
  if (names.empty()) refuse(source, "has no variable of two dimensions");
  if (variable.empty() && names.size() > 1) refuse(source, "choose a \"variable\" among" + listed);
  const std::string name = variable.empty() ? names[0] : variable;
  if (std::find(names.begin(), names.end(), name) == names.end()) {
    refuse(source, unknown_name("variable", name, names));
  }
  const auto& chosen = *data.find(name);
  const std::size_t x = chosen.shape.size() - 1, y = x - 1;
  check_raster_size(source, static_cast<double>(chosen.shape[x]),
                    static_cast<double>(chosen.shape[y]));
  const bool x_metres = check_raster_coordinate(data, source, chosen.dimensions[x], "y");
  const bool y_metres = check_raster_coordinate(data, source, chosen.dimensions[y], "x");
  return {name, x_metres && y_metres};
}

}  // namespace shoal::verification
