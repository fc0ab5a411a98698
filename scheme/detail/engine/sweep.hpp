// Takes one tile through a whole step. Rows stream through all stages, which hand them on in small
// rings, so that a step passes over memory once. Earlier stages compute a rim around the tile too;
// tiles therefore need nothing from each other, and no result depends on how they are cut.
#pragma once

#include <algorithm>
#include <array>
#include <limits>

#include "scheme/detail/engine/rings.hpp"
#include "scheme/detail/engine/rough_rows.hpp"
#include "scheme/detail/engine/row_volumes.hpp"
#include "scheme/detail/engine/step.hpp"

namespace shoal::detail {

// One thread's working space.
template <class T>
class alignas(64) Sweep {
 public:
  explicit Sweep(int width) : rings_(width), extreme_(0, extremes, 0) { take_extremes(); }

  void run(const Step<T>& step, const Tile& tile) {
    step_ = &step;
    strip_ = tile.strip;
    last_ = step.domain.footprint.stages - 1;
    const Chunks own = step.domain.strips.own(strip_);
    Range rows;
    for (int j = tile.rows.begin; j <= tile.rows.end; ++j) {
      if (j < tile.rows.end) step.restless(strip_, j) = 0;
      if (j < tile.rows.end && (active(j) & own) != 0) {
        rows = rows.hull({j, j + 1});
      } else if (!rows.empty() && (j == tile.rows.end || j - rows.end > restart_rows)) {
        tile_ = {step.domain.strips.columns(strip_), std::exchange(rows, {})};
        for (std::size_t k = 0; k <= last_; ++k) prepare(k);
        if (step.peaks.values) at_start_ = rings_.with_own_fluxes(progress_[0].stage);
        at_end_ = progress_[last_].stage;
        at_end_.in = at_end_.out;
        produce(last_, tile_[Y].end - 1);
      }
    }
  }

  Stage<T> bound(const Domain<T>& domain, Stage<T> stage, int origin) const {
    stage.origin = origin;
    stage.bed = domain.bed.rows();
    stage.cover = domain.cover.rows();
    stage.chunk_depth = domain.chunk_depth.rows();
    stage.metric = {domain.metric(X), domain.metric(Y)};
    stage.extreme = extreme_.rows();
    return stage;
  }

  static void fetch(Stage<T>& stage, const Unknowns<T>& state, int j) {
    stage.upcoming = {state.h[j], state.velocity[X][j], state.velocity[Y][j], stage.bed[j]};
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
  static constexpr int restart_rows = 16;  // a longer gap in the work is not swept through
  static constexpr int south_rows = 3;     // that the ghost rows below the grid are filled from

  struct Progress {
    Stage<T> stage;
    const StagePasses<T>* passes;
    const Pass<T>* momentum_flux;  // among them
    Box box;                       // what it must compute, in the block's indices
    Timing<T> timing;
    T share;   // of this stage's fluxes in the step
    int next;  // row
    int lead;  // of the rows that it fetches
    // Where a cell of row `next`, or of the one above, cannot supply its outflow.
    Chunks short_below, short_here;
    // The columns of the passes: the box's with 0 to 2 more on each side, with one more on one
    // side, the cells whose outflow it needs, and all that its stencils read.
    std::array<Runs, 3> around;
    Runs with_west, with_east, donors, stencils;
    Runs rim;    // three more on each side, even outside the grid
    Runs faces;  // those of its cells, and the one that closes the grid
  };

  void prepare(std::size_t k) {
    const Domain<T>& domain = step_->domain;
    Progress& p = progress_[k];
    Stage<T>& s = p.stage = bound(domain, step_->constants, tile_[X].begin);
    s.last = k == last_;
    rings_.bind(s, k == 0 ? nullptr : &progress_[k - 1].stage, step_->segregated);
    if (s.sourced) step_->sources->bind(s, step_->moment_of(k));

    if (s.robust) {
      s.dt /= T(stage_divisors[k]);
      s.forward_weight = T(forward_weights[k]);
    }
    s.weight = s.robust || k == 0 ? T(1) : T(1) / 2;
    p.share = s.robust ? T(k == last_ ? 1 : 0) : T(1) / T(static_cast<int>(last_) + 1);
    p.timing = step_->timing_of(k);
    p.passes = s.robust ? &step_->passes.robust[k] : &step_->passes.paper[k];
    p.momentum_flux =
        domain.one_row ? &p.passes->row_momentum_flux : &p.passes->momentum_flux[s.stabilised];

    for (const std::size_t axis : {X, Y}) {
      Range needed = tile_[axis];
      for (std::size_t later = k + 1; later <= last_; ++later)
        needed = needed.grown(domain.footprint.behind[later], domain.footprint.ahead(later));
      p.box[axis] = needed.within(domain.layout[axis].known());
    }
    p.next = std::max(p.box[Y].begin - (s.robust ? 4 : 2),
                      domain.layout[Y].faces().begin - (s.robust ? 2 : 1));
    // Passes over faces reach the far side of the last cell. Nothing is computed outside the grid.
    const Range faces = domain.layout[X].faces(), cells = faces.grown(0, -1);
    const auto columns = [&](int before, int after, Range limits) {
      return Runs(all_chunks, s.origin, p.box[X].grown(before, after).within(limits));
    };
    p.around = {columns(0, 0, cells), columns(1, 1, faces), columns(2, 2, faces)};
    p.with_west = columns(1, 0, cells);
    p.with_east = columns(0, 1, faces);
    p.faces = columns(0, domain.layout[X].outside(p.box[X].end) ? 1 : 0, faces);
    p.rim = Runs(all_chunks, s.origin, p.box[X].grown(3, 3));
    p.donors = columns(2, 1, cells);
    p.stencils = columns(3, 4, faces);
    p.short_below = p.short_here = 0;
    if (k == 0) surveyed_ = p.next - 4;

    p.lead = s.robust ? 3 : 1;  // the survey runs ahead
    for (std::size_t early = 0; early <= k; ++early) p.lead += domain.footprint.ahead(early);
  }

  // The last stage fetches the rows that it will write, the one before it the step's input, and the
  // first of three the peaks. To fetch beyond the block would walk the page tables every time.
  void fetch_ahead(std::size_t k, int j) {
    Stage<T>& s = progress_[k].stage;
    const auto row = [&](int lead) {
      return std::clamp(j + lead, 0, step_->domain.layout[Y].count - 1);
    };
    const int input = row(progress_[k].lead);
    if (s.last && k > 0) {
      fetch(s, s.out, row(1));
      s.upcoming.back() = s.cover[input];
    } else if (!s.robust || k > 0) {
      fetch(s, s.start, input);
    } else {
      s.upcoming.fill(step_->constants.out.h[row(3)]);
      for (int i = tile_[X].begin; i < tile_[X].end + margin; i += max_lanes * max_lanes)
        __builtin_prefetch(s.chunk_depth[input + 1] + chunk_number(i));
      if constexpr (std::is_same_v<T, double>) step_->peaks.name_rows(row(3), s.upcoming);
    }
  }

  // Advances stage k until it has written `row`.
  void produce(std::size_t k, int row) {
    Progress& p = progress_[k];
    for (; p.next <= row; ++p.next) {
      if (p.next < p.box[Y].end) {
        if (k > 0)
          produce(k - 1, std::max(p.next + step_->domain.footprint.ahead(k),
                                  progress_[k - 1].box[Y].begin + south_rows - 1));
        compute(k, p.next);
      }
      if (p.next < p.box[Y].begin) continue;
      if (k == last_) finish(p.next);  // the sides' faces are not measured with the others
      if (p.next < p.box[Y].end) {
        step_->sides.advance(p.stage, p.timing, p.next, p.faces.among(active(p.next)), tile_,
                             p.share * p.stage.dt);
      }
      if (k < last_) fill_ghosts(p, p.next);
    }
  }

  Chunks active(int j) const { return step_->activity.active(strip_, j); }
  Chunks& stiff(int j) { return stiff_[static_cast<std::size_t>(j) % stiff_.size()]; }
  Chunks edge(int j) const { return step_->domain.at_edge(strip_, j); }
  Chunks near_solid(int j) const { return step_->domain.near_solid(strip_, j); }
  // The chunks from the grid's east side on, whose lanes may hold anything.
  Chunks beyond() const {
    const int end = std::min(step_->domain.layout[X].faces().end - 1, tile_[X].end + margin - 1);
    return 0 - chunk_at(end - tile_[X].begin);
  }
  // Those that are read but not computed. With one row, the rings' other rows stay zero.
  [[gnu::always_inline]] Runs idle(const Progress& p, int j) const {
    if (j != 0 && step_->domain.one_row && !step_->tap) return {};
    return p.around[2].among(step_->activity.read(strip_, j) & ~active(j));
  }

  // Tells the stage where the stencils of row j may reach a solid cell, and returns the chunks to
  // guard for that. In the first stage of `robust`, only those of rough water reach so far.
  Chunks expect_solids(std::size_t k, int j) {
    Stage<T>& s = progress_[k].stage;
    s.near_solid = near_solid(j);
    return s.robust && k == 0 ? 0 : s.near_solid;
  }

  void compute(std::size_t k, int j) {
    fetch_ahead(k, j);
    const int lead = progress_[k].box[Y].begin - j;  // rows to go before the first that is written
    progress_[k].stage.robust ? robust_mass_fluxes(k, j, lead) : paper_mass_fluxes(k, j);
    if (lead <= 1) update(k, j, lead < 1);
    if (k == 0 && step_->peaks.values && tile_[Y].grown(1, 0).contains(j)) raise_peaks(j);
  }

  // By the step's start. Its fluxes are those of a last stage, were it the input.
  void raise_peaks(int j) {
    if constexpr (std::is_same_v<T, double>) {
      Stage<T>& s = at_start_;
      const Runs cells = progress_[last_].around[0];
      const Chunks here = std::exchange(rising_, 0);
      if (tile_[Y].contains(j + 1))
        rising_ = step_->peaks.add_depths(s.start, step_->constants.out.h[j + 1], j + 1,
                                          cells.among(active(j + 1)), s.origin);
      if (s.robust) {
        const Runs faces = progress_[last_].with_east.among(here | here << 1U | rising_);
        s.near_solid = near_solid(j);
        find_fluxes(s, step_->passes.robust[2], j, faces, s.near_solid | rough_.within(j, j + 1));
        step_->sides.set_fluxes(s, j, faces, step_start);
      }
      step_->passes.centre(s, j, cells.among(here));
      step_->peaks.add_speeds(j, cells.among(here), s.start.h[j], s.handed[X][j], s.handed[Y][j]);
    }
  }

  void find_fluxes(const Stage<T>& s, const StagePasses<T>& own, int j, Runs faces, Chunks guard) {
    const Chunks sheets = sheets_[j] & sheets_[j + 1];
    own.sheet_flux(s, j, faces.among(sheets), near_solid(j));
    own.mass_flux(s, j, faces.among(~sheets), guard);
  }

  void paper_mass_fluxes(std::size_t k, int j) {
    const Progress& p = progress_[k];
    const Stage<T>& s = p.stage;
    step_->passes.no_mass_flux(s, j, idle(p, j));
    p.passes->mass_flux(s, j, p.around[1].among(active(j)), expect_solids(k, j));
    step_->sides.set_fluxes(s, j, p.around[1].among(active(j)), p.timing.input);
  }

  // Finds the rough water three rows on, and the contact in row j wherever a guarded pass reads it.
  void survey(int j) {
    const Progress& p = progress_[0];
    const bool inside = step_->domain.layout[Y].faces().contains(j + 3);
    rough_[j + 3] = step_->passes.find_rough(
        p.stage, j + 3, p.stencils.among(inside ? step_->activity.read(strip_, j + 3) : 0),
        beyond());
    sheets_[j] = 0;
    if (j <= p.next || (j != 0 && step_->domain.one_row)) return;
    Chunks guarded = p.stage.stabilised ? all_chunks : rough_.within(j - 2, j + 3), computed = 0;
    for (int row = j - 2; row <= j + 1; ++row) {
      guarded |= near_solid(row) | edge(row);
      computed |= active(row);
    }
    expect_solids(0, j);
    const Chunks near = step_->tap ? all_chunks : widened(widened(guarded) & computed);
    const Chunks joins =
        step_->passes.contact(p.stage, j, p.rim.among(near), rough_[j] | widened(edge(j)));
    sheets_[j] = step_->tap ? 0 : near & ~joins;
  }

  // They are found a row ahead, so that outflows can be limited.
  void robust_mass_fluxes(std::size_t k, int j, int lead) {
    Progress& p = progress_[k];
    const Stage<T>& s = p.stage;
    const Passes<T>& pass = step_->passes;
    const Extent& rows = step_->domain.layout[Y];

    while (k == 0 && surveyed_ <= j + 2) survey(surveyed_++);
    pass.no_mass_flux(s, j + 1, idle(p, j + 1));
    const Chunks solids = expect_solids(k, j + 1);
    find_fluxes(
        s, *p.passes, j + 1, p.around[2].among(active(j + 1)),
        solids | (k > 0 ? widened(rough_.within(j + 1, j + 3)) : rough_.within(j + 1, j + 2)));
    step_->sides.set_fluxes(s, j + 1, p.around[2].among(active(j + 1)), p.timing.input);
    if (lead > 3) return;
    p.short_below = std::exchange(p.short_here, 0);
    if (!rows.outside(j + 1)) {
      const Chunks donors = active(j + 1) & (k == 0 ? near_first_shortfall(j + 1) : all_chunks);
      p.short_here = pass.allow_outflow(s, j + 1, p.donors.among(donors), beyond());
    }
    const Chunks scaled = p.short_below | p.short_below << 1U | p.short_here;
    if (lead <= 2)
      pass.limit_outflow(s, j, p.around[1].among(active(j) & scaled), edge(j) | edge(j + 1));
  }

  // In a third of a short step, gentle water loses under 2 x 1.18 / 3 of its depth. So only cells
  // in rough water or on a side can fall short, and only their neighbours' shares are read.
  Chunks near_first_shortfall(int j) {
    if (!step_->is_short) return all_chunks;
    return widened(
        widened(rough_.within(j - 2, j + 2) | edge(j - 1) | edge(j) | edge(j + 1) | edge(j + 2)));
  }

  // The row below the first that is `written` needs only its depths and its fluxes.
  void update(std::size_t k, int j, bool written) {
    const Progress& p = progress_[k];
    const Stage<T>& s = p.stage;
    const Passes<T>& pass = step_->passes;
    const StagePasses<T>& own = *p.passes;
    const Chunks solids = expect_solids(k, j);
    const Runs cells = p.with_west.among(active(j));

    pass.no_change(s, j, idle(p, j));
    own.depth(s, j, cells, s.floored ? edge(j) : 0);
    if (s.sourced) own.add_water(s, j, cells, edge(j));
    // Only joined faces and those of the sides read the fluxes of momentum.
    const Chunks joins = (active(j) & ~sheets_[j]) | (active(j + 1) & ~sheets_[j + 1]);
    const Chunks read = joins | joins << 1U | step_->sides.read(strip_, j);
    if (s.robust && s.last)
      pass.stress(s, j, cells.among(read | read >> 1U),
                  rough_.cells(j) | edge(j) | edge(j) >> 1U | edge(j + 1));
    (*p.momentum_flux)(s, j, p.with_east.among(active(j) & read),
                       solids | (s.robust ? rough_.dual_edges(j) : 0));
    if (s.robust && s.has_friction && k == 0)
      stiff(j) = pass.cell_friction(
          s, j, p.with_west.among((active(j + 1) | widened(active(j))) & (joins | joins >> 1U)));
    if (written && s.robust && k == 0) pass.mixing(s, j, p.around[0].among(active(j) & rough_[j]));
    if (written) update_velocities(p, j);
    if (tile_[Y].contains(j) && p.share > 0) count_volumes(p, j);
    show(k, j);
  }

  void count_volumes(const Progress& p, int j) const {
    const Stage<T>& s = p.stage;
    const Runs own = progress_[last_].around[0].among(active(j));
    const std::size_t slot = step_->tiling.slot(strip_, j);
    if (s.floored || s.sourced) count_made(step_->domain, s, p.share, j, own, step_->made[slot]);
    if constexpr (std::is_same_v<T, double>) {
      if (step_->dials) step_->dials->note(step_->domain, s, p.share, j, own, slot);
    }
  }

  [[gnu::always_inline]] void update_velocities(const Progress& p, int j) {
    const Stage<T>& s = p.stage;
    const Passes<T>& pass = step_->passes;
    const Chunks rough = s.robust ? rough_[j] : 0;
    // An intermediate stage's values on an open side are overwritten anyway.
    const Chunks guard = rough | (s.last ? edge(j) : edge(j) & near_solid(j));
    const Runs sheets = p.around[0].among(active(j) & sheets_[j]);
    const Chunks moves = pass.sheet_velocity(s, j, sheets, edge(j));
    if (s.push[X]) pass.add_momentum(s, j, sheets, edge(j));
    if (s.has_friction)
      p.passes->sheet_friction(s, j, sheets.among(s.push[X] ? all_chunks : moves));

    Runs faces = p.around[0].among(active(j) & ~sheets_[j]);
    if (slows_at_once(s.robust && !s.last, s.has_friction, s.sources_momentum)) {
      const Chunks harsh = (stiff(j - 1) | stiff(j) | stiff(j) << 1U) & ~guard;
      pass.slowed_velocity(s, j, faces.among(~harsh), guard);
      faces = faces.among(harsh);
    }
    p.passes->velocity(s, j, faces, guard);
    if (s.sources_momentum) pass.add_momentum(s, j, faces, edge(j) | rough);
    if (!s.has_friction) return;
    if (s.last || !s.robust) pass.face_decay(s, j, faces.among(~guard));
    p.passes->friction(s, j, faces, guard);
  }

  void show(std::size_t k, int j) const {
    if (step_->tap && tile_[Y].grown(1, 0).contains(j)) step_->tap(k, progress_[k].stage, tile_, j);
  }

  // Makes row j of an intermediate stage fit for the next to read.
  void fill_ghosts(const Progress& p, int j) const {
    const Extent& columns = step_->domain.layout[X];
    for (const Ghosts& ghosts : step_->ghosts) {
      const Site& side = ghosts.side;
      if (!p.box[side.axis].contains(side.cell)) continue;
      const auto fill = [&](Range along, Range layers) {
        ghosts.fill(p.stage.out, along, layers, p.timing.result);
      };
      if (side.axis == X && j < p.box[Y].end) fill({j, j + 1}, {0, ghost_layers});
      if (side.axis == X || step_->domain.one_row)
        continue;  // nothing was written behind its walls
      // Nothing is beyond a corner, but the ring holds other rows there.
      const Range along = p.box[X].grown(columns.outside(p.box[X].begin - 1) ? ghost_layers : 0,
                                         columns.outside(p.box[X].end) ? ghost_layers : 0);
      const int layer = j - side.face();  // the ring has no room for more than one at a time
      if (side.high && Range{0, ghost_layers}.contains(layer)) fill(along, {layer, layer + 1});
      if (!side.high && layer == south_rows - 1) fill(along, {0, ghost_layers});
    }
  }

  void finish(int j) {
    const Chunks still = step_->passes.measure(
        progress_[last_].stage, j, progress_[last_].around[0].among(active(j)), edge(j));
    step_->restless(strip_, j) = active(j) & step_->domain.strips.own(strip_) & ~still;

    // The row below is final, and still in the cache, but where it meets a side or another tile.
    if (step_->rated == nullptr || j < tile_[Y].begin + 2) return;
    const Chunks border = chunk_at(0) | chunk_at(tile_[X].size() - 1);
    const Chunks inner = active(j - 1) & ~(border | edge(j - 1) | edge(j - 1) >> 1U | edge(j));
    at_end_.upcoming = progress_[last_].stage.upcoming;
    step_->passes.find_rate(at_end_, j - 1, progress_[last_].around[0].among(inner), 0);
    (*step_->rated)(strip_, j - 1) = inner;
  }

  Rings<T> rings_;
  Plane<T> extreme_;
  const Step<T>* step_ = nullptr;
  int strip_ = 0;
  Box tile_;  // the part of it being swept
  std::size_t last_ = 0;
  std::array<Progress, 3> progress_;
  Stage<T> at_start_, at_end_;  // with those states as the input
  Chunks rising_ = 0;           // where the next row may raise the map of speeds
  int surveyed_ = 0;            // the next row
  RoughRows rough_, sheets_;    // no face of a sheet is joined
  std::array<Chunks, Rings<T>::step_rows> stiff_{};  // where friction may not be mild
};

}  // namespace shoal::detail
