// The loops over a row that make up a stage, and their form for plain numbers.
#pragma once

#include <string>

#include "scheme/detail/engine/plane.hpp"
#include "scheme/detail/formulas/scalar.hpp"

namespace shoal::detail {

// One bit for each max_lanes columns of a tile's row; bit 0 starts `margin` before the tile.
using Chunks = std::uint64_t;
inline constexpr int widest_tile = 64 * max_lanes - 2 * margin;
constexpr int chunk_of(int column) { return (column + margin) / max_lanes; }

// A pass treats the columns [i0, i1) of row j, and may fill the rest of their SIMD packs too. Its
// guarded form is valid anywhere. Its plain form is faster, and gives the same bits where the
// stencils hold only water cells and, for `robust`, only gentle ones.
template <class T>
struct Pass {
  using Form = Chunks (*)(const Stage<T>&, int j, int i0, int i1);
  Form plain, guarded;

  Chunks operator()(const Stage<T>& stage, int j, int i0, int i1, Chunks guard) const {
    Chunks found = 0;
    while (i0 < i1) {
      const Chunks rest = guard >> chunk_of(i0 - stage.origin);
      const bool careful = (rest & 1U) != 0;
      const int run = std::countr_one(careful ? rest : ~rest);
      const int end = std::min(i1, (i0 & -max_lanes) + run * max_lanes);
      found |= (careful ? guarded : plain)(stage, j, i0, end);
      i0 = end;
    }
    return found;
  }
};

// Those that differ from stage to stage.
template <class T>
struct StagePasses {
  Pass<T> mass_flux;  // along x in row j, and along y between rows j and j+1
  Pass<T> depth, add_water;
  std::array<Pass<T>, 2> momentum_flux;  // [stabilised]; placed as mass_flux
  Pass<T> velocity, friction;
};

template <class T>
struct Passes {
  std::array<StagePasses<T>, 2> paper;
  std::array<StagePasses<T>, 3> robust;
  Pass<T> find_rough;     // returns the chunks whose low sides are not all gentle
  Pass<T> allow_outflow;  // returns non-zero if a cell falls short
  Pass<T> limit_outflow;
  Pass<T> stress;
  Pass<T> add_momentum;
  Pass<T> measure;  // of `out`
  Pass<T> rate;     // of `in`, once its halo and sides are filled
};

namespace scalar {
#include "scheme/detail/engine/passes-inl.hpp"
}

Passes<double> scalar_passes(Limiter limiter, bool uniform);
// The passes for one of simd_targets().
Passes<double> simd_passes(const std::string& target, Limiter limiter, bool uniform);

}  // namespace shoal::detail
