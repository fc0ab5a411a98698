// Counts the water that a solver's steps pass through each side, source and line.
#pragma once

#include <array>
#include <memory>
#include <span>
#include <vector>

#include "scheme/detail/sum.hpp"
#include "shoal/solver.hpp"

namespace shoal::detail {

struct Dials;

// This rank's volumes, positive into the grid. `gross` is what was asked, without its sign.
struct Account {
  ExactSum delivered, asked, gross;
};

// What crosses a line within cell (i, j) of the grid is the sum of the mass fluxes on its west,
// east, south and north faces, each times its length here.
struct Crossing {
  int i, j;
  std::array<double, 4> lengths;
};

class Meters {
 public:
  // It watches the solver, which solves `problem`, until it is destroyed. Collective.
  Meters(Solver& solver, const Problem& problem, const std::vector<std::vector<Crossing>>& lines);
  ~Meters();

  // Where each account lies. The sides count west, east, south, north.
  std::size_t part(std::size_t side, std::size_t k) const { return first_part_[side] + k; }
  std::size_t mask_edge() const { return first_part_.back(); }
  std::size_t spread() const { return mask_edge() + 1; }  // all sources but the points
  std::size_t point(std::size_t k) const { return spread() + 1 + k; }
  std::size_t line(std::size_t k) const { return point(points_) + k; }
  std::size_t accounts() const { return line(lines_); }

  void add_step(std::span<Account> to);  // call it once after each step

 private:
  struct Link {
    std::size_t which, dial;        // the line or the point, and its cell
    std::array<double, 4> weights;  // a crossing's lengths; or first, the point's share per m^2
  };

  void add_sides(std::span<Account> to) const;
  void add_sources(std::span<Account> to);

  Solver& solver_;
  std::unique_ptr<Dials> dials_;
  std::array<std::size_t, 5> first_part_{};
  std::size_t points_, lines_;
  std::vector<Link> crossings_, footings_;
  std::vector<std::array<double, 2>> asked_;  // of each dial by the points, in m: net, and taken
  double water_area_ = 0, steady_flow_ = 0;   // of the whole grid, on the first rank
};

}  // namespace shoal::detail
