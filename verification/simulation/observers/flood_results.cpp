#include "verification/simulation/observers/flood_results.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "scheme/detail/sum.hpp"
#include "verification/measures/mark_comparison.hpp"

namespace shoal::verification {
namespace {

// The peak level on the highest land that was flooded; of equal ones, the last.
void add_run_up(reports::Report& report, const Solver& solver, const FloodMaps& maps,
                double wet_depth, Communicator* comm) {
  const Grid& grid = solver.grid();
  std::array<double, 4> best{-HUGE_VAL};  // bed, level, y, x
  for_row_cells(solver, [&](int i, int j, const Row& row, std::size_t k) {
    if (row.bed[k] < best[0] || !maps.was_inundated(i, j)) return;
    best = std::max(best, {row.bed[k], row.bed[k] + maps.greatest_depth(i, j), grid.y.centre(j),
                           grid.x.centre(i)});
  });
  bool leads = true;
  for (double& value : best) {
    const double own = value = leads ? value : -HUGE_VAL;
    max_over(comm, {&value, 1});
    leads = leads && own == value;
  }
  if (std::isinf(best[0])) return;
  const auto [bed, level, y, x] = best;
  report.runs.back().quantities.insert(
      {{"runup", level}, {"runup_x", x}, {"runup_y", y}, {"runup_depth", wet_depth}});
  using reports::fixed;
  report.tables.push_back({"runup",
                           fmt::format("Greatest run-up: the highest initially dry land that was "
                                       "flooded by {:g} m of water (arrival_depth)",
                                       wet_depth),
                           {"level (m)", "bed (m)", "x (m)", "y (m)"},
                           {{fixed(level, 4), fixed(bed, 4), fixed(x, 3), fixed(y, 3)}}});
}

}  // namespace

std::vector<reports::MapDescription> flood_map_descriptions(MapsSince since) {
  const auto from = [](double time) {
    return time > 0 ? fmt::format(", from t = {:g} s on", time) : "";
  };
  const std::string late = from(since.speed);
  return {{"max_depth", "maximum water depth", "m"},
          {"arrival_time", "time at which the water arrived", "s"},
          {"max_speed", "maximum speed" + late, "m s-1"},
          {"peak_time", "time of the maximum depth" + late, "s"},
          {"duration", "time for which the cell was flooded" + late, "s"},
          {"max_hazard", "maximum of depth times speed" + from(since.hazard), "m2 s-1"},
          {"max_level", "maximum water level", "m"}};
}

double flooded_area(const Solver& solver, const FloodMaps& maps, Communicator* comm) {
  detail::ExactSum area;
  for_cells(solver.block(), [&](int i, int j) {
    if (maps.was_inundated(i, j)) area += solver.grid().area(i, j);
  });
  detail::sum_exactly(comm, {&area, 1});
  return area.value();
}

void add_flood_results(reports::Report& report, const Case& subject, const Solver& solver,
                       const FloodMaps& maps, const Landscape& land, MapsSince since,
                       Communicator* comm) {
  const CellValue depth = [&](int i, int j) { return maps.greatest_depth(i, j); };
  const Landscape::Water water = land.water(depth);
  const auto draw = [&](FloodMaps::Map map, const char* name, const char* title, const char* label,
                        const std::string& caption = {}) {
    const CellValue value(solver.block(), std::bind_front(&FloodMaps::fill, &maps, map));
    report.figures.push_back(land.figure(name, title, label, value, water));
    report.figures.back().caption.insert(0, caption);
  };
  draw(FloodMaps::max_depth, "max-depth", "Maximum depth", "depth (m)");
  land.colour_as_depth(report.figures.back(), water.greatest);
  draw(FloodMaps::max_level, "max-level", "Maximum level", "level (m)");
  if (reports::Figure& map = report.figures.back(); map.image && !subject.marks.empty()) {
    map.places.clear();
    for (const Mark& mark : subject.marks) map.places.push_back({mark.name, mark.x, mark.y});
    map.caption += " The dots are the marks.";
  }
  draw(FloodMaps::max_speed, "max-speed", "Maximum speed", "speed (m/s)");
  draw(FloodMaps::max_hazard, "max-hazard", "Maximum hazard", "depth × speed (m²/s)",
       "The greatest depth times speed at one instant. ");
  report.figures.back().blues = !subject.rain.empty();
  draw(FloodMaps::arrival_time, "arrival-time", "Arrival time", "time (s)",
       fmt::format("When the depth had first risen by {:g} m. Blank where it never did. ",
                   subject.arrival_depth));
  draw(FloodMaps::peak_time, "peak-time", "Time of the peak", "time (s)");
  draw(FloodMaps::duration, "duration", "Duration of flooding", "time (s)",
       fmt::format("For how long the depth was {:g} m or more. ", subject.arrival_depth));
  if (since.speed > 0) {
    report.notes.push_back(fmt::format(
        "Warning: the run was resumed from a checkpoint of format 1, so max_speed and duration "
        "cover only t = {:g} s onward, and peak_time has no value where the peak came earlier.",
        since.speed));
  }
  if (since.hazard > 0) {
    report.notes.push_back(
        fmt::format("Warning: the run was resumed from a checkpoint without max_hazard, so that "
                    "map covers only "
                    "t = {:g} s onward.",
                    since.hazard));
  }
  // Rain wets every hilltop.
  if (subject.rain.empty()) add_run_up(report, solver, maps, subject.arrival_depth, comm);
  add_mark_comparison(report, subject, solver, depth, comm);
}

}  // namespace shoal::verification
