#include "verification/cases/case_values.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <stdexcept>

#include "verification/input/text.hpp"
#include "verification/support/collective.hpp"
#include "verification/support/nearest_name.hpp"

namespace shoal::verification {
namespace {

constexpr double least_steps = 1000;  // of a run whose forcing varies

// FNV-1a: it only has to notice that a file has changed.
std::uint64_t fnv_hash(std::uint64_t hash, std::string_view bytes) {
  for (const char byte : bytes) hash = (hash ^ static_cast<unsigned char>(byte)) * 0x100000001B3;
  return hash;
}

}  // namespace

void allow_keys(const Node& object, const std::vector<std::string>& known) {
  for (const auto& [key, value] : object.members()) {
    if (std::ranges::count(known, key) == 0)
      object.refuse(unknown_name("key", key.substr(0, 60), known));
  }
}

double position_on(const Axis& axis, const Node& object, const std::string& key,
                   const std::string& what) {
  if (axis.cells() == 1 && !object.find(key)) return axis.centre(0);
  return position_on(axis, object[key], what);
}

double position_on(const Axis& axis, const Node& coordinate, const std::string& what) {
  const double at = coordinate.number(), slack = 1e-9 * axis.length();
  if (at < axis.edge(0) - slack || at > axis.edges().back() + slack) {
    coordinate.refuse(
        fmt::format("{} at {} is outside the grid, which runs from {:.10g} to {:.10g}", what, at,
                    axis.edge(0), axis.edges().back()));
  }
  return std::clamp(at, axis.edge(0), axis.edges().back());
}

bool is_with_unit(const Node& node) {
  return node.is_object() && node.find("value") && !node.find("polygons");
}

std::vector<double> probed_values(const Field& field, const Problem& problem) {
  constexpr int along = 8;
  const auto centre = [](const Axis& axis, int k) {
    return axis.centre((2 * k + 1) * axis.cells() / (2 * along));
  };
  std::vector<double> values;
  for (int k = 0; k < along * along; ++k) {
    const double x = centre(problem.grid.x, k % along), y = centre(problem.grid.y, k / along);
    try {
      if (problem.solid(x, y) == 0) values.push_back(field(x, y));
    } catch (const std::runtime_error&) {
      continue;  // the run reports it, if it asks for this point
    }
  }
  return values;
}

double mean_over_cells(const Grid& grid, const Rectangle& part,
                       const std::function<double(int i, int j)>& value) {
  // Slivers come from the rounding of edges.
  const auto overlap = [](const Axis& axis, int k, double from, double to) {
    const double length = std::min(axis.edge(k + 1), to) - std::max(axis.edge(k), from);
    return length > 1e-7 * std::min(to - from, axis.width(k)) ? length : 0;
  };
  const auto [x0, x1, y0, y1] = part;
  const double own = value(grid.x.locate((x0 + x1) / 2), grid.y.locate((y0 + y1) / 2));
  double excess = 0, area = 0;
  for_cells({grid.x.locate(x0), grid.x.locate(x1) + 1, grid.y.locate(y0), grid.y.locate(y1) + 1},
            [&](int i, int j) {
              const double weight =
                  overlap(grid.x, i, part.x0, part.x1) * overlap(grid.y, j, part.y0, part.y1);
              if (weight > 0) excess += weight * (value(i, j) - own);
              area += weight;
            });
  return area > 0 ? std::max(own + excess / area, std::min(own, 0.0)) : own;
}

CaseValues::CaseValues(const CaseOrigin& origin, const Node& root, Case& subject)
    : origin_(origin), root_place_(root.place()), subject_(subject) {
  for (const auto& [key, value] : root.members()) {
    if (key != "end_time") endless_digest_ = fnv_hash(endless_digest_, key + value.dump());
  }
  digest_ = fnv_hash(digest_, root.dump());
  digest({});
  if (const auto step = root.find("max_dt")) subject.max_dt = step->positive();
}

void CaseValues::digest(std::string_view bytes) {
  digest_ = fnv_hash(digest_, bytes);
  endless_digest_ = fnv_hash(endless_digest_, bytes);
  subject_.endless_fingerprint = fmt::format("{:016x}", endless_digest_);
  subject_.fingerprint = fmt::format("{:016x}", digest_);
}

void CaseValues::adopt_system(const CoordinateSystem& system) {
  if (system_) return;
  system_ = system;
  subject_.mapping = system.grid_mapping();
}

std::filesystem::path CaseValues::named_file(const Node& node, bool may_be_folder) const {
  std::string name = node.text();
  if (name.empty() || name.find('\0') != std::string::npos) node.expected("the name of a file");
  if (name.find("://") != std::string::npos || name.starts_with("/vsi")) {
    node.refuse(in_quotes(name) + " is not a local file; only local files are read");
  }
  std::error_code ignored;
  if (!exists(origin_.folder / name, ignored)) std::replace(name.begin(), name.end(), '\\', '/');
  std::filesystem::path file = origin_.folder / name;
  if (may_be_folder && is_directory(file, ignored)) return file;
  try {
    open_input(file);
  } catch (const std::runtime_error& error) {
    node.refuse(error.what());
  }
  return file;
}

void CaseValues::digest_file(const std::filesystem::path& file) {
  std::ifstream in(file, std::ios::binary);
  std::string bytes(std::size_t{1} << 16, '\0');
  while (in.read(bytes.data(), std::ssize(bytes)).gcount() > 0) {
    digest({bytes.data(), static_cast<std::size_t>(in.gcount())});
  }
}

Formula CaseValues::formula(const Node& node) const {
  if (!node.is_number() && !node.is_text()) node.expected("a number or a formula");
  return {node.is_text() ? node.text() : node.dump(), node.place(), subject_.problem.gravity};
}

Formula CaseValues::formula(const Node& node, std::optional<Dimension> dimension) const {
  if (!is_with_unit(node)) return formula(node);
  allow_keys(node, {"value", "unit", "scale"});
  const Node value = node["value"], unit = node["unit"];
  if (!dimension) unit.refuse("these values have no unit to convert");
  const auto size = unit_factor(unit.text(), *dimension);
  if (!size) {
    unit.refuse(
        fmt::format("{} cannot be converted to {}", in_quotes(unit.text()), si_unit(*dimension)));
  }
  formula(value);  // so that a mistake is shown in the user's own text
  const double factor = *size * (node.find("scale") ? node["scale"].number() : 1);
  return {fmt::format("({})*({})", value.is_text() ? value.text() : value.dump(), factor),
          value.place(), subject_.problem.gravity};
}

Field CaseValues::field(const Node& node, const FieldKind& kind) {
  if (is_cell_array(node)) return array_field(node, kind);
  if (node.is_object() && !is_with_unit(node))
    return field(node, kind, node.find("polygons") ? nullptr : raster(node, kind));
  if (!node.is_number() && !node.is_text() && !node.is_object())
    node.expected(
        R"(a number, a formula, rows of numbers, {"raster": FILE} or {"polygons": FILE})");
  const Formula value = formula(node, kind.dimension);
  if (value.uses("t") && !kind.initial) node.refuse("cannot depend on the time t");
  if (value.uses("x") || value.uses("y")) {
    return [value](double x, double y) { return value(x, y, 0); };
  }
  const double constant = node.is_number() ? node.number() : value(0, 0, 0);
  if (constant < 0 && !kind.signed_values) node.refuse("must not be negative");
  return constant;
}

std::optional<std::size_t> choice_among(const std::optional<Node>& node,
                                        std::span<const char* const> names) {
  if (!node) return {};
  const std::vector<std::string> known(names.begin(), names.end());
  const auto found = std::ranges::find(known, lower_case(node->text()));
  if (found == known.end()) node->refuse(unknown_name("value", node->text().substr(0, 60), known));
  return static_cast<std::size_t>(found - known.begin());
}

std::vector<Node> missing_values(const Node& node) {
  constexpr std::size_t most = 20;
  const auto missing = node.find("missing");
  return !missing              ? std::vector<Node>()
         : missing->is_array() ? missing->items(1, most)
                               : std::vector{*missing};
}

std::optional<ValueRange> stated_limits(const Node& node) {
  const auto limits = node.find("limits");
  if (!limits) return {};
  const auto ends = limits->items(2, 2);
  if (!(ends[0].number() < ends[1].number())) limits->expected("[LOW, HIGH], with LOW below HIGH");
  return ValueRange{ends[0].number(), ends[1].number()};
}

void CaseValues::list_input(const Node& node, const InputRow& row) {
  reports::Table& table = subject_.inputs;
  table.name = "inputs";
  table.title = "The inputs, as they were understood (ranges in SI units)";
  table.columns = {"input",    "file",    "variable", "unit",       "least",
                   "greatest", "missing", "of",       "coordinates"};
  const auto value = [&](double number) {
    return row.range.empty() ? reports::Cell()
                             : reports::Cell(number, fmt::format("{:.6g}", number));
  };
  table.rows.push_back(
      {node.place().substr(root_place_.size() + 2), printable(row.file), printable(row.variable),
       printable(row.unit), value(row.range.least), value(row.range.greatest),
       reports::fixed(static_cast<double>(row.missing), 0),
       reports::fixed(static_cast<double>(row.count), 0), printable(row.coordinates)});
}

// Over dry land or still water the waves do not limit the step, and it would skip the forcing.
void CaseValues::bound_step() {
  if (!subject_.max_dt && subject_.end_time > 0) subject_.max_dt = subject_.end_time / least_steps;
}

Varying CaseValues::varying(const Node& node, Dimension dimension, Rectangle region) {
  if (node.is_number()) return {steady(node.number())};
  if (!node.is_object() || is_with_unit(node)) {
    if (!node.is_text() && !node.is_object())
      node.expected(R"(a number, a formula or {"series": FILE})");
    const Formula value = formula(node, dimension);
    if (value.uses("t")) bound_step();
    return {value, breaks_of(value, region, 0, subject_.end_time),
            (region.x1 == region.x0 || !value.uses("x")) &&
                (region.y1 == region.y0 || !value.uses("y"))};
  }
  const auto read = std::make_shared<const Series>(series(node, {.dimension = dimension}));
  if (std::ranges::adjacent_find(read->value, std::not_equal_to()) != read->value.end())
    bound_step();
  const auto value = [read, place = node.place(), name = in_quotes(node["series"].text())](
                         double, double, double t) {
    const double first = read->time.front(), last = read->time.back();
    const double slack = 1e-9 * (last - first);  // for round-off in the time
    if (t > last + slack) {
      refuse(place,
             fmt::format(
                 "the series {} ends at {:.10g} s, before the run does; it is needed at {:.10g} s",
                 name, last, t));
    }
    if (t < first - slack) {
      refuse(place,
             fmt::format("the series {} starts at {:.10g} s, after the run does", name, first));
    }
    return interpolate(read->time, read->value, t);
  };
  ValueRange range;
  range.add(value(0, 0, 0));
  range.add(value(0, 0, subject_.end_time));
  for (std::size_t k = 0; k < read->time.size(); ++k) {
    if (read->time[k] > 0 && read->time[k] < subject_.end_time) range.add(read->value[k]);
  }
  // A level has no integral to deliver, so the many slight bends of a wave need not cut steps
  // short. Still fewer need to where the longest step is too short to pass over a row.
  const double two_steps = 2 * subject_.max_dt.value_or(HUGE_VAL);
  const bool sparse = std::ranges::adjacent_find(read->time, [=](double before, double after) {
                        return after - before < two_steps;
                      }) == read->time.end();
  const double share = dimension != Dimension::length ? 0 : sparse ? 2e-3 : 5e-4;
  const double slack = share * (range.greatest - range.least);
  return {value, {bends_of(read->time, read->value, slack), {}}};
}

}  // namespace shoal::verification
