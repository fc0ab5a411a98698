#include "verification/cases/case_forcing.hpp"

#include <fmt/format.h>

#include "verification/cases/manufactured.hpp"
#include "verification/input/text.hpp"
#include "verification/support/nearest_name.hpp"

namespace shoal::verification {
namespace {

constexpr std::size_t max_point_sources = 1000;

Boundary read_boundary(const std::optional<Node>& side, CaseValues& values, const Case& subject,
                       const Rectangle& line) {
  if (!side) return Boundary::wall();
  if (side->is_text()) {
    const std::string kind = lower_case(trimmed(side->text()));
    if (kind == "wall") return Boundary::wall();
    if (kind == "periodic") return Boundary::periodic();
    if (kind == "open") return Boundary::open();
    if (kind != "exact")
      side->refuse(unknown_name("boundary", side->text().substr(0, 60),
                                {"wall", "periodic", "open", "exact"}));
    if (!subject.exact) side->refuse(R"(needs the key "exact")");
    return exact_boundary(subject);
  }
  if (!side->is_object())
    side->expected(
        R"("wall", "periodic", "open", "exact", {"level": ...}, {"discharge": ...} or {"slope": ...})");
  allow_keys(*side, {"level", "discharge", "slope"});
  if (const auto slope = side->find("slope")) {
    if (side->members().size() > 1) side->refuse(R"("slope" goes with no other key)");
    return Boundary::with_slope(slope->positive());
  }
  const auto level = side->find("level"), discharge = side->find("discharge");
  if (!level && !discharge) side->refuse(R"(needs "level", "discharge" or both, or "slope")");
  Boundary boundary;
  boundary.kind = !level      ? Boundary::Kind::discharge
                  : discharge ? Boundary::Kind::inflow
                              : Boundary::Kind::level;
  boundary.uniform = true;
  const auto read = [&](const Node& node, Dimension dimension) {
    const auto [value, breaks, uniform] = values.varying(node, dimension, line);
    boundary.times.insert(boundary.times.end(), breaks.times.begin(), breaks.times.end());
    for (const auto& places : breaks.places)
      boundary.places.insert(boundary.places.end(), places.begin(), places.end());
    boundary.uniform = boundary.uniform && uniform;
    return value;
  };
  if (level) boundary.level = read(*level, Dimension::length);
  if (discharge) boundary.discharge = read(*discharge, Dimension::discharge);
  return boundary;
}

// A rate in m/s that does not change. Where there is no water, a raster may have NODATA.
Field read_steady_rate(const Node& node, CaseValues& values, Case& subject) {
  constexpr double heaviest_rain = 0.01;
  Field rate = values.field(node, {.dimension = Dimension::rain, .signed_values = false});
  if (rate.is_constant() && rate(0, 0) > heaviest_rain) {
    subject.notes.push_back(
        fmt::format("Warning: {} is {:g} m/s, or {:g} mm/h. For mm/h, write \"{:g}/3.6e6\".",
                    node.place(), rate(0, 0), 3.6e6 * rate(0, 0), rate(0, 0)));
  }
  return rate;
}

}  // namespace

Boundaries read_boundaries(const Node& node, CaseValues& values, const Case& subject) {
  allow_keys(node, {"west", "east", "south", "north"});
  const auto [x0, x1, y0, y1] = extent_of(subject.problem.grid);
  Boundaries sides{read_boundary(node.find("west"), values, subject, {x0, x0, y0, y1}),
                   read_boundary(node.find("east"), values, subject, {x1, x1, y0, y1}),
                   read_boundary(node.find("south"), values, subject, {x0, x1, y0, y0}),
                   read_boundary(node.find("north"), values, subject, {x0, x1, y1, y1})};
  const auto wraps = [](const Boundary& side) { return side.kind == Boundary::Kind::periodic; };
  if (wraps(sides.west) != wraps(sides.east))
    node.refuse("west and east must both be periodic, or neither");
  if (wraps(sides.south) != wraps(sides.north))
    node.refuse("south and north must both be periodic, or neither");
  return sides;
}

void read_sources(const Node& root, CaseValues& values, Case& subject) {
  Sources& sources = subject.problem.sources;
  const Grid& grid = subject.problem.grid;
  const auto read = [&](const Node& node, Dimension dimension, const Rectangle& region) {
    Varying found = values.varying(node, dimension, region);
    sources.times.insert(sources.times.end(), found.breaks.times.begin(), found.breaks.times.end());
    return found;
  };
  if (const auto rain = root.find("rain")) {
    if (rain->is_object() ? rain->find("raster").has_value() : !values.formula(*rain).uses("t")) {
      sources.steady = read_steady_rate(*rain, values, subject);
    } else {
      const Varying found = read(*rain, Dimension::rain, extent_of(grid));
      sources.rain = found.value;
      sources.uniform = found.uniform;
    }
  }
  if (const auto node = root.find("infiltration")) {
    const Field rain = sources.steady, loss = read_steady_rate(*node, values, subject);
    const auto net = [=, place = node->place()](double x, double y) {
      if (loss(x, y) < 0)
        refuse(place, fmt::format("is negative at x = {:.10g}, y = {:.10g}", x, y));
      return rain(x, y) - loss(x, y);
    };
    const bool gridded = rain.sampling() == Sampling::point || loss.sampling() == Sampling::point;
    sources.steady = rain.is_constant() && loss.is_constant()
                         ? Field(net(0, 0))
                         : Field(net, gridded ? Sampling::point : Sampling::mean);
  }
  for (const Node& node :
       root.find("sources") ? root["sources"].items(0, max_point_sources) : std::vector<Node>()) {
    allow_keys(node, {"flow", "x", "y", "radius"});
    const double x = position_on(grid.x, node, "x", "the source"),
                 y = position_on(grid.y, node, "y", "the source");
    const double radius = node.find("radius") ? node["radius"].number() : 0;
    if (radius < 0) node["radius"].refuse("must not be negative");
    sources.points.push_back(
        {read(node["flow"], Dimension::flow, {x, x, y, y}).value, x, y, radius});
  }
}

}  // namespace shoal::verification
