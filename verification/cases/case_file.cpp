#include "verification/cases/case_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <stdexcept>

#include "verification/cases/case_forcing.hpp"
#include "verification/cases/manufactured.hpp"
#include "verification/input/text.hpp"
#include "verification/support/nearest_name.hpp"

namespace shoal::verification {
namespace {

constexpr int case_file_format = 1, max_case_levels = 16, max_case_containers = 5000;
constexpr int max_case_rows = 4 * max_axis_cells;
constexpr std::size_t max_case_bytes = 16 << 20, max_case_gauges = 1000, max_name_bytes = 200;

std::string read_name(const Node& node) {
  std::string name = printable(node.text());
  if (trimmed(name).empty() || name.size() > max_name_bytes) {
    node.expected(fmt::format("a name of 1 to {} bytes", max_name_bytes));
  }
  return name;
}

// The one of two keys that an object must have.
std::string either_key(const Node& node, const std::string& one, const std::string& other) {
  if (node.find(one).has_value() == node.find(other).has_value()) {
    node.refuse(fmt::format(R"(needs either "{}" or "{}")", one, other));
  }
  return node.find(one) ? one : other;
}

// `usual` gives the extent and the size of a cell, where the grid does not.
Axis read_axis(const Node& grid, const std::string& name, std::optional<int> cells,
               const Axis* usual) {
  const auto range = grid.find(name), edges = grid.find(name + "_edges");
  if ((range && edges) || usual == nullptr) either_key(grid, name, name + "_edges");
  std::vector<double> at;
  if (edges || range) {
    for (const auto& item : edges ? edges->items(2, max_axis_cells + 1) : range->items(2, 2)) {
      if (!at.empty() && !(item.number() > at.back()))
        item.refuse("must be greater than the value before it");
      at.push_back(item.number());
    }
  } else if (usual != nullptr) {
    at = {usual->edge(0), usual->edges().back()};
  }
  if (!edges && !cells && usual != nullptr) {
    const double fitting = std::round((at[1] - at[0]) / usual->width(0));
    cells = static_cast<int>(std::clamp(fitting, 1.0, max_axis_cells + 1.0));
  }
  if (edges && cells && *cells + 1 != std::ssize(at)) {
    edges->refuse(fmt::format(R"(bounds {} cells, but "cells" has {})", at.size() - 1, *cells));
  }
  if (!edges && !cells) grid.refuse(R"(the key "cells" is missing)");
  try {
    return edges ? Axis(at) : Axis(at[0], at[1], *cells);
  } catch (const std::invalid_argument& error) {
    grid.refuse(error.what());
  }
}

std::optional<Node> first_cell_array(const Node& root) {
  for (const auto& [key, node] : root.members()) {
    if (is_among(key, {"bed", "solid", "rain", "infiltration"}) && is_cell_array(node)) return node;
    if (!is_among(key, {"initial", "friction"})) continue;
    for (const auto& member : node.members()) {
      if (is_cell_array(member.second)) return member.second;
    }
  }
  return {};
}

Grid read_grid(const Node& root, const CaseValues& values, const Raster* bed) {
  const Node grid = root["grid"];
  allow_keys(grid, {"x", "y", "x_edges", "y_edges", "cells"});
  std::optional<int> nx, ny;
  if (const auto cells = grid.find("cells")) {
    const auto counts = cells->is_array() ? cells->items(1, 2) : std::vector{*cells};
    nx = counts[0].integer(1, max_axis_cells);
    const bool square = !cells->is_array() && (grid.find("y") || bed != nullptr);
    ny = counts.size() == 2 ? counts[1].integer(1, max_axis_cells) : square ? *nx : 1;
    if (counts.size() == 1 && grid.find("y_edges")) ny.reset();
  } else if (const auto node = bed == nullptr ? first_cell_array(root) : std::nullopt) {
    const CellArray array = values.array(*node);
    const auto count = [](std::size_t cells) {
      return static_cast<int>(std::min<std::size_t>(cells, max_axis_cells + 1));
    };
    if (!grid.find("x_edges")) nx = count(array.nx);
    if (grid.find("y")) ny = count(array.ny);
  }
  if (!ny && !grid.find("y_edges") && bed == nullptr) ny = 1;
  const Axis unit_width;
  const Axis* usual_y = bed != nullptr ? &bed->grid().y : ny == 1 ? &unit_width : nullptr;
  return {read_axis(grid, "x", nx, bed != nullptr ? &bed->grid().x : nullptr),
          read_axis(grid, "y", ny, usual_y)};
}

// Manning's n is below 1 even for dense scrub. Buildings may have more, but not everything.
void warn_of_strickler(const Node& node, CaseValues& values, const Problem& problem) {
  std::vector<double> found = probed_values(problem.manning, problem);
  std::erase(found, 0);
  const double least = found.empty() ? 0 : std::ranges::min(found);
  if (least <= 1) return;
  values.warn(
      node,
      fmt::format("{:g} looks like Strickler's coefficient. Manning's n is its inverse, {:.3g}",
                  least, 1 / least));
}

void read_terrain(const Node& root, CaseValues& values, Case& subject) {
  Problem& problem = subject.problem;
  const FieldKind elevation{
      .dimension = Dimension::length, .interpolated = true, .no_data = 0.0, .elevation = true};
  const auto bed = root.find("bed");
  auto ground = bed;  // under any polygons
  while (ground && ground->is_object() && ground->find("polygons"))
    ground = ground->find("otherwise");
  const auto raster =
      ground && ground->is_object() && !is_cell_array(*ground) && !is_with_unit(*ground)
          ? values.raster(*ground, elevation)
          : nullptr;
  problem.grid =
      raster && !root.find("grid") ? raster->grid() : read_grid(root, values, raster.get());
  if (const auto solid = root.find("solid"))
    problem.solid = values.field(*solid, {.no_data = 1.0, .mask = true});
  if (bed)
    problem.bed = raster ? values.field(*bed, elevation, raster) : values.field(*bed, elevation);
  if (raster) {
    subject.bed_pixels = raster->grid();
    problem.mask.outside = {
        [raster](double x, double y) { return std::isnan(raster->nearest(x, y)) ? 1.0 : 0.0; },
        Sampling::point};
    problem.solid = {[raster, solid = problem.solid](double x, double y) {
                       return std::isnan(raster->nearest(x, y)) ? 1.0 : solid(x, y);
                     },
                     Sampling::point};
  }
  if (const auto friction = root.find("friction")) {
    const std::map<std::string, Field*> laws{{"manning", &problem.manning},
                                             {"chezy", &problem.chezy},
                                             {"darcy", &problem.darcy},
                                             {"linear", &problem.linear}};
    allow_keys(*friction, {"manning", "chezy", "darcy", "linear"});
    const auto given = friction->members();
    if (given.size() != 1)
      friction->refuse(R"(needs one of "manning", "chezy", "darcy" and "linear")");
    const Field field = values.field(given[0].second, {.signed_values = false});
    if (given[0].first == "chezy" && field.is_constant() && field(0, 0) == 0)
      given[0].second.expected("a positive number");
    *laws.at(given[0].first) = field;
    if (given[0].first == "manning") warn_of_strickler(given[0].second, values, problem);
  }
}

void read_initial(const Node& initial, CaseValues& values, Problem& problem) {
  if (initial.find("fields")) {
    values.warm_start(initial);
    return;
  }
  allow_keys(initial, {"depth", "level", "u", "v", "fields"});
  constexpr double below_any_bed = -1e9;
  if (either_key(initial, "depth", "level") == "depth") {
    problem.depth = values.field(
        initial["depth"],
        {.dimension = Dimension::length, .no_data = 0.0, .signed_values = false, .initial = true});
  } else {
    problem.level = values.field(initial["level"], {.dimension = Dimension::length,
                                                    .no_data = below_any_bed,
                                                    .initial = true,
                                                    .elevation = true});
  }
  const FieldKind velocity{
      .dimension = Dimension::speed, .interpolated = true, .no_data = 0.0, .initial = true};
  if (const auto u = initial.find("u")) problem.u = values.field(*u, velocity);
  if (const auto v = initial.find("v")) problem.v = values.field(*v, velocity);
}

ExactFormulas read_exact(const Node& node, const CaseValues& values) {
  allow_keys(node, {"depth", "level", "u", "v"});
  const std::string surface = either_key(node, "depth", "level");
  const auto read = [&](const std::string& key) {
    const auto found = node.find(key);
    return found ? std::optional(values.formula(*found)) : std::nullopt;
  };
  return {values.formula(node[surface]), surface == "level", read("u"), read("v")};
}

void read_manufactured(const Node& root, const CaseValues& values, Case& subject) {
  for (const char* key : {"solid", "rain", "infiltration", "sources"}) {
    if (root.find(key)) root[key].refuse(R"(cannot go with "manufactured")");
  }
  const auto formula = [&](const Node& node) {
    if (node.is_object()) node.refuse(R"(must be a number or a formula to go with "manufactured")");
    return values.formula(node);
  };
  Manufactured formulas{read_exact(root["exact"], values)};
  if (const auto bed = root.find("bed")) formulas.bed = formula(*bed);
  if (const auto friction = root.find("friction"))
    formulas.friction = formula(friction->members()[0].second);
  manufacture(subject, formulas, root["exact"].place());
}

Gauge read_gauge(const Node& node, CaseValues& values, const Grid& grid) {
  allow_keys(node, {"name", "x", "y", "measured"});
  const std::string name = read_name(node["name"]), what = "gauge " + in_quotes(name);
  Gauge gauge{name, position_on(grid.x, node, "x", what), position_on(grid.y, node, "y", what), {}};
  if (const auto measured = node.find("measured"))
    gauge.measured = values.measurements(*measured, {.likely_name = gauge.name, .measured = true});
  return gauge;
}

Section read_section(const Node& node, CaseValues& values, const Grid& grid) {
  allow_keys(node, {"name", "from", "to", "measured"});
  Section section{read_name(node["name"])};
  if (is_among(section.name, {"time", "date", "west", "east", "south", "north", "nodata"}))
    node["name"].refuse(in_quotes(section.name) + " is a column of discharges.csv; choose another");
  const auto end = [&, what = "section " + in_quotes(section.name)](const Node& point) {
    if (!point.is_array() || point.items().size() != 2) point.expected("a point [x, y]");
    return std::array{position_on(grid.x, point.items()[0], what),
                      position_on(grid.y, point.items()[1], what)};
  };
  section.from = end(node["from"]);
  section.to = end(node["to"]);
  if (section.from == section.to) node.refuse(R"("from" and "to" are the same point)");
  if (const auto measured = node.find("measured"))
    section.measured = values.measurements(*measured, measured_flow(section.name));
  return section;
}

// A name stands for one gauge or section in the report's quantities.
void read_sites(const Node& root, CaseValues& values, Case& subject) {
  std::set<std::string> names;
  const auto read = [&](const std::string& kind, auto& sites, const auto& read_one) {
    const auto list = root.find(kind + "s");
    for (const Node& node : list ? list->items(0, max_case_gauges) : std::vector<Node>()) {
      const std::string& name =
          sites.emplace_back(read_one(node, values, subject.problem.grid)).name;
      if (!names.insert(name).second) node.refuse("duplicate " + kind + " name " + in_quotes(name));
    }
  };
  read("gauge", subject.gauges, read_gauge);
  read("section", subject.sections, read_section);
}

}  // namespace

Case load_case(const std::filesystem::path& file) {
  return case_from_json(whole_text(file, max_case_bytes), {file.string(), file.parent_path()});
}

Case case_from_json(const std::string& text, const CaseOrigin& origin) {
  const Node root(text, origin.name, max_case_levels, max_case_containers, max_case_rows);
  if (const auto format = root.find("format");
      format && format->integer(1, 1'000'000) > case_file_format) {
    format->refuse(fmt::format("{} is newer than this program, which reads format {}",
                               format->dump(), case_file_format));
  }
  allow_keys(root,
             {"$schema", "format",       "name",     "description",  "gravity",       "grid",
              "bed",     "solid",        "friction", "initial",      "boundaries",    "end_time",
              "max_dt",  "exact",        "gauges",   "flood_maps",   "arrival_depth", "start",
              "rain",    "infiltration", "sources",  "manufactured", "marks",         "sections"});
  Case subject;
  subject.name = root.find("name") ? read_name(root["name"])
                                   : printable(std::filesystem::path(origin.name).stem().string());
  if (const auto node = root.find("description")) subject.description = printable(node->text());
  if (const auto gravity = root.find("gravity")) subject.problem.gravity = gravity->positive();
  subject.end_time = root["end_time"].number();
  if (subject.end_time < 0) root["end_time"].refuse("must not be negative");
  if (const auto start = root.find("start")) {
    subject.start = parse_iso_date(start->text());
    if (!subject.start)
      start->expected(R"(a date and time in ISO 8601, such as "2024-03-01T06:00:00Z")");
  }

  CaseValues values(origin, root, subject);
  values.settle_clock(root);
  read_terrain(root, values, subject);
  subject.one_dimensional = subject.problem.grid.y.cells() == 1;
  const bool manufactured = root.find("manufactured") && root["manufactured"].boolean();
  if (manufactured || root.find("exact")) {
    set_exact(subject, read_exact(root["exact"], values));
    subject.dry_land = !manufactured;  // where the solution is wet throughout, this changes nothing
  }
  if (manufactured && !root.find("initial")) {
    start_from_exact(subject);
  } else {
    read_initial(root["initial"], values, subject.problem);
  }
  if (const auto sides = root.find("boundaries")) read_boundaries(*sides, values, subject);
  read_sources(root, values, subject);
  if (manufactured) read_manufactured(root, values, subject);

  read_sites(root, values, subject);
  subject.flood_maps = !root.find("flood_maps") || root["flood_maps"].boolean();
  if (const auto depth = root.find("arrival_depth")) subject.arrival_depth = depth->positive();
  if (const auto marks = root.find("marks")) {
    if (!subject.flood_maps) marks->refuse(R"(needs the peaks; leave "flood_maps" on)");
    values.marks(*marks);
  }
  return subject;
}

}  // namespace shoal::verification
