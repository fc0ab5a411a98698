// The four sides of a grid, their parts, and what each kind of boundary gives.
#pragma once

#include <algorithm>
#include <span>

#include "scheme/detail/axes.hpp"
#include "shoal/problem.hpp"

namespace shoal::detail {

inline const Boundary& boundary_at(const Boundaries& all, std::size_t axis, bool high) {
  return axis == X ? (high ? all.east : all.west) : (high ? all.north : all.south);
}

inline const char* side_name(std::size_t axis, bool high) {
  return axis == X ? (high ? "east" : "west") : (high ? "north" : "south");
}

inline bool gives_level(Boundary::Kind kind) {
  return kind == Boundary::Kind::level || kind == Boundary::Kind::inflow;
}
inline bool gives_discharge(Boundary::Kind kind) {
  return kind == Boundary::Kind::discharge || kind == Boundary::Kind::inflow;
}
inline bool is_inlet(Boundary::Kind kind) {
  return gives_discharge(kind) || kind == Boundary::Kind::flow;
}
inline bool is_forced(Boundary::Kind kind) {
  return gives_level(kind) || is_inlet(kind) || kind == Boundary::Kind::given ||
         kind == Boundary::Kind::wave || kind == Boundary::Kind::parts;
}
inline bool is_open(Boundary::Kind kind) {
  return kind == Boundary::Kind::open || kind == Boundary::Kind::given ||
         kind == Boundary::Kind::wave;
}
// A flow is shared among its faces: the one that is given, or the one that enters a level side.
inline bool is_shared(Boundary::Kind kind) {
  return kind == Boundary::Kind::flow || kind == Boundary::Kind::level;
}
// The velocity on its faces obeys a momentum equation.
inline bool has_momentum(Boundary::Kind kind) {
  return is_open(kind) || kind == Boundary::Kind::level || kind == Boundary::Kind::slope ||
         kind == Boundary::Kind::free;
}
inline bool sets_flux(Boundary::Kind kind) { return is_forced(kind) || has_momentum(kind); }

// A side that is not made of parts is its own.
inline std::span<const Boundary> parts_of(const Boundary& side) {
  return side.kind == Boundary::Kind::parts ? std::span(side.parts) : std::span(&side, 1);
}

}  // namespace shoal::detail
