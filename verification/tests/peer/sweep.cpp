#include "sweep.hpp"

#include "sides.hpp"

namespace peer {
namespace {

double minmod(double a, double b) {
  return std::max(0.0, std::min(a, b)) + std::min(0.0, std::max(a, b));
}

}  // namespace

Sweep::Sweep(const Task& task, Index axis)
    : task_(task),
      axis_(axis),
      periodic_(task.axes[axis].sides[0].kind == Side::Kind::periodic),
      slots_(task.axes[axis].cells()) {
  const Bug bug = task.bug;
  if (bug("periodic-x-only") && axis == Y) periodic_ = false;
  for (Index k = 0; k < slots_.size(); ++k) {
    double& width = slots_[k].width;
    width = task.axes[axis].width(k);
    if (bug("dx-for-dy") && axis == Y) width = task.axes[X].width(0);
    if (bug("dy-for-dx") && axis == X) width = task.axes[Y].width(0);
    if (bug("even-x") && axis == X) width = task.axes[X].width(0);
    if (bug("even-y") && axis == Y) width = task.axes[Y].length() / double(slots_.size());
  }
}

bool Sweep::blocked(const Slot& slot) const {
  if (task_.bug("solids-ignored-y") && axis_ == Y) return false;
  if (task_.bug("solids-ignored-x") && axis_ == X) return false;
  return task_.solid[slot.cell];
}

void Sweep::load(const State& state, Index line) {
  const Index last = slots_.size() - 1;
  for (Index k = 0; k <= last; ++k) {
    Slot& slot = slots_[k];
    slot.cell = axis_ == X ? task_.cell(k, line) : task_.cell(line, k);
    const Cell& cell = state[slot.cell];
    slot.mean = {std::max(cell.h, 0.0), cell.velocity(axis_), cell.velocity(1 - axis_)};
    slot.faces = {slot.mean, slot.mean};
    slot.bed = task_.bed[slot.cell];
    slot.rise = slot.speed = 0;
    slot.neighbours = {k > 0       ? k - 1
                       : periodic_ ? last
                                   : nobody,
                       k < last    ? k + 1
                       : periodic_ ? 0
                                   : nobody};
  }
  const bool ring = periodic_ && last > 1;
  if (task_.bug("periodic-off-by-one") && axis_ == X && ring) slots_[last].neighbours[1] = 1;
  if (task_.bug("periodic-off-by-one-y") && axis_ == Y && ring) slots_[last].neighbours[1] = 1;
  for (Slot& slot : slots_) {
    for (Index& k : slot.neighbours) {
      if (k != nobody && blocked(slots_[k])) k = nobody;
    }
  }
}

// The change from the centre to a face, from those that each neighbour suggests.
double Sweep::limited(double below, double above) const {
  using Limiter = Method::Limiter;
  const Bug bug = task_.bug;
  const double least = minmod(below, above), mean = (below + above) / 2;
  const bool gentler = std::abs(below) < std::abs(above);
  if (bug("no-limiter") || (bug("no-limiter-y") && axis_ == Y)) return mean;
  if (bug("minmod-ignores-sign")) return gentler ? below : above;
  if (least == 0) return 0;
  if (bug("maxmod")) return gentler ? above : below;
  if (bug("slope-not-halved")) return 2 * least;
  if (bug("slope-halved-twice")) return least / 2;
  switch (task_.method.limiter) {
    case Limiter::mc:
      return minmod(2 * least, mean);
    case Limiter::van_leer:
      return below * above / mean;
    case Limiter::superbee:
      return minmod(2 * least, gentler ? above : below);
    default:
      return least;
  }
}

// Limited slopes of the depth, the level and the velocities. Levels enter as differences, so that a
// high datum costs no digits. A cell at a side or a solid stays flat.
void Sweep::reconstruct(Slot& slot) const {
  if (slot.neighbours[0] == nobody || slot.neighbours[1] == nobody) return;
  const Slot &low = slots_[slot.neighbours[0]], &high = slots_[slot.neighbours[1]];
  const Water &a = low.mean, &w = slot.mean, &b = high.mean;
  if (w.h <= 0) return;
  const double to_a = slot.width / (slot.width + low.width);
  const double to_b = slot.width / (slot.width + high.width);
  const auto half = [&](double below, double above) { return limited(to_a * below, to_b * above); };
  const double step_a = slot.bed - low.bed, step_b = high.bed - slot.bed;
  const double level = half(w.h - a.h + step_a, b.h - w.h + step_b);

  // All slopes shrink alike where the mesh does not resolve the flow, for they would make energy.
  // They vanish where the bed bends by the depth, as at a steep bank, which is no water's level.
  const double bend = 2 * std::abs(to_b * step_b - to_a * step_a);
  double share = std::clamp(2 - 2 * bend / w.h, 0.0, 1.0);
  // The level changes across a cell by half the depth at most. More would push a film ever faster
  // against a face that lets little of it through.
  if (4 * share * std::abs(level) > w.h) share = w.h / (4 * std::abs(level));

  double h = std::clamp(share * half(w.h - a.h, b.h - w.h), -w.h, w.h);
  double u = share * half(w.u - a.u, b.u - w.u), v = share * half(w.v - a.v, b.v - w.v);
  if (task_.bug("no-slope-velocity")) u = 0;
  if (task_.bug("no-slope-cross")) v = 0;
  if (task_.bug("bed-flat-in-cell")) h = share * level;
  slot.rise = share * level - h;
  // With these weights the faces' discharges average to the cell's.
  const double down = 1 + h / w.h, up = 2 - down;
  slot.faces = {Water{w.h - h, w.u - down * u, w.v - down * v},
                Water{w.h + h, w.u + up * u, w.v + up * v}};
}

// A face's flux, less the pressure of the depth h that met it. The bed or the wall bears the rest
// of the cell's pressure, so still water gains nothing.
void Sweep::deposit(Slot& slot, double outward, const Flux& flux, double h, double width,
                    State& change) const {
  const double g = task_.gravity;
  double borne = pressure(g, h);
  if (task_.bug("bed-gravity-fixed")) borne = pressure(9.81, h) + pressure(g - 9.81, slot.mean.h);
  const double scale = outward / width;
  Cell& rate = change[slot.cell];
  rate.h -= scale * flux.mass;
  rate.q[axis_] -= scale * (flux.normal - borne);
  rate.q[1 - axis_] -= scale * flux.along;
  slot.speed = std::max(slot.speed, flux.speed);
}

// Only the water above the higher of the two beds meets at a face.
void Sweep::exchange(Slot& low, Slot& high, State& change) const {
  const Bug bug = task_.bug;
  Water left = low.faces[1], right = high.faces[0];
  if (bug("wrong-face-y") && axis_ == Y) right = high.faces[1];
  double step = (high.bed - low.bed) - (high.rise + low.rise);
  if (bug("no-bed-steps-y") && axis_ == Y) step = 0;
  if (bug("no-bed-steps-x") && axis_ == X) step = 0;
  if (bug("face-depth-abs") && step > left.h) left.h = 2 * step - left.h;
  left.h = std::max(0.0, left.h - std::max(0.0, step));
  right.h = std::max(0.0, right.h - std::max(0.0, -step));
  Flux flux = riemann_flux(task_.method, bug, task_.gravity, left, right);
  if (bug("dry-face-closed-y") && axis_ == Y && left.h == 0) flux = {};
  if (bug("no-cross-flux-x") && axis_ == X) flux.along = 0;
  if (bug("no-cross-flux-y") && axis_ == Y) flux.along = 0;
  double high_width = high.width;
  if (bug("neighbours-width")) high_width = low.width;
  deposit(low, 1, flux, left.h, low.width, change);
  deposit(high, -1, flux, right.h, high_width, change);
}

// A face on a side or a solid.
void Sweep::close(Slot& slot, Index line, bool high, Moment now, State& change) const {
  const double outward = high ? 1 : -1;
  const Water inside = high ? slot.mean : mirrored(slot.mean);
  const bool on_side = !periodic_ && &slot == (high ? &slots_.back() : &slots_.front());
  Flux flux = on_side
                  ? side_flux(task_, {axis_, high, line, slot.cell}, inside, now)
                  : riemann_flux(task_.method, task_.bug, task_.gravity, inside, mirrored(inside));
  if (task_.bug("solid-no-pressure") && !on_side) flux.normal = 0;
  flux.mass *= outward;
  flux.along *= outward;
  deposit(slot, outward, flux, inside.h, slot.width, change);
}

void Sweep::add(const State& state, Moment now, Rates& rates) {
  const Bug bug = task_.bug;
  const auto& [low, high] = task_.axes[axis_].sides;
  const bool walled = low.kind == Side::Kind::wall && high.kind == Side::Kind::wall;
  const Index lines = task_.axes[1 - axis_].cells();
  for (Index line = 0; line < lines; ++line) {
    if (bug("last-row-skipped") && axis_ == X && line + 1 == lines) continue;
    if (bug("first-column-skipped") && axis_ == Y && line == 0) continue;
    load(state, line);
    // Nothing happens across a strip, whose width should not set the step.
    if (slots_.size() == 1 && (periodic_ || (walled && slots_[0].mean.u == 0))) continue;
    if (task_.method.order == 2 && !(bug("no-slope-y") && axis_ == Y)) {
      for (Slot& slot : slots_) reconstruct(slot);
    }
    for (Slot& slot : slots_) {
      if (blocked(slot)) continue;
      if (slot.neighbours[0] == nobody) close(slot, line, false, now, rates.change);
      if (slot.neighbours[1] == nobody)
        close(slot, line, true, now, rates.change);
      else
        exchange(slot, slots_[slot.neighbours[1]], rates.change);
      // -g h d(h + z)/dx within the cell
      double level_rise = slot.faces[1].h - slot.faces[0].h + 2 * slot.rise;
      if (bug("no-bed-slope")) level_rise -= 2 * slot.rise;
      if (bug("bed-slope-sign")) level_rise -= 4 * slot.rise;
      rates.change[slot.cell].q[axis_] -= task_.gravity * slot.mean.h * level_rise / slot.width;
    }
    if (bug("step-ignores-y") && axis_ == Y) continue;
    if (bug("step-ignores-x") && axis_ == X) continue;
    for (const Slot& slot : slots_) rates.crossings[slot.cell] += slot.speed / slot.width;
  }
}

}  // namespace peer
