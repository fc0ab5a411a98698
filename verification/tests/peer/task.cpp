#include "task.hpp"

#include <cstdio>
#include <memory>
#include <nlohmann/json.hpp>

#include "formula.hpp"

namespace peer {
namespace {

using Json = nlohmann::json;

struct Close {
  void operator()(std::FILE* file) const { std::fclose(file); }
};

std::unique_ptr<std::FILE, Close> open_file(const std::string& path, const char* mode) {
  std::unique_ptr<std::FILE, Close> file(std::fopen(path.c_str(), mode));
  if (!file) throw std::runtime_error("cannot open " + path);
  return file;
}

// Its place among the known words.
Index one_of(const std::string& word, std::initializer_list<std::string_view> known) {
  const auto* found = std::ranges::find(known, word);
  if (found == known.end()) throw Unsupported(word);
  return Index(found - known.begin());
}

const Json::array_t& list(const Json& value) { return value.get_ref<const Json::array_t&>(); }
const Json::object_t& keys(const Json& value) { return value.get_ref<const Json::object_t&>(); }
const std::string& text(const Json& value) { return value.get_ref<const std::string&>(); }

std::vector<double> numbers(const Json& values) {
  std::vector<double> row;
  for (const Json& value : list(values)) row.push_back(value.get<double>());
  return row;
}

Table read_table(const Json& value, Task& task) {
  if (value.is_number()) return {{}, {{value.get<double>()}}};
  Table table{numbers(value.at("times")), {}};
  for (const Json& row : list(value.at("values"))) table.rows.push_back(numbers(row));
  for (const double time : table.times) task.stops.push_back(time);
  return table;
}

Side read_side(const Json& value, Task& task) {
  using enum Side::Kind;
  Side side;
  if (value.is_string()) {
    side.kind = std::array{wall, periodic, open}[one_of(text(value), {"wall", "periodic", "open"})];
    return side;
  }
  if (!value.is_object() || value.empty()) throw Unsupported("a side of this form");
  for (const auto& [key, given] : keys(value)) {
    const Index which = one_of(key, {"level", "discharge", "slope", "state"});
    side.kind = std::array{level, discharge, slope, state}[which];
    if (side.kind == state) {
      side.h = read_table(given.at("h"), task);
      side.u = read_table(given.at("u"), task);
      side.v = read_table(given.at("v"), task);
    } else {
      *std::array{&side.level, &side.discharge, &side.slope}[which] = read_table(given, task);
    }
  }
  const bool inlet = side.level.given() && side.discharge.given();
  if (value.size() > (inlet ? 2 : 1)) throw Unsupported("a side of two kinds");
  if (inlet) side.kind = discharge;
  return side;
}

void read_sources(const Json& json, Task& task) {
  using enum Friction;
  if (json.at("friction").size() > 1) throw Unsupported("two laws of friction");
  for (const auto& [law, value] : keys(json.at("friction"))) {
    const Index which = one_of(law, {"manning", "chezy", "darcy", "linear"});
    task.friction = std::array{manning, chezy, darcy, linear}[which];
    task.roughness = read_table(value, task);
  }
  if (json.contains("rain")) task.rain = read_table(json.at("rain"), task);
  if (json.contains("sources")) {
    const auto formula = [&](const char* key) { return text(json.at("sources").at(key)); };
    for (const char* key : {"h", "hu", "hv"})
      task.sources.push_back(FormulaParser::parse(formula(key)));
    // Steady, even rain comes in this form.
    const bool constant = formula("h").find_first_of("xyt") == std::string::npos;
    if (constant && formula("hu") == "0" && formula("hv") == "0" && !task.rain.given() &&
        task.sources[0](0, 0, 0) > 0) {
      task.rain.rows = {{task.sources[0](0, 0, 0)}};
      task.sources.clear();
    }
  }
  if (!json.contains("points")) return;
  for (const Json& point : list(json.at("points")))
    task.points.push_back({point.at("x").get<double>(), point.at("y").get<double>(),
                           point.at("radius").get<double>(), read_table(point.at("flow"), task)});
  if (task.bug("point-first-only")) task.points.resize(1);
  if (task.bug("point-radius-ignored")) task.points[0].radius = 0;
}

// Cells that the file lacks are solid.
void read_initial(const std::string& path, Task& task) {
  const Bug bug = task.bug;
  const Index count = task.axes[X].cells() * task.axes[Y].cells();
  task.bed.resize(count);
  task.initial.resize(count);
  task.solid.assign(count, 1);
  const auto locate = [&](Index axis, double place) {
    const std::vector<double>& edges = task.axes[axis].edges;
    return Index(std::upper_bound(edges.begin() + 1, edges.end() - 1, place) - edges.begin() - 1);
  };
  const auto file = open_file(path, "r");
  double x = 0, y = 0, z = 0, h = 0, u = 0, v = 0;
  int read = std::fscanf(file.get(), "x,y,z,h,u,v");
  while ((read = std::fscanf(file.get(), "%lf,%lf,%lf,%lf,%lf,%lf", &x, &y, &z, &h, &u, &v)) == 6) {
    if (bug("v-read-as-u")) v = u;
    const Index cell = task.cell(locate(X, x), locate(Y, y));
    task.solid[cell] = 0;
    task.bed[cell] = z;
    if (bug("bed-clipped-at-zero")) task.bed[cell] = std::max(z, 0.0);
    task.initial[cell] = {h, {h * u, h * v}};
    if (bug("u-read-as-discharge")) task.initial[cell].q = {u, v};
  }
  if (read != EOF) throw std::runtime_error(path + " is not a table of x,y,z,h,u,v");
  if (bug("bed-shifted")) std::shift_right(task.bed.begin(), task.bed.end(), 1);
}

}  // namespace

Task read_task(const std::string& folder, Bug bug) {
  const Json json = Json::parse(open_file(folder + "/task.json", "r").get());
  if (json.at("format").get<double>() != 1) throw Unsupported("this format");
  for (const Json& need : list(json.at("needs")))
    one_of(text(need), {"bed", "dry", "solid", "stretched", "friction", "sources", "rain", "points",
                        "level", "discharge", "slope", "state", "varying"});
  Task task;
  task.bug = bug;
  task.gravity = json.at("gravity").get<double>();
  if (bug("gravity-fixed")) task.gravity = 9.81;
  task.end_time = json.at("end_time").get<double>();
  const auto side = [&](const char* key) { return read_side(json.at("boundaries").at(key), task); };
  task.axes[X] = {numbers(json.at("x_edges")), {side("west"), side("east")}};
  task.axes[Y] = {numbers(json.at("y_edges")), {side("south"), side("north")}};
  if (bug("south-north-swapped")) std::swap(task.axes[Y].sides[0], task.axes[Y].sides[1]);
  read_sources(json, task);
  read_initial(folder + "/initial.csv", task);
  task.stops.push_back(task.end_time);
  std::ranges::sort(task.stops);
  return task;
}

void write_result(const std::string& folder, const Task& task, const State& state) {
  const auto file = open_file(folder + "/result.csv", "w");
  const auto& [x, y] = task.axes;
  std::fputs("x,y,h,u,v\n", file.get());
  for (Index j = 0; j < y.cells(); ++j) {
    for (Index i = 0; i < x.cells(); ++i) {
      if (task.solid[task.cell(i, j)]) continue;
      Cell cell = state[task.cell(i, j)];
      if (task.bug("rows-flipped")) cell = state[task.cell(i, y.cells() - 1 - j)];
      std::array velocity{cell.velocity(X), cell.velocity(Y)};
      if (task.bug("writes-discharge")) velocity = cell.q;
      if (task.bug("writes-v-reversed")) velocity[Y] = -velocity[Y];
      if (task.bug("writes-level")) cell.h += task.bed[task.cell(i, j)];
      const int digits = task.bug("three-digits") ? 3 : 17;
      std::fprintf(file.get(), "%.17g,%.17g,%.*g,%.*g,%.*g\n", x.centre(i), y.centre(j), digits,
                   cell.h, digits, velocity[X], digits, velocity[Y]);
    }
  }
  if (std::fflush(file.get()) != 0) throw std::runtime_error("cannot write the result");
}

}  // namespace peer
