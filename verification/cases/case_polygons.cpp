// A case file's {"polygons": ...}.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>

#include "verification/cases/case_values.hpp"
#include "verification/input/polygons/vector_file.hpp"
#include "verification/input/tables/table_syntax.hpp"
#include "verification/support/nearest_name.hpp"

namespace shoal::verification {
namespace {

Rectangle bounds_of(const std::vector<Polygon>& polygons) {
  Rectangle all = polygons.front().bounds();
  for (const Polygon& polygon : polygons) {
    const Rectangle box = polygon.bounds();
    all = {std::min(all.x0, box.x0), std::max(all.x1, box.x1), std::min(all.y0, box.y0),
           std::max(all.y1, box.y1)};
  }
  return all;
}

bool overlap(const Rectangle& a, const Rectangle& b) {
  return a.x0 < b.x1 && b.x0 < a.x1 && a.y0 < b.y1 && b.y0 < a.y1;
}

std::optional<std::size_t> attribute_named(const std::vector<std::string>& names,
                                           const std::string& name) {
  auto found = std::ranges::find(names, name);
  if (found == names.end()) found = std::ranges::find(names, lower_case(name), lower_case);
  if (found == names.end()) return {};
  return static_cast<std::size_t>(found - names.begin());
}

// Chooses features by "where", and those of a drawing by "layer" too.
class FeatureChoice {
 public:
  FeatureChoice(const Node& node, const VectorFile& file) : any_case_(file.is_drawing()) {
    const auto names = file.attributes();
    for (const auto& [name, value] : node.members("where")) {
      const auto attribute = attribute_named(names, name);
      if (!attribute) {
        node["where"].refuse(names.empty() ? "the file has no attributes"
                                           : unknown_name("attribute", name.substr(0, 60), names));
      }
      conditions_.push_back({value, *attribute,
                             value.is_number() ? fmt::to_string(value.number()) : value.text(),
                             "value"});
    }
    if (!file.is_drawing()) return;
    paper_space_ = attribute_named(names, "PaperSpace");
    // GDAL calls the whole of a drawing "entities".
    if (const std::string layer = node.text("layer"); !layer.empty() && layer != "entities")
      conditions_.push_back(
          {node["layer"], attribute_named(names, "Layer").value_or(0), layer, "layer"});
  }

  bool wants(const VectorFile::Attributes& attribute) {
    // Paper space holds a sheet's frame and title, not the ground.
    if (paper_space_ && attribute(*paper_space_) == "1") return false;
    bool wanted = true;
    for (Condition& each : conditions_) {
      const std::string own = attribute(each.attribute);
      const bool same = own == each.text ||
                        (any_case_ && lower_case(own) == lower_case(each.text)) ||
                        (parse_number(own) && parse_number(own) == parse_number(each.text));
      constexpr std::size_t most_listed = 20;
      if (each.seen.size() < most_listed && std::ranges::count(each.seen, own) == 0)
        each.seen.push_back(own);
      each.met = each.met || same;
      wanted = wanted && same;
    }
    return wanted;
  }

  // Refuses a text that no feature had.
  void require_met() const {
    for (const Condition& each : conditions_) {
      if (!each.met && !each.seen.empty())
        each.node.refuse(unknown_name(each.kind, each.text.substr(0, 60), each.seen));
    }
  }

 private:
  struct Condition {
    Node node;
    std::size_t attribute;
    std::string text, kind;
    std::vector<std::string> seen = {};  // the first few values, for a message
    bool met = false;
  };

  bool any_case_;  // as the names of a drawing's layers may have
  std::optional<std::size_t> paper_space_;
  std::vector<Condition> conditions_;
};

// Drawings are often left with the unit of their template, so it is not converted.
std::string unit_warning(const std::string& name, int code) {
  const std::map<int, std::string> units{
      {1, "inches"},     {2, "feet"},   {4, "millimetres"},    {5, "centimetres"},
      {7, "kilometres"}, {10, "yards"}, {21, "US survey feet"}};
  return fmt::format(
      "Warning: {} says that it is drawn in {} ($INSUNITS {}), but its coordinates are taken as "
      "metres. Scale the drawing to metres, or set that unit in it if they are.",
      name, units.contains(code) ? units.at(code) : "another unit", code);
}

}  // namespace

// GeoJSON that names no system is said to be in degrees, whatever it holds.
std::string CaseValues::bring_to_grid(const Node& node, std::vector<Polygon>& polygons,
                                      const std::optional<CoordinateSystem>& own) {
  const Grid& grid = subject_.problem.grid;
  const Rectangle box = bounds_of(polygons), area = extent_of(grid);
  const bool on_globe = box.x0 >= -180 && box.x1 <= 360 && box.y0 >= -90 && box.y1 <= 90;
  if (!own || (own->in_degrees && !on_globe)) return "taken as the grid's";
  if (system_ && system_->on_earth() && own->on_earth()) {
    if (!own->in_degrees && own->distance_to(*system_, area) < 1e-3) return own->name;
    const auto move = own->transformation_to(*system_);
    for (Polygon& polygon : polygons) {
      for (Polygon::Ring& ring : polygon.rings) {
        for (auto& point : ring) {
          point = move(point[0], point[1]);
          if (std::isnan(point[0]))
            node.refuse(
                fmt::format("cannot be projected from {} to {}; correct its system with "
                            "`ogr2ogr -a_srs`",
                            in_quotes(own->name), in_quotes(system_->name)));
        }
      }
    }
    return own->name + ", projected to " + system_->name;
  }
  const bool fits = overlap(box, area) && (box.x1 - box.x0 > grid.x.width(0) / 2 ||
                                           box.y1 - box.y0 > grid.y.width(0) / 2);
  if (own->in_degrees ? !fits : own->horizontal.metres != 1) {
    node.refuse(fmt::format(
        "is in {}, and the bed names no system to project it to; give the bed's raster a .prj, or "
        "bring the polygons to the grid's metres with `ogr2ogr -t_srs`",
        own->in_degrees ? "degrees or off the grid" : in_quotes(own->horizontal.name)));
  }
  if (own->in_degrees) return "taken as the grid's";
  adopt_system(*own);
  return own->name;
}

Field CaseValues::polygons(const Node& node, const FieldKind& kind,
                           const std::shared_ptr<const Raster>& raster) {
  allow_keys(node, {"polygons", "layer", "where", "value", "otherwise", "add"});
  const bool adds = node.find("add") && node["add"].boolean();
  std::optional<Field> otherwise;
  if (const auto rest = adds ? node["otherwise"] : node.find("otherwise")) {
    otherwise = raster ? field(*rest, kind, raster) : field(*rest, kind);
  } else if (kind.mask || kind.dimension == Dimension::rain) {
    otherwise = Field(0);
  } else if (kind.initial) {
    otherwise = Field(kind.no_data.value_or(0));
  }

  VectorFile file(named_file(node["polygons"], true), node.text("layer"));
  const auto given = kind.mask ? node.find("value") : node["value"];
  const auto names = file.attributes();
  const auto attribute =
      given && given->is_text() ? attribute_named(names, given->text()) : std::nullopt;
  Field inside = 1;
  if (given && !attribute) {
    try {
      inside = field(*given, kind);
    } catch (const std::exception&) {
      const auto in_name = [](char c) { return is_letter(c) || is_digit(c) || c == '_'; };
      if (!given->is_text() || !std::ranges::all_of(given->text(), in_name)) throw;
      given->refuse(names.empty() ? "is not a formula, and the file has no attributes"
                                  : unknown_name("attribute", given->text().substr(0, 60), names));
    }
  }

  FeatureChoice choice(node, file);
  std::vector<Polygon> shapes =
      file.polygons(attribute, std::bind_front(&FeatureChoice::wants, &choice));
  choice.require_met();
  const std::string name = printable(node["polygons"].text());
  if (shapes.empty())
    node["polygons"].refuse(in_quotes(name) + " has no polygons" +
                            (node.find("where") ? R"( that meet all of "where")" : ""));
  constexpr int drawn_in_metres = 6;
  if (const int unit = file.drawing_unit(); unit != 0 && unit != drawn_in_metres)
    subject_.notes.push_back(unit_warning(name, unit));
  const std::string coordinates = bring_to_grid(node["polygons"], shapes, file.system());
  const Rectangle box = bounds_of(shapes), area = extent_of(subject_.problem.grid);
  const auto count = std::ssize(shapes);
  std::erase_if(shapes, [&](const Polygon& each) { return !overlap(each.bounds(), area); });
  if (shapes.empty()) {
    subject_.notes.push_back(fmt::format(
        "Warning: no polygon of {} lies on the grid. They span x = {:.10g} to {:.10g} and y = "
        "{:.10g} to {:.10g}; check their coordinate system.",
        name, box.x0, box.x1, box.y0, box.y1));
  }
  if (file.others() > 0) {
    subject_.notes.push_back(fmt::format(
        "Warning: shapes of {} that are not polygons, and are left out: {}.", name, file.others()));
  }
  ValueRange range;
  if (!attribute && inside.is_constant()) range.add(inside(0, 0));
  const ValueRange real = plausible_values(kind.dimension).limits;
  for (const Polygon& shape : shapes) {
    for (const Polygon::Ring& ring : shape.rings)
      digest({reinterpret_cast<const char*>(ring.data()), ring.size() * sizeof ring[0]});
    digest(fmt::to_string(shape.value));
    if (!attribute) continue;
    range.add(shape.value);
    if (kind.mask) continue;
    if (shape.value == usual_no_data || !real.contains(shape.value) ||
        (shape.value < 0 && !kind.signed_values && !adds))
      given->refuse(fmt::format("a polygon of {} has {:g}, which cannot be real here; correct it",
                                in_quotes(name), shape.value));
  }
  list_input(node, {name, attribute ? names[*attribute] : "", "", range, 0, count, coordinates});

  // `read` takes a field's value at the point, or its mean around it.
  const auto index = std::make_shared<const PolygonIndex>(shapes);
  const auto value_by = [=, place = node.place()](double x, double y, const auto& read) {
    const auto found = index->value_at(x, y);
    const double value = !found ? 0 : attribute ? *found : read(inside);
    if (found && !adds) return value;
    if (!otherwise)
      refuse(place,
             fmt::format(R"(has no polygon at x = {:.10g}, y = {:.10g}; give "otherwise")", x, y));
    return value + read(*otherwise);
  };
  const auto value = [=](double x, double y) {
    return value_by(x, y, [=](const Field& field) { return field(x, y); });
  };
  if (!kind.averaged()) {
    subject_.outlines.push_back(
        {fmt::format("{} ({})", node.place().substr(root_place_.size() + 2), name),
         std::make_shared<const std::vector<Polygon>>(std::move(shapes)),
         kind.mask || (kind.elevation && !kind.initial)});
    return {value, Sampling::point};
  }
  return {value, [=](const Rectangle& cell) {
            double sum = 0;
            for (const Rectangle& piece : index->pieces_of(cell)) {
              sum += piece.area() / cell.area() *
                     value_by((piece.x0 + piece.x1) / 2, (piece.y0 + piece.y1) / 2,
                              [&](const Field& field) { return field.mean(piece); });
            }
            return sum;
          }};
}

}  // namespace shoal::verification
