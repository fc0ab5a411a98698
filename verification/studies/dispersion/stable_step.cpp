#include "verification/studies/dispersion/stable_step.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "scheme/detail/random.hpp"
#include "verification/studies/dispersion/box.hpp"

namespace shoal::verification::dispersing {
namespace {

constexpr int row_cells = 64, side_cells = 24;
constexpr double beyond_any = 4;  // where the search starts: three explicit stages reach 3 at most

// The energy of the difference from the uniform stream, which the exact linear equations keep.
double disturbance_of(const Solver& solver, State stream) {
  const double c = wave_speed();
  double sum = 0;
  for (int j = 0; j < solver.grid().y.cells(); ++j) {
    const Row row = solver.row(j);
    for (std::size_t i = 0; i < row.depth.size(); ++i) {
      const double h = c * (row.depth[i] - stream.h), u = row.u[i] - stream.u,
                   v = row.v_south[i] - stream.v;
      sum += h * h + u * u + v * v;
    }
  }
  return sum;
}

// The energy of a neutral scheme may swing. So noise grows only if all through the last quarter of
// the run it has more than at any time in the first, or if it passes all bounds.
bool noise_grows(const Case& stream, RunOptions options, double dt) {
  constexpr int looks = 96, steps_between = 16;
  constexpr double size = 1e-8;       // linear to 8 digits, and rounded to as many
  constexpr double tolerance = 1e-6;  // a hundred times either
  constexpr double unbounded = 1e4;
  options.dt = dt;
  options.cfl.reset();
  options.threads = 1;
  const State mean{1, stream.problem.u(0, 0), stream.problem.v(0, 0)};
  Solver solver(stream.problem, settings_of(stream, options));
  detail::Random random(1);
  solver.restore(solver.totals(), [&](int, int) {
    const auto noise = [&] { return size * random.between(-1, 1); };
    return State{mean.h + noise(), mean.u + wave_speed() * noise(),
                 mean.v + wave_speed() * noise()};
  });
  const double start = disturbance_of(solver, mean);
  double early = start;
  for (int look = 1; look <= looks; ++look) {
    options.cancel.poll();
    try {
      solver.advance_to(look * steps_between * dt);
    } catch (const Breakdown&) {
      return true;
    }
    const double now = disturbance_of(solver, mean);
    if (!(now < unbounded * start)) return true;
    if (look <= looks / 4) early = std::max(early, now);
    if (look > 3 * looks / 4 && now <= early * (1 + tolerance)) return false;
  }
  return true;
}

struct StepSearch {
  const RunOptions& options;
  double froude;

  // `limit` if that is stable on this stream, and otherwise the longest step under it that is.
  // `diagonal` is sqrt(1/dx^2 + 1/dy^2).
  double lowered(double limit, const Case& stream, double diagonal) const {
    constexpr double resolution = 1.002;
    const double least = 0.05 / (1 + std::abs(froude));
    const auto grows = [&](double step) {
      return noise_grows(stream, options, step / wave_speed() / diagonal);
    };
    if (limit == 0) return 0;
    double low = limit, high = limit;
    for (double drop = resolution * resolution; grows(low); drop *= drop) {
      if (low <= least) return 0;
      high = low;
      low = std::max(low / drop, least);
    }
    while (high > resolution * low) {
      const double middle = std::sqrt(low * high);
      (grows(middle) ? high : low) = middle;
    }
    return low;
  }

  // A single row or column has longer waves than the box, and no others that could hide their
  // growth.
  double in_plane(double limit, std::array<double, 2> direction, double aspect) const {
    for (const Cells cells :
         {Cells{1, row_cells}, Cells{row_cells, 1}, Cells{side_cells, side_cells}})
      limit =
          lowered(limit, stream_case(cells, froude, direction, aspect), std::hypot(1, 1 / aspect));
    return limit;
  }
};

}  // namespace

double own_step(const RunOptions& options, double froude, std::array<double, 2> direction) {
  if (options.dt) return *options.dt;
  const Case stream = stream_case({side_cells, side_cells}, froude, direction);
  // The step is in proportion to the CFL number, so a safe one tells even an unstable one's.
  constexpr double safe_cfl = 0.125;
  Settings settings = settings_of(stream, options);
  const double cfl = settings.cfl.value_or(default_cfl(settings.scheme));
  settings.cfl = safe_cfl;
  Solver solver(stream.problem, settings);
  solver.step(side_cells);  // that end is far, and does not shorten the step
  return solver.last_dt() * cfl / safe_cfl;
}

double stable_step_in_line(const RunOptions& options, double froude) {
  return StepSearch{options, froude}.lowered(beyond_any,
                                             stream_case({row_cells, 1}, froude, {1, 0}), 1);
}

StableSteps stable_steps(const RunOptions& options, double froude,
                         std::array<double, 2> direction) {
  const StepSearch search{options, froude};
  StableSteps steps;
  steps.any = steps.square = search.in_plane(beyond_any, direction, 1);
  for (const double aspect : {1.0, 1.5, 3.0, 30.0}) {
    // By symmetry, square cells need only half of the directions, and still water only one.
    const int last = froude == 0 ? 0 : aspect == 1 ? 45 : 90;
    for (int degrees = last; degrees >= 0; degrees -= 15) {
      const double angle = degrees * std::numbers::pi / 180;
      steps.any = search.in_plane(steps.any, {std::cos(angle), std::sin(angle)}, aspect);
    }
  }
  return steps;
}

}  // namespace shoal::verification::dispersing
