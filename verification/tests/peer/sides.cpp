// A wall, an open side and a state are Riemann problems against water outside. The other sides
// choose among the states that one wave running inward joins to the last cell, so each flux is
// that of an exact solution, which makes no energy. With `ghosts`, every side is a Riemann problem
// against a copy of the last cell that has the given values, as in most simple solvers.
#include "sides.hpp"

#include "sources.hpp"

namespace peer {
namespace {

// The depth above `low` at which f, positive there, falls through zero: the Illinois method.
template <class Function>
double root_above(double low, const Function& f) {
  double a = low, fa = f(a), b = 2 * low, fb = f(b);
  for (; fb > 0; fb = f(b *= 2)) a = b, fa = fb;
  for (int k = 0; k < 100 && fa != fb && fb != 0 && std::abs(b - a) > 1e-15 * b; ++k) {
    const double c = b - fb * (b - a) / (fb - fa), fc = f(c);
    if (c == b) break;
    if ((fc > 0) == (fb > 0))
      fa /= 2;
    else
      a = b, fa = fb;
    b = c, fb = fc;
  }
  return b;
}

// The speed at which friction balances g S.
double normal_speed(const Task& task, Index cell, double h, double slope) {
  const auto [a, b] = drag(task, cell, h);
  const double push = task.gravity * slope;
  return 2 * push / (a + std::sqrt(a * a + 4 * b * push));
}

struct InwardWave {
  double g;
  Water inside;

  // The velocity behind a rarefaction or a bore that leaves the depth d.
  double velocity(double d) const {
    const double h = inside.h;
    if (d <= h) return inside.u + 2 * (std::sqrt(g * h) - std::sqrt(g * d));
    return h > 0 ? inside.u - (d - h) * std::sqrt(g / 2 * (1 / h + 1 / d)) : -HUGE_VAL;
  }

  // The most that can leave: critical flow, u = c = (u + 2 c)_inside / 3, or faster flow as it is.
  Water free_fall() const {
    const double c = std::sqrt(g * inside.h), critical = std::max(0.0, inside.u + 2 * c) / 3;
    return inside.u >= c ? inside : Water{critical * critical / g, critical, inside.v};
  }

  // Outflow against the depth d, unless it is critical or sweeps the bore out.
  Water outflow(double d) const {
    if (const Water fall = free_fall(); d <= fall.h) return fall;
    const double u = velocity(d);
    return d > inside.h && d * u >= inside.h * inside.u ? inside : Water{d, u, inside.v};
  }

  // Water enters from rest and pays for its speed, d + u^2/2g = head, at most critically.
  Water at_level(double head) const {
    if (velocity(head) >= 0) return outflow(head);
    const auto spare = [&](double d) {
      const double u = std::min(velocity(d), 0.0);
      return head - d - u * u / (2 * g);
    };
    const double critical = 2 * head / 3;
    if (spare(critical) <= 0) return {critical, -std::sqrt(g * critical), 0};
    const double d = root_above(critical, spare);
    return {d, velocity(d), 0};
  }

  // Exactly q inward, at most critically; or outward, as far as a free fall gives it.
  Water at_discharge(double q) const {
    const Water fall = free_fall();
    if (q <= 0 && -q >= fall.h * fall.u) return fall;
    const auto surplus = [&](double d) { return velocity(d) + q / d; };
    double d = q > 0 ? std::cbrt(q * q / g) : fall.h;
    if (d == 0) return {};
    if (surplus(d) > 0) d = root_above(d, surplus);
    return {d, -q / d, q > 0 ? 0 : inside.v};
  }

  // A supercritical jet of depth d holds until the water inside pushes harder, and drowns it.
  Water at_inlet(double q, double d) const {
    constexpr double thinnest = 0.1;  // of the critical depth, for a level that grazes the bed
    const Water drowned = at_discharge(q);
    const double critical = std::cbrt(q * q / g);
    if (q <= 0 || d <= 0 || d >= critical) return drowned;
    d = std::max(d, thinnest * critical);
    const Water jet{d, -q / d, 0};
    return flux_of(g, jet).normal > flux_of(g, drowned).normal ? jet : drowned;
  }

  Water at_slope(double slope, const Task& task, Index cell) const {
    const auto surplus = [&](double d) { return velocity(d) - normal_speed(task, cell, d, slope); };
    const Water fall = free_fall();
    return fall.h > 0 && surplus(fall.h) > 0 ? outflow(root_above(fall.h, surplus)) : fall;
  }
};

}  // namespace

Flux side_flux(const Task& task, SideFace face, Water inside, Moment now) {
  using enum Side::Kind;
  const Bug bug = task.bug;
  const double g = task.gravity, outward = face.high ? 1 : -1;
  const Index axis = face.axis;
  const Axis& along = task.axes[1 - axis];
  const Side& side = task.axes[axis].sides[face.high];
  const bool north = axis == Y && face.high;
  if (bug("side-table-reversed")) face.place = along.cells() - 1 - face.place;
  if (bug("side-table-frozen")) now = {};
  if (bug("side-time-lags")) now.time = now.start;
  const auto value = [&](const Table& table) { return table.at(face.place, now); };

  const auto against = [&](Water outside) {
    return riemann_flux(task.method, bug, g, inside, outside);
  };
  const bool ghosts = task.method.ghosts, west = axis == X && !face.high;

  Side::Kind kind = side.kind;
  if (bug("west-open-is-wall") && west && kind == open) kind = wall;
  if (bug("south-level-is-open") && axis == Y && !north && kind == level) kind = open;
  if (bug("north-slope-is-wall") && north && kind == slope) kind = wall;
  if (bug("north-open-is-wall") && north && kind == open) kind = wall;
  if (kind == wall || kind == periodic) {
    Water outside = mirrored(inside);
    if (bug("east-wall-leaks") && axis == X && face.high) outside = inside;
    if (bug("south-wall-flips-u") && axis == Y && !north) outside = {inside.h, inside.u, -inside.v};
    if (bug("west-wall-leaks") && west) outside = inside;
    if (bug("north-wall-still") && north) outside.u = 0;
    if (bug("wall-no-slip")) outside.v = -inside.v;
    return against(outside);
  }
  if (kind == open) {
    const Cell& first = task.initial[face.cell];
    Water outside{first.h, outward * first.velocity(axis), first.velocity(1 - axis)};
    if (bug("open-outside-still")) outside = {first.h, 0, 0};
    return against(ghosts ? inside : outside);
  }
  if (kind == state) {
    std::array velocity{value(side.u), value(side.v)};
    if (bug("state-not-rotated") && axis == Y) std::swap(velocity[X], velocity[Y]);
    const double h = std::max(0.0, value(side.h));
    if (bug("state-drops-tangent")) velocity[1 - axis] = 0;
    if (bug("state-sign-low") && !face.high) velocity[axis] = -velocity[axis];
    return against({h, outward * velocity[axis], velocity[1 - axis]});
  }

  double bed = task.bed[face.cell];
  if (bug("level-as-depth")) bed = 0;
  if (bug("level-first-bed")) bed = task.bed[0];
  double depth = side.level.given() ? std::max(0.0, value(side.level) - bed) : 0;
  const InwardWave wave{g, inside};
  Water water;
  if (kind == level) {
    if (ghosts) return against({depth, inside.u, inside.v});
    water = wave.at_level(depth);
  } else if (kind == discharge) {
    double q = value(side.discharge);
    if (bug("discharge-sign-high") && face.high) q = -q;
    if (bug("discharge-as-total")) q /= along.length();
    if (bug("inlet-level-ignored")) depth = 0;
    if (bug("east-discharge-as-u") && axis == X && face.high) q *= inside.h;
    if (bug("discharge-abs")) q = std::abs(q);
    const double critical = std::cbrt(q * q / g);  // or q / h has no bound on dry land
    if (const double h = depth > 0 ? depth : std::max(inside.h, critical); ghosts && h > 0)
      return against({h, -q / h, 0});
    water = wave.at_inlet(q, depth);
  } else {
    double fall = value(side.slope);
    if (bug("slope-percent")) fall /= 100;
    if (ghosts && inside.h > 0)
      return against({inside.h, normal_speed(task, face.cell, inside.h, fall), inside.v});
    water = wave.at_slope(fall, task, face.cell);
  }
  Flux flux = flux_of(g, water);
  flux.speed = std::max(flux.speed, flux_of(g, inside).speed);
  return flux;
}

}  // namespace peer
