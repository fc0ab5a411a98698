#include "verification/runners/task.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <nlohmann/json.hpp>
#include <set>

#include "reports/files.hpp"
#include "scheme/detail/mean.hpp"
#include "verification/input/text.hpp"
#include "verification/measures/norms.hpp"
#include "verification/runners/exact_files.hpp"
#include "verification/simulation/simulate.hpp"
#include "verification/support/collective.hpp"

namespace shoal::verification {
namespace {

constexpr int task_format = 1;
constexpr double dry_share = 1e-6;  // of the greatest depth: a film that no check can see
constexpr std::size_t max_task_values = 20'000'000;  // of one quantity

// task.json: all that a solver needs beside the initial state.
class TaskWriter {
 public:
  using Json = nlohmann::ordered_json;

  TaskWriter(const Case& subject, const Problem& problem) : subject_(subject), problem_(problem) {}

  Json task() {
    const Grid& grid = problem_.grid;
    const auto& [west, east, south, north] = problem_.boundaries;
    Json task{{"format", task_format},
              {"case", subject_.name},
              {"gravity", problem_.gravity},
              {"end_time", subject_.end_time},
              {"cells", {grid.x.cells(), grid.y.cells()}},
              {"x_edges", grid.x.edges()},
              {"y_edges", grid.y.edges()}};
    task["boundaries"] = {{"west", side(west, false, grid.x.edge(0))},
                          {"east", side(east, false, grid.x.edges().back())},
                          {"south", side(south, true, grid.y.edge(0))},
                          {"north", side(north, true, grid.y.edges().back())}};
    task["friction"] = friction();
    add_sources(task);
    add_nodata(task);
    const double depth = survey_terrain();
    task["dry_tolerance"] = dry_share * depth;
    if (task.contains("sources")) add_source_times(task, depth);
    task["needs"] = needs;
    return task;
  }

  std::set<std::string> needs;

 private:
  using RowAt = std::function<std::vector<double>(double time)>;

  [[noreturn]] void give_up(const std::string& cause) const {
    throw Undescribable(printable(subject_.name + ": " + cause));
  }

  // A number, or rows of values at times between which they are linear. `bends` are among these,
  // and one at which the values jump is there twice.
  Json varying(const RowAt& row_at, const std::vector<double>& bends = {}, bool in_time = true) {
    const double end = subject_.end_time;
    std::vector<double> times;
    std::vector<std::vector<double>> rows;
    std::size_t count = 0;
    const auto add = [&](double time, double asked) {
      std::vector<double> row = row_at(asked);
      if (!std::ranges::all_of(row, [](double value) { return std::isfinite(value); }))
        refuse(subject_.name,
               fmt::format("a side, a source or the friction is not finite at t = {:g} s", time));
      if (std::ranges::adjacent_find(row, std::not_equal_to()) == row.end()) row.resize(1);
      if (rows.size() > 1 && row == rows.back() && row == rows[rows.size() - 2]) {
        times.back() = time;
        return;
      }
      if ((count += row.size()) > max_task_values)
        give_up(fmt::format("its task would pass the limit of {} values; give it fewer cells",
                            max_task_values));
      times.push_back(time);
      rows.push_back(std::move(row));
    };
    // Between a thousand times, a line misses a wave of ten periods by 0.05 % of its height.
    constexpr int intervals = 1000;
    std::map<double, bool> moments{{0.0, false}};
    for (int k = 1; in_time && k <= intervals; ++k) moments[end * (1.0 * k / intervals)] = false;
    for (const double bend : bends) {
      if (bend > 0 && bend < end) moments[bend] = true;
    }
    for (const auto& [time, bend] : moments) {
      if (bend) add(time, time - 1e-12 * end);
      add(time, bend ? std::min(time + 1e-12 * end, end) : time);
    }
    if (rows.size() == 2 && rows[0] == rows[1]) {
      times.pop_back();
      rows.pop_back();
    }
    if (rows.size() == 1 && rows[0].size() == 1) return rows[0][0];
    needs.insert("varying");
    return {{"times", times}, {"values", rows}};
  }

  // At the centres, x fastest, and 0 in solid cells.
  std::vector<double> in_cells(const std::function<double(const MeshElement&)>& value) const {
    std::vector<double> row;
    for_cells({0, problem_.grid.x.cells(), 0, problem_.grid.y.cells()}, [&](int i, int j) {
      const MeshElement cell = element_of(problem_.grid, i, j);
      row.push_back(problem_.solid(cell.x, cell.y) != 0 ? 0 : value(cell));
    });
    return row;
  }

  static std::array<double, 2> ends_of(const Boundary& part, const Axis& axis) {
    return {std::max(part.from, axis.edge(0)), std::min(part.to, axis.edges().back())};
  }

  // Each face's mean, from the west or the south. Beyond the ends of a part, its values hold on.
  Json on_faces(const Boundary& boundary, const Forcing& value, bool along_x, double at) {
    const Axis& axis = along_x ? problem_.grid.x : problem_.grid.y;
    std::vector<double> places = boundary.places;
    std::ranges::sort(places);
    const auto row_at = [&](double time) {
      const std::function along = [&, ends = ends_of(boundary, axis)](double place) {
        place = std::clamp(place, ends[0], ends[1]);
        return along_x ? value(place, at, time) : value(at, place, time);
      };
      if (boundary.uniform) return std::vector{along(axis.centre(0))};
      std::vector<double> row;
      for (int k = 0; k < axis.cells(); ++k) {
        double from = axis.edge(k), sum = 0;
        const double to = axis.edge(k + 1), middle = along(axis.centre(k));
        const auto add_to = [&](double place) {
          sum += (place - from) * (detail::mean_along(along, from, place) - middle);
          from = place;
        };
        for (auto place = std::ranges::upper_bound(places, from);
             place != places.end() && *place < to; ++place)
          add_to(*place);
        add_to(to);
        row.push_back(middle + sum / axis.width(k));
      }
      return row;
    };
    return varying(row_at, boundary.times);
  }

  Json side(const Boundary& boundary, bool along_x, double at) {
    using Kind = Boundary::Kind;
    if (boundary.kind == Kind::wall) return "wall";
    if (boundary.kind == Kind::periodic) return "periodic";
    if (boundary.kind == Kind::open) return "open";
    if (boundary.kind == Kind::free) return *needs.insert("free").first;
    const Axis& axis = along_x ? problem_.grid.x : problem_.grid.y;
    Json given = Json::object();
    for (const Boundary& part : boundary.parts) {
      const auto [from, to] = ends_of(part, axis);
      given["parts"].push_back({{"from", from}, {"to", to}, {"side", side(part, along_x, at)}});
    }
    if (boundary.kind == Kind::flow) {
      const auto [from, to] = ends_of(boundary, axis);
      const auto flow = [&, middle = (from + to) / 2](double time) {
        return std::vector{along_x ? boundary.flow(middle, at, time)
                                   : boundary.flow(at, middle, time)};
      };
      given["flow"] = varying(flow, boundary.times);
    }
    if (boundary.level) {
      given[boundary.kind == Kind::wave ? "wave" : "level"] =
          on_faces(boundary, boundary.level, along_x, at);
    }
    if (boundary.discharge)
      given["discharge"] = on_faces(boundary, boundary.discharge, along_x, at);
    if (boundary.kind == Kind::slope) given["slope"] = boundary.slope;
    if (const auto [h, u, v] = boundary.outside; boundary.kind == Kind::far_field)
      given["state"] = {{"h", h}, {"u", u}, {"v", v}};
    if (boundary.kind == Kind::given) {
      for (const auto& part :
           {std::pair("h", &State::h), std::pair("u", &State::u), std::pair("v", &State::v)}) {
        const auto value = [&](double x, double y, double t) {
          return boundary.state(x, y, t).*part.second;
        };
        given["state"][part.first] = on_faces(boundary, value, along_x, at);
      }
    }
    for (const auto& item : given.items()) needs.insert(item.key());
    if (boundary.still) given["still"] = *boundary.still;
    return given.empty() ? Json("wall") : given;
  }

  void add_nodata(Json& task) {
    using Kind = Boundary::Kind;
    const Mask& mask = problem_.mask;
    if (!mask.sides_behind && mask.edge == Kind::wall) return;
    needs.insert("nodata");
    std::vector<int> outside;
    for_cells({0, problem_.grid.x.cells(), 0, problem_.grid.y.cells()}, [&](int i, int j) {
      outside.push_back(mask.outside(problem_.grid.x.centre(i), problem_.grid.y.centre(j)) != 0);
    });
    task["nodata"] = {{"edge", side({.kind = mask.edge}, true, 0)},
                      {"sides_behind", mask.sides_behind},
                      {"cells", outside}};
  }

  Json friction() {
    Json laws = Json::object();
    for (const auto& law :
         {std::pair("manning", &problem_.manning), std::pair("chezy", &problem_.chezy),
          std::pair("darcy", &problem_.darcy), std::pair("linear", &problem_.linear)}) {
      const Field& field = *law.second;
      if (field.is_constant() && field(0, 0) == 0) continue;
      needs.insert("friction");
      const auto row_at = [&](double) {
        return in_cells([&](const MeshElement& cell) { return field(cell.x, cell.y); });
      };
      laws[law.first] = field.is_constant() ? Json(field(0, 0)) : varying(row_at, {}, false);
    }
    return laws;
  }

  void add_sources(Json& task) {
    const Sources& sources = problem_.sources;
    const bool even = sources.steady.is_constant();
    if (const auto& [h, hu, hv] = subject_.source_formulas; sources.rates) {
      if (h.empty() || hu.empty() || hv.empty())
        give_up("has sources that are too long to write as formulas");
      task["sources"] = {{"h", h}, {"hu", hu}, {"hv", hv}};
    } else if (even && !sources.rain && sources.steady(0, 0) > 0) {
      task["sources"] = {{"h", fmt::to_string(sources.steady(0, 0))}, {"hu", "0"}, {"hv", "0"}};
    } else if (sources.rain || !even || sources.steady(0, 0) != 0) {
      auto lasting = even && (sources.uniform || !sources.rain)
                         ? std::vector{sources.steady(0, 0)}
                         : in_cells([&](const MeshElement& cell) {
                             return value_on(sources.steady, cell, Sampling::mean);
                           });
      const auto row_at = [&](double time) {
        if (!sources.rain) return lasting;
        const auto falling = [&](const MeshElement& cell) {
          return sources.rain(cell.x, cell.y, time);
        };
        std::vector<double> row = lasting.size() == 1
                                      ? std::vector{falling(element_of(problem_.grid, 0, 0))}
                                      : in_cells(falling);
        std::ranges::transform(row, lasting, row.begin(), std::plus());
        return row;
      };
      task["rain"] = varying(row_at, sources.times, static_cast<bool>(sources.rain));
    }
    for (const PointSource& point : sources.points) {
      const auto flow = [&](double time) {
        return std::vector{point.flow(point.x, point.y, time)};
      };
      task["points"].push_back({{"x", point.x},
                                {"y", point.y},
                                {"radius", point.radius},
                                {"flow", varying(flow, sources.times)}});
    }
    for (const char* key : {"sources", "rain", "points"}) {
      if (task.contains(key)) needs.insert(key);
    }
  }

  // A wave crosses one cell between two of them, so a line errs at second order in the mesh.
  void add_source_times(Json& task, double depth) const {
    constexpr double most_rows = 2e6;
    const Axis &x = problem_.grid.x, &y = problem_.grid.y;
    const double per_metre =
        std::max(x.cells() / x.length(), y.cells() > 1 ? y.cells() / y.length() : 0);
    const double intervals =
        problem_.sources.rates && !subject_.steady
            ? std::floor(subject_.end_time * std::sqrt(problem_.gravity * depth) * per_metre) + 1
            : 1;
    if (!((intervals + 1) * x.cells() * y.cells() <= most_rows)) return;
    for (int k = 0; k <= intervals; ++k)
      task["source_times"].push_back(subject_.end_time * (k / intervals));
  }

  // Returns the greatest depth at the start or the end; 1 m if there is no water.
  double survey_terrain() {
    const Grid& grid = problem_.grid;
    if (!grid.x.uniform() || !grid.y.uniform()) needs.insert("stretched");
    const Exact first = initial_fields(problem_),
                last = known_fields(subject_, subject_.end_time).value_or(first);
    ValueRange beds, depths;
    for_cells({0, grid.x.cells(), 0, grid.y.cells()}, [&](int i, int j) {
      const MeshElement centre{grid.x.centre(i), grid.y.centre(j)};
      if (problem_.solid(centre.x, centre.y) != 0) {
        needs.insert("solid");
        return;
      }
      beds.add(problem_.bed(centre.x, centre.y));
      for (const Exact* fields : {&first, &last})
        depths.add(exact_depth(problem_, *fields, centre));
    });
    if (beds.least != beds.greatest) needs.insert("bed");
    if (depths.least <= 0) needs.insert("dry");
    return depths.greatest > 0 ? depths.greatest : 1;
  }

  const Case& subject_;
  const Problem& problem_;
};

}  // namespace

Task task_of(const Case& subject, Cells cells, Sampling sampling) {
  RunOptions start;
  start.cells = cells;
  start.sampling = sampling;
  require_room(subject, start, 4 * sizeof(double));  // whoever reads the task needs as much
  const Problem problem = problem_of(subject, start);
  TaskWriter writer(subject, problem);
  const TaskWriter::Json task = writer.task();
  std::string text;  // a key on each line
  for (const auto& item : task.items())
    text +=
        fmt::format("{}\n  \"{}\": {}", text.empty() ? '{' : ',', item.key(), item.value().dump());
  return {problem,
          text + "\n}\n",
          {writer.needs.begin(), writer.needs.end()},
          task.value("source_times", std::vector<double>())};
}

std::vector<std::string> write_task(const std::filesystem::path& folder, const Case& subject,
                                    Cells cells, Sampling sampling) {
  const Task task = task_of(subject, cells, sampling);
  const Problem& problem = task.problem;
  remove_all(folder);  // an earlier result must not be graded
  reports::prepare_folder(folder);
  reports::FieldLayout layout;
  layout.x_edges = problem.grid.x.edges();
  layout.y_edges = problem.grid.y.edges();
  layout.staggered = false;
  const auto rows = reports::field_writer(reports::FieldFormat::csv, folder, layout);
  const Exact initial = initial_fields(problem);
  rows->begin(0);
  for (int j = 0; j < problem.grid.y.cells(); ++j) rows->write(exact_row(problem, initial, j));
  rows->finish();
  rename(folder / "fields.csv", folder / "initial.csv");
  write_face_tables(folder / "initial.csv", problem, initial);
  write_node_table(folder / "nodes.csv", problem, initial);
  if (!task.source_times.empty())
    write_source_table(folder / "sources.csv", problem, task.source_times);
  reports::write_file(folder / "task.json", task.text);
  return task.needs;
}

}  // namespace shoal::verification
