// Finds the hollows that a mesh has and the bed's raster has not, by filling both from their
// outlets (Barnes, Lehman and Mulla, "Priority-flood", 2014).
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <queue>

#include "scheme/detail/side_kinds.hpp"
#include "verification/simulation/mesh/losses.hpp"
#include "verification/support/collective.hpp"

namespace shoal::verification {
namespace {

constexpr double most_flooded_cells = 4e6;  // of each grid, for the time and the memory

bool lets_out(const Boundary& side, double place) {
  return std::ranges::any_of(detail::parts_of(side), [&](const Boundary& part) {
    return detail::has_momentum(part.kind) && part.from <= place && place <= part.to;
  });
}

// The depth of water that each cell of a grid would keep, over the initial water.
class Hollows {
 public:
  Hollows(const Problem& problem, const Grid& grid)
      : grid_(grid),
        ground_(index(0, grid.y.cells() + 1) + row(), NAN),
        depth_(ground_.size(), NAN) {
    std::vector<bool> masked(ground_.size());
    for_cells(all(), [&](int i, int j) {
      const double x = grid.x.centre(i), y = grid.y.centre(j);
      try {
        masked[index(i, j)] = problem.mask.outside(x, y) != 0;
        if (problem.solid(x, y) != 0) return;
        const double bed = problem.bed(x, y);
        ground_[index(i, j)] =
            problem.level ? std::max((*problem.level)(x, y), bed) : bed + problem.depth(x, y);
      } catch (const std::runtime_error&) {
        return;  // the case need have no value between the mesh's centres
      }
    });
    open_outlets(problem, masked);
    flood();
    // What has no outlet drains to its lowest cell.
    std::vector<Entry> closed;
    for (std::size_t k = 0; k < ground_.size(); ++k) {
      if (is_unseen(k)) closed.emplace_back(ground_[k], k);
    }
    std::ranges::sort(closed);
    for (const auto& [level, k] : closed) {
      reach(k, -HUGE_VAL);
      flood();
    }
  }

  double depth(int i, int j) const { return std::fmax(depth_[index(i, j)], 0.0); }
  double volume() const {
    double sum = 0;
    for_cells(all(), [&](int i, int j) { sum += depth(i, j) * grid_.area(i, j); });
    return sum;
  }

 private:
  using Entry = std::pair<double, std::size_t>;  // a level, and its cell

  Block all() const { return {0, grid_.x.cells(), 0, grid_.y.cells()}; }
  // A rim without ground lies around the grid.
  std::size_t row() const { return static_cast<std::size_t>(grid_.x.cells()) + 2; }
  std::size_t index(int i, int j) const {
    return static_cast<std::size_t>(j + 1) * row() + static_cast<std::size_t>(i + 1);
  }
  std::array<std::size_t, 4> beside(std::size_t k) const {
    return {k - 1, k + 1, k - row(), k + row()};
  }
  bool is_unseen(std::size_t k) const { return !std::isnan(ground_[k]) && std::isnan(depth_[k]); }

  void open_outlets(const Problem& problem, const std::vector<bool>& masked) {
    for (const std::size_t side : {0U, 1U, 2U, 3U}) {
      const bool along_y = side < 2, high = side % 2 == 1;
      const Axis &along = along_y ? grid_.y : grid_.x, &inward = along_y ? grid_.x : grid_.y;
      for (int k = 0; k < along.cells(); ++k) {
        if (!lets_out(detail::boundary_at(problem.boundaries, side / 2, high), along.centre(k)))
          continue;
        for (int n = 0; n < inward.cells(); ++n) {
          const int cell = high ? inward.cells() - 1 - n : n;
          const std::size_t at = along_y ? index(cell, k) : index(k, cell);
          reach(at, -HUGE_VAL);
          if (!masked[at] || !problem.mask.sides_behind) break;
        }
      }
    }
    for (std::size_t k = 0; k < masked.size() && problem.mask.edge != Boundary::Kind::wall; ++k) {
      if (!masked[k]) continue;
      for (const std::size_t next : beside(k)) reach(next, -HUGE_VAL);
    }
  }

  void reach(std::size_t k, double level) {
    if (!is_unseen(k)) return;
    depth_[k] = std::max(level - ground_[k], 0.0);
    if (ground_[k] > level) return shore_.emplace(ground_[k], k);
    drowned_.emplace_back(level, k);
  }

  void flood() {
    while (!drowned_.empty() || !shore_.empty()) {
      const auto [level, k] = drowned_.empty() ? shore_.top() : drowned_.back();
      drowned_.empty() ? shore_.pop() : drowned_.pop_back();
      for (const std::size_t next : beside(k)) reach(next, level);
    }
  }

  const Grid& grid_;
  std::vector<double> ground_, depth_;  // NaN: solid; not yet reached
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> shore_;
  std::vector<Entry> drowned_;
};

}  // namespace

std::vector<std::string> new_hollows(const Problem& problem, const Grid& pixels, double water) {
  const Grid& grid = problem.grid;
  const auto count = [](const Axis& axis, const Axis& fine) {
    return std::round(axis.length() / fine.width(0));
  };
  const double nx = count(grid.x, pixels.x), ny = count(grid.y, pixels.y);
  const double thinning = std::max(1.0, std::sqrt(nx * ny / most_flooded_cells));
  const auto finer = [=](const Axis& axis, double cells) {
    const int wanted = static_cast<int>(cells / thinning);
    return wanted > axis.cells() ? Axis(axis.edge(0), axis.edges().back(), wanted) : axis;
  };
  const Grid fine{finer(grid.x, nx), finer(grid.y, ny)};
  if ((fine.x.cells() == grid.x.cells() && fine.y.cells() == grid.y.cells()) ||
      1.0 * grid.x.cells() * grid.y.cells() > most_flooded_cells)
    return {};

  const double least = 0.01 * water;
  const Hollows on_mesh(problem, grid);
  if (!(least > 0 && on_mesh.volume() > least)) return {};
  const Hollows on_pixels(problem, fine);
  const double before = on_pixels.volume(), after = on_mesh.volume();
  if (after - before <= least) return {};
  std::array<double, 3> worst{};  // the new depth, x and y
  for_cells({0, grid.x.cells(), 0, grid.y.cells()}, [&](int i, int j) {
    const double x = grid.x.centre(i), y = grid.y.centre(j);
    worst = std::max(
        worst, {on_mesh.depth(i, j) - on_pixels.depth(fine.x.locate(x), fine.y.locate(y)), x, y});
  });
  return {fmt::format(
      "Warning: the {}x{} mesh makes new hollows of {:.6g} m³: its hollows can hold {:.6g} m³, and "
      "those of the bed's raster {:.6g} m³. The deepest new one is {:.3g} m deep, at x = {:.8g}, y "
      "= {:.8g}. Water that should drain may stay there; use a finer mesh.",
      grid.x.cells(), grid.y.cells(), after - before, after, before, worst[0], worst[1], worst[2])};
}

}  // namespace shoal::verification
