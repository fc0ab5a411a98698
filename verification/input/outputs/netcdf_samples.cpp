// Each variable is spread over the points of the depth, whatever the order of its dimensions. That
// covers coordinates of one or two dimensions, and plain lists of cells.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "reports/fields/fields.hpp"
#include "verification/input/netcdf/cf_geometry.hpp"
#include "verification/input/outputs/formats.hpp"
#include "verification/input/tables/table.hpp"
#include "verification/support/option_names.hpp"

namespace shoal::verification {
namespace {

using NetcdfVariable = NetcdfFile::Variable;

// Its name, or else what its CF attributes say it is; then its unit.
std::string heading_of_variable(const NetcdfFile& file, const NetcdfVariable& variable,
                                bool by_attributes) {
  std::string name = variable.name;
  if (by_attributes) {
    const std::string stated =
        file.text(variable, variable.is_coordinate() ? "axis" : "standard_name");
    const std::string standard = file.text(variable, "standard_name");
    if (standard == "projection_x_coordinate") name = "x";
    if (standard == "projection_y_coordinate") name = "y";
    if (standard.starts_with("sea_surface_height")) name = "level";
    if (role_named(stated) && lower_case(stated) != "z") name = stated;
  }
  const std::string unit = file.text(variable, "units");
  return unit.empty() || unit == "1" ? name : fmt::format("{} ({})", name, unit);
}

// Ocean models call the depth of the bed below a datum "h" or "depth" too. It is described as such,
// or stands still beside a level that varies in time.
bool is_bathymetry(const NetcdfFile& file, const NetcdfVariable& variable) {
  const auto varies_beside = [&](const NetcdfVariable& other) {
    return role_named(other.name) == Role::level &&
           other.shape.size() == variable.shape.size() + 1 &&
           has_word(other.dimensions[0], {"time", "t"});
  };
  return is_depth_below_datum(file, variable) ||
         has_word(file.text(variable, "long_name"), {"bathymetry"}) ||
         std::ranges::any_of(file.variables(), varies_beside);
}

Assignments assign_variables(const NetcdfFile& file, const std::string& columns, Samples& samples) {
  const std::string& source = samples.source;
  if (!columns.empty() && columns.find('=') == std::string::npos) {
    refuse(source,
           "a NetCDF file needs " + option_name("columns") + " as pairs, such as h=NAME,x=NAME");
  }
  ByRole<bool> named;
  std::string listed = "its variables are";
  for (const auto& variable : file.variables()) {
    const auto role = role_named(variable.name);
    if (role && !(role == Role::depth && is_bathymetry(file, variable))) named[*role] = true;
    if (listed.size() < 200) listed += ' ' + in_quotes(variable.name);
  }
  // Attributes fill only the roles that no name does: x_face has the axis X too.
  std::vector<std::string> headings;
  for (const auto& variable : file.variables()) {
    const auto role = role_named(heading_of_variable(file, variable, true));
    const bool vacant = role && !named[*role] && !role_named(variable.name) &&
                        columns.find('=' + variable.name) == std::string::npos;
    headings.push_back(heading_of_variable(file, variable, vacant));
    if (role_named(variable.name) == Role::depth && is_bathymetry(file, variable) &&
        columns.find('=' + variable.name) == std::string::npos) {
      headings.back() = "bathymetry";
      samples.notes.push_back(
          fmt::format("{}: {} is the bathymetry, and is not used; {} takes it as the bed.", source,
                      in_quotes(variable.name),
                      option_with("columns", "z=" + shell_word(printable(variable.name)))));
    }
  }
  return assign_roles(headings, columns, source, listed);
}

// The points at which the depth is given at one time.
struct NetcdfPoints {
  std::string time_dimension;
  std::size_t record = 0, count = 1;
  std::vector<std::string> dimensions;
  std::vector<std::size_t> shape;
};

// Whether the first face of a dimension lies before the first centre of another, if both have
// coordinates and these differ.
std::optional<bool> starts_before(const NetcdfFile& file, const std::string& faces,
                                  const std::string& centres) {
  const NetcdfVariable *face = file.find(faces), *centre = file.find(centres);
  if (!face || !centre || !face->is_coordinate() || !centre->is_coordinate()) return {};
  const auto first = file.read(*centre, {0}, {2});
  const double offset = (file.read(*face, {0}, {1})[0] - first[0]) / (first[1] - first[0]);
  return std::abs(offset) > 0.1 ? std::optional(offset < 0) : std::nullopt;
}

// A flow's own dimension holds faces, whose mean is the centre's value. It has one more entry than
// the depth's or, along a periodic axis, as many.
std::vector<double> spread_over(const NetcdfPoints& points, const NetcdfFile& file,
                                const NetcdfVariable& variable, Role role, Samples& samples) {
  const std::size_t rank = variable.shape.size();
  std::vector<std::size_t> start(rank), count = variable.shape, strides(points.shape.size());
  std::size_t stride = 1, face_stride = 0, face_count = 1, to_other_face = 0;
  const auto own = [&](const std::string& name) {
    return std::count(variable.dimensions.begin(), variable.dimensions.end(), name) > 0;
  };
  for (std::size_t d = rank; d-- > 0; stride *= count[d]) {
    if (variable.dimensions[d] == points.time_dimension) {
      start[d] = points.record;
      count[d] = 1;
    }
    if (count[d] == 1) continue;
    std::size_t match = 0;
    const bool flow =
        dimension_of(role) == Dimension::speed || dimension_of(role) == Dimension::discharge;
    const auto faces = [&](std::size_t k) -> std::optional<bool> {
      if (!flow || face_stride > 0 || own(points.dimensions[k])) return {};
      if (count[d] == points.shape[k] + 1) return true;
      if (count[d] != points.shape[k]) return {};
      return starts_before(file, variable.dimensions[d], points.dimensions[k]);
    };
    while (match < strides.size() && points.dimensions[match] != variable.dimensions[d] &&
           !faces(match))
      ++match;
    if (match == strides.size() || strides[match] != 0) {
      refuse(samples.source,
             fmt::format("{} has the dimension {}, which the depth lacks; leave it out with {}",
                         in_quotes(variable.name), in_quotes(variable.dimensions[d]),
                         option_with("columns", name_of(role) + "=-")));
    }
    if (const auto before = faces(match)) {
      face_stride = stride;
      face_count = count[d];
      to_other_face = *before ? 1 : face_count - 1;
    }
    strides[match] = stride;
  }
  if (face_stride > 0) {
    samples.notes.push_back(
        fmt::format("{}: {} is averaged from the faces to the centres, which is second order.",
                    samples.source, in_quotes(variable.name)));
  }

  const bool coordinate = is_coordinate(role);
  const std::vector<double> stored =
      file.read(variable, start, count, coordinate ? NetcdfFile::no_value : Samples::missing);
  samples.nan_is_fill[role] = file.encoding(variable).is_missing(NetcdfFile::no_value);
  std::vector<double> values(points.count);
  for (std::size_t point = 0; point < points.count; ++point) {
    std::size_t at = 0, rest = point;
    for (std::size_t k = strides.size(); k-- > 0; rest /= points.shape[k])
      at += rest % points.shape[k] * strides[k];
    const std::size_t face = face_stride > 0 ? at / face_stride % face_count : 0;
    const double low = stored[at], high = stored[at - face * face_stride +
                                                 (face + to_other_face) % face_count * face_stride];
    const bool absent = !coordinate && (is_fill_value(low) || is_fill_value(high));
    values[point] = absent ? Samples::missing : (low + high) / 2;
  }
  return values;
}

}  // namespace

Samples read_netcdf_samples(const std::filesystem::path& path, const SampleRequest& request) {
  const NetcdfFile file(path);
  if (is_sww(file)) return read_sww_samples(file, request);
  Samples samples = samples_from(path.string(), "NetCDF");
  const std::string source = samples.source;
  const auto format = file.numbers({}, "shoal_format");
  if (!format.empty() && format[0] > reports::field_format) {
    refuse(source, fmt::format("has format {}, newer than this program, which reads format {}",
                               format[0], reports::field_format));
  }
  const Assignments found = assign_variables(file, request.columns, samples);
  const auto variable = [&](Role role) -> const NetcdfVariable& {
    return file.variables()[found[role]->column];
  };
  const auto factor = [&](Role role) {
    if (role == Role::area) return 1.0;
    const Heading heading = read_heading(found[role]->heading, dimension_of(role));
    if (heading.factor) return *heading.factor;
    refuse(source,
           fmt::format("the unit {} of {} cannot be converted to {}", in_quotes(heading.unit),
                       in_quotes(variable(role).name), si_unit(dimension_of(role))));
  };
  const auto require_within_limit = [&](double count) {
    if (count >= 1 && count <= max_graded_cells) return;
    refuse(source, fmt::format("has {:.0f} values; there must be 1 to the limit of {}", count,
                               max_graded_cells));
  };

  NetcdfPoints points;
  if (found[Role::time]) {
    const NetcdfVariable& time = variable(Role::time);
    if (time.shape.size() > 1)
      refuse(source, in_quotes(time.name) + " must have one dimension at most");
    if (!time.shape.empty()) {
      require_within_limit(static_cast<double>(time.shape[0]));
      points.time_dimension = time.dimensions[0];
    }
    const double seconds = factor(Role::time);
    const auto times =
        file.read(time, {0}, {time.shape.empty() ? 1 : time.shape[0]}, Samples::missing);
    for (std::size_t k = 0; k < times.size(); ++k) {
      if (samples.offer_time(times[k] * seconds, request.time)) points.record = k;
    }
    samples.names[Role::time] = time.name;
  }
  const NetcdfVariable& surface = variable(found[Role::depth] ? Role::depth : Role::level);
  for (std::size_t d = 0; d < surface.shape.size(); ++d) {
    if (surface.dimensions[d] == points.time_dimension) continue;
    if (surface.shape[d] > 1 && role_named(surface.dimensions[d]) == Role::time) {
      refuse(source, "has several records, but no variable that gives their times");
    }
    require_within_limit(static_cast<double>(points.count) * static_cast<double>(surface.shape[d]));
    points.count *= surface.shape[d];
    points.dimensions.push_back(surface.dimensions[d]);
    points.shape.push_back(surface.shape[d]);
  }
  for (const Role role : all_roles) {
    if (!found[role] || role == Role::time) continue;
    if (role == Role::area && variable(role).dimensions != points.dimensions) continue;
    samples.take(role, *found[role], variable(role).name);
    const bool down =
        (role == Role::bed || role == Role::level) &&
        is_positive_down(file, variable(role)).value_or(is_depth_below_datum(file, variable(role)));
    const double to_si = down ? -factor(role) : factor(role);
    const bool coordinate = role == Role::x || role == Role::y;
    samples.values[role] = spread_over(points, file, variable(role), role, samples);
    for (double& value : samples.values[role]) {
      if (coordinate && !std::isfinite(value * to_si))
        refuse(source, in_quotes(variable(role).name) + " is not finite everywhere");
      if (coordinate || value != Samples::missing) value *= to_si;
    }
  }
  return samples;
}

}  // namespace shoal::verification
