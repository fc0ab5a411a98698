#include "reports/record/json.hpp"

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "reports/files.hpp"
#include "reports/record/document.hpp"
#include "reports/record/image.hpp"
#include "reports/text.hpp"

namespace shoal::reports {
namespace {

constexpr std::array style_names = {"line", "points", "line_and_points", "reference", "guide"};
constexpr std::array verdict_names = {"pass", "fail", "known"};

// Writing. Optional members are left out when empty.

Json encode(double value) { return json_number(value); }
Json encode(const std::string& text) { return text; }
Json encode(const Norms& norms);
Json encode(const Run& run);
Json encode(const Check& check);
Json encode(const Cell& cell);
Json encode(const Table& table);
Json encode(const Curve& curve);
Json encode(const Figure& figure);
Json encode(const Place& place) {
  return {{"label", place.label}, {"x", encode(place.x)}, {"y", encode(place.y)}};
}
Json encode(const std::array<double, 2>& pair) {
  return Json::array({encode(pair[0]), encode(pair[1])});
}

template <class T>
Json encode(const std::vector<T>& items) {
  Json array = Json::array();
  for (const T& item : items) array.push_back(encode(item));
  return array;
}

template <class T>
Json encode(const std::map<std::string, T>& members) {
  Json object = Json::object();
  for (const auto& [key, value] : members) object[key] = encode(value);
  return object;
}

template <class T>
void encode_filled(Json& object, const char* key, const T& value) {
  if (!value.empty()) object[key] = encode(value);
}

Json encode(const Norms& norms) {
  return {{"l1", encode(norms.l1)}, {"l2", encode(norms.l2)}, {"linf", encode(norms.linf)}};
}

Json encode(const Run& run) {
  Json object;
  object["case"] = run.case_name;
  object["scheme"] = run.scheme;
  object["cells"] = run.cells;
  object["end_time"] = encode(run.end_time);
  object["steps"] = run.steps;
  object["seconds"] = encode(run.seconds);
  object["min_depth"] = encode(run.min_depth);
  object["max_speed"] = encode(run.max_speed);
  object["volume"] = {
      {"initial", encode(run.volume.initial)}, {"final", encode(run.volume.final)},
      {"inflow", encode(run.volume.inflow)},   {"floor", encode(run.volume.floor)},
      {"in", encode(run.volume.came_in())},    {"out", encode(run.volume.went_out)},
      {"sources", encode(run.volume.sources)}, {"withdrawn", encode(run.volume.withdrawn)}};
  object["errors"] = encode(run.errors);
  object["orders"] = encode(run.orders);
  encode_filled(object, "quantities", run.quantities);
  encode_filled(object, "settings", run.settings);
  encode_filled(object, "breakdown", run.breakdown);
  encode_filled(object, "energy", run.energy);
  return object;
}

Json encode(const Check& check) {
  Json object = {{"name", check.name},
                 {"value", encode(check.value)},
                 {"limit", encode(check.limit)},
                 {"verdict", name_of(verdict(check))}};
  if (check.expected) object["expected"] = encode(*check.expected);
  encode_filled(object, "statement", check.statement);
  encode_filled(object, "failure", check.failure);
  encode_filled(object, "reason", check.reason);
  encode_filled(object, "arithmetic", check.arithmetic);
  encode_filled(object, "where", check.where);
  if (check.samples) object["samples"] = *check.samples;
  return object;
}

Json encode(const Cell& cell) {
  if (!cell.number) return cell.text;
  return {{"value", encode(*cell.number)}, {"text", cell.text}};
}

Json encode(const Table& table) {
  return {{"name", table.name},
          {"title", table.title},
          {"columns", encode(table.columns)},
          {"rows", encode(table.rows)}};
}

Json encode(const Scale& scale) {
  Json object = {{"label", scale.label}};
  if (scale.logarithmic) object["logarithmic"] = true;
  if (scale.range) object["range"] = encode(*scale.range);
  encode_filled(object, "names", scale.names);
  return object;
}

Json encode(const Curve& curve) {
  return {{"label", curve.label},
          {"style", style_names.at(static_cast<std::size_t>(curve.style))},
          {"x", encode(curve.x)},
          {"y", encode(curve.y)}};
}

Json encode_image(const Image& image, const Scale& colour) {
  const Levels levels = levels_of(image, colour);
  return {{"x", encode(image.x)},
          {"y", encode(image.y)},
          {"low", encode(levels.low)},
          {"high", encode(levels.high)},
          {"png", to_base64(png_of(levels))}};
}

Json encode(const Figure& figure) {
  Json object = {{"name", figure.name}, {"title", figure.title}};
  encode_filled(object, "caption", figure.caption);
  object["x"] = encode(figure.x);
  object["y"] = encode(figure.y);
  encode_filled(object, "curves", figure.curves);
  encode_filled(object, "slopes", figure.slopes);
  if (figure.image) {
    object["colour"] = encode(figure.colour);
    object["diverging"] = figure.diverging;
    if (figure.blues) object["blues"] = true;
    object["image"] = encode_image(*figure.image, figure.colour);
    if (figure.relief) object["relief"] = encode_image(*figure.relief, {});
    encode_filled(object, "places", figure.places);
  }
  return object;
}

// Reading.

template <std::size_t N>
std::size_t decode_choice(const Node& node, const std::array<const char*, N>& names) {
  const auto found = std::find(names.begin(), names.end(), node.text());
  if (found == names.end()) node.refuse("cannot be \"" + node.text() + "\"");
  return static_cast<std::size_t>(found - names.begin());
}

std::array<double, 2> decode_pair(const Node& node) {
  const auto values = node.numbers();
  if (values.size() != 2) node.refuse("must hold two numbers");
  return {values[0], values[1]};
}

Provenance decode_provenance(const Node& node) {
  const auto ranks = node.find("ranks");
  return {node.text("version"), node.text("commit"),       node.text("compiler"),
          node.text("simd"),    node["threads"].integer(), ranks ? ranks->integer() : 1,
          node.text("command"), node.text("date")};
}

Run decode_run(const Node& node) {
  Run run;
  run.case_name = node["case"].text();
  run.scheme = node["scheme"].text();
  run.cells = node["cells"].cells();
  run.end_time = node["end_time"].any_number();
  run.steps = node["steps"].count();
  run.seconds = node["seconds"].any_number();
  run.min_depth = node["min_depth"].any_number();
  run.max_speed = node["max_speed"].any_number();
  const Node volume = node["volume"];
  run.volume = {volume["initial"].any_number(), volume["final"].any_number()};
  if (const auto inflow = volume.find("inflow")) run.volume.inflow = inflow->any_number();
  if (const auto floor = volume.find("floor")) run.volume.floor = floor->any_number();
  if (const auto net = volume.find("sources")) run.volume.sources = net->any_number();
  if (const auto taken = volume.find("withdrawn")) run.volume.withdrawn = taken->any_number();
  const auto out = volume.find("out");
  run.volume.went_out = out ? out->any_number() : std::max(0.0, -run.volume.inflow);
  for (const auto& [key, norms] : node.members("errors")) {
    run.errors[key] = {norms["l1"].any_number(), norms["l2"].any_number(),
                       norms["linf"].any_number()};
  }
  for (const auto& [key, value] : node.members("orders")) run.orders[key] = value.any_number();
  for (const auto& [key, value] : node.members("quantities"))
    run.quantities[key] = value.any_number();
  for (const auto& [key, value] : node.members("settings")) run.settings[key] = value.text();
  for (const auto& [key, value] : node.members("energy")) run.energy[key] = value.any_number();
  run.breakdown = node.text("breakdown");
  return run;
}

Check decode_check(const Node& node) {
  Check check;
  check.name = node["name"].text();
  check.value = node["value"].any_number();
  check.limit = node["limit"].any_number();
  check.verdict = static_cast<Verdict>(decode_choice(node["verdict"], verdict_names));
  check.statement = node.text("statement");
  check.failure = node.text("failure");
  check.reason = node.text("reason");
  check.arithmetic = node.text("arithmetic");
  check.where = node.text("where");
  if (const auto expected = node.find("expected")) check.expected = expected->any_number();
  if (const auto samples = node.find("samples")) check.samples = samples->count();
  check.verdict = verdict(check);
  return check;
}

Table decode_table(const Node& node) {
  Table table{node["name"].text(), node.text("title"), {}, {}};
  for (const Node& column : node["columns"].items()) table.columns.push_back(column.text());
  for (const Node& row : node["rows"].items()) {
    auto& cells = table.rows.emplace_back();
    for (const Node& cell : row.items()) {
      cells.push_back(cell.is_text() ? Cell(cell.text())
                                     : Cell(cell["value"].any_number(), cell["text"].text()));
    }
  }
  return table;
}

Scale decode_scale(const Node& node) {
  Scale scale{node.text("label"), false, {}};
  if (const auto logarithmic = node.find("logarithmic")) scale.logarithmic = logarithmic->boolean();
  if (const auto range = node.find("range")) scale.range = decode_pair(*range);
  for (const Node& name : node.items("names")) scale.names.push_back(name.text());
  return scale;
}

Image decode_image(const Node& node, const Scale& colour) {
  Levels levels{0, 0, node["low"].any_number(), node["high"].any_number(), colour.logarithmic, {}};
  const std::string png = node["png"].text();
  try {
    read_png(from_base64(png), levels);
  } catch (const std::runtime_error& error) {
    node["png"].refuse(std::string("cannot be read: ") + error.what());
  }
  return {levels.columns, levels.rows, decode_pair(node["x"]), decode_pair(node["y"]),
          values_of(levels)};
}

Figure decode_figure(const Node& node) {
  Figure figure{
      node["name"].text(), node.text("title"), decode_scale(node["x"]), decode_scale(node["y"]), {},
      node.text("caption")};
  for (const Node& item : node.items("curves")) {
    const Curve curve{item.text("label"), item["x"].numbers(), item["y"].numbers(),
                      static_cast<Curve::Style>(decode_choice(item["style"], style_names))};
    if (curve.x.size() != curve.y.size()) item.refuse("must have as many x as y");
    figure.curves.push_back(curve);
  }
  if (const auto slopes = node.find("slopes")) figure.slopes = slopes->numbers();
  if (const auto image = node.find("image")) {
    figure.colour = decode_scale(node["colour"]);
    figure.diverging = node["diverging"].boolean();
    figure.blues = node.find("blues") && node["blues"].boolean();
    figure.image = decode_image(*image, figure.colour);
    if (const auto relief = node.find("relief")) figure.relief = decode_image(*relief, {});
    for (const Node& place : node.items("places"))
      figure.places.push_back(
          {place.text("label"), place["x"].any_number(), place["y"].any_number()});
  }
  return figure;
}

}  // namespace

std::string json_of(const Report& report) {
  const Provenance& from = report.provenance;
  Json object = {{"format", report_format}, {"verdict", name_of(verdict(report))}};
  encode_filled(object, "title", report.title);
  object["provenance"] = {{"version", from.version},   {"commit", from.commit},
                          {"compiler", from.compiler}, {"simd", from.simd},
                          {"threads", from.threads},   {"ranks", from.ranks},
                          {"command", from.command},   {"date", from.date}};
  encode_filled(object, "notes", report.notes);
  object["runs"] = encode(report.runs);
  object["checks"] = encode(report.checks);
  encode_filled(object, "tables", report.tables);
  encode_filled(object, "figures", report.figures);
  return json_text(object);
}

Report parse_report(const std::string& text, const std::string& file) {
  constexpr std::int64_t most_pixels = 16 * max_image_pixels;
  const Node root = parse_document(text, file, "report", report_format);
  Report report;
  report.title = root.text("title");
  report.provenance = decode_provenance(root["provenance"]);
  for (const Node& note : root.items("notes")) report.notes.push_back(note.text());
  for (const Node& run : root["runs"].items()) report.runs.push_back(decode_run(run));
  for (const Node& check : root["checks"].items()) report.checks.push_back(decode_check(check));
  for (const Node& table : root.items("tables")) report.tables.push_back(decode_table(table));
  std::int64_t pixels = 0;
  for (const Node& node : root.items("figures")) {
    const Figure& figure = report.figures.emplace_back(decode_figure(node));
    pixels += figure.image ? std::ssize(figure.image->values) : 0;
    pixels += figure.relief ? std::ssize(figure.relief->values) : 0;
    if (pixels > most_pixels) node.refuse("takes the report's maps over 2^28 pixels");
  }
  if (root["verdict"].text() != "pass" && verdict(report) == Verdict::pass) {
    root["verdict"].refuse("is not \"pass\", yet no check or run failed");
  }
  return report;
}

Report read_report(const std::filesystem::path& file) {
  return parse_report(read_file(file), file.string());
}

}  // namespace shoal::reports
