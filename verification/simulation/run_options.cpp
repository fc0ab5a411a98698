// From a case and the user's options to a Problem and Settings.
#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <stdexcept>

#include "verification/simulation/memory.hpp"
#include "verification/simulation/names.hpp"
#include "verification/simulation/simulate.hpp"
#include "verification/support/collective.hpp"
#include "verification/support/option_names.hpp"

namespace shoal::verification {
namespace {

constexpr double max_steps = 1e12;  // days of work for even a single cell

// Edges at equal steps of the old index, so the stretching stays.
Axis axis_with(const Axis& axis, int cells) {
  if (cells == axis.cells()) return axis;
  if (axis.uniform()) return {axis.edges().front(), axis.edges().back(), cells};
  std::vector<double> edges;
  for (long long k = 0; k < cells; ++k) {
    const auto old = static_cast<int>(k * axis.cells() / cells);
    const auto part = static_cast<double>(k * axis.cells() % cells) / cells;
    edges.push_back(axis.edge(old) + part * axis.width(old));
  }
  edges.push_back(axis.edges().back());
  return Axis(edges);
}

Grid grid_of(const Case& subject, const RunOptions& options) {
  const auto [nx, ny] = cells_of(subject, options);
  return {axis_with(subject.problem.grid.x, nx), axis_with(subject.problem.grid.y, ny)};
}

// Nothing crosses a direction with one cell, so its width does not count.
double least_cell_side(const Grid& grid) {
  double least = std::numeric_limits<double>::infinity();
  for (const Axis* axis : {&grid.x, &grid.y}) {
    if (axis->cells() == 1 && grid.x.cells() + grid.y.cells() > 2) continue;
    for (int i = 0; i < axis->cells(); ++i) least = std::min(least, axis->width(i));
  }
  return least;
}

}  // namespace

void choose_limiter(RunOptions& options, const std::string& text) {
  options.limiter.emplace(text, "limiter");
}

void choose_velocity_limiter(RunOptions& options, const std::string& text) {
  options.velocity_limiter.emplace(text, "velocity-limiter");
}

Cells cells_of(const Case& subject, const RunOptions& options) {
  if (!options.cells) return {subject.problem.grid.x.cells(), subject.problem.grid.y.cells()};
  const auto [nx, ny] = *options.cells;
  return {nx, ny != 0 ? ny : subject.one_dimensional ? 1 : nx};
}

void require_room(const Case& subject, const RunOptions& options, int bytes) {
  if (!subject.problem.sources.empty()) bytes += source_bytes_per_cell;
  const Grid grid = grid_of(subject, options);
  const int ranks = ranks_of(options.comm);
  block_of(grid, 0, ranks);  // refuses more ranks than the grid can employ
  const double needed = 1.0 * grid.x.cells() * grid.y.cells() * bytes / ranks;
  if (const double room = memory_for_this_rank(); needed > room) {
    throw std::invalid_argument(fmt::format(
        "{}x{} cells need {:.1f} GB of memory{}, but there is {:.1f} GB; use fewer {}, or "
        "more machines with mpirun",
        grid.x.cells(), grid.y.cells(), needed / 1e9, ranks > 1 ? " for each rank" : "", room / 1e9,
        option_name("cells")));
  }
}

Problem problem_of(const Case& subject, const RunOptions& options) {
  Problem problem = subject.problem;
  problem.grid = grid_of(subject, options);
  problem.sampling = options.sampling;
  return problem;
}

void require_few_steps(double dt, double duration, const std::string& setting) {
  if (duration / dt <= max_steps) return;
  throw std::invalid_argument(fmt::format(
      "a step of {:g} s takes more than {:g} steps to cover {:g} s; check {} and the end time", dt,
      max_steps, duration, setting));
}

Settings settings_of(const Case& subject, const RunOptions& options) {
  const bool paper = options.scheme != Scheme::robust;
  if (!paper && options.floor.value_or(0) > 0) {
    throw std::invalid_argument(option_name("floor") +
                                " is for the paper's schemes; robust has true dry cells");
  }
  Settings settings{.scheme = options.scheme,
                    .zeta_plus = options.zeta_plus,
                    .zeta_minus = options.zeta_minus,
                    .zeta = options.zeta.value_or(paper ? subject.zeta : 0),
                    .floor = options.floor.value_or(paper ? subject.floor : 0),
                    .dt = options.dt,
                    .cfl = options.cfl,
                    .max_dt = subject.max_dt,
                    .threads = options.threads,
                    .simd = options.simd,
                    .communicator = options.comm};
  set_limiters(settings, options.limiter, options.velocity_limiter);
  if (paper && !options.dt && !options.cfl && subject.step_divisor > 0) {
    settings.dt = least_cell_side(grid_of(subject, options)) / subject.step_divisor;
  }
  const double end_time = options.end_time.value_or(subject.end_time);
  if (settings.dt) require_few_steps(*settings.dt, end_time, option_name("dt"));
  if (!settings.dt && settings.max_dt) require_few_steps(*settings.max_dt, end_time, "max_dt");
  if (settings.cfl && *settings.cfl * max_steps <= 1) {
    throw std::invalid_argument(
        fmt::format("at {} a wave takes more than {:g} steps to cross a cell",
                    option_with("cfl", fmt::format("{:g}", *settings.cfl)), max_steps));
  }
  return settings;
}

}  // namespace shoal::verification
