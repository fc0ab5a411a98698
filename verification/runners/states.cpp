// From a file's variables to depths and velocities, and the time that they are graded at.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "verification/input/text.hpp"
#include "verification/runners/graded_field.hpp"
#include "verification/support/option_names.hpp"

namespace shoal::verification {
namespace {

// The file's values in one place.
struct SampleReader {
  const Samples& samples;
  GradedField& field;
  std::size_t point;
  bool finite = true;

  double value(Role role, bool needed) {
    double stored = samples.values[role][point];
    if (stored == Samples::missing) {
      if (!needed) return 0;
      if (!samples.nan_is_fill[role]) {
        refuse(samples.place(point), name_of(role) +
                                         " is missing (empty, or a fill value) in a cell that is "
                                         "neither solid nor dry land");
      }
      stored = NAN;
    }
    if (std::isfinite(stored)) return stored;
    if (std::exchange(finite, false) && field.not_finite++ == 0) {
      field.first_not_finite =
          fmt::format("{} is {} at {}", name_of(role), std::isnan(stored) ? "NaN" : "infinite",
                      samples.place(point));
    }
    return 0;
  }

  State state(const MeshElement& place) {
    State water;
    if (samples.has(Role::depth)) {
      water.h = value(Role::depth, true);
    } else {
      const double level = value(Role::level, true);
      water.h = std::max(level - (samples.has(Role::bed) ? value(Role::bed, true)
                                                         : field.problem.bed(place.x, place.y)),
                         0.0);
    }
    const bool wet = water.h > 0;
    const auto velocity = [&](Role itself, Role discharge) {
      if (samples.has(itself)) return value(itself, wet);
      const double q = samples.has(discharge) ? value(discharge, wet) : 0;
      return wet ? q / water.h : 0;
    };
    water.u = velocity(Role::u, Role::qx);
    water.v = velocity(Role::v, Role::qy);
    return water;
  }
};

// A solver may stop a step or two from the time asked for: the time that a wave takes over 2.5
// cells, but no more than a tenth of the run.
double time_of_field(GradedField& field, const Samples& samples, double wanted) {
  if (!samples.time || is_same_time(*samples.time, wanted)) return wanted;
  double deepest = 0, depths = 0, discharges = 0;
  field.for_water([&](const MeshElement&, State water) {
    deepest = std::max(deepest, water.h);
    depths += std::abs(water.h);
    discharges += std::abs(water.h) * std::hypot(water.u, water.v);
  });
  const double speed =
      std::sqrt(field.problem.gravity * deepest) + (depths > 0 ? discharges / depths : 0);
  if (std::abs(*samples.time - wanted) <= std::min(2.5 * field.mesh_size / speed, wanted / 10)) {
    field.notes.push_back(
        fmt::format("{}: it is graded at its own time, {:.10g} s.", field.source, *samples.time));
    return *samples.time;
  }
  const auto [first, last] = samples.times;
  const std::string held = first == last
                               ? fmt::format("t = {:.10g} s", first)
                               : fmt::format("times from {:.10g} to {:.10g} s", first, last);
  refuse(field.source,
         fmt::format("holds {}, but no fields within a step of t = {:.10g} s; the "
                     "nearest are graded with {}",
                     held, wanted, option_with("time", fmt::format("{:.10g}", *samples.time))));
}

// Many codes write a fill value on dry land. It is taken so if the case has dry land, where the
// true water is shallow or the bed is above the lowest water in the file.
void take_dry_land(GradedField& field, const Samples& samples, const SampleIndices& points,
                   const std::vector<std::size_t>& unfilled, const Exact& truth) {
  Problem problem = field.problem;
  problem.sampling = Sampling::point;
  ValueRange true_depths, levels;
  for (std::size_t k = 0; k < points.size(); ++k) {
    if (points[k] == no_sample) continue;
    const MeshElement place = field.element(k);
    true_depths.add(exact_depth(problem, truth, place));
    if (field.states[k].h > 0) levels.add(problem.bed(place.x, place.y) + field.states[k].h);
  }
  constexpr double shallow = 0.1;  // of the deepest: a coarse mesh misplaces a shore by less
  for (const std::size_t k : unfilled) {
    const MeshElement place = field.element(k);
    const bool dry = true_depths.least <= 0 &&
                     (exact_depth(problem, truth, place) <= shallow * true_depths.greatest ||
                      problem.bed(place.x, place.y) >= levels.least);
    field.states[k] = dry ? State() : SampleReader{samples, field, points[k]}.state(place);
  }
  if (field.not_finite == 0)
    field.notes.push_back(fmt::format("{}: {} cells with a fill value are taken as dry land.",
                                      field.source, unfilled.size()));
}

// Some codes call the level H or "height", and a raster has no name at all.
void doubt_depth(GradedField& field, const Samples& samples, const Exact& truth) {
  Problem problem = field.problem;
  problem.sampling = Sampling::point;
  double as_depth = 0, as_level = 0;
  field.for_water([&](const MeshElement& place, State water) {
    const double depth = exact_depth(problem, truth, place);
    as_depth += place.area * std::abs(water.h - depth);
    as_level +=
        place.area * std::abs(std::max(water.h - problem.bed(place.x, place.y), 0.0) - depth);
  });
  const std::string& name = samples.names[Role::depth];
  const std::string word = name == "its values" ? "1" : shell_word(name);
  const std::string as_the_level = option_with("columns", "level=" + word);
  if (samples.depth_may_be_level && as_level < as_depth / 4) {
    refuse(field.source,
           fmt::format("{} is ambiguous: it could be the depth, but looks like the level; "
                       "choose with {} or {}",
                       word == "1" ? "its one variable" : in_quotes(name), as_the_level,
                       option_with("columns", "h=" + word)));
  }
  if (as_level < as_depth / 10) {
    field.notes.push_back(
        fmt::format("{}: what is taken as the depth looks like the level; if it is, give {}.",
                    field.source, as_the_level));
  }
}

}  // namespace

void take_states(GradedField& field, const Samples& samples, const SampleIndices& points,
                 const Case& subject, double wanted_time) {
  field.has_velocity = (samples.has(Role::u) || samples.has(Role::qx)) &&
                       (samples.has(Role::v) || samples.has(Role::qy) || subject.one_dimensional);
  const std::vector<double>& surface =
      samples.values[samples.has(Role::depth) ? Role::depth : Role::level];
  field.rounding = mean_rounding(surface) + mean_rounding(samples.values[Role::bed]);
  field.states.assign(points.size(), {.h = NAN});
  std::vector<std::size_t> unfilled;
  for (std::size_t k = 0; k < points.size(); ++k) {
    if (points[k] == no_sample) continue;
    if (surface[points[k]] == Samples::missing) {
      unfilled.push_back(k);
    } else {
      field.states[k] = SampleReader{samples, field, points[k]}.state(field.element(k));
    }
  }
  for (std::size_t k = 0; samples.has(Role::level) && k < points.size(); ++k)
    field.levels.push_back(points[k] == no_sample ? NAN : surface[points[k]]);
  field.time = time_of_field(field, samples, wanted_time);
  const bool may_be_level = samples.has(Role::depth) &&
                            !(subject.problem.bed.is_constant() && subject.problem.bed(0, 0) == 0);
  if (unfilled.empty() && !may_be_level) return;
  const Exact truth = known_fields(subject, field.time).value_or(initial_fields(subject.problem));
  if (!unfilled.empty()) take_dry_land(field, samples, points, unfilled, truth);
  if (may_be_level && field.not_finite == 0) doubt_depth(field, samples, truth);
}

}  // namespace shoal::verification
