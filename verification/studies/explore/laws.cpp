// The laws about one run, and how a law is judged.
#include "verification/studies/explore/laws.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "scheme/detail/energy.hpp"
#include "verification/measures/checks.hpp"

namespace shoal::verification::exploration {
namespace {

double speed_of(State water) { return std::hypot(water.u, water.v); }

// The level that holds the case's water, by bisection.
double level_holding(const Posed& posed) {
  ValueRange levels;
  posed.for_water([&](std::size_t k, double) {
    levels.add(posed.cells[k].bed);
    levels.add(posed.cells[k].bed + posed.start[k].h);
  });
  const double volume = posed.volume(posed.start);
  for (int halving = 0; halving < 60; ++halving) {
    const double middle = (levels.least + levels.greatest) / 2;
    double held = 0;
    posed.for_water([&](std::size_t k, double area) {
      held += area * std::max(middle - posed.cells[k].bed, 0.0);
    });
    (held < volume ? levels.least : levels.greatest) = middle;
  }
  return levels.least;
}

// Levels that differ by the rounding of a bed and a depth are the same.
bool is_level(const ValueRange& levels, const Posed& posed) {
  const double deepest = std::ranges::max(posed.start, {}, &State::h).h;
  return levels.greatest - levels.least <= 1e-13 * (std::abs(levels.least) + deepest);
}

Measured ending(Trial& trial, int split) {
  const Answer& answer = trial.run(split).answer;
  if (answer.status == Answer::Status::skipped) return {};
  const std::string fault = run_or_breakdown(answer).breakdown;
  return Reading{fault.empty() ? 0.0 : 1.0, 0, "The run gives no sound result: " + fault};
}

Measured least_depth(Trial& trial, int split) {
  const Result& result = trial.run(split);
  if (!run_or_breakdown(result.answer).breakdown.empty()) return {};
  const double least = result.answer.run.min_depth;
  return Reading{0 - std::min(least, 0.0), 10 * result.noise * result.depth,
                 fmt::format("A depth is {:.3g} m.", least)};
}

Measured volume(Trial& trial, int split) {
  const Result& result = trial.run(split);
  if (result.end.empty()) return {};
  const Drive& drive = trial.drive(split);
  // Only our schemes say what crossed the sides.
  const bool counts = result.answer.run.steps > 0;
  constexpr double round_off = 1e-9;
  if (const double drift = volume_drift(result.answer.run.volume);
      counts && (drive.exchanges || !(drift <= round_off)))
    return Reading{
        drift, round_off,
        fmt::format("The volume misses the solver's own balance by {:.2g} of it.", drift)};
  if (drive.exchanges) return {};

  const double start = result.posed.volume(result.posed.start),
               end = result.posed.volume(result.end);
  const double least = result.least_depth(), scale = start + drive.added;
  // A solver may keep a film on dry land.
  const double film = result.is_wet() ? 0 : result.posed.volume(Waters(result.end.size(), {1e-6}));
  if (!(scale > 0)) return Reading{end, film, fmt::format("{:.6g} m³ come from nowhere.", end)};
  // All that is asked can be taken from deep water, well below the rate of critical flow.
  const bool supplied =
      least > 0.3 * result.depth &&
      drive.discharge < 0.3 * least * std::sqrt(result.posed.problem.gravity * least);
  const double most = scale - (supplied ? drive.taken : 0),
               fewest = drive.drains ? 0 : scale - drive.taken;
  const bool exact = drive.exact_volumes && result.is_wet();
  const double limit = round_off + 100 * result.noise +
                       (result.is_wet() ? 0 : 1e-3 + film / scale) +
                       (drive.exact_volumes ? 0 : 0.02 * (drive.added + drive.taken) / scale);
  return Reading{
      std::max({end - most, fewest - end, 0.0}) / scale, limit,
      fmt::format("The volume goes from {:.9g} to {:.9g} m³, but the case asks for {}{:.9g} m³.",
                  start, end,
                  fewest == most ? ""
                  : end > most   ? "at most "
                                 : "at least ",
                  end > most ? most : fewest),
      !exact};
}

Measured lake(Trial& trial, int split) {
  const Result& result = trial.run(split);
  if (!run_or_breakdown(result.answer).breakdown.empty() || !result.answer.fields ||
      !is_lake(result.posed, trial.drive(split)))
    return {};
  double discharge = 0, speed = 0, rise = 0;
  result.answer.fields->for_water([&](const MeshElement&, State water) {
    if (water.h * speed_of(water) <= discharge) return;
    speed = speed_of(water);
    discharge = water.h * speed;
  });
  // A solver on a mesh of its own has other depths from the start.
  for (std::size_t k = 0; k < result.end.size(); ++k)
    rise = std::max(rise, std::abs(result.end[k].h - result.posed.start[k].h));
  return Reading{
      std::max(rise, discharge / result.wave_speed()) / result.depth, 1e-6 + 100 * result.noise,
      fmt::format("A lake at rest comes to flow at {:.2g} m/s, and its level moves by {:.2g} m.",
                  speed, rise)};
}

// The greatest ratio of a side's length times the greatest depth, to the wet area of its faces with
// a level. The depths are those at that `level`. It is 0 without such faces.
double narrowing_at_levels(const Posed& posed, double level) {
  const auto depth = [&](std::size_t k) { return std::max(level - posed.cells[k].bed, 0.0); };
  std::array<std::array<double, 2>, 2> open = {};
  for (const SideFace& face : posed.side_faces()) {
    if (face.part.kind == Boundary::Kind::level)
      open[face.axis][face.high ? 1 : 0] += face.length * depth(face.cell);
  }
  double deepest = 0, most = 0;
  posed.for_water([&](std::size_t k, double) { deepest = std::max(deepest, depth(k)); });
  for (std::size_t axis = 0; axis < 2; ++axis) {
    const std::vector<double>& edges = posed.axis(1 - axis).edges();
    for (const double area : open[axis])
      most = std::max(most, area > 0 ? (edges.back() - edges.front()) * deepest / area : 0);
  }
  return most;
}

Measured energy(Trial& trial, int split) {
  const Result& result = trial.run(split);
  const Posed& posed = result.posed;
  if (result.end.empty() || is_lake(posed, trial.drive(split))) return {};
  const auto level = level_of_rest(posed, trial.drive(split));
  if (!level) return {};
  const Waters still(posed.start.size(), {result.depth});
  const double start = energy_above(*level, posed, posed.start),
               ripples = posed.problem.gravity * result.depth * posed.volume(still) *
                         std::pow(1e-6 + 100 * result.noise, 2);
  const double growth = energy_above(*level, posed, result.end) / (start + ripples);
  // Water that a level side lets in brings its speed. For a wave of height a, that adds 2 a / H,
  // times the square of the factor by which a narrow or shallow opening speeds it up. A patch
  // of speed u parts into two waves of height u H / 2c.
  double height = 0;
  posed.for_water([&](std::size_t k, double) {
    const double raised = std::abs(posed.start[k].h - std::max(*level - posed.cells[k].bed, 0.0));
    height = std::max(height,
                      raised + speed_of(posed.start[k]) * result.depth / result.wave_speed() / 2);
  });
  const double brought =
      2 * std::pow(narrowing_at_levels(posed, *level), 2) * height / result.depth;
  if (brought > 1) return {};  // such a jet can feed the waves that draw it in
  return Reading{
      growth, 1.25 + brought,
      fmt::format("Nothing drives the flow, yet its energy above still water grows {:.3g}-fold.",
                  growth)};
}

// |u| <= u0 + 2 sqrt(2 g F), for a fall F from the highest level to the lowest. A dam break's front
// reaches 0.71 of that. Levels that differ at the sides go on pushing for as long as the run lasts.
double speed_allowed(const Result& result, const Drive& drive) {
  const Posed& posed = result.posed;
  const double g = posed.problem.gravity;
  ValueRange levels = drive.levels;
  levels.least = std::min(levels.least, drive.lowest_outlet);
  double first = drive.outside_speed;
  posed.for_water([&](std::size_t k, double) {
    const double bed = posed.cells[k].bed;
    first = std::max(first, speed_of(posed.start[k]));
    for (const double h : {posed.start[k].h, result.end[k].h}) {
      levels.least = std::min(levels.least, bed + h);
      if (h > 0 || drive.rains || drive.discharge > 0) levels.add(bed + h);
    }
  });
  const double critical_head = 1.5 * std::cbrt(drive.discharge * drive.discharge / g);
  const double push = drive.levels.empty() ? 0 : g * (drive.levels.greatest - drive.levels.least);
  return 2 * first + 2 * std::sqrt(2 * g * (levels.greatest - levels.least + critical_head)) +
         2 * push * posed.end_time / (result.crossing_time(false) * result.wave_speed());
}

Measured speed(Trial& trial, int split) {
  const Result& result = trial.run(split);
  if (result.end.empty() || !result.answer.fields->has_velocity ||
      is_lake(result.posed, trial.drive(split)))
    return {};
  // The speed of a film is a quotient of two errors.
  double wet_area = 0;
  result.posed.for_water(
      [&](std::size_t k, double area) { wet_area += result.end[k].h > 0 ? area : 0; });
  const double film = std::max(0.05 * result.posed.volume(result.end) / wet_area, 1e-3);
  const auto counted = [&](State water) { return water.h > film ? speed_of(water) : 0; };
  const auto fastest = std::ranges::max_element(result.end, {}, counted);
  const double limit = speed_allowed(result, trial.drive(split));
  return Reading{
      counted(*fastest), limit,
      fmt::format("Water {:.2g} m deep runs at {:.3g} m/s at {}, but the heads allow {:.3g} m/s.",
                  fastest->h, counted(*fastest),
                  place_of(result.posed, static_cast<std::size_t>(fastest - result.end.begin())),
                  limit)};
}

std::vector<Law> listed_laws() {
  using Kind = Law::Kind;
  std::vector<Law> laws{
      {"ending", "The run ends, with finite values.", Kind::absolute, ending},
      {"depth", "No depth is negative.", Kind::absolute, least_depth},
      {"volume", "The volume changes by what the case asks for.", Kind::direct, volume},
      {"lake", "A lake stays at rest.", Kind::direct, lake},
      {"energy", "Energy does not grow unless something drives the flow.", Kind::direct, energy},
      {"speed", "No speed exceeds what the heads allow.", Kind::direct, speed}};
  std::ranges::move(side_laws(), std::back_inserter(laws));
  std::ranges::move(twin_laws(), std::back_inserter(laws));
  return laws;
}

}  // namespace

const std::vector<Law>& all_laws() {
  static const std::vector<Law> laws = listed_laws();
  return laws;
}

std::string place_of(const Posed& posed, std::size_t cell) {
  const auto [x, y] = posed.centre(cell);
  return fmt::format("x = {:g}, y = {:g}", x, y);
}

bool is_lake(const Posed& posed, const Drive& drive) {
  if (drive.added > 0 || drive.taken > 0 || drive.outside_speed > 0) return false;
  ValueRange levels = drive.levels;
  double lowest_land = drive.lowest_outlet;
  bool moves = false;
  posed.for_water([&](std::size_t k, double) {
    const double bed = posed.cells[k].bed;
    if (posed.start[k].h > 0) levels.add(bed + posed.start[k].h);
    if (posed.start[k].h == 0) lowest_land = std::min(lowest_land, bed);
    moves = moves || speed_of(posed.start[k]) > 0;
  });
  return !moves && (levels.empty() || (is_level(levels, posed) && lowest_land >= levels.least));
}

std::optional<double> level_of_rest(const Posed& posed, const Drive& drive) {
  if (drive.added > 0 || drive.outside_speed > 0) return {};
  if (drive.closed()) return level_holding(posed);
  // Water that leaves takes energy with it only if it leaves from above that level.
  if (drive.levels.empty()) {
    double lowest = HUGE_VAL;
    posed.for_water([&](std::size_t k, double) { lowest = std::min(lowest, posed.cells[k].bed); });
    return lowest;
  }
  if (drive.taken > 0 || drive.lowest_outlet < drive.levels.least || !is_level(drive.levels, posed))
    return {};
  return drive.levels.least;
}

double energy_above(double level, const Posed& posed, const Waters& waters) {
  detail::Sum sum;
  posed.for_water([&](std::size_t k, double area) {
    const auto [h, u, v] = waters[k];
    sum += area * (h * (u * u + v * v) / 2 +
                   detail::potential_density(h, posed.cells[k].bed, posed.problem.gravity, level));
  });
  return sum.value();
}

Judgement judge(const Law& law, Trial& trial, bool thorough) {
  using Verdict = Judgement::Verdict;
  const Measured own = law.measure(trial, 1);
  if (!own) return {};
  if (own->holds()) return {Verdict::holds, *own};
  if (!thorough || law.kind == Law::Kind::absolute) return {Verdict::broken, *own};
  constexpr int enough_cells = 16, enough_across = 8;
  constexpr double falls = 0.7;  // with each halving of the cells, at order 1/2
  const auto [fewer, cells] = std::ranges::minmax(trial.run().posed.size());
  const auto is_coarse = [&, fewer = fewer, cells = cells](int split) {
    return split == 1 || cells * split < enough_cells ||
           (fewer > 1 && fewer * split < enough_across);
  };
  double before = own->value;
  for (int split = 2; cells > 1 && is_coarse(split / 2); split *= 2) {
    const Measured finer = law.measure(trial, split);
    if (!finer && !trial.run(split).end.empty()) return {Verdict::excused, *own};
    if (!finer) break;  // it has not even run
    if (finer->holds() || (finer->converges && finer->value < falls * before))
      return {Verdict::excused, *own};
    before = finer->value;
  }
  return {Verdict::broken, *own};
}

}  // namespace shoal::verification::exploration
