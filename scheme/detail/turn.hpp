// A single column fills one lane of each SIMD pack, so the engine takes it as a row.
#pragma once

#include <utility>

#include "scheme/detail/engine/setup.hpp"

namespace shoal::detail {

template <class Result, class Place, class... Rest>
void turn(std::function<Result(Place, Place, Rest...)>& function) {
  if (!function) return;
  function = [plain = std::move(function)](Place a, Place b, Rest... rest) {
    Result value = plain(b, a, rest...);
    if constexpr (std::is_same_v<Result, State>) std::swap(value.u, value.v);
    if constexpr (std::is_same_v<Result, Rates>) std::swap(value.hu, value.hv);
    return value;
  };
}

inline void turn(Boundary& side) {
  std::swap(side.outside.u, side.outside.v);
  for (Forcing* forcing : {&side.level, &side.discharge, &side.flow}) turn(*forcing);
  turn(side.state);
  for (Boundary& part : side.parts) turn(part);
}

// Swaps the axes of a column between two walls.
inline Setup<double> laid_along_x(Setup<double> s) {
  Boundaries& b = s.boundaries;
  s.turned = s.widths[X].size() == 1 && s.widths[Y].size() > 1 &&
             b.west.kind == Boundary::Kind::wall && b.east.kind == Boundary::Kind::wall &&
             !s.masked;
  if (!s.turned) return s;
  std::swap(s.widths[X], s.widths[Y]);
  std::swap(s.origin[X], s.origin[Y]);
  std::swap(s.velocity[X], s.velocity[Y]);
  b = {b.south, b.north, b.west, b.east};
  for (auto* cells : {&s.bed, &s.depth, &s.velocity[X], &s.velocity[Y], &s.drag, &s.steady_source})
    turn(*cells);
  turn(s.solid);
  for (Boundary* side : {&b.west, &b.east}) turn(*side);
  turn(s.sources.rain);
  turn(s.sources.rates);
  for (PointSource& point : s.sources.points) {
    std::swap(point.x, point.y);
    turn(point.flow);
  }
  return s;
}

}  // namespace shoal::detail
