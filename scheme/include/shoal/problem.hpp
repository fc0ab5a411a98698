// What is solved: the domain, the bed, the initial state and the boundaries. SI units throughout.
#pragma once

#include <functional>
#include <limits>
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
    inflow,     // both `level` and `discharge`, as supercritical inflow needs
    slope,      // an outlet at the normal depth of `slope`; it needs friction
    given,      // waves leave; the water outside is `state`
    flow,       // `flow` in m^3/s, positive inward, shared out by conveyance
    wave,       // waves leave, and one whose surface is at `level` comes in
    free,       // water falls over the edge, and none comes back
    parts       // each of `parts` has its own stretch of the side; the rest is wall
  };
  Kind kind = Kind::wall;
  State outside = {};
  Forcing level = {}, discharge = {};
  // Where those two jump or bend: times, which no step crosses, and places along the side (x or y),
  // between which they are averaged. A pulse or an inlet too short to be sampled needs them.
  std::vector<double> times = {}, places = {};
  bool uniform = false;  // they are the same all along the side, which saves time
  double slope = 0;
  std::function<State(double x, double y, double t)> state = {};  // asked within the grid
  Forcing flow = {};                 // asked in the middle of the inlet
  std::optional<double> still = {};  // the level under a wave; default: as outside an open side
  // They do not overlap, and are not periodic, far fields or made of parts.
  std::vector<Boundary> parts = {};
  // The ends of a part: x or y.
  double from = -std::numeric_limits<double>::infinity(),
         to = std::numeric_limits<double>::infinity();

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
  static Boundary with_slope(double slope) { return {.kind = Kind::slope, .slope = slope}; }
  static Boundary with_state(std::function<State(double x, double y, double t)> state) {
    return {.kind = Kind::given, .state = std::move(state)};
  }
  static Boundary with_flow(Forcing flow) { return {.kind = Kind::flow, .flow = std::move(flow)}; }
  static Boundary with_wave(Forcing level) {
    return {.kind = Kind::wave, .level = std::move(level)};
  }
  static Boundary free() { return {.kind = Kind::free}; }
  static Boundary of_parts(std::vector<Boundary> parts) {
    return {.kind = Kind::parts, .parts = std::move(parts)};
  }
  Boundary between(double low, double high) const {
    Boundary part = *this;
    part.from = low;
    part.to = high;
    return part;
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

// The solid cells that lie beyond the terrain, rather than being obstacles on it. Only `robust`
// lets water cross their edge.
struct Mask {
  Field outside = {};                          // non-zero in those cells
  bool sides_behind = false;                   // each side acts at the first water cell behind them
  Boundary::Kind edge = Boundary::Kind::wall;  // elsewhere: wall, open or free
};

// Right-hand sides of the equations for h, h u and h v.
struct Rates {
  double h = 0, hu = 0, hv = 0;
};

// `flow` in m^3/s, shared by area among the water cells under a disc. Without a radius, those that
// touch the point share it equally.
struct PointSource {
  Forcing flow = {};
  double x = 0, y = 0, radius = 0;
};

// Water that is added, or taken if negative, though never more than is there. It comes without
// momentum and leaves with its own, unless there are `rates`, which say it all. The functions are
// called from one thread, at the centres of water cells.
struct Sources {
  Field steady = {};     // m/s, as cell means: lasting rain, less infiltration
  Forcing rain = {};     // m/s
  bool uniform = false;  // `rain` is the same everywhere, which saves time and memory
  std::vector<PointSource> points = {};
  std::function<Rates(double x, double y, double t)> rates = {};
  std::vector<double> times = {};  // at which any of them jumps or bends; no step crosses these

  bool empty() const {
    return steady.is_constant() && steady(0, 0) == 0 && !rain && points.empty() && !rates;
  }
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

  // Other laws of friction, at cell centres. Of these and `manning`, all but one stay 0.
  Field chezy = {};   // C, in m^(1/2)/s
  Field darcy = {};   // Darcy-Weisbach's f
  Field linear = {};  // 1/s
  Sources sources = {};
  Mask mask = {};
};

}  // namespace shoal
