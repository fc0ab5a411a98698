// The laws that compare a run with a twin of it.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "scheme/detail/random.hpp"
#include "verification/studies/explore/laws.hpp"
#include "verification/support/collective.hpp"

namespace shoal::verification::exploration {
namespace {

constexpr double twin_crossings = 2;  // a longer time would show chaos, and no more faults

// The integral of |h - h'| + |h u - h' u'| / c.
double distance(const Result& frame, const Waters& one, const Waters& other) {
  double sum = 0;
  frame.posed.for_water([&](std::size_t k, double area) {
    const State a = one[k], b = other[k];
    sum += area * (std::abs(a.h - b.h) +
                   std::hypot(a.h * a.u - b.h * b.u, a.h * a.v - b.h * b.v) / frame.wave_speed());
  });
  return sum;
}

// How far both ends of the run are from the first depths at rest.
double motion_of(const Result& run) {
  Waters still = run.posed.start;
  for (State& water : still) water = {water.h};
  return distance(run, run.end, still) + distance(run, run.posed.start, still);
}

// Means over the cells of the mesh that was split.
Waters coarsened(const Posed& fine, const Waters& waters, const Posed& coarse) {
  const auto [nx, ny] = fine.size();
  Waters means(coarse.cells.size());
  for_cells({0, nx, 0, ny}, [&, nx = nx, ny = ny](int i, int j) {
    const int a = i * coarse.size()[0] / nx, b = j * coarse.size()[1] / ny;
    const auto [h, u, v] = waters[fine.index(i, j)];
    const double share = h * fine.problem.grid.area(i, j) / coarse.problem.grid.area(a, b);
    State& mean = means[coarse.index(a, b)];
    mean = {mean.h + share, mean.u + share * u, mean.v + share * v};
  });
  for (State& mean : means) {
    if (mean.h > 0) mean = {mean.h, mean.u / mean.h, mean.v / mean.h};
  }
  return means;
}

struct Twin {
  Change change = {};
  bool shorter_step = false;

  Posed applied(const Posed& original, const Result& run) const {
    Posed twin = change.applied(original);
    if (shorter_step)
      twin.max_dt = original.end_time / (2.0 * static_cast<double>(run.answer.run.steps));
    return twin;
  }
};
// From the run on the case's own mesh.
using Choose = std::function<std::optional<Twin>(const Result&, const Drive&)>;

class Comparison {
 public:
  Comparison(Trial& trial, std::string name, Twin twin, double time)
      : trial_(trial), name_(std::move(name)), twin_(twin), time_(time) {}

  Measured reading(int split, const std::string& what, double share) {
    const Result &run = trial_.run(split, time_), &other = twin_run(split);
    if (run.end.empty() || other.answer.status == Answer::Status::skipped) return {};
    if (other.end.empty())
      return Reading{HUGE_VAL, share,
                     what + " breaks the run: " + run_or_breakdown(other.answer).breakdown};
    double motion = motion_of(run);
    const double gap = distance(run, run.end, undone(split));
    // The step's error builds up all the way, and a tide may be slack at both ends of the run.
    if (twin_.shorter_step && gap > share * motion) {
      const Result& halfway = trial_.run(split, run.posed.end_time / 2);
      if (!halfway.end.empty()) motion = std::max(motion, motion_of(halfway));
    }
    const double apart = gap / motion;
    double limit = share;
    if (apart > limit) limit += 10 * distance(run, run.end, nudged(split)) / motion;
    // Twins with the same limit end no further apart than the last halving of the cells moved them.
    if (split > 1) {
      const Result& coarse = trial_.run(split / 2, time_);
      const auto moved = [&](const Waters& fine, const Waters& before) {
        return distance(coarse, coarsened(run.posed, fine, coarse.posed), before);
      };
      if (!twin_run(split / 2).end.empty())
        limit += (moved(run.end, coarse.end) + moved(undone(split), undone(split / 2))) / motion;
    }
    return Reading{apart, limit,
                   fmt::format("{} changes the flow by {:.3g} % of its motion, after {:.3g} s.",
                               what, 100 * apart, run.posed.end_time),
                   true};
  }

 private:
  Twin on_mesh(int split) const {
    Twin twin = twin_;
    for (int* cells : {&twin.change.shift[0], &twin.change.shift[1], &twin.change.drift[0],
                       &twin.change.drift[1]})
      *cells *= split;
    return twin;
  }
  const Result& twin_run(int split) {
    const Result& run = trial_.run(split, time_);
    return trial_.twin(name_, split, time_, [&](const Posed& original) {
      return on_mesh(split).applied(original, run);
    });
  }
  Waters undone(int split) {
    return on_mesh(split).change.undone(trial_.run(split, time_).posed, twin_run(split).end);
  }
  // The end of a run whose depths start a few roundings away.
  const Waters& nudged(int split) {
    const Result& run = trial_.run(split, time_);
    const Result& other = trial_.twin("nudged", split, time_, [&](Posed posed) {
      detail::Random random(0);
      for (State& water : posed.start) water.h *= 1 + 30 * run.noise * (random.share() - 0.5);
      return posed;
    });
    return other.end.empty() ? run.end : other.end;
  }

  Trial& trial_;
  std::string name_;
  Twin twin_;
  double time_;
};

// Twins may differ by this `share` of the flow's motion.
Law twin_law(const std::string& name, const std::string& what, double share, const Choose& choose) {
  const auto measure = [=](Trial& trial, int split) -> Measured {
    const Result& whole = trial.run();
    if (whole.end.empty() || is_lake(whole.posed, trial.drive())) return {};
    const double soon = twin_crossings * whole.crossing_time(true);
    const double time = whole.posed.end_time < 2 * soon ? HUGE_VAL : soon;
    const Result& run = trial.run(1, time);
    if (run.end.empty()) return {};
    const Waters deep(run.end.size(), {run.depth});
    const auto twin = choose(run, trial.drive());
    if (!twin || share * motion_of(run) <= (1e-9 + 100 * run.noise) * run.posed.volume(deep))
      return {};
    return Comparison(trial, name, *twin, time).reading(split, what, share);
  };
  return {name, what + " gives the same flow, once that change is allowed for.", Law::Kind::twin,
          measure};
}

// Whether the flow would be the same in any other place along the axis.
bool can_slide(const Posed& posed, const Drive& drive, std::size_t axis) {
  const Problem& p = posed.problem;
  return (axis == 0 ? p.boundaries.west : p.boundaries.south).kind == Boundary::Kind::periodic &&
         posed.axis(axis).uniform() && posed.size()[axis] > 1 && is_closed(p.boundaries) &&
         !drive.exchanges && p.sources.points.empty() && (!p.sources.rain || p.sources.uniform);
}

std::optional<Twin> shifted(const Result& run, const Drive& drive) {
  Twin twin;
  for (const std::size_t axis : {0U, 1U}) {
    if (can_slide(run.posed, drive, axis))
      twin.change.shift[axis] = (run.posed.size()[axis] + 2) / 3;
  }
  return twin.change.shift != Cells{} ? std::optional(twin) : std::nullopt;
}

// It carries the flow a whole number of cells, at about a third of a wave's speed.
std::optional<Twin> on_current(const Result& run, const Drive& drive) {
  const Posed& posed = run.posed;
  const auto plain = [&](const Posed::Cell& cell) {
    return !cell.solid && cell.bed == posed.cells[0].bed;
  };
  if (!drive.closed() || !posed.friction.empty() || !run.is_wet() ||
      !std::ranges::all_of(posed.cells, plain))
    return {};
  Twin twin;
  for (const std::size_t axis : {0U, 1U}) {
    if (!can_slide(posed, drive, axis)) continue;
    const double one_cell = posed.axis(axis).width(0) / posed.end_time;
    twin.change.drift[axis] = static_cast<int>(std::lround(run.wave_speed() / 3 / one_cell));
    twin.change.current[axis] = twin.change.drift[axis] * one_cell;
  }
  return twin.change.drift != Cells{} ? std::optional(twin) : std::nullopt;
}

// The rate at which friction takes energy: the integral of k h |u|^2, with k the decay rate.
double dissipation(const Posed& posed, const Waters& waters) {
  double sum = 0;
  posed.for_water([&](std::size_t k, double area) {
    const double h = waters[k].h, speed = std::hypot(waters[k].u, waters[k].v);
    sum += area * h * speed * speed *
           decay_rate(posed.friction, posed.cells[k].friction, posed.problem.gravity, h, speed);
  });
  return sum;
}

// Later on, the flow without friction may lose more in its bores. So the time is short, and the
// mean of the rates at its two ends then gives the loss of a current.
Measured friction(Trial& trial, int split) {
  const Result& whole = trial.run();
  const Drive& drive = trial.drive(split);
  if (whole.end.empty() || whole.posed.friction.empty() || !whole.answer.fields->has_velocity ||
      drive.drains || is_lake(whole.posed, drive))
    return {};
  const double time = 0.15 * whole.crossing_time(false);
  const auto level = level_of_rest(whole.posed, trial.drive());
  if (!level) return {};
  const Result& rough = trial.run(split, time);
  if (rough.end.empty() || !rough.is_wet()) return {};
  const Result& smooth = trial.twin("friction", split, time, [](Posed posed) {
    posed.friction.clear();
    return posed;
  });
  if (smooth.end.empty()) return {};
  const auto energy = [&](const Waters& waters) {
    return energy_above(*level, rough.posed, waters);
  };
  const double start = energy(rough.posed.start),
               lost = (energy(smooth.end) - energy(rough.end)) / start;
  const double first = dissipation(rough.posed, rough.posed.start),
               last = dissipation(rough.posed, rough.end);
  const double due = (first + last) / 2 * rough.posed.end_time / start;
  if (last > first / 2 && last < 2 * first && due > 1e-3 + 1000 * rough.noise)
    return Reading{
        std::max(lost / due, due / std::max(lost, 1e-3 * due)), 2,
        fmt::format(
            "In {:.3g} s friction takes {:.3g} % of the energy, but its law takes {:.3g} %.",
            rough.posed.end_time, 100 * lost, 100 * due),
        true};
  return Reading{-lost, 0.1, fmt::format("Friction adds {:.3g} % to the energy.", -100 * lost),
                 true};
}

}  // namespace

std::vector<Law> twin_laws() {
  // A sound solver may split its step by directions, or have a threshold in metres or seconds.
  constexpr double alike = 0.01;
  // These two change the solver's own error.
  constexpr double similar = 0.1;
  const auto always = [](Change change) {
    return [=](const Result&, const Drive&) { return Twin{change}; };
  };
  return {twin_law("mirror", "Mirroring both axes", alike, always({.mirror = true})),
          twin_law("transpose", "Swapping x and y", alike, always({.transpose = true})),
          twin_law("datum", "Raising the datum", alike,
                   [](const Result& run, const Drive&) { return Twin{{.datum = 25 * run.depth}}; }),
          // A solver's dry depth would not grow with the heights.
          twin_law("scale", "Froude scaling", alike,
                   [](const Result& run, const Drive&) {
                     return Twin{{.length = 2, .height = run.is_wet() ? 8.0 : 1.0, .gravity = 2}};
                   }),
          twin_law("shift", "A shift between periodic sides", alike, shifted),
          twin_law("current", "A uniform current", similar, on_current),
          {"friction", "Friction takes energy away, at the rate of its law.", Law::Kind::twin,
           friction},
          // Only our schemes count their steps, and a task cannot ask for shorter ones. One
          // cell has no finer mesh, on which to tell a fault from the error of a long step.
          twin_law("step", "Halving the step", similar, [](const Result& run, const Drive&) {
            return run.answer.run.steps > 0 && run.end.size() > 1
                       ? std::optional(Twin{.shorter_step = true})
                       : std::nullopt;
          })};
}

}  // namespace shoal::verification::exploration
