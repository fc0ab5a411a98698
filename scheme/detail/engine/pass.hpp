// The loops over a row that make up a stage.
#pragma once

#include <string>

#include "scheme/detail/engine/chunks.hpp"
#include "scheme/detail/formulas/stage.hpp"

namespace shoal::detail {

// A pass treats some runs of row j, and may fill the rest of their SIMD packs too. Its guarded form
// is valid anywhere. Its plain form is faster, and gives the same bits where the stencils hold only
// water cells and, for `robust`, only gentle ones.
template <class T>
struct Pass {
  using Form = Chunks (*)(const Stage<T>&, int j, Runs);  // at least one run
  Form plain, guarded;

  [[gnu::always_inline]] Chunks operator()(const Stage<T>& stage, int j, Runs runs,
                                           Chunks guard = 0) const {
    Chunks found = 0;
    if (const Runs some = runs.among(~guard); !some.empty()) found = plain(stage, j, some);
    if (const Runs some = runs.among(guard); !some.empty()) found |= guarded(stage, j, some);
    return found;
  }
};

// Those that differ from stage to stage.
template <class T>
struct StagePasses {
  Pass<T> mass_flux;  // along x in row j, and along y between rows j and j+1
  Pass<T> depth, add_water;
  std::array<Pass<T>, 2> momentum_flux;  // [stabilised]; placed as mass_flux
  Pass<T> row_momentum_flux;             // the same, for Domain::one_row
  Pass<T> velocity, friction;
  Pass<T> sheet_flux, sheet_friction;  // of `robust`, where no face is joined
};

template <class T>
struct Passes {
  std::array<StagePasses<T>, 2> paper;
  std::array<StagePasses<T>, 3> robust;
  Pass<T> find_rough;     // returns the chunks whose low sides are not all gentle
  Pass<T> allow_outflow;  // returns the chunks in which a cell falls short
  Pass<T> limit_outflow;
  Pass<T> contact;  // returns the chunks with a joined face
  Pass<T> mixing;
  Pass<T> sheet_velocity;  // where no face is joined; returns the chunks that move
  Pass<T> stress, face_decay;
  Pass<T> cell_friction;    // returns the chunks in which friction may not be mild
  Pass<T> slowed_velocity;  // a predictor's `velocity` and `friction`; plain only where mild
  Pass<T> add_momentum;
  Pass<T> no_mass_flux, no_change;  // stand in for the others where nothing moves
  Pass<T> measure;                  // of `out`; returns chunks in which some water is still
  // Of `in`, once its halo and sides are filled.
  Pass<T> rate;
  Pass<T> find_faster;    // returns the chunks whose rate under `robust` may be the greatest yet
  Pass<T> centre;         // puts the cells' velocities into `handed`
  Pass<T> find_restless;  // returns the chunks within `spread` columns of a cell not at rest

  void find_rate(const Stage<T>& s, int j, Runs cells, Chunks guard) const {
    rate(s, j, s.robust ? cells.among(find_faster(s, j, cells)) : cells, guard);
  }
};

// Whether a stage takes `slowed_velocity`. Sources of momentum must come between its two parts.
constexpr bool slows_at_once(bool robust_predictor, bool has_friction, bool sources_momentum) {
  return robust_predictor && has_friction && !sources_momentum;
}

// The passes for two limiters, from passes_for(limiter, uniform), which has one for everything.
template <class PassesFor>
auto passes_with(const Limiters& limiters, bool uniform, const PassesFor& passes_for) {
  auto passes = passes_for(limiters[of_depth], uniform);
  const auto other = passes_for(limiters[of_velocity], uniform);
  const auto take = [](auto& stages, const auto& from) {
    for (std::size_t k = 0; k < stages.size(); ++k) {
      stages[k].momentum_flux = from[k].momentum_flux;
      stages[k].row_momentum_flux = from[k].row_momentum_flux;
    }
  };
  take(passes.paper, other.paper);
  take(passes.robust, other.robust);
  return passes;
}

Passes<double> scalar_passes(Limiter limiter, bool uniform);
// The passes for one of simd_targets().
Passes<double> simd_passes(const std::string& target, Limiter limiter, bool uniform);

}  // namespace shoal::detail
