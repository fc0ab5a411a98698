// A case file's {"raster": ...}.
#include <fmt/format.h>

#include <cmath>

#include "verification/cases/case_values.hpp"
#include "verification/input/rasters/survey.hpp"
#include "verification/input/text.hpp"

namespace shoal::verification {
namespace {

// The grid may reach half a pixel further, as it does when corners and centres are confused.
void require_cover(const Node& node, char name, const Axis& grid, const Axis& pixels) {
  const double slack = 0.501 * pixels.width(0);
  if (grid.edge(0) >= pixels.edge(0) - slack &&
      grid.edges().back() <= pixels.edges().back() + slack)
    return;
  node.refuse(fmt::format(
      "the raster {} covers {} from {:.10g} to {:.10g}, but the grid needs {:.10g} to {:.10g}",
      in_quotes(node["raster"].text()), name, pixels.edge(0), pixels.edges().back(), grid.edge(0),
      grid.edges().back()));
}

std::optional<Plausible> plausible_pixels(const Node& node, const FieldKind& kind) {
  if (const auto limits = stated_limits(node)) return Plausible{*limits, true};
  if (kind.mask) return {};
  Plausible plausible = plausible_values(kind.dimension);
  if (kind.dimension == Dimension::length) plausible.least_marker = 999;  // a tower may have 99 m
  return plausible;
}

}  // namespace

std::shared_ptr<const Raster> CaseValues::raster(const Node& node, const FieldKind& kind) {
  allow_keys(node, {"raster", "variable", "metres", "unit", "positive", "missing", "limits"});
  RasterRequest request{.file = named_file(node["raster"]),
                        .variable = node.text("variable"),
                        .dimension = kind.dimension,
                        .elevation = kind.elevation,
                        .unit = node.text("unit")};
  if (const auto metres = node.find("metres")) request.metres = metres->boolean();
  if (!kind.dimension && !request.unit.empty())
    node["unit"].refuse("these values have no unit to convert");
  if (const auto way = choice_among(node.find("positive"), std::array{"up", "down"})) {
    if (!kind.elevation) node["positive"].refuse("only a bed or a level has a direction");
    request.down = *way == 1;
  }
  for (const Node& value : missing_values(node)) request.missing.push_back(value.number());
  auto opened = std::make_shared<const Raster>(request);
  if (opened->may_be_degrees() && opened->grid().x.width(0) < 1) {
    subject_.notes.push_back(fmt::format(
        R"(Warning: {} names no coordinate system, and its coordinates could be degrees. They are )"
        R"(taken as metres; if they are, add "metres": true beside "raster".)",
        printable(node["raster"].text())));
  }
  digest_file(request.file);
  digest(opened->metadata());
  if (const auto& system = opened->system()) adopt_system(*system);
  return opened;
}

Field CaseValues::field(const Node& node, const FieldKind& kind,
                        const std::shared_ptr<const Raster>& raster) {
  if (node.find("polygons")) return polygons(node, kind, raster);
  const Grid& grid = subject_.problem.grid;
  const Rectangle area = extent_of(grid);
  for (const auto& other : mapped_) raster->require_system_of(*other, area);
  if (raster->system()) mapped_.push_back(raster);
  require_cover(node, 'x', grid.x, raster->grid().x);
  require_cover(node, 'y', grid.y, raster->grid().y);
  raster->require_true_scale(area);

  const auto plausible = plausible_pixels(node, kind);
  // Any level below the bed means dry land.
  const auto unused = [solid = subject_.problem.solid, bed = subject_.problem.bed,
                       level = kind.elevation && kind.initial](double x, double y, double value) {
    return solid(x, y) != 0 || (level && value < bed(x, y));
  };
  const Survey seen = survey(*raster, area, plausible, unused);
  const std::string file = node["raster"].text();
  list_input(node, {file, raster->variable(), raster->unit(), seen.range, seen.missing, seen.pixels,
                    raster->system() ? raster->system()->name : "none stated"});
  if (!seen.complete) {
    subject_.notes.push_back(fmt::format(
        "{} is so large that only strips of it were checked and counted.", printable(file)));
  }

  const auto value = [raster, kind, plausible, unused, place = node.place()](double x, double y) {
    const double found = kind.interpolated ? raster->bilinear(x, y) : raster->nearest(x, y);
    if (std::isnan(found)) {
      if (!kind.no_data) refuse(place, fmt::format("has NODATA at x = {:.10g}, y = {:.10g}", x, y));
      return *kind.no_data;
    }
    // The survey may have left a strip out, or a solid pixel may reach into this cell.
    if (plausible && !plausible->limits.contains(found) && !unused(x, y, found)) {
      refuse(place,
             fmt::format(
                 R"({:g} at x = {:.10g}, y = {:.10g} {}; declare the missing value with "missing")",
                 found, x, y, beyond(plausible->limits)));
    }
    return found;
  };
  if (!kind.averaged()) return {value, Sampling::point};
  // No rain falls on NODATA, but a cell with water needs a value at its centre.
  return {value, [=, solid = subject_.problem.solid](const Rectangle& cell) {
            const double x = (cell.x0 + cell.x1) / 2, y = (cell.y0 + cell.y1) / 2;
            if (solid(x, y) == 0) value(x, y);
            return mean_over_cells(raster->grid(), cell, [&](int i, int j) {
              const double found = raster->pixel(i, j);
              return std::isnan(found) || (plausible && !plausible->limits.contains(found)) ? 0
                                                                                            : found;
            });
          }};
}

}  // namespace shoal::verification
