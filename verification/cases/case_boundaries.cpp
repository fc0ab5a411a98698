// A case file's "boundaries".
#include <fmt/format.h>

#include "verification/cases/case_forcing.hpp"
#include "verification/cases/manufactured.hpp"
#include "verification/input/text.hpp"
#include "verification/support/nearest_name.hpp"

namespace shoal::verification {
namespace {

constexpr std::size_t max_side_parts = 200;

Boundary named_boundary(const Node& node, const Case& subject) {
  const std::string kind = lower_case(trimmed(node.text()));
  if (kind == "wall") return Boundary::wall();
  if (kind == "periodic") return Boundary::periodic();
  if (kind == "open") return Boundary::open();
  if (kind == "free") return Boundary::free();
  if (kind != "exact")
    node.refuse(unknown_name("boundary", node.text().substr(0, 60),
                             {"wall", "periodic", "open", "free", "exact"}));
  if (!subject.exact) node.refuse(R"(needs the key "exact")");
  return exact_boundary(subject);
}

// A whole side, or a part with its ends left to the caller.
Boundary valued_boundary(const Node& node, CaseValues& values, const Case& subject,
                         const Rectangle& line) {
  using Kind = Boundary::Kind;
  const auto level = node.find("level"), discharge = node.find("discharge");
  std::vector<std::string> kinds;
  for (const char* key : {"flow", "wave", "slope", "kind", level ? "level" : "discharge"}) {
    if (node.find(key)) kinds.emplace_back(key);
  }
  if (kinds.empty())
    node.refuse(
        R"(needs "level", "discharge" or both, or one of "flow", "wave", "slope" and "kind")");
  if (kinds.size() > 1)
    node.refuse(fmt::format(R"("{}" goes with no other key such as "{}")", kinds[0], kinds[1]));
  if (node.find("still") && kinds[0] != "wave") node["still"].refuse(R"(goes only with "wave")");
  if (kinds[0] == "kind") return named_boundary(node["kind"], subject);
  if (kinds[0] == "slope") return Boundary::with_slope(node["slope"].positive());

  Boundary boundary{.uniform = true};
  const auto read = [&](const Node& given, Dimension dimension) {
    const auto [value, breaks, uniform] = values.varying(given, dimension, line);
    add_breaks(breaks, boundary);
    boundary.uniform = boundary.uniform && uniform;
    return value;
  };
  if (const auto flow = node.find("flow")) {
    boundary.kind = Kind::flow;
    boundary.flow = read(*flow, Dimension::flow);
    if (!boundary.uniform)
      flow->refuse(
          R"(is a total, so it cannot vary along the side; use "from" and "to", or "discharge")");
  } else if (const auto wave = node.find("wave")) {
    boundary.kind = Kind::wave;
    boundary.level = read(*wave, Dimension::length);
    if (const auto still = node.find("still")) boundary.still = still->number();
  } else {
    boundary.kind = !level ? Kind::discharge : discharge ? Kind::inflow : Kind::level;
    if (level) boundary.level = read(*level, Dimension::length);
    if (discharge) boundary.discharge = read(*discharge, Dimension::discharge);
  }
  return boundary;
}

Boundary read_side(const std::optional<Node>& side, CaseValues& values, const Case& subject,
                   const Rectangle& line) {
  if (!side) return Boundary::wall();
  if (side->is_text()) return named_boundary(*side, subject);
  if (!side->is_object() && !side->is_array())
    side->expected(
        R"("wall", "periodic", "open", "free", "exact", an object such as {"level": ...}, or a list of parts)");
  const std::vector<std::string> keys{"level", "discharge", "flow", "wave", "still",
                                      "slope", "kind",      "from", "to"};
  if (side->is_object() && !side->find("from") && !side->find("to")) {
    allow_keys(*side, keys);
    return valued_boundary(*side, values, subject, line);
  }
  const bool upright = line.x0 == line.x1;
  const Axis& along = upright ? subject.problem.grid.y : subject.problem.grid.x;
  std::vector<Boundary> parts;
  for (const Node& node : side->is_array() ? side->items(1, max_side_parts) : std::vector{*side}) {
    allow_keys(node, keys);
    const auto end = [&](const char* key, double usual) {
      return node.find(key)
                 ? position_on(along, node, key, upright ? "the part's y" : "the part's x")
                 : usual;
    };
    const double from = end("from", along.edge(0)), to = end("to", along.edges().back());
    if (!(from < to)) node.refuse(R"("from" must be less than "to")");
    for (const Boundary& other : parts) {
      if (other.from < to && from < other.to)
        node.refuse(fmt::format("overlaps the part from {:.10g} to {:.10g}", other.from, other.to));
    }
    const Rectangle stretch =
        upright ? Rectangle{line.x0, line.x1, from, to} : Rectangle{from, to, line.y0, line.y1};
    parts.push_back(valued_boundary(node, values, subject, stretch).between(from, to));
    if (parts.back().kind == Boundary::Kind::periodic)
      node.refuse("only a whole side can be periodic");
  }
  return Boundary::of_parts(std::move(parts));
}

void read_mask(const Node& node, Case& subject) {
  using Kind = Boundary::Kind;
  Mask& mask = subject.problem.mask;
  for (const char* key : {"nodata", "behind_nodata"}) {
    if (node.find(key) && !subject.bed_pixels) node[key].refuse("needs a raster as the bed");
  }
  if (const auto behind = node.find("behind_nodata")) mask.sides_behind = behind->boolean();
  if (const auto edge = choice_among(node.find("nodata"), std::array{"wall", "open", "free"}))
    mask.edge = std::array{Kind::wall, Kind::open, Kind::free}[*edge];
}

}  // namespace

void read_boundaries(const Node& node, CaseValues& values, Case& subject) {
  allow_keys(node, {"west", "east", "south", "north", "nodata", "behind_nodata"});
  const auto [x0, x1, y0, y1] = extent_of(subject.problem.grid);
  const Boundaries sides{read_side(node.find("west"), values, subject, {x0, x0, y0, y1}),
                         read_side(node.find("east"), values, subject, {x1, x1, y0, y1}),
                         read_side(node.find("south"), values, subject, {x0, x1, y0, y0}),
                         read_side(node.find("north"), values, subject, {x0, x1, y1, y1})};
  const auto wraps = [](const Boundary& side) { return side.kind == Boundary::Kind::periodic; };
  if (wraps(sides.west) != wraps(sides.east))
    node.refuse("west and east must both be periodic, or neither");
  if (wraps(sides.south) != wraps(sides.north))
    node.refuse("south and north must both be periodic, or neither");
  subject.problem.boundaries = sides;
  values.set_periodic({wraps(sides.west), wraps(sides.south)});
  read_mask(node, subject);
}

}  // namespace shoal::verification
