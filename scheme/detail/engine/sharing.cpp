// Shares a total flow among the openings of a part, by their conveyance under one level. That is
// the level at which the section holds its water, but at least the level of critical flow. Each
// face's own depth would feed back: the deepest would take it all.
#include "scheme/detail/engine/openings.hpp"

namespace shoal::detail {

using Kind = Boundary::Kind;

// Whole numbers have one sum in any order.
void Openings::tally(const Opening& o, double h, double out) {
  const double quanta = h * o.face.length / parts_[o.part].quantum;
  sums_[2 * o.part] += std::round(quanta);
  sums_[2 * o.part + 1] -= std::round(quanta * out);
}

void Openings::share_out(Moment moment, Communicator* communicator) {
  if (std::ranges::none_of(parts_, &Part::quantum)) return;
  if (communicator != nullptr) communicator->sum(sums_);
  auto sum = sums_.begin();
  for (Part& part : parts_) {
    part.area[moment] = std::exchange(*sum++, 0) * part.quantum;
    part.flow[moment] = std::exchange(*sum++, 0) * part.quantum;
    if (part.boundary.kind == Kind::flow)
      share(part, moment, part.value[moment], part.area[moment]);
  }
  share_levels(moment);
}

void Openings::share(const Part& part, Moment moment, double flow, double area) {
  // The level, above the lowest bed, under which the section has that area, or that critical flow
  // over sqrt(g). Both are convex, so Newton's method falls to it from that of the lowest cells.
  const auto level_of = [&](double amount, bool critical) {
    const double each = amount / part.lowest_width;
    for (double level = critical ? std::cbrt(each * each) : each;;) {
      double excess = -amount, slope = 0;
      for (const Opening& o : of(part)) {
        const double h = level - (o.bed - part.lowest_bed);
        const double weight = o.image || h <= 0 ? 0 : o.face.length * (critical ? std::sqrt(h) : 1);
        excess += weight * h;
        slope += critical ? 1.5 * weight : weight;
      }
      if (!(excess > 1e-10 * level * slope)) return level;
      level -= excess / slope;
    }
  };
  const bool inlet = part.boundary.kind == Kind::flow;
  const double level = std::max(level_of(area, false),
                                inlet && flow > 0 ? level_of(flow / std::sqrt(gravity_), true) : 0);
  double total = 0;
  for (Opening& o : of(part)) {
    const double h = std::max(level - (o.bed - part.lowest_bed), 0.0),
                 drag = part.rough ? o.drag : 1;
    // Without friction, a stream through a level side is as fast in the shallows.
    const double speed = friction_ == Friction::linear || !(inlet || part.rough) ? 1 / drag
                         : friction_ == Friction::manning ? std::cbrt(h * h) / std::sqrt(drag)
                                                          : std::sqrt(h / drag);
    o.given[moment].flow = o.face.length * h * speed;
    total += o.image ? 0 : o.given[moment].flow;
  }
  for (Opening& o : of(part))
    o.given[moment].flow = total > 0 ? 0 - flow * (o.given[moment].flow / total) / o.length : 0;
}

// Only its net inflow enters a level side with a speed, or a jet would feed itself. So would water
// that passes on to another level side, if it came in much faster than it leaves.
void Openings::share_levels(Moment moment) {
  constexpr double heads = 4;  // the velocity head may fall by this many times the level
  double net = 0, leaving = 0, squares = 0, lowest = HUGE_VAL;
  for (const Part& part : parts_) {
    if (part.boundary.kind != Kind::level) continue;
    const double flow = part.flow[moment], area = part.area[moment];
    net += flow;
    lowest = std::min(lowest, part.value[moment]);
    leaving += std::max(-flow, 0.0);
    if (flow < 0 && area > 0) squares -= flow * (flow / area) * (flow / area);
  }
  for (const Part& part : parts_) {
    if (part.boundary.kind != Kind::level) continue;
    const double speed = std::sqrt((leaving > 0 ? squares / leaving : 0) +
                                   2 * heads * gravity_ * (part.value[moment] - lowest));
    const double most = std::max(net, speed * part.area[moment]);
    share(part, moment, std::clamp(part.flow[moment], 0.0, most), part.area[moment]);
  }
}

}  // namespace shoal::detail
