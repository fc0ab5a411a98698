#include "verification/studies/grade/graded_field.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "verification/input/outputs/infer_axis.hpp"
#include "verification/input/text.hpp"
#include "verification/simulation/simulate.hpp"
#include "verification/support/collective.hpp"

namespace shoal::verification {
namespace {

constexpr double no_depth = std::numeric_limits<double>::quiet_NaN();

// `rows` receives the file's y for a case of one dimension, whose strip may have any width.
Grid grid_of_samples(const Samples& samples, const Case& subject, std::vector<double>& rows) {
  const Grid& own = subject.problem.grid;
  const auto resized = [&](Cells cells) {
    RunOptions options;
    options.cells = cells;
    return problem_of(subject, options).grid;
  };
  Grid grid = own;
  grid.x = infer_axis(
      distinct_positions(samples.values[Role::x], own.x.length()), own.x,
      [&](int n) {
        return resized({n, 1}).x;
      },
      samples.source + ": x");
  if (!samples.has(Role::y)) {
    if (!subject.one_dimensional) {
      refuse(samples.source,
             fmt::format("has no coordinate y, but {} has two dimensions", subject.name));
    }
    return grid;
  }
  const auto ys = distinct_positions(samples.values[Role::y], own.y.length());
  if (subject.one_dimensional && std::ssize(ys) <= max_axis_cells) {
    rows = ys;
    grid.y = Axis(own.y.edge(0), own.y.edges().back(), static_cast<int>(ys.size()));
  } else {
    grid.y = infer_axis(
        ys, own.y,
        [&](int n) {
          return resized({1, n}).y;
        },
        samples.source + ": y");
  }
  return grid;
}

State state_of_sample(const Samples& samples, std::size_t point, double case_bed,
                      GradedField& field) {
  bool finite = true;
  const auto value = [&](Role role, bool needed) {
    const double stored = samples.values[role][point];
    if (stored == Samples::missing) {
      if (!needed) return 0.0;
      refuse(samples.place(point),
             name_of(role) + " is missing (empty, or a fill value) in a cell that is not solid");
    }
    if (finite && !std::isfinite(stored)) {
      finite = false;
      if (field.not_finite++ == 0) {
        field.first_not_finite =
            fmt::format("{} is {} at {}", name_of(role), std::isnan(stored) ? "NaN" : "infinite",
                        samples.place(point));
      }
    }
    return stored;
  };
  State state;
  if (samples.has(Role::depth)) {
    state.h = value(Role::depth, true);
  } else {
    const double level = value(Role::level, true);
    state.h = std::max(level - (samples.has(Role::bed) ? value(Role::bed, true) : case_bed), 0.0);
  }
  const bool wet = state.h > 0;
  const auto velocity = [&](Role itself, Role discharge) {
    if (samples.has(itself)) return value(itself, wet);
    const double q = samples.has(discharge) ? value(discharge, wet) : 0;
    return wet ? q / state.h : 0;
  };
  state.u = velocity(Role::u, Role::qx);
  state.v = velocity(Role::v, Role::qy);
  return state;
}

using CellWeights = std::vector<std::pair<int, double>>;

// The cubic through the four nodes nearest to `position`, as weights of the nodes.
CellWeights cubic_weights(const std::vector<double>& nodes, double position) {
  const int size = static_cast<int>(nodes.size()), count = std::min(size, 4);
  const auto node = [&](int k) { return nodes[static_cast<std::size_t>(k)]; };
  const auto above =
      static_cast<int>(std::upper_bound(nodes.begin(), nodes.end(), position) - nodes.begin());
  const int first = std::clamp(above - 2, 0, size - count);
  CellWeights weights;
  for (int k = first; k < first + count; ++k) {
    double weight = 1;
    for (int m = first; m < first + count; ++m)
      weight *= m == k ? 1 : (position - node(m)) / (node(k) - node(m));
    weights.emplace_back(k, weight);
  }
  return weights;
}

// For each cell of `to`, its weights of the cells of `from`. A mean is the difference of the
// running integral between two edges, so it is that integral which is interpolated.
std::vector<CellWeights> transfer_weights(const Axis& from, const Axis& to, Sampling sampling) {
  std::vector<double> centres;
  centres.reserve(from.edges().size());
  for (int k = 0; k < from.cells(); ++k) centres.push_back(from.centre(k));
  std::vector<CellWeights> all;
  for (int i = 0; i < to.cells(); ++i) {
    CellWeights weights;
    if (sampling == Sampling::point) {
      weights = cubic_weights(centres, to.centre(i));
    } else {
      const auto low = cubic_weights(from.edges(), to.edge(i)),
                 high = cubic_weights(from.edges(), to.edge(i + 1));
      for (int k = low.front().first; k < high.back().first; ++k) {
        double share = 0;
        for (const auto& [edge, weight] : high) share += edge > k ? weight : 0;
        for (const auto& [edge, weight] : low) share -= edge > k ? weight : 0;
        weights.emplace_back(k, share * from.width(k) / to.width(i));
      }
    }
    std::erase_if(weights, [](const auto& each) { return std::abs(each.second) < 1e-12; });
    all.push_back(std::move(weights));
  }
  return all;
}

}  // namespace

GradedField lay_on_grid(const Samples& samples, const Case& subject, Sampling sampling) {
  GradedField field;
  field.source = samples.source;
  field.notes = samples.notes;
  field.problem = subject.problem;
  field.problem.sampling = sampling;
  std::vector<double> rows;
  const Grid& grid = field.problem.grid = grid_of_samples(samples, subject, rows);
  const int nx = grid.x.cells(), ny = grid.y.cells();
  // Few domains are 99 % solid. This spares the memory that scattered points would ask for.
  if (field.index(0, ny) > std::min(max_graded_cells, 100 * samples.size() + 10'000)) {
    refuse(samples.source, fmt::format("has {} points, but they imply a grid of {}x{} cells; cells "
                                       "are missing, or the grid is not rectangular",
                                       samples.size(), nx, ny));
  }
  field.has_velocity = (samples.has(Role::u) || samples.has(Role::qx)) &&
                       (samples.has(Role::v) || samples.has(Role::qy) || subject.one_dimensional);

  constexpr auto absent = std::numeric_limits<std::uint32_t>::max();
  std::vector<std::uint32_t> points(field.index(0, ny), absent);
  for (std::uint32_t point = 0; point < samples.size(); ++point) {
    const double y = samples.has(Role::y) ? samples.values[Role::y][point] : grid.y.centre(0);
    const int j =
        rows.empty()
            ? grid.y.locate(y)
            : static_cast<int>(std::upper_bound(rows.begin(), rows.end(), y) - rows.begin()) - 1;
    auto& slot = points[field.index(grid.x.locate(samples.values[Role::x][point]), j)];
    if (slot != absent)
      refuse(samples.place(point), "duplicate cell, first given at " + samples.place(slot));
    slot = point;
  }

  field.states.assign(points.size(), {.h = no_depth});
  std::int64_t missing = 0;
  std::string first_missing;
  for_cells({0, nx, 0, ny}, [&](int i, int j) {
    const double x = grid.x.centre(i), y = grid.y.centre(j);
    if (field.problem.solid(x, y) != 0) return;
    if (const auto point = points[field.index(i, j)]; point != absent) {
      const bool needs_bed = !samples.has(Role::depth) && !samples.has(Role::bed);
      field.states[field.index(i, j)] =
          state_of_sample(samples, point, needs_bed ? field.problem.bed(x, y) : 0, field);
    } else if (missing++ == 0) {
      first_missing = fmt::format("x = {:.10g}, y = {:.10g}", x,
                                  rows.empty() ? y : rows[static_cast<std::size_t>(j)]);
    }
  });
  if (missing > 0) {
    refuse(samples.source,
           fmt::format("{} missing from its {}x{} grid, the first at {}",
                       missing == 1 ? "1 cell is" : fmt::format("{} cells are", missing), nx, ny,
                       first_missing));
  }
  return field;
}

std::vector<double> depths_on(const Grid& grid, const GradedField& fine) {
  const auto across = transfer_weights(fine.problem.grid.x, grid.x, fine.problem.sampling);
  std::vector<double> depths;
  for (const auto& up : transfer_weights(fine.problem.grid.y, grid.y, fine.problem.sampling)) {
    for (const auto& along : across) {
      double depth = 0;
      for (const auto& [j, north] : up) {
        for (const auto& [i, east] : along) depth += north * east * fine.at(i, j).h;
      }
      depths.push_back(depth);
    }
  }
  return depths;
}

}  // namespace shoal::verification
