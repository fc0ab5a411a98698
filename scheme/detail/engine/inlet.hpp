// Shares a total flow among the faces of an inlet, by their conveyance under one level. That is the
// level at which the section holds the water that it had at the step's start, but at least the
// level of critical flow. Each face's own depth would feed back: the deepest would take it all.
#pragma once

#include <array>
#include <vector>

#include "scheme/detail/engine/domain.hpp"
#include "scheme/detail/engine/forcing.hpp"

namespace shoal::detail {

// Every rank holds the whole of it.
class Inlet {
 public:
  struct Cell {
    int i, j;            // in the grid
    double bed, drag;    // no drag: 0
    double width, face;  // of the inlet there, and of the cell
  };

  // `depth(cell)` is that of the initial state.
  Inlet(const Boundary& boundary, const char* side, const Face& middle, std::vector<Cell> cells,
        Friction law, double gravity, const std::function<double(const Cell&)>& depth);

  void set_time(Moment moment, double time);
  void deliver_mean();
  void copy_time(Moment from, Moment to) { shares_[to] = shares_[from]; }

  // Takes the state of that moment. `depth(cell)` is 0 on all ranks but one. Collective.
  template <class F>
  void survey(Moment moment, Communicator* communicator, const F& depth) {
    // Whole numbers have one sum in any order.
    double quanta = 0;
    for (const Cell& cell : cells_) quanta += std::round(depth(cell) * cell.width / quantum_);
    if (communicator != nullptr) communicator->sum({&quanta, 1});
    shares_[moment].level = level_holding(quanta * quantum_, false);
    share_out(shares_[moment]);
  }

  // Per unit width of the face, positive inward.
  double discharge(Moment moment, std::size_t cell) const {
    return shares_[moment].discharge[cell];
  }

 private:
  struct Shares {
    double flow = 0, level = 0;
    std::vector<double> discharge;
  };

  double sum_under(double level, bool critical, double& slope) const;
  double level_holding(double amount, bool critical) const;
  void share_out(Shares& shares) const;

  const Boundary* boundary_;
  const char* side_;
  Face middle_;
  std::vector<Cell> cells_;  // their beds count from the lowest
  Friction law_;
  double gravity_, quantum_ = 0, lowest_width_ = 0;
  std::array<Shares, moments> shares_;
};

}  // namespace shoal::detail
