#include "verification/input/outputs/netcdf_layout.hpp"

#include <algorithm>
#include <cmath>

#include "verification/input/netcdf/cf_geometry.hpp"
#include "verification/input/outputs/scanner.hpp"
#include "verification/input/text.hpp"
#include "verification/support/option_names.hpp"

namespace shoal::verification {
namespace {

// The date in "hours since 2024-03-01 06:00"; empty if the unit has none.
std::string reference_date(const NetcdfVariable& clock) {
  const std::string unit = clock.text("units");
  const auto since = lower_case(unit).find(" since ");
  const auto date =
      since == std::string::npos ? "" : trimmed(std::string_view(unit).substr(since + 7));
  return std::string(!date.empty() && is_digit(date[0]) ? date : "");
}

std::vector<double> whole_variable(const NetcdfFile& file, const NetcdfVariable& variable) {
  const double count = variable.size();
  stated_count(variable.shape.size() > 1 ? std::ceil(count / 4) : count, "values");
  return file.read(variable, std::vector<std::size_t>(variable.shape.size()), variable.shape);
}

// ANUGA counts its times and positions from attributes of the file.
double sww_origin(const NetcdfFile& file, const char* attribute) {
  const std::vector<double> stated = file.root().numbers(attribute);
  return stated.empty() || !is_sww(file) ? 0 : stated[0];
}

}  // namespace

// CF 4.4 knows a time by its unit, its axis or its standard name.
const NetcdfVariable* clock_of(const NetcdfFile& file, const NetcdfVariable& surface) {
  const auto listed = surface.names("coordinates");
  const auto rank = [&](const NetcdfVariable& each) {
    const std::string standard = each.text("standard_name"), unit = each.text("units");
    const bool named = role_named(each.name) == Role::time,
               declared = standard == "time" || lower_case(each.text("axis")) == "t",
               by_unit = standard.empty() && unit_factor(unit, Dimension::time);
    const bool along = each.shape.size() == 1 && surface.shape.size() > 1 &&
                       surface.has(each.dimensions[0]),
               single = each.shape.empty() || each.shape == std::vector<std::size_t>{1};
    if (along && each.is_coordinate() && (named || declared || by_unit)) return 5;
    if (named) return 4;
    if (declared && (along || single)) return 3;
    if (!by_unit || reference_date(each).empty()) return 0;
    return along ? 2 : single && std::ranges::count(listed, each.name) > 0 ? 1 : 0;
  };
  const auto best = std::ranges::max_element(file.variables(), {}, rank);
  for (const NetcdfVariable& other : file.variables()) {
    if (&other == &*best || rank(other) == 0 || rank(other) < rank(*best)) continue;
    reject("both {} and {} could be the time; choose with {}", in_quotes(best->name),
           in_quotes(other.name), option_with("columns", "t=NAME"));
  }
  return rank(*best) > 0 ? &*best : nullptr;
}

std::size_t choose_cf_record(const NetcdfFile& file, const NetcdfVariable& clock, double seconds,
                             const SampleRequest& request, Samples& samples) {
  if (clock.shape.size() > 1) reject("{} must have one dimension at most", in_quotes(clock.name));
  std::vector<double> times = whole_variable(file, clock);
  for (double& time : times) time = std::isnan(time) ? Samples::missing : time * seconds;
  const std::string date = reference_date(clock), calendar = lower_case(clock.text("calendar"));
  auto origin = date < "1583" ? std::nullopt : parse_iso_date(date);  // Julian before that
  if (origin && !origin->zone) origin->zone.emplace(0);
  double offset = sww_origin(file, "starttime");  // the model's own seconds, or those since 1970
  if (request.start && offset > request.time)
    offset += seconds_between(*request.start, {{}, std::chrono::minutes(0)});
  if (request.start && !date.empty()) {
    // Within a month, all calendars count alike.
    const bool ours =
        origin && (is_among(calendar, {"", "standard", "gregorian", "proleptic_gregorian"}) ||
                   iso_text(*origin).starts_with(iso_text(*request.start).substr(0, 7)));
    offset = ours ? seconds_between(*request.start, *origin) : NAN;
  }
  if (!times.empty() && !date.empty() && times[0] > request.time * (1 + time_slack) &&
      (!request.start || std::isnan(offset))) {
    refuse(
        samples.source,
        R"(its first record is {:.10g} s after {}, past t = {:.10g} s. If the run began later )"
        R"(than that date, give the case its "start", and the file Gregorian dates; else give {})",
        times[0], in_quotes(date), request.time, option_name("time"));
  }
  return samples.choose_record(times, offset, request.time);
}

NetcdfMesh::Place NetcdfMesh::place_of(const NetcdfVariable& variable) const {
  return variable.has(corners->dimensions[face_axis]) ? Place::faces
         : variable.has(x->dimensions[0])             ? Place::nodes
                                                      : Place::elsewhere;
}

PolygonMesh NetcdfMesh::read(const NetcdfFile& file, Place place) const {
  PolygonMesh mesh{.values_on_nodes = place == Place::nodes};
  for (const std::size_t axis : {0U, 1U}) {
    const NetcdfVariable& coordinate = axis == 0 ? *x : *y;
    const std::string unit = coordinate.text("units");
    const auto metres = unit.empty() ? 1.0 : unit_factor(unit, Dimension::length);
    if (!metres) {
      reject("has {} in {}, which is no length; project the mesh to metres",
             in_quotes(coordinate.name), in_quotes(unit));
    }
    const std::vector<double> values = whole_variable(file, coordinate);
    mesh.nodes.resize(values.size());
    const double origin = sww_origin(file, axis == 0 ? "xllcorner" : "yllcorner");
    for (std::size_t k = 0; k < values.size(); ++k)
      mesh.nodes[k][axis] = origin + values[k] * *metres;
  }
  const std::vector<double> all = whole_variable(file, *corners),
                            start = corners->numbers("start_index");
  const std::size_t faces = corners->shape[face_axis], most = corners->shape[1 - face_axis];
  for (std::size_t face = 0; face < faces; ++face) {
    std::vector<double> list;  // which fill values, or repeats of the last corner, may pad
    for (std::size_t k = 0; k < most; ++k) {
      const double node =
          all[face_axis == 0 ? face * most + k : k * faces + face] - (start.empty() ? 0 : start[0]);
      if (k < 3 || (node >= 0 && node != list.back() && node != list[0])) list.push_back(node);
    }
    if (list.size() > 4) {
      reject(
          "has a face with {} corners, but only triangles and quadrilaterals are "
          "graded as cells; grade the faces' centres with {}",
          list.size(), option_with("columns", "area=NAME"));
    }
    mesh.add_cell(list);
  }
  return mesh;
}

bool is_sww(const NetcdfFile& file) {
  const auto has = [&](const char* name, std::size_t rank) {
    return file.find(name) != nullptr && file.find(name)->shape.size() == rank;
  };
  return has("volumes", 2) && file.find("volumes")->shape[1] == 3 && has("x", 1) && has("y", 1) &&
         has("time", 1) && file.find("x")->shape == file.find("y")->shape;
}

std::vector<NetcdfMesh> meshes_of(const NetcdfFile& file) {
  if (is_sww(file)) return {{file.find("x"), file.find("y"), file.find("volumes")}};
  std::vector<NetcdfMesh> meshes;
  for (const NetcdfVariable& topology : file.variables()) {
    const auto nodes = topology.names("node_coordinates");
    const NetcdfVariable* corners = file.find(topology.text("face_node_connectivity"));
    if (nodes.size() < 2 || corners == nullptr) continue;
    NetcdfMesh mesh{file.find(nodes[0]), file.find(nodes[1]), corners};
    if (corners->shape.size() == 2 && corners->dimensions[1] == topology.text("face_dimension"))
      mesh.face_axis = 1;
    if (!mesh.x || !mesh.y || mesh.x->shape.size() != 1 || mesh.x->shape != mesh.y->shape ||
        corners->shape.size() != 2 || corners->shape[1 - mesh.face_axis] < 3)
      reject("is damaged: the UGRID mesh {} lacks its nodes or faces", in_quotes(topology.name));
    if (bearing_of(*mesh.x, true) == 1) std::swap(mesh.x, mesh.y);
    meshes.push_back(mesh);
  }
  return meshes;
}

}  // namespace shoal::verification
