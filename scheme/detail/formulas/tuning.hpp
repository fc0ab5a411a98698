// The constants of the `robust` scheme. docs/robust.md shows what each is for.
#pragma once

#include <array>

#include "shoal/settings.hpp"

namespace shoal::detail {

// Water shallower than this on a face stands still, m.
inline constexpr double thin_film = 1e-6;

inline constexpr double least_depth = 0x1p-100;  // that is divided by

// A slope is smooth as far as its drop is within this many times the lesser one beside it. The rest
// of the drop is a ledge.
inline constexpr double smooth_slope = 2;

// Below the higher bed, a face on a slope moves this many times the depth that stands on that bed.
inline constexpr double slope_reach = 5;

// A face is joined if both depths exceed its drop over the first, and its ledge times the second.
inline constexpr double joined_drop = 10, drowned_ledge = 3;

// Nor is a sheet joined, which friction stops within this share of a cell.
inline constexpr double least_coast = 0.05;

// A cell that is just getting wet has much discharge for its depth. So it reports at most this many
// times the speed of its faster face, which leaves room for a cell shallower than its faces.
inline constexpr double fastest_cell = 1.125;

// A velocity counts at least this share of the depth that gives its force.
inline constexpr double least_kept = 0.5;

// Friction's depth on a rough face follows the slope ahead, up to this many times the slope behind.
// It is then the mean on a smooth sheet, and the upwind depth at a front.
inline constexpr double front_slope = 1.25;

// The shock stress is this times h sqrt(g h) times the unresolved drop in velocity.
inline constexpr double shock_viscosity = 0.2;

// Friction is explicit while it takes less than this share of the velocity in a stage.
inline constexpr double mild_friction = 1.0 / 16;

// A face is even if its lesser depth exceeds even_ratio times the greater. It is gentle if that
// also exceeds gentle_depth plus twice the step in the bed. No rule for rough water acts there.
inline constexpr double even_ratio = 0.85, gentle_depth = 1e-4;

// A carried velocity's slope fades where the lesser depth is under this share of the greater, plus
// so many steps of the bed. So it does early at a shore, and late at a jump, which it would smear.
inline constexpr double fading_ratio = 0.35, fading_steps = 2;

// Each stage starts from the beginning of the step, and lasts the step over this.
inline constexpr std::array<int, 3> stage_divisors{3, 2, 1};

// The force of a stage comes from the depth at the start of the step, moved by these shares towards
// the stage's new depth, and in the last stage also towards its input's. They double the stable
// step for gravity waves.
inline constexpr std::array<double, 3> forward_weights{0.35, 0.51, 0.305};
inline constexpr double input_weight = 0.39;

// The step is linearly stable if dt (wave sqrt(g h) + flow |u|) <= dx for either set. The slow one
// gives the longer step below a Froude number of 0.56. A shock rings unless its drop in velocity
// counts too, up to `strongest_drop` times sqrt(2 g h).
struct Costs {
  double wave, flow, drop = 0;
};
inline constexpr Costs fast_costs{0.85, 0.56, 0.55};
inline constexpr Costs slow_costs{0.575, 1.05, 3.3};
inline constexpr double strongest_drop = 1.1;

// Water that starts to fall then moves an eighth of a cell in its first step.
inline constexpr double fall_cost = 4;

// The longer step needs the stages to agree on the depth of a face. So it counts a cell as deeper
// by this many times its difference from a neighbour.
inline constexpr double uneven_cost = 2;

// A bed begins to count as rugged where it steps by this share of the depth, and does so fully at
// twice that.
inline constexpr double rugged_step = 0.05;

// A sheet that friction holds back has a wave this much faster than its water.
inline constexpr double kinematic_ratio = 5.0 / 3;

// The paper's schemes count their CFL number with these.
inline constexpr Costs paper_costs{1.155, 0.5};
inline constexpr double paper_outflow_cost = 0.93;

// A shock along one axis overshoots unless the step is this much shorter than stability asks.
inline constexpr double shock_cost = 1.41;

}  // namespace shoal::detail
