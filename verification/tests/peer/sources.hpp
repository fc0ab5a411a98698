// Friction, and water that is added or taken.
#pragma once

#include "task.hpp"

namespace peer {

// The velocity decays at the rate linear + quadratic |u|.
struct Drag {
  double linear = 0, quadratic = 0;
};
Drag drag(const Task& task, Index cell, double h);

// A backward Euler step of friction, which neither reverses a flow nor moves a steady state.
void apply_friction(const Task& task, Index cell, double dt, Cell& water);

// Rain and points. Their water comes without momentum, and leaves with its own.
class Rainfall {
 public:
  explicit Rainfall(const Task& task);

  // The net rate on each cell, in m/s.
  void rates(const State& state, Moment now, std::vector<double>& rain) const;

 private:
  struct Share {
    Index cell;
    double density;  // 1/m^2
  };

  const Task& task_;
  std::vector<std::vector<Share>> shares_;  // of each point
};

// Adds a depth, or takes no more than is there.
void apply_rain(Bug bug, double depth, Cell& water);

// Adds the right-hand sides that the task gives as formulas.
void add_formulas(const Task& task, const State& state, Moment now, State& rates);

}  // namespace peer
