// Each variable is spread over the points of the depth, whatever the order of its dimensions. That
// covers coordinates of one or two dimensions, and plain lists of cells.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "reports/fields/fields.hpp"
#include "verification/input/netcdf/cf_geometry.hpp"
#include "verification/input/outputs/formats.hpp"
#include "verification/input/outputs/netcdf_layout.hpp"
#include "verification/input/outputs/scanner.hpp"
#include "verification/support/option_names.hpp"

namespace shoal::verification {
namespace {

using MeshPlace = NetcdfMesh::Place;

std::string with_unit(const NetcdfVariable& variable, const std::string& name) {
  const std::string unit = variable.text("units");
  return unit.empty() || unit == "1" ? name : fmt::format("{} ({})", name, unit);
}

// ANUGA's own values, at the centroids, end in _c. The others are smoothed onto the nodes.
std::string name_without_place(const NetcdfFile& file, const NetcdfVariable& variable) {
  const std::string& name = variable.name;
  return name.substr(0, name.size() - (name.ends_with("_c") && is_sww(file) ? 2 : 0));
}

std::optional<Role> role_by_attributes(const NetcdfVariable& variable) {
  if (variable.name == "u_face") return Role::u;
  if (variable.name == "v_face") return Role::v;
  std::string standard = variable.text("standard_name");
  if (standard.starts_with("barotropic_")) standard.erase(0, standard.find('_') + 1);
  if (standard.starts_with("sea_surface_height") && !has_word(standard, "due error"))
    return Role::level;
  const std::string axis = lower_case(variable.text("axis"));
  const auto role =
      role_named(variable.is_coordinate() && is_among(axis, {"x", "y"}) ? axis : standard);
  return role == Role::time ? std::nullopt : role;
}

// Ocean models call the depth of the bed below a datum "h" or "depth" too. It is described as such,
// or stands still beside a level that varies in time.
bool is_bathymetry(const NetcdfFile& file, const NetcdfVariable& variable) {
  const auto varies_beside = [&](const NetcdfVariable& other) {
    return role_named(other.name) == Role::level &&
           other.shape.size() == variable.shape.size() + 1 &&
           has_word(other.dimensions[0], "time t");
  };
  return is_depth_below_datum(variable) || has_word(variable.text("long_name"), "bathymetry") ||
         std::ranges::any_of(file.variables(), varies_beside);
}

// What a variable may hold.
struct RoleClaim {
  std::optional<Role> role;
  enum { magnitude, attributes, name } by = name;  // the last is the surest
  MeshPlace place = MeshPlace::elsewhere;
};

RoleClaim claim_of(const NetcdfFile& file, const NetcdfVariable& variable,
                   const std::string& columns, Samples& samples) {
  const auto named = role_named(name_without_place(file, variable)),
             stated = role_by_attributes(variable);
  // "elevation" may be that of the water.
  const bool magnitude = may_be_magnitude(variable.name),
             yields =
                 !named || (stated && magnitude) || (named == Role::bed && stated == Role::level);
  const auto role = yields ? stated : named;
  // The depth of a layer, or another vertical coordinate, is no field.
  const bool vertical = variable.is_coordinate() || lower_case(variable.text("axis")) == "z" ||
                        (role == Role::depth && variable.shape.empty());
  if (role && !is_coordinate(*role) && vertical) return {};
  if (named != Role::depth || !is_bathymetry(file, variable))
    return {role, yields      ? RoleClaim::attributes
                  : magnitude ? RoleClaim::magnitude
                              : RoleClaim::name};
  if (columns.find('=' + variable.name) == std::string::npos) {
    samples.notes.push_back(
        fmt::format("{}: {} is the bathymetry, and is not used; {} takes it as the bed.",
                    samples.source, in_quotes(variable.name),
                    option_with("columns", "z=" + shell_word(printable(variable.name)))));
  }
  return {};
}

// The variables without their values, each headed by what it holds. Of two that hold the same, the
// one at the depth's place on a mesh wins, and then a name wins: x_face has the axis X too.
std::vector<NamedValues> headed_variables(const NetcdfFile& file,
                                          const std::vector<NetcdfMesh>& meshes,
                                          const std::string& columns, Samples& samples) {
  std::vector<RoleClaim> claims;
  MeshPlace place = MeshPlace::elsewhere;
  for (const NetcdfVariable& variable : file.variables()) {
    RoleClaim& claim = claims.emplace_back(claim_of(file, variable, columns, samples));
    for (const NetcdfMesh& mesh : meshes)
      claim.place = std::max(claim.place, mesh.place_of(variable));
    if (claim.role == Role::depth || claim.role == Role::level)
      place = std::max(place, claim.place);
  }
  std::vector<NamedValues> arrays;
  for (const NetcdfVariable& variable : file.variables()) {
    const RoleClaim& own = claims[arrays.size()];
    const auto wins = [&](const RoleClaim& other) {
      return other.role == own.role &&
             std::pair(other.place == place, other.by) > std::pair(own.place == place, own.by);
    };
    // A velocity on the edges is normal to them.
    const bool used =
        own.role && std::ranges::none_of(claims, wins) &&
        (own.place == place || (is_flow(*own.role) && own.place != MeshPlace::elsewhere));
    std::string name = used && own.by == RoleClaim::attributes ? name_of(*own.role)
                                                               : name_without_place(file, variable);
    if (!used && role_named(name)) name = "unused";
    arrays.push_back({with_unit(variable, name), {}, variable.name});
  }
  return arrays;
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
// the depth's or, along a periodic axis, as many. A velocity's faces go into the samples too.
std::vector<double> spread_over(const NetcdfPoints& points, const NetcdfFile& file,
                                const NetcdfVariable& variable, Role role,
                                const std::string& heading, Samples& samples) {
  const std::size_t rank = variable.shape.size();
  std::vector<std::size_t> start(rank), count = variable.shape, strides(points.shape.size());
  std::size_t stride = 1, face_stride = 0, face_count = 1, to_other_face = 0;
  FacePairs pairs{.name = variable.name, .averaged = true};
  for (std::size_t d = rank; d-- > 0; stride *= count[d]) {
    if (variable.dimensions[d] == points.time_dimension) {
      start[d] = points.record;
      count[d] = 1;
    }
    if (count[d] == 1) continue;
    std::size_t match = 0;
    const auto faces = [&](std::size_t k) -> std::optional<bool> {
      if (!is_flow(role) || face_stride > 0 || variable.has(points.dimensions[k])) return {};
      if (count[d] == points.shape[k] + 1) return true;
      if (count[d] != points.shape[k]) return {};
      return starts_before(file, variable.dimensions[d], points.dimensions[k]);
    };
    while (match < strides.size() && points.dimensions[match] != variable.dimensions[d] &&
           !faces(match))
      ++match;
    if (match == strides.size() || strides[match] != 0) {
      reject("{} has the dimension {}, which the depth lacks; leave it out with {}",
             in_quotes(variable.name), in_quotes(variable.dimensions[d]),
             option_with("columns", name_of(role) + "=-"));
    }
    if (const auto before = faces(match)) {
      face_stride = stride;
      face_count = count[d];
      to_other_face = *before ? 1 : face_count - 1;
      for (std::size_t k = match + 1; k < points.shape.size(); ++k) pairs.step *= points.shape[k];
    }
    strides[match] = stride;
  }
  const bool kept = face_stride > 0 && (role == Role::u || role == Role::v);
  if (face_stride > 0 && !kept) {
    samples.notes.push_back(
        fmt::format("{}: {} is averaged from the faces to the centres, which is second order.",
                    samples.source, in_quotes(variable.name)));
  }

  const double factor = kept ? factor_of(role, heading, variable.name, variable.name) : 1;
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
    if (!kept) continue;
    pairs.first.push_back(in_si_or_missing(to_other_face == 1 ? low : high, factor));
    pairs.second.push_back(in_si_or_missing(to_other_face == 1 ? high : low, factor));
  }
  if (kept) samples.faces[role == Role::u ? 0 : 1] = std::move(pairs);
  return values;
}

// Takes u_face or v_face beside the centres' velocities.
void take_faces_beside(const NetcdfPoints& points, const NetcdfFile& file, Role role,
                       Samples& samples) {
  const NetcdfVariable* beside = file.find(name_of(role) + "_face");
  FacePairs& pairs = samples.faces[role == Role::u ? 0 : 1];
  if (beside == nullptr || pairs.averaged) return;
  spread_over(points, file, *beside, role, with_unit(*beside, name_of(role)), samples);
  pairs.averaged = false;
}

NetcdfPoints points_of(const NetcdfFile& file, const NetcdfVariable& surface,
                       const std::optional<Assignment>& time, const SampleRequest& request,
                       Samples& samples) {
  NetcdfPoints points;
  const bool chosen = time && time->requested,
             ignored = request.columns.find("t=-") != std::string::npos;
  if (const NetcdfVariable* clock = chosen    ? &file.variables()[time->column]
                                    : ignored ? nullptr
                                              : clock_of(file, surface)) {
    const std::string heading = chosen ? time->heading : with_unit(*clock, clock->name);
    const double seconds = factor_of(Role::time, heading, clock->name, clock->name);
    points.record = choose_cf_record(file, *clock, seconds, request, samples);
    if (!clock->shape.empty()) points.time_dimension = clock->dimensions[0];
  }
  for (std::size_t d = 0; d < surface.shape.size(); ++d) {
    if (surface.dimensions[d] == points.time_dimension) continue;
    if (surface.shape[d] > 1 && role_named(surface.dimensions[d]) == Role::time)
      reject("has several records, but no variable that gives their times");
    points.count = stated_count(
        static_cast<double>(points.count) * static_cast<double>(surface.shape[d]), "values");
    points.dimensions.push_back(surface.dimensions[d]);
    points.shape.push_back(surface.shape[d]);
  }
  if (points.count == 0) reject("has no values");
  return points;
}

}  // namespace

Samples read_netcdf_samples(const std::filesystem::path& path, const SampleRequest& request) {
  const NetcdfFile file(path);
  Samples samples(path.string(), is_sww(file) ? "ANUGA" : "NetCDF");
  const auto format = file.root().numbers("shoal_format");
  if (!format.empty() && format[0] > reports::field_format) {
    reject("has format {}, newer than this program, which reads format {}", format[0],
           reports::field_format);
  }
  const std::string& columns = request.columns;
  if (!columns.empty() && columns.find('=') == std::string::npos)
    reject("a NetCDF file needs {} as pairs, such as h=NAME,x=NAME", option_name("columns"));
  const std::vector<NetcdfMesh> meshes = meshes_of(file);
  std::vector<NamedValues> arrays = headed_variables(file, meshes, columns, samples);
  Assignments found = assign_roles(arrays, columns, true);
  const Assignment water = found[Role::depth].value_or(found[Role::level].value_or(Assignment()));
  const NetcdfVariable& surface = file.variables()[water.column];
  const auto mesh = std::ranges::find_if(meshes, [&](const NetcdfMesh& each) {
    return each.place_of(surface) != MeshPlace::elsewhere;
  });
  const bool placed = mesh != meshes.end() && !found[Role::area];
  if (!placed) found = assign_roles(arrays, columns, false);

  const NetcdfPoints points = points_of(file, surface, found[Role::time], request, samples);
  for (const Role role : all_roles) {
    const auto& assignment = found[role];
    if (!assignment || role == Role::time || (placed && is_coordinate(role))) continue;
    const NetcdfVariable& variable = file.variables()[assignment->column];
    if (role == Role::area && variable.dimensions != points.dimensions) continue;
    std::vector<double>& values = arrays[assignment->column].values =
        spread_over(points, file, variable, role, assignment->heading, samples);
    if (dimension_of(role) == Dimension::speed && !placed && !assignment->requested)
      take_faces_beside(points, file, role, samples);
    const bool down = (role == Role::bed || role == Role::level) &&
                      is_positive_down(variable).value_or(is_depth_below_datum(variable));
    for (double& value : values) value = down && value != Samples::missing ? -value : value;
  }
  take_arrays(samples, std::move(arrays), columns, placed);
  if (found[Role::depth] && !water.requested && role_by_attributes(surface) == Role::level)
    samples.depth_may_be_level = true;
  if (placed) place_on_mesh(samples, mesh->read(file, mesh->place_of(surface)));
  if (is_sww(file) && samples.mesh.values_on_nodes)
    samples.notes.push_back(samples.source +
                            ": its values are smoothed onto the nodes; store the centroids' too.");
  return samples;
}

}  // namespace shoal::verification
