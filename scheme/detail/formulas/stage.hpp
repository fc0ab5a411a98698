// What the formulas of one Runge-Kutta stage read and write.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "scheme/detail/axes.hpp"
#include "shoal/settings.hpp"

// The formulas are fast only when they dissolve into the loops. With multiprecision numbers, or
// with sanitizers, that takes minutes to compile; so only the production kernels ask for it.
// g++ compiles a quarter faster if it inlines from the pass down, which clang++ cannot do.
#if !defined(__OPTIMIZE__) || !defined(SHOAL_FAST_KERNELS) || defined(SHOAL_SMALL_CODE)
#define SHOAL_PASS
#define SHOAL_LAMBDA
#elif defined(__clang__)
#define SHOAL_PASS
#define SHOAL_LAMBDA __attribute__((always_inline))
#else
#define SHOAL_PASS [[gnu::flatten]]
#define SHOAL_LAMBDA
#endif
#define SHOAL_INLINE inline SHOAL_LAMBDA

namespace shoal::detail {

// Rows of an array, or of a ring that holds only the latest `wrap + 1` rows, a power of two.
template <class T>
struct Rows {
  T* const* origin = nullptr;  // where the address of row 0 is kept
  std::ptrdiff_t wrap = -1;

  explicit operator bool() const { return origin != nullptr; }
  T* operator[](std::ptrdiff_t j) const { return origin[j & wrap]; }
  Rows from_row(int j) const { return {origin + j}; }  // not of a ring
  // Cell `along` the axis and `across` it.
  T& at(std::size_t axis, int along, int across) const {
    return axis == X ? (*this)[across][along] : (*this)[along][across];
  }
};

template <class T>
struct Unknowns {
  Rows<T> h;
  std::array<Rows<T>, 2> velocity;
};

// 4/3 of the bits of 1.0, less a little that centres the error of rough_inverse_cube_root.
inline constexpr std::uint64_t cube_root_bias = 0x553EF0FF00000000;
inline constexpr std::uint32_t third_of_word = 0x55555555;  // 2^32 / 3

// What a cell is. A ghost cell holds the water outside a side that is not a wall.
enum Cover { solid_cell = 0, ghost_cell = 1, water_cell = 2 };

// How the water on the two sides of a face meets. For a face that is joined but not even, its
// slope_share() stands in place of these; for a loose one, minus twice the depth that it moves.
enum Contact { joined, even = 2, gentle };

// A water cell's cover is water_cell + drag_scale x drag, which saves 8 bytes a cell. The scale is
// so large that the sum keeps every digit of a drag above 1e-14.
inline constexpr double drag_scale = 0x1p100;

// The velocity decays at the rate drag |u| / h^(4/3), drag |u| / h, or drag.
enum class Friction { manning, quadratic, linear };

// Lengths along an axis, for cell i and for the face on its low side.
enum Measure {
  cell_width,
  inverse_width,
  inverse_gap,    // between the centres on either side of the face
  inverse_least,  // of this cell's and its neighbours' widths; 0 if nothing can flow that way
  low_share,
  high_share,  // twice each cell's share of the dual cell
  cell_forward,
  cell_backward,  // the limiter's weight for the depth, to face i from cell i-1 and from cell i
  corner_forward,
  corner_backward,  // the same for the velocity across the axis
  face_forward,
  face_backward,  // and to the centre of cell i-1 from face i-1 and from face i
  measures = face_backward + 13
};
// The last six are repeated this much further on, for the second predictor of `robust`.
inline constexpr int koren_weights = 6, fifth_order_weights = 12;

// The limiters of the depth and of the velocities.
enum Limited : std::size_t { of_depth, of_velocity };
using Limiters = std::array<Limiter, 2>;
inline constexpr auto by_function = static_cast<Limiter>(-1);
template <class T>
class FunctionLimiter;

template <class T>
struct Metric {
  Rows<T> table;                    // table[measure][i]
  std::array<T, measures> uniform;  // the same for every i, on a uniform grid
};

// A state with h + u^2 + v^2 this large is broken.
inline constexpr double overflow = 0x1p1000;

// Extremes of a state. Each is the largest over the cells.
enum Extreme : std::size_t {
  broken,  // 1 for a NaN, an infinity or a negative depth
  minus_depth,
  speed_squared,
  step_rate,  // the CFL number of a step of 1 s
  extremes
};

template <class T>
struct Stage {
  Unknowns<T> start, in, out;  // of the step; of this stage; its result
  Rows<T> bed, cover;
  Rows<T> chunk_depth;  // the greatest least_gentle_depth() of each chunk's low sides
  std::array<Metric<T>, 2> metric;

  // For each axis, the fluxes through the low side of the cells and dual cells: of mass, and twice
  // those of the momentum along the axis and across it.
  std::array<Rows<T>, 2> mass_flux, normal_flux, tangential_flux;
  // Near rough water, for each axis and from the start of the step: a face's Contact; its ledge,
  // unless it is joined; the velocities that it hands on across and along the axis; its speed and
  // drag; and for u' = mixing - pull x rise.
  std::array<Rows<T>, 2> contact, ledge, handed, passed, mixing, pull, speed, drag;
  std::array<Rows<T>, 2> stress;  // twice the shock viscosity's and the shear's, along each axis
  Rows<T> allowed;                // the share of its outflow that a cell can supply
  Rows<T> depth;                  // after this stage
  Rows<T> pressure_depth;         // `in.h`; `depth` in the segregated schemes; a blend in `robust`
  Rows<T> cell_resistance, cell_loss;  // of friction at the step's start, in `robust`
  std::array<Rows<T>, 2> face_decay;   // for all stages but its predictors
  Rows<T> raised;                      // by the floor
  Rows<T> gained;                      // from the sources
  Rows<T> source;                      // of depth, beside `rain`; it may have no rows
  std::array<Rows<T>, 2> push;         // sources of momentum, in the cells; they may have no rows
  Rows<T> extreme;                     // extreme[Extreme][lane]

  std::array<const T*, 4> upcoming;  // rows in memory to fetch meanwhile

  int origin;                                    // the strip's first column
  std::uint64_t near_solid = ~std::uint64_t{0};  // the chunks whose stencils may reach a solid cell

  // out = start + weight (in + dt L(in) - start); in `robust`, out = start + dt L(in).
  T dt, weight;
  T forward_weight;  // of `depth` in the pressure_depth of `robust`
  T gravity, zeta, floor, zeta_plus, zeta_minus;
  std::array<const FunctionLimiter<T>*, 2> limiter_function;  // where the limiter is by_function
  T rain;
  Friction friction;
  bool robust, stabilised, floored, sourced, has_friction, single_stage;
  bool sources_momentum;  // they push the water, or may take some
  bool last;              // else `depth` is `out.h`
};

// How many points on either side of a face its value depends on.
constexpr int reach(Limiter limiter) {
  return limiter == Limiter::upwind ? 1 : limiter == Limiter::fifth_order ? 3 : 2;
}

// Calls the template `f` with `limiter` as a constant.
template <class F>
auto with_limiter(Limiter limiter, const F& f) {
  if (limiter == by_function) return f.template operator()<by_function>();
  switch (limiter) {
    case Limiter::upwind:
      return f.template operator()<Limiter::upwind>();
    case Limiter::paper:
      return f.template operator()<Limiter::paper>();
    case Limiter::van_leer:
      return f.template operator()<Limiter::van_leer>();
    case Limiter::koren:
      return f.template operator()<Limiter::koren>();
    default:
      return f.template operator()<Limiter::fifth_order>();
  }
}

}  // namespace shoal::detail
