// Integrals and extremes of a state, from values at cell centres, for unit density.
#pragma once

#include <limits>
#include <map>
#include <string>

#include "scheme/detail/sum.hpp"
#include "shoal/solver.hpp"

namespace shoal::verification {

// Less counts as dry. It is above the floor of the paper's cases.
inline constexpr double thinnest_water = 1e-6;  // m

class Integrals {
 public:
  explicit Integrals(double gravity) : gravity_(gravity) {}
  void add(double area, double x, double y, double bed, State water);

  // energy, kinetic_energy, potential_energy, momentum_x, momentum_y, max_depth, wet_area and, if
  // there is water, centroid_x and centroid_y. Collective.
  std::map<std::string, double> quantities(Communicator* comm = nullptr) const;

  // Of the cells that were added on this rank.
  detail::Sum volume;
  double min_depth = std::numeric_limits<double>::infinity(), max_depth = 0, max_speed = 0;

 private:
  double gravity_;
  detail::Sum kinetic_, potential_, momentum_x_, momentum_y_, moment_x_, moment_y_, wet_;
};

Integrals integrals_of(const Solver& solver, double gravity);  // over its block

}  // namespace shoal::verification
