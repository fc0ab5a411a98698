// What is solved: the domain, the bed, the initial state and the boundaries. SI units throughout.
#pragma once

#include <functional>
#include <optional>
#include <utility>
#include <vector>

#include "shoal/field.hpp"
#include "shoal/grid.hpp"

namespace shoal {

struct State {
  double h = 0, u = 0, v = 0;
};

// A boundary value at the point (x, y) of the side, at time t. It is called from one thread, for
// times up to the end time. Each face takes its mean.
using Forcing = std::function<double(double x, double y, double t)>;

struct Boundary {
  enum class Kind {
    wall,
    periodic,   // on both opposite sides
    far_field,  // the normal velocity and everything outside are held at `outside`
    open,       // waves leave; the water outside is the initial state's, without its humps
    level,      // the surface is at `level`, unless the outflow is critical or faster
    discharge,  // `discharge` per unit width, positive inward
    inflow      // both `level` and `discharge`, as supercritical inflow needs
  };
  Kind kind = Kind::wall;
  State outside = {};
  Forcing level = {}, discharge = {};
  // Where those two jump or bend: times, which no step crosses, and places along the side (x or y),
  // between which they are averaged. A pulse or an inlet too short to be sampled needs them.
  std::vector<double> times = {}, places = {};
  bool uniform = false;  // they are the same all along the side, which saves time

  static Boundary wall() { return {}; }
  static Boundary periodic() { return {.kind = Kind::periodic}; }
  static Boundary open() { return {.kind = Kind::open}; }
  static Boundary far_field(State outside) { return {.kind = Kind::far_field, .outside = outside}; }
  static Boundary with_level(Forcing level) {
    return {.kind = Kind::level, .level = std::move(level)};
  }
  static Boundary with_discharge(Forcing discharge) {
    return {.kind = Kind::discharge, .discharge = std::move(discharge)};
  }
  static Boundary inflow(Forcing level, Forcing discharge) {
    return {.kind = Kind::inflow, .level = std::move(level), .discharge = std::move(discharge)};
  }
};

// A Forcing that never changes.
inline Forcing steady(double value) {
  return [value](double, double, double) { return value; };
}

struct Boundaries {
  Boundary west = {}, east = {}, south = {}, north = {};
  static Boundaries all(const Boundary& side) { return {side, side, side, side}; }
};

struct Problem {
  Grid grid = {};
  double gravity = 9.81;
  // These three are taken at cell centres. The others are never asked about a solid cell.
  Field solid = {};  // non-zero inside obstacles
  Field bed = {};
  Field manning = {};  // n, in s/m^(1/3)

  Field depth = {};
  std::optional<Field> level = {};  // replaces `depth`; a level below the cell's bed is dry land
  Field u = {}, v = {};
  Sampling sampling = Sampling::mean;  // of the initial state

  Boundaries boundaries = {};
};

}  // namespace shoal
