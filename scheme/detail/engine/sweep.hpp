// Takes one tile through a whole step. Rows stream through all stages, which hand them on in small
// rings, so that a step passes over memory once. Earlier stages compute a rim around the tile too;
// tiles therefore need nothing from each other, and no result depends on how they are cut.
#pragma once

#include <algorithm>
#include <array>
#include <functional>
#include <limits>
#include <vector>

#include "scheme/detail/engine/sides.hpp"
#include "scheme/detail/engine/sources.hpp"
#include "scheme/detail/engine/tiles.hpp"

namespace shoal::detail {

// Sees a stage when it has the fluxes of row j, for the rows of the tile and the one below.
template <class T>
using Tap = std::function<void(std::size_t index, const Stage<T>&, const Box& tile, int j)>;

// Volumes that a step makes or takes within the grid.
template <class T>
struct Made {
  T floor = T(0), sources = T(0), withdrawn = T(0);
};

// What all tiles of a step share.
template <class T>
struct Step {
  const Domain<T>& domain;
  const Passes<T>& passes;
  const Stage<T>& constants;  // of every stage; `start` and `out` are those of the step
  bool segregated;
  std::vector<Side<T>>& sides;
  Tiling& tiling;
  std::size_t out_copy;
  std::vector<Made<T>>& made;  // for each slot of the tiling
  const SourceFields<T>* sources;
  const Tap<T>& tap;
};

// One thread's working space.
template <class T>
class alignas(64) Sweep {
 public:
  explicit Sweep(int width) : scratch_(width, scratch_rows, 0), extreme_(0, extremes, 0) {
    take_extremes();
  }

  void run(const Step<T>& step, const Box& tile) {
    step_ = &step;
    tile_ = tile;
    const Footprint& footprint = step.domain.footprint;
    last_ = footprint.stages - 1;
    for (std::size_t k = 0; k <= last_; ++k) prepare(k);
    produce(last_, tile[Y].end - 1);
  }

  // Applies Passes::measure or Passes::rate to a tile of a finished state.
  void look(const Step<T>& step, const Pass<T>& pass, const Unknowns<T>& state, const Box& tile) {
    Stage<T> stage = bound(step, tile[X].begin);
    stage.in = stage.out = state;
    for (int j = tile[Y].begin; j < tile[Y].end; ++j)
      pass(stage, j, tile[X].begin, tile[X].end, step.domain.at_edge(stage.origin, j));
  }

  // Of all rows measured since the last call.
  std::array<double, extremes> take_extremes() {
    std::array<double, extremes> most{};
    for (std::size_t k = 0; k < extremes; ++k) {
      const double nothing = k == minus_depth ? std::numeric_limits<float>::lowest() : 0;
      most[k] = nothing;
      for (int lane = 0; lane < max_lanes; ++lane) {
        most[k] = std::max(most[k], static_cast<double>(std::exchange(
                                        extreme_[static_cast<int>(k)][lane], T(nothing))));
      }
    }
    return most;
  }

 private:
  static constexpr int state_rows = 8;  // a stage reads seven rows of its input at once
  static constexpr int rows_per_stage = 3 * state_rows + 20, shared_rows = 5;
  static constexpr int scratch_rows = shared_rows + 3 * rows_per_stage;

  struct Progress {
    Stage<T> stage;
    const StagePasses<T>* passes;
    Box box;   // what it must compute, in the block's indices
    T share;   // of this stage's fluxes in the step
    int next;  // row
    // Some cell of row `next`, or of the one above, cannot supply its outflow.
    bool short_below, short_here;
    std::array<Chunks, 5> rough;  // of the input's rows next-1 to next+3
  };

  Stage<T> bound(const Step<T>& step, int origin) const {
    const Domain<T>& domain = step.domain;
    Stage<T> stage = step.constants;
    stage.origin = origin;
    stage.bed = domain.bed.rows();
    stage.cover = domain.cover.rows();
    stage.drag = domain.drag.rows();
    stage.metric = {domain.metric(X), domain.metric(Y)};
    stage.extreme = extreme_.rows();
    return stage;
  }

  void prepare(std::size_t k) {
    const Domain<T>& domain = step_->domain;
    Progress& p = progress_[k];
    Stage<T>& s = p.stage = bound(*step_, tile_[X].begin);
    // The rings are indexed by the block's columns too. Those of one row are used up at once, and
    // all stages share them.
    int used = shared_rows + static_cast<int>(k) * rows_per_stage, shared = 0;
    const auto ring = [&](int rows) {
      int& next = rows == 1 ? shared : used;
      T** table = &ring_rows_[static_cast<std::size_t>(next)];
      for (int row = 0; row < rows; ++row) {
        const auto address = reinterpret_cast<std::uintptr_t>(scratch_[next++]) -
                             static_cast<std::size_t>(s.origin) * sizeof(T);
        table[row] = reinterpret_cast<T*>(address);  // NOLINT(performance-no-int-to-ptr)
      }
      return Rows<T>{table, rows - 1};
    };
    const int flux_rows = s.robust ? 4 : 2;
    s.mass_flux = {ring(flux_rows), ring(flux_rows)};
    s.normal_flux = {ring(1), ring(2)};
    s.tangential_flux = {ring(1), ring(2)};
    s.stress = {ring(1), ring(1)};
    s.allowed = ring(2);
    s.raised = ring(1);
    s.gained = ring(2);
    if (s.sourced) step_->sources->bind(s, moment_of(k));
    s.in = k == 0 ? s.start : progress_[k - 1].stage.out;
    if (k < last_) s.out = {ring(state_rows), {ring(state_rows), ring(state_rows)}};
    s.depth = k < last_ ? s.out.h : ring(2);  // `out` has no room for the rim of the last stage
    s.pressure_depth = s.robust ? ring(2) : step_->segregated ? s.depth : s.in.h;

    if (s.robust) {
      s.dt /= T(static_cast<int>(3 - k));
      s.new_share = T(forward_weights[k].new_share);
      s.in_share = T(forward_weights[k].in_share);
    }
    s.weight = s.robust || k == 0 ? T(1) : T(1) / 2;
    p.share = s.robust ? T(k == last_ ? 1 : 0) : T(1) / T(static_cast<int>(last_) + 1);
    p.passes = s.robust ? &step_->passes.robust[k] : &step_->passes.paper[k];

    for (const std::size_t axis : {X, Y}) {
      Range needed = tile_[axis];
      for (std::size_t later = k + 1; later <= last_; ++later)
        needed = needed.grown(domain.footprint.behind[later], domain.footprint.ahead(later));
      p.box[axis] = needed.within(domain.layout[axis].known());
    }
    p.next = std::max(p.box[Y].begin - (s.robust ? 4 : 2),
                      domain.layout[Y].faces().begin - (s.robust ? 2 : 1));
    p.short_below = p.short_here = false;
    p.rough.fill(0);
    p.rough.back() = ~Chunks{0};  // the rows not looked at

    // The first stage fetches the step's next input, and the last the rows that it will write.
    const Unknowns<T>& far = k == 0 ? s.start : s.out;
    const int lead = k == 0 ? domain.footprint.ahead(0) + 1 : 1;
    s.upcoming = {far.h.from_row(lead), far.velocity[X].from_row(lead),
                  far.velocity[Y].from_row(lead), s.bed.from_row(lead)};
    if (k > 0 && k < last_) s.upcoming.fill(s.depth);
  }

  // Advances stage k until it has written `row`.
  void produce(std::size_t k, int row) {
    Progress& p = progress_[k];
    for (; p.next <= row; ++p.next) {
      if (p.next < p.box[Y].end) {
        // The south side needs four rows before the ghost rows below them can be filled.
        if (k > 0)
          produce(k - 1, std::max(p.next + step_->domain.footprint.ahead(k),
                                  progress_[k - 1].box[Y].begin + Edge<T>::depth - 1));
        compute(k, p.next);
      }
      if (p.next < p.box[Y].begin) continue;
      k < last_ ? fill_sides(k, p.next) : finish(p.next);
    }
  }

  void compute(std::size_t k, int j) {
    Progress& p = progress_[k];
    const Stage<T>& s = p.stage;
    const Passes<T>& pass = step_->passes;
    const StagePasses<T>& own = *p.passes;
    const Domain<T>& domain = step_->domain;
    const int origin = tile_[X].begin;
    const int lead = p.box[Y].begin - j;  // rows to go before the first that is written

    // Passes over faces reach the far side of the last cell. Nothing is computed outside the grid.
    const Range faces = domain.layout[X].faces(), cells = faces.grown(0, -1);
    const auto apply = [&](const Pass<T>& one, int row, Range columns, Chunks guard) {
      return one(s, row, columns.begin, columns.end, guard);
    };
    const auto around = [&](int before, int after, Range limits) {
      return p.box[X].grown(before, after).within(limits);
    };
    const auto edge = [&](int row) { return domain.at_edge(origin, row); };

    // The chunks from the grid's east side on, whose lanes may hold anything.
    const Chunks beyond = ~Chunks{0} << std::min(chunk_of(cells.end - origin), 63);

    Chunks rough = 0;
    if (s.robust) {
      std::shift_left(p.rough.begin(), p.rough.end(), 1);
      const bool inside = domain.layout[Y].faces().contains(j + 3);
      p.rough.back() = inside ? apply(pass.find_rough, j + 3, around(3, 4, faces), beyond) : 0;
      for (const Chunks row : p.rough) rough |= row | row << 1U | row >> 1U;
    }
    const auto wide = [&](int row) {
      return rough | domain.near_solid(origin, row) | domain.near_solid(origin, row + 1);
    };

    if (s.robust) {
      apply(own.mass_flux, j + 1, around(2, 2, faces), wide(j + 1));
      if (lead > 3) return;
      set_side_fluxes(k, j + 1, around(2, 1, cells));
      const bool falls_short = !domain.layout[Y].outside(j + 1) &&
                               apply(pass.allow_outflow, j + 1, around(2, 1, cells), beyond) != 0;
      p.short_below = std::exchange(p.short_here, falls_short);
      if (lead <= 2 && (p.short_below || p.short_here))
        apply(pass.limit_outflow, j, around(1, 1, faces), edge(j) | edge(j + 1));
    } else {
      apply(own.mass_flux, j, around(1, 1, faces), wide(j));
      if (lead > 1) return;
      // The row below has carried momentum through the south side with the flux that it had then.
      if (set_side_fluxes(k, j, around(1, 0, cells))) {
        apply(own.momentum_flux[s.stabilised], j - 1, around(0, 1, faces), wide(j - 1));
        show(k, j - 1);
      }
    }
    if (lead > 1) return;
    apply(own.depth, j, around(1, 0, cells), s.floored ? edge(j) : 0);
    if (s.sourced) apply(own.add_water, j, around(1, 0, cells), edge(j));
    if (s.robust && k == last_)
      apply(pass.stress, j, around(1, 0, cells), rough | domain.near_solid(origin, j));
    apply(own.momentum_flux[s.stabilised], j, around(0, 1, faces), wide(j));
    if (lead < 1) {
      // An intermediate stage's values on an open side are overwritten anyway.
      const Chunks closed = k == last_ ? edge(j) : edge(j) & domain.near_solid(origin, j);
      apply(own.velocity, j, p.box[X], rough | closed);
      if (s.sourced) apply(pass.add_momentum, j, p.box[X], edge(j));
      if (s.drag) apply(own.friction, j, p.box[X], rough | edge(j));
    }
    if (tile_[Y].contains(j) && p.share > 0) count_volumes(p, j);
    show(k, j);
  }

  void show(std::size_t k, int j) const {
    if (step_->tap && tile_[Y].grown(1, 0).contains(j)) step_->tap(k, progress_[k].stage, tile_, j);
  }

  // When the input of stage k holds. Forward Euler takes the step's mean boundary values.
  Moment moment_of(std::size_t k) const {
    if (last_ == 2) return std::array{step_start, step_third, step_middle}[k];
    return last_ == 0 ? step_middle : std::array{step_start, step_end}[k];
  }

  // Returns whether the row lies beside a south side whose flux it has set.
  bool set_side_fluxes(std::size_t k, int j, Range columns) const {
    if (step_->domain.layout[Y].outside(j)) return false;
    bool south = false;
    for (const Side<T>& side : step_->sides) {
      side.rim.set_fluxes(progress_[k].stage, j, columns, moment_of(k));
      if (!side.sets_flux()) continue;
      if (side.axis == X && columns.contains(side.cell())) {
        side.set_flux(progress_[k].stage, j, moment_of(k));
      } else if (side.axis == Y && j == side.cell()) {
        for (int i = columns.begin; i < columns.end; ++i)
          side.set_flux(progress_[k].stage, i, moment_of(k));
        south = south || !side.high;
      }
    }
    return south;
  }

  void count_volumes(const Progress& p, int j) const {
    const Stage<T>& s = p.stage;
    const Domain<T>& domain = step_->domain;
    const int origin = tile_[X].begin;
    for (Side<T>& side : step_->sides) {
      side.rim.count(s, j, tile_[X], p.share * s.dt);
      if (side.is_wall()) continue;
      if (side.axis == X && tile_[X].contains(side.cell())) {
        side.count(j, p.share * s.dt * domain.width(Y, j) * s.mass_flux[X][j][side.face]);
      } else if (side.axis == Y && j == side.cell()) {
        for (int i = origin; i < tile_[X].end; ++i) {
          side.count(i, p.share * s.dt * domain.width(X, i) * s.mass_flux[Y][side.face][i]);
        }
      }
    }
    if (!s.floored && !s.sourced) return;
    Made<T> row;
    for (int i = origin; i < tile_[X].end; ++i) {
      if (s.floored && s.raised[j][i] > 0) row.floor += s.raised[j][i] * domain.width(X, i);
      if (!s.sourced) continue;
      const T gained = s.gained[j][i] * domain.width(X, i);
      row.sources += gained;
      row.withdrawn -= scalar::smaller(gained, T(0));
    }
    Made<T>& made = step_->made[step_->tiling.slot(origin, j)];
    const T share = p.share * domain.width(Y, j);
    made.floor += share * row.floor;
    made.sources += share / s.weight * row.sources;
    made.withdrawn += share / s.weight * row.withdrawn;
  }

  // Applies the boundaries to row j of an intermediate stage.
  void fill_sides(std::size_t k, int j) const {
    const Progress& p = progress_[k];
    const auto moment = moment_of(k + 1);
    for (const Side<T>& side : step_->sides) {
      side.rim.fill(p.stage.out, j, p.box, moment);
      if (!p.box[side.axis].contains(side.cell())) continue;
      const auto fill = [&](Range along, Range layers) {
        side.fill(p.stage.out, along, layers, moment);
      };
      if (side.axis == X) {
        if (j < p.box[Y].end) fill({j, j + 1}, {0, ghost_layers});
      } else if (side.high) {
        // One row at a time, as the ring has no room for more.
        if (Range{0, ghost_layers}.contains(j - side.face))
          fill(p.box[X], {j - side.face, j - side.face + 1});
      } else if (j == side.face + Edge<T>::depth - 1) {
        fill(p.box[X], {0, ghost_layers});
      }
    }
  }

  void finish(int j) const {
    const Stage<T>& s = progress_[last_].stage;
    const int origin = tile_[X].begin;
    Range wet = tile_[X];
    step_->passes.measure(s, j, wet.begin, wet.end, step_->domain.at_edge(origin, j));
    if (!s.robust) return;
    const T* h = s.depth[j];
    while (!wet.empty() && h[wet.begin] == 0) ++wet.begin;
    while (!wet.empty() && h[wet.end - 1] == 0) --wet.end;
    step_->tiling.wet(step_->out_copy, origin, j) = wet;
  }

  Plane<T> scratch_, extreme_;
  std::array<T*, scratch_rows> ring_rows_{};
  const Step<T>* step_ = nullptr;
  Box tile_;
  std::size_t last_ = 0;
  std::array<Progress, 3> progress_;
};

}  // namespace shoal::detail
