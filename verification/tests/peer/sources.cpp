#include "sources.hpp"

#include <cmath>

namespace peer {
namespace {

// The signed area of the disc of radius r about the origin, within [0, x] x [0, y].
double corner_area(double r, double x, double y) {
  const double a = std::min(std::abs(x) / r, 1.0), b = std::min(std::abs(y) / r, 1.0);
  const auto under_arc = [](double s) { return (s * std::sqrt(1 - s * s) + std::asin(s)) / 2; };
  const double area = a * a + b * b <= 1 ? a * b : under_arc(a) + under_arc(b) - under_arc(1);
  return std::copysign(r * r * area, x * y);
}

// A cell's weight under a disc. A disc without area is shared evenly by the cells that it touches.
double covered(const Task& task, const PointSource& point, Index i, Index j) {
  const auto& [x, y] = task.axes;
  const double x0 = x.edges[i] - point.x, x1 = x.edges[i + 1] - point.x, r = point.radius;
  const double y0 = y.edges[j] - point.y, y1 = y.edges[j + 1] - point.y;
  const double gap = std::hypot(std::clamp(0.0, x0, x1), std::clamp(0.0, y0, y1));
  const double size = std::min(x.width(i), y.width(j));
  if (r <= 1e-6 * size) return gap <= r + 1e-9 * size ? 1 : 0;
  if (gap >= r) return 0;
  return corner_area(r, x1, y1) - corner_area(r, x0, y1) - corner_area(r, x1, y0) +
         corner_area(r, x0, y0);
}

}  // namespace

Drag drag(const Task& task, Index cell, double h) {
  const Bug bug = task.bug;
  if (task.friction == Friction::none) return {};
  if (bug("friction-first-cell")) cell = 0;
  const double k = task.roughness.at(cell, {});
  if (k == 0) return {};
  double g = task.gravity;
  if (bug("drag-gravity-fixed")) g = 9.81;
  switch (task.friction) {
    case Friction::manning:
      if (bug("manning-exponent")) return {0, g * k * k / std::cbrt(h)};
      if (bug("manning-not-squared")) return {0, g * k / (h * std::cbrt(h))};
      return {0, g * k * k / (h * std::cbrt(h))};
    case Friction::chezy:
      if (bug("chezy-not-squared")) return {0, g / (k * h)};
      if (bug("chezy-without-depth")) return {0, g / (k * k)};
      return {0, g / (k * k * h)};
    case Friction::darcy:
      if (bug("darcy-as-fanning")) return {0, k / (2 * h)};
      if (bug("darcy-with-gravity")) return {0, g * k / (8 * h)};
      return {0, k / (8 * h)};
    default:
      if (bug("linear-over-depth")) return {k / h, 0};
      if (bug("linear-ignored")) return {};
      return {k, 0};
  }
}

void apply_friction(const Task& task, Index cell, double dt, Cell& water) {
  const Bug bug = task.bug;
  auto& [h, q] = water;
  if (task.friction == Friction::none || (q[X] == 0 && q[Y] == 0)) return;
  // The new speed s solves s (1 + dt (linear + quadratic s)) = speed.
  const auto [linear, quadratic] = drag(task, cell, h);
  const double flow = std::sqrt(q[X] * q[X] + q[Y] * q[Y]), a = 1 + dt * linear;
  for (const Index axis : {X, Y}) {
    double speed = flow / h;
    if (bug("friction-by-component")) speed = std::abs(q[axis]) / h;
    if (bug("friction-by-discharge")) speed = flow;
    double kept = 2 / (a + std::sqrt(a * a + 4 * dt * quadratic * speed));
    if (bug("friction-sign")) kept = 1 / kept;
    if (bug("friction-explicit")) kept = 1 - dt * (linear + quadratic * speed);
    if (bug("friction-u-only") && axis == Y) kept = 1;
    q[axis] *= kept;
  }
}

Rainfall::Rainfall(const Task& task) : task_(task) {
  const auto& [x, y] = task.axes;
  for (const PointSource& point : task.points) {
    std::vector<Share>& shares = shares_.emplace_back();
    double total = 0;
    for (Index j = 0; j < y.cells(); ++j) {
      for (Index i = 0; i < x.cells(); ++i) {
        const double weight = task.solid[task.cell(i, j)] ? 0 : covered(task, point, i, j);
        if (weight <= 0) continue;
        double area = x.width(i) * y.width(j);
        if (task.bug("point-area-dx2")) area = x.width(i) * x.width(i);
        shares.push_back({task.cell(i, j), weight / area});
        total += weight;
      }
    }
    if (shares.empty()) throw std::runtime_error("a point source covers no water cell");
    if (task.bug("point-not-shared")) total /= double(shares.size());
    for (Share& share : shares) share.density /= total;
  }
}

void Rainfall::rates(const State& state, Moment now, std::vector<double>& rain) const {
  const Bug bug = task_.bug;
  const Index nx = task_.axes[X].cells(), ny = task_.axes[Y].cells();
  rain.assign(state.size(), 0);
  for (Index cell = 0; task_.rain.given() && cell < rain.size(); ++cell) {
    rain[cell] = task_.rain.at(cell, now);
    if (bug("rain-transposed")) rain[cell] = task_.rain.at(cell % nx * ny + cell / nx, now);
    if (bug("rain-table-frozen")) rain[cell] = task_.rain.at(cell, {});
    if (bug("infiltration-ignored")) rain[cell] = std::max(rain[cell], 0.0);
    if (bug("rain-wet-only") && state[cell].h <= 0) rain[cell] = 0;
    if (bug("rain-one-stage") && now.time > now.start) rain[cell] = 0;
  }
  for (Index k = 0; k < shares_.size(); ++k) {
    const double flow = task_.points[k].flow.at(0, now);
    for (const Share& share : shares_[k]) rain[share.cell] += flow * share.density;
  }
}

void apply_rain(Bug bug, double depth, Cell& water) {
  double h = std::max(water.h + depth, 0.0);
  double kept = h < water.h ? h / water.h : 1;
  if (bug("sink-unlimited") && depth < 0) h = water.h + depth;
  if (bug("sink-keeps-momentum")) kept = 1;
  water = {h, {kept * water.q[X], kept * water.q[Y]}};
}

void add_formulas(const Task& task, const State& state, Moment now, State& rates) {
  if (task.sources.empty()) return;
  const Bug bug = task.bug;
  const double time = bug("source-time-lags") ? now.start : now.time;
  const auto place = [&](Index axis, Index k) {
    const Axis& along = task.axes[axis];
    if (bug("source-at-corner")) return along.edges[k];
    if (bug("origin-ignored")) return along.centre(k) - along.edges[0];
    return along.centre(k);
  };
  for (Index j = 0; j < task.axes[Y].cells(); ++j) {
    for (Index i = 0; i < task.axes[X].cells(); ++i) {
      const double x = place(X, i), y = place(Y, j);
      Cell& rate = rates[task.cell(i, j)];
      rate.h += task.sources[0](x, y, time);
      for (const Index axis : {X, Y}) {
        double push = task.sources[1 + axis](x, y, time);
        if (bug("source-hv-dropped") && axis == Y) push = 0;
        if (bug("source-times-depth")) push *= state[task.cell(i, j)].h;
        rate.q[axis] += push;
      }
    }
  }
}

}  // namespace peer
