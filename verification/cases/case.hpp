// A case is a value: a problem, how long to run it, and what should come out.
#pragma once

#include <array>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "reports/fields/fields.hpp"
#include "reports/record/record.hpp"
#include "shoal/problem.hpp"
#include "verification/input/dates.hpp"
#include "verification/input/polygons/polygons.hpp"
#include "verification/input/tables/mark.hpp"
#include "verification/input/tables/measurand.hpp"

namespace shoal::verification {

using Cells = std::array<int, 2>;

// What was measured at a gauge, in SI units.
struct Measurements {
  std::string source;
  std::vector<double> time, value;
  Measurand quantity = Measurand::level;
};

struct Gauge {
  std::string name;
  double x = 0, y = 0;
  std::optional<Measurements> measured;
};

// A line whose flow is recorded: positive from left to right, looking from `from` to `to`.
struct Section {
  std::string name;
  std::array<double, 2> from = {}, to = {};
  std::optional<Measurements> measured = {};
};

// Rain or infiltration, in m/s: a `steady` field, or a function that is `varying` in time.
struct Spread {
  Field steady = {};
  Forcing varying = {};
  bool uniform = true;  // `varying` is the same everywhere

  bool empty() const { return !varying && steady.is_constant() && steady(0, 0) == 0; }
};

// Polygons of a field that each cell takes at its centre.
struct Outlines {
  std::string input;  // such as "solid (wall.shp)"
  std::shared_ptr<const std::vector<Polygon>> polygons;
  bool barriers = false;  // they are of the bed or the solids
};

class StoredFields;

// The exact solution at one time. `level` replaces `depth` as it does in a Problem.
struct Exact {
  Field depth = {}, u = {}, v = {};
  std::optional<Field> level = {};
  bool has_velocity = true;
};

// What a built-in case tests.
enum class Group { smooth, still_water, shocks, shores, bed, friction, rain };
inline constexpr std::array group_titles{"Order on smooth flow",
                                         "Still water",
                                         "Shocks and dam breaks",
                                         "Moving shores",
                                         "Steady flow over a bed",
                                         "Friction",
                                         "Rain"};

// How the depth error of `robust` falls on fine meshes.
struct Promise {
  double order = 1.8;           // at least
  const char* cause = nullptr;  // why it is not of second order
  // If the solution is not that of the limit of the scheme: the most by which they differ, as a
  // share of the volume. There is then no order.
  double mismatch = 0;
};

struct Case {
  std::string name, description;
  Problem problem;  // on the default mesh
  bool one_dimensional = false;
  double end_time = 0;

  // For the paper's three schemes: dt = (least side of a cell) / step_divisor, or adaptive if 0.
  double step_divisor = 0;
  double zeta = 0, floor = 0;
  Group group = Group::smooth;
  Promise promise;
  std::array<std::string, 3> source_formulas;  // of h, h u and h v, if it is manufactured
  bool robust_only = false;                    // the regression leaves the paper's schemes out

  std::function<Exact(double time)> exact;  // empty if there is none
  bool steady = false;    // `exact` is the state that the flow settles to, not the initial one
  bool dry_land = false;  // velocity means nothing where it is dry: judge depth and discharge
  std::optional<double> max_dt;  // resolves boundary values that vary in time

  std::vector<Gauge> gauges;
  bool flood_maps = false;         // record the greatest depth, the arrival time and the like
  double arrival_depth = 0.01;     // water has arrived when the depth has risen by this much, m
  std::string fingerprint;         // of a case file and the files that it names
  std::vector<std::string> notes;  // for the report
  std::optional<DateTime> start;   // the date and time of t = 0
  reports::Table inputs;           // how each file that the case names was understood

  std::string endless_fingerprint;  // as `fingerprint`, but the same for any end time
  std::vector<Mark> marks;
  std::optional<Grid> bed_pixels;  // of a raster bed
  reports::GridMapping mapping;    // the coordinate system of x and y

  std::vector<Section> sections;
  Spread rain, infiltration;  // as a case file gives them; the problem has their difference
  std::vector<Outlines> outlines;
  std::shared_ptr<const StoredFields> warm_start;
};

// Starts a report with what is to be said of the case itself.
inline void add_case_remarks(reports::Report& report, const Case& subject) {
  report.notes = subject.notes;
  if (!subject.inputs.rows.empty()) report.tables.push_back(subject.inputs);
}

inline bool is_closed(const Boundaries& all) {
  const auto closed = [](const Boundary& side) {
    return side.kind == Boundary::Kind::wall || side.kind == Boundary::Kind::periodic;
  };
  return closed(all.west) && closed(all.east) && closed(all.south) && closed(all.north);
}

inline Exact initial_fields(const Problem& problem) {
  return {.depth = problem.depth, .u = problem.u, .v = problem.v, .level = problem.level};
}

inline void start_from_exact(Case& subject) {
  Exact start = subject.exact(0);
  subject.problem.depth = std::move(start.depth);
  subject.problem.level = std::move(start.level);
  subject.problem.u = std::move(start.u);
  subject.problem.v = std::move(start.v);
}

// The initial state at time 0; later the exact solution, if there is one.
inline std::optional<Exact> known_fields(const Case& subject, double time) {
  if (time == 0) return initial_fields(subject.problem);
  return subject.exact ? std::optional(subject.exact(time)) : std::nullopt;
}

// The built-in cases, the paper's five first.
const std::vector<Case>& built_in_cases();
// A built-in case, a case file or a probe. Throws std::invalid_argument, with the nearest known
// name.
Case find_case(const std::string& name_or_file);

}  // namespace shoal::verification
