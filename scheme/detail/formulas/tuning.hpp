// The constants of the `robust` scheme. docs/robust.md shows what each is for.
#pragma once

namespace shoal::detail {

// Water shallower than this on a face stands still, m.
inline constexpr double thin_film = 1e-6;

// A face counts at most this many times the depth above the higher of its two beds.
inline constexpr double sill_factor = 8;

// The force on a face counts at most this many times the depth left after the stage.
inline constexpr double drain_factor = 3;

// A face carries at least this share of the upwind depth.
inline constexpr double least_face_share = 0.5;

// Velocities are carried upwind where a depth is below this share of one beside it.
inline constexpr double least_depth_ratio = 0.35;

// A step is sharp if the bed on its face is above this share of it. On a smooth slope it is half.
inline constexpr double sharp_step = 0.75;

// The shock stress is this times h sqrt(g h) times the unresolved drop in velocity.
inline constexpr double shock_viscosity = 0.2;

// Friction is wholly implicit once it takes one part in this many of the velocity in a stage.
inline constexpr double stiff_friction = 3;

// A face is gentle if its lesser depth exceeds gentle_ratio times the greater, and gentle_depth
// plus twice the step in the bed. Among gentle faces the rules above on faces change nothing.
inline constexpr double gentle_ratio = 0.85, gentle_depth = 1e-4;

// Three-stage Runge-Kutta is linearly stable for gravity waves on a staggered grid while
// dt wave_cost sqrt(g h) <= dx, as 2 / sqrt(3) = 1.155. Upwinding moves the eigenvalues to where
// the method's region is taller, so a flow that itself keeps dt |u| <= dx costs only half.
inline constexpr double advection_cost = 0.5, wave_cost = 1.155;

// At the default CFL number, no cell then passes on more than 97 % of what it holds in a stage.
inline constexpr double outflow_cost = 0.93;

// Water that starts to fall then moves an eighth of a cell in its first step.
inline constexpr double fall_cost = 4;

// A shock along one axis overshoots unless the step is this much shorter than stability asks.
inline constexpr double shock_cost = 1.41;

}  // namespace shoal::detail
