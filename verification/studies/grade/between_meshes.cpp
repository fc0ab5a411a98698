// Carries a grid's depths to other places, to compare meshes without an exact solution.
#include <algorithm>
#include <cmath>

#include "verification/measures/richardson.hpp"
#include "verification/studies/grade/findings.hpp"
#include "verification/support/collective.hpp"

namespace shoal::verification {
namespace {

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
std::vector<CellWeights> transfer_weights(const Axis& from, const std::vector<double>& centres,
                                          const Axis& to, const std::vector<double>& targets,
                                          Sampling sampling) {
  std::vector<CellWeights> all;
  for (int i = 0; i < to.cells(); ++i) {
    CellWeights weights;
    if (sampling == Sampling::point) {
      weights = cubic_weights(centres, targets[static_cast<std::size_t>(i)]);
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

std::vector<double> depths_on(const GradedField& coarse, const GradedField& fine) {
  const Grid &from = fine.problem.grid, &to = coarse.problem.grid;
  const Sampling sampling = std::max(coarse.problem.sampling, fine.problem.sampling);
  const auto across =
      transfer_weights(from.x, fine.positions[0], to.x, coarse.positions[0], sampling);
  std::vector<double> depths;
  for (const auto& up :
       transfer_weights(from.y, fine.positions[1], to.y, coarse.positions[1], sampling)) {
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

// The depth at a gauge is that of a tiny cell around it.
double depth_at(const GradedField& field, double x, double y) {
  const auto around = [](const Axis& axis, double at) {
    const double half = 1e-3 * axis.width(axis.locate(at));
    return Axis(at - half, at + half, 1);
  };
  GradedField spot;
  const Grid& grid =
      spot.problem.grid = {around(field.problem.grid.x, x), around(field.problem.grid.y, y)};
  spot.positions = {std::vector{grid.x.centre(0)}, std::vector{grid.y.centre(0)}};
  return depths_on(spot, field)[0];
}

// The L1 differences between three successive meshes, taken in the cells of the coarsest, shrink as
// the errors do.
void add_self_convergence(reports::Report& report, const std::vector<GradedField>& fields) {
  reports::Table table{"self-convergence",
                       "L1 differences of the depth between meshes",
                       {"mesh", "previous difference", "difference", "order"},
                       {}};
  for (std::size_t k = 2; k < fields.size(); ++k) {
    const GradedField &coarse = fields[k - 2], &middle = fields[k - 1], &fine = fields[k];
    const Grid& grid = coarse.problem.grid;
    const auto second = depths_on(coarse, middle), third = depths_on(coarse, fine);
    Sum earlier, later;
    bool compared = false;
    for_cells(coarse.block(), [&](int i, int j) {
      const double a = coarse.at(i, j).h, b = second[coarse.index(i, j)],
                   c = third[coarse.index(i, j)];
      if (std::isnan(a + b + c)) return;
      compared = true;
      earlier += grid.area(i, j) * std::abs(b - a);
      later += grid.area(i, j) * std::abs(c - b);
    });
    const auto order =
        order_of_differences({refinement_ratio(report.runs[k - 2], report.runs[k - 1]), 1,
                              1 / refinement_ratio(report.runs[k - 1], report.runs[k])},
                             earlier.value() / later.value());
    if (order) report.runs[k].orders["h"] = *order;
    if (k + 1 == fields.size()) {
      report.checks.push_back(reports::at_most(
          "differences between meshes fall",
          !compared ? NAN
          : order   ? 0
                    : later.value(),
          noise_of(fine, report.runs[k]) * report.runs[k].volume.final,
          "The differences of the depth shrink as the mesh is refined, or are at round-off."));
      if (!compared)
        report.checks.back().reason = "Every cell of the coarsest mesh is too near a solid one.";
    }
    table.rows.push_back({fine.mesh(), reports::scientific(earlier.value()),
                          reports::scientific(later.value()),
                          order ? reports::fixed(*order) : "does not converge"});
  }
  if (!table.rows.empty()) report.tables.push_back(std::move(table));
}

}  // namespace shoal::verification
