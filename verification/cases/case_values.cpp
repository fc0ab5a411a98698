#include "verification/cases/case_values.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <stdexcept>

#include "verification/input/tables/table.hpp"
#include "verification/input/text.hpp"
#include "verification/support/nearest_name.hpp"

namespace shoal::verification {
namespace {

ColumnChoice column_choice(const Node& node, const std::string& prefix) {
  ColumnChoice choice;
  if (const auto column = node.find(prefix + "column")) {
    if (column->is_text()) {
      choice.column = column->text();
    } else {
      choice.column = static_cast<std::size_t>(column->integer(1, int{max_table_columns}));
    }
  }
  if (const auto scale = node.find(prefix + "scale")) {
    choice.scale = prefix.empty() ? scale->number() : scale->positive();
    if (*choice.scale == 0) scale->refuse("must not be zero");
  }
  return choice;
}

}  // namespace

void allow_keys(const Node& object, const std::vector<std::string>& known) {
  for (const auto& [key, value] : object.members()) {
    if (std::ranges::count(known, key) == 0)
      object.refuse(unknown_name("key", key.substr(0, 60), known));
  }
}

CaseValues::CaseValues(const std::filesystem::path& case_file, const Node& root, Case& subject)
    : folder_(case_file.parent_path()), subject_(subject) {
  digest(root.dump());
}

// FNV-1a: it only has to notice that a file has changed.
void CaseValues::digest(std::string_view bytes) {
  for (const char byte : bytes)
    digest_ = (digest_ ^ static_cast<unsigned char>(byte)) * 0x100000001B3;
  subject_.fingerprint = fmt::format("{:016x}", digest_);
}

std::filesystem::path CaseValues::named_file(const Node& node) const {
  std::string name = node.text();
  if (name.empty() || name.find('\0') != std::string::npos) node.expected("the name of a file");
  if (name.find("://") != std::string::npos || name.starts_with("/vsi")) {
    node.refuse(in_quotes(name) + " is not a local file; only local files are read");
  }
  std::error_code ignored;
  if (!exists(folder_ / name, ignored)) std::replace(name.begin(), name.end(), '\\', '/');
  std::filesystem::path file = folder_ / name;
  try {
    open_input(file, std::numeric_limits<std::uintmax_t>::max());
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

std::shared_ptr<const Raster> CaseValues::raster(const Node& node, const FieldKind& kind) {
  allow_keys(node, {"raster", "variable", "metres"});
  RasterRequest request{.file = named_file(node["raster"]), .dimension = kind.dimension};
  if (const auto variable = node.find("variable")) request.variable = variable->text();
  if (const auto metres = node.find("metres")) request.metres = metres->boolean();
  auto opened = std::make_shared<const Raster>(request);
  digest_file(request.file);
  digest(opened->metadata());
  return opened;
}

Field CaseValues::field(const Node& node, const FieldKind& kind) {
  if (node.is_object()) return field(node, kind, raster(node, kind));
  if (!node.is_number() && !node.is_text())
    node.expected(R"(a number, a formula or {"raster": FILE})");
  const Formula value = formula(node);
  if (value.uses("t") && !kind.initial) node.refuse("cannot depend on the time t");
  if (value.uses("x") || value.uses("y")) {
    return [value](double x, double y) { return value(x, y, 0); };
  }
  const double constant = node.is_number() ? node.number() : value(0, 0, 0);
  if (constant < 0 && !kind.signed_values) node.refuse("must not be negative");
  return constant;
}

Field CaseValues::field(const Node& node, const FieldKind& kind,
                        const std::shared_ptr<const Raster>& raster) const {
  // The grid may reach half a pixel further, as it does when corners and centres are confused.
  const auto require_cover = [&](char name, const Axis& grid, const Axis& pixels) {
    const double slack = 0.501 * pixels.width(0);
    if (grid.edge(0) >= pixels.edge(0) - slack &&
        grid.edges().back() <= pixels.edges().back() + slack)
      return;
    node.refuse(fmt::format(
        "the raster {} covers {} from {:.10g} to {:.10g}, but the grid needs {:.10g} to {:.10g}",
        in_quotes(node["raster"].text()), name, pixels.edge(0), pixels.edges().back(), grid.edge(0),
        grid.edges().back()));
  };
  require_cover('x', subject_.problem.grid.x, raster->grid().x);
  require_cover('y', subject_.problem.grid.y, raster->grid().y);
  const auto value = [raster, kind, place = node.place()](double x, double y) {
    const double found = kind.interpolated ? raster->bilinear(x, y) : raster->nearest(x, y);
    if (!std::isnan(found)) return found;
    if (!kind.no_data) refuse(place, fmt::format("has NODATA at x = {:.10g}, y = {:.10g}", x, y));
    return *kind.no_data;
  };
  return {value, Sampling::point};
}

Series CaseValues::series(const Node& node, SeriesRequest request) {
  allow_keys(node, {"series", "column", "scale", "time_column", "time_scale"});
  const std::filesystem::path file = named_file(node["series"]);
  request.time = column_choice(node, "time_");
  request.value = column_choice(node, "");
  std::ifstream in = open_input(file, max_series_bytes);
  Series read = read_series(in, file.string(), request);
  digest_file(file);
  return read;
}

// Over dry land or still water the waves do not limit the step, and it would skip the forcing.
void CaseValues::bound_step() {
  constexpr double least_steps = 1000;
  if (subject_.end_time > 0) subject_.max_dt = subject_.end_time / least_steps;
}

Varying CaseValues::varying(const Node& node, Dimension dimension, Rectangle region) {
  if (node.is_number()) return {steady(node.number())};
  if (!node.is_object()) {
    if (!node.is_text()) node.expected(R"(a number, a formula or {"series": FILE})");
    const Formula value = formula(node);
    if (value.uses("t")) bound_step();
    if (!value.uses("x")) region.x1 = region.x0;
    if (!value.uses("y")) region.y1 = region.y0;
    return {value, breaks_of(value, region, value.uses("t") ? subject_.end_time : 0),
            region.x1 == region.x0 && region.y1 == region.y0};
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
  value(0, 0, 0);
  value(0, 0, subject_.end_time);
  return {value, {bends_of(read->time, read->value), {}}};
}

Measurements CaseValues::measurements(const Node& node, const std::string& gauge) {
  Series read = series(node, {.likely_name = gauge, .allow_gaps = true});
  const std::string source = printable(node["series"].text());
  if (read.gaps > 0) {
    subject_.notes.push_back(fmt::format("Gauge {}: rows of {} without a value, and left out: {}.",
                                         gauge, source, read.gaps));
  }
  return {source, std::move(read.time), std::move(read.value)};
}

}  // namespace shoal::verification
