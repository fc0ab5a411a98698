// What the boundaries give on their openings at each moment of a step.
#include <stdexcept>
#include <string>

#include "scheme/detail/engine/openings.hpp"
#include "scheme/detail/mean.hpp"

namespace shoal::detail {
namespace {

using Kind = Boundary::Kind;
using Water = Opening::Water;

[[noreturn]] void refuse(const char* side, const char* fault, double time) {
  throw std::invalid_argument(std::string("the ") + side + " boundary's " + fault +
                              " at t = " + std::to_string(time));
}

double value_along(const Boundary& boundary, const Forcing Boundary::*which, const char* side,
                   const Face& face, double place, double time) {
  std::array<double, 2> point = face.start;
  point[face.along] = place;
  const double value = (boundary.*which)(point[X], point[Y], time);
  if (std::isfinite(value)) return value;
  refuse(side,
         which == &Boundary::level  ? "level is not a finite number"
         : which == &Boundary::flow ? "flow is not a finite number"
                                    : "discharge is not a finite number",
         time);
}

// The level is continued from the cells' centres, where the bed is known, so a lake stays at rest.
Water given_state(const Opening& o, const Boundary& boundary, const char* side, double time) {
  const std::size_t axis = o.site.axis;
  const auto state = [&](double inward, double aside = 0.5) {
    std::array<double, 2> point = o.face.start;
    point[axis] -= o.site.outward(inward);
    point[1 - axis] += aside * o.face.length;
    const State found = boundary.state(point[X], point[Y], time);
    if (std::isfinite(found.h + found.u + found.v) && found.h >= 0) return found;
    refuse(side, "state is not finite, or its depth is negative,", time);
  };
  const State on_face = state(0);
  const double half = o.width / 2, last = state(half).h;
  double rise = 0;
  if (o.reach[1] > 0) {
    const double second = state(half + half / o.reach[0]).h,
                 third = state(half + half / o.reach[0] + half / o.reach[1]).h;
    const bool wet = last > 0 && second > 0 && third > 0;  // dry land has no level to continue
    const double most = wet ? 2 * (std::abs(on_face.h - last) + std::abs(o.bed_rise)) : 0;
    rise =
        std::clamp(o.rise(last + o.bed, second + o.inner_beds[0], third + o.inner_beds[1], false),
                   -most, most);
  }
  const auto out = [&](State water) { return o.site.outward(axis == X ? water.u : water.v); };
  return {last + o.bed + rise,
          on_face.h,
          out(on_face),
          axis == X ? on_face.v : on_face.u,
          0,
          2 * (out(state(0, 0.75)) - out(state(0, 0.25)))};
}

}  // namespace

double face_mean(const Boundary& boundary, const Forcing Boundary::*which, const char* side,
                 const Face& face, double time) {
  const auto value = [&](double place) {
    return value_along(boundary, which, side, face, place, time);
  };
  double from = face.start[face.along], sum = 0;
  const double to = from + face.length;
  if (boundary.uniform) return value((from + to) / 2);
  const std::function<double(double)> along = std::cref(value);  // which allocates nothing
  auto place = std::ranges::upper_bound(boundary.places, from);
  if (place == boundary.places.end() || *place >= to) return mean_along(along, from, to);
  for (; place != boundary.places.end() && *place < to; from = *place++)
    sum += (*place - from) * mean_along(along, from, *place);
  return (sum + (to - from) * mean_along(along, from, to)) / face.length;
}

void Openings::set_time(Moment moment, double time) {
  for (Part& part : parts_) {
    const auto& [boundary, side] = std::tie(part.boundary, part.side);
    const Kind kind = boundary.kind;
    if (const Face& face = part.middle; is_shared(kind)) {
      part.value[moment] =
          value_along(boundary, kind == Kind::flow ? &Boundary::flow : &Boundary::level, side, face,
                      face.start[face.along] + face.length / 2, time);
    }
    if (kind == Kind::flow) share(part, moment, part.value[moment], part.area[step_start]);
    if (!is_forced(kind) || kind == Kind::flow) continue;
    double level = 0, discharge = 0;
    bool known = false;  // a value that is the same all along a part is asked for once
    for (Opening& o : of(part)) {
      if (!o.near) continue;
      if (!known && (gives_level(kind) || kind == Kind::wave))
        level = face_mean(boundary, &Boundary::level, side, o.face, time);
      if (!known && gives_discharge(kind))
        discharge = face_mean(boundary, &Boundary::discharge, side, o.face, time);
      known = boundary.uniform;
      const double h = gives_level(kind) ? std::max(level - (o.bed + o.bed_rise), 0.0) : 0;
      o.given[moment] = kind == Kind::given ? given_state(o, boundary, side, time)
                        : kind == Kind::wave
                            ? incoming_wave(o.still, level, gravity_)
                            : Water{level, h, 0, 0, -discharge * (o.face.length / o.length)};
    }
  }
  if (moment == step_start) share_levels(moment);
}

void Openings::copy_time(Moment from, Moment to) {
  for (Part& part : parts_) {
    if (!is_forced(part.boundary.kind)) continue;
    for (auto* values : {&part.value, &part.area, &part.flow}) (*values)[to] = (*values)[from];
    for (Opening& o : of(part)) o.given[to] = o.given[from];
  }
}

void Openings::deliver_mean() {
  for (Part& part : parts_) {
    auto& flow = part.value;
    if (part.boundary.kind == Kind::flow)
      flow[step_middle] = simpson(flow[step_start], flow[step_middle], flow[step_end]);
  }
  for (Opening& o : all) {
    double& middle = o.given[step_middle].flow;
    if (is_inlet(o.kind))
      middle = simpson(o.given[step_start].flow, middle, o.given[step_end].flow);
  }
}

}  // namespace shoal::detail
