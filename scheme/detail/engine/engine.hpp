// The stepper, for any number type. Solver wraps Engine<double>; the checks use exact types.
#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <stdexcept>
#include <utility>
#include <vector>

#include "scheme/detail/engine/machine.hpp"
#include "scheme/detail/engine/sweep.hpp"
#include "scheme/detail/limiters.hpp"

namespace shoal::detail {

using Extremes = std::array<double, extremes>;

// Indices are local to the block.
template <class T>
class Engine {
 public:
  using PassesFor = std::function<Passes<T>(Limiter, bool uniform)>;

  // What a step added to the volume of the block.
  struct Gains : Made<T> {
    T inflow = T(0), outflow = T(0);
  };

  Engine(const Setup<T>& setup, const Settings& settings, const PassesFor& passes_for)
      : limiters_(limiters_of(settings)),
        segregated_(settings.scheme == Scheme::first_order ||
                    settings.scheme == Scheme::segregated),
        needs_rate_(std::is_floating_point_v<T> &&
                    (!settings.dt || settings.scheme == Scheme::robust)),
        domain_(setup, settings, limiters_),
        passes_(passes_with(limiters_, domain_.uniform, passes_for)),
        halo_(domain_.layout, settings.communicator),
        threads_(useful_threads(settings)),
        activity_(ChunkMap(domain_.strips, domain_.layout[Y].known())),
        tiling_(domain_.strips, cells(Y), threads_),
        made_(tiling_.slots()),
        sides_(setup, settings, domain_),
        communicator_(settings.communicator) {
    if (setup.masked && settings.scheme != Scheme::robust)
      throw std::invalid_argument("only the robust scheme lets water cross the edge of NODATA");
    constants_.gravity = setup.gravity;
    constants_.zeta = T(settings.zeta);
    constants_.floor = T(settings.floor);
    constants_.zeta_plus = T(settings.zeta_plus);
    constants_.zeta_minus = T(settings.zeta_minus);
    for (const Limited what : {of_depth, of_velocity}) {
      constants_.limiter_function[what] = &functions_[what];
      functions_[what].phi = setup.limiter_functions[what];
      if (limiters_[what] != by_function || functions_[what].phi) continue;
      functions_[what].phi = in_numbers<T>(limiter_function_of(settings, what));
    }
    constants_.robust = settings.scheme == Scheme::robust;
    constants_.stabilised = settings.zeta > 0;
    constants_.floored = settings.floor > 0 && !constants_.robust;
    constants_.has_friction = static_cast<bool>(setup.drag);
    constants_.friction = setup.friction;
    constants_.single_stage = domain_.footprint.stages == 1;
    constants_.sourced = setup.steady_source || !setup.sources.empty();
    if (constants_.sourced) sources_.emplace(setup, domain_);

    peaks.columns = cells(X);
    peaks.cells = peaks.columns * cells(Y);
    fields_ = {cells(X), 6 * field_rows(), 0};
    for (int k = 0; k < threads_; ++k) sweeps_.emplace_back(domain_.strips.width);

    set_initial_state(setup);
    for (const std::size_t axis : {X, Y}) {
      for (const bool high : {false, true}) add_ghosts(axis, high);
    }
    adopt_state(0, true);
  }

  Engine(const Engine&) = delete;
  Engine& operator=(const Engine&) = delete;

  int cells(std::size_t axis) const { return domain_.layout[axis].count; }
  const Domain<T>& domain() const { return domain_; }
  const Sides<T>& sides() const { return sides_; }
  const std::optional<SourceFields<T>>& sources() const { return sources_; }
  Communicator* communicator() const { return communicator_; }
  const Stage<T>& constants() const { return constants_; }
  const Limiters& limiters() const { return limiters_; }
  // An r at which a limiter's function has failed, since the last call.
  std::optional<double> take_limiter_failure() {
    const auto r = functions_[of_depth].take_failure(),
               other = functions_[of_velocity].take_failure();
    return r ? r : other;
  }
  const Passes<T>& passes() const { return passes_; }
  const Activity& activity() const { return activity_; }  // of the last step
  int threads() const { return threads_; }
  Unknowns<T> state() const { return copy(now_); }
  Unknowns<T> other_state() const {
    return copy(1 - now_);
  }  // before accept(), the new one; after, the old
  const Extremes& extremes() const { return extremes_; }  // of the block, in the newer state
  std::uint64_t stamp() const { return stamp_; }          // no other states have had the same

  // A stage with which to look at a finished state.
  Stage<T> view(int strip, const Unknowns<T>& state, std::size_t thread = 0) const {
    Stage<T> stage =
        sweeps_[thread].bound(domain_, constants_, domain_.strips.columns(strip).begin);
    stage.start = stage.in = stage.out = state;
    stage.last = true;
    Sweep<T>::fetch(stage, state, 0);
    return stage;
  }

  // Sees the stages of every later step. It is called from all threads, and nothing is skipped.
  Tap<T> tap;
  Peaks peaks;
  // Later steps add to these, if any are given.
  void watch(Dials* dials) {
    if ((dials_ = dials) != nullptr) dials->gains.resize(tiling_.slots());
  }

  // Call after writing the block's cells of state(), and its faces on the east and north sides.
  void reload(double time) {
    halo_.fill(state());
    sides_.survey(state(), step_start, communicator_);
    adopt_state(time, false);
  }

  // Evaluates the boundaries and sources for a step, and returns the step_rate of the water
  // outside. If they may jump at its end, it takes those from just before.
  double force(double from, double to, bool may_jump = false) {
    const double middle = (from + to) / 2, end = may_jump ? std::nextafter(to, from) : to;
    const auto look_ahead = [&](auto& forcing) {
      forcing.set_time(step_end, end);
      may_jump ? forcing.set_time(next_start, to) : forcing.copy_time(step_end, next_start);
    };
    if (sources_) {
      sources_->set_time(step_middle, middle,
                         constants_.robust ? std::optional(std::array{from, end}) : std::nullopt);
      look_ahead(*sources_);
    }
    sides_.set_time(step_middle, middle);
    look_ahead(sides_);
    if (constants_.robust) {
      sides_.set_time(step_third, from + (to - from) / 3);
      sides_.deliver_mean();
    }
    return std::max(sides_.rate(state(), step_middle), sides_.rate(state(), step_end));
  }

  // The fastest that the sources raise a cell in that step, in m/s.
  double fastest_gain() const {
    double most = 0;
    if (sources_)
      sources_->for_gains([&](const Box&, double gain) { most = std::max(most, gain); });
    return most;
  }

  // Computes a step into other_state(). Knowing that its CFL number is at most 1 saves time.
  Gains attempt(const T& dt, bool is_short = false) {
    constants_.dt = dt;
    Step<T> step = shared();
    // The CFL number leaves out the flow along an axis of one cell.
    step.is_short = is_short && !tap && domain_.layout[X].total > 1 && domain_.layout[Y].total > 1;
    ChunkMap& restless = activity_.restless[now_];
    if (sources_) sources_->for_gains([&](const Box& box, double) { restless.disturb(box); });
    sides_.mark(state(), restless);
    activity_.plan(tap != nullptr);
    std::vector<Tile>& tiles = tiling_.plan(activity_);
    share_jobs(tiles.size(), threads_, [&](std::size_t k, std::size_t thread) {
      const double start = clock_seconds();
      sweeps_[thread].run(step, tiles[k]);
      tiles[k].seconds = clock_seconds() - start;
    });
    halo_.fill(other_state());
    sides_.survey(other_state(), next_start, communicator_);
    complete(1 - now_);

    Gains gains;
    sides_.take_volumes(gains.inflow, gains.outflow);
    for (std::size_t k = 0; k < made_.size() && (constants_.floored || sources_); ++k) {
      const Made<T> made = std::exchange(made_[k], {});
      gains.floor += made.floor;
      gains.sources += made.sources;
      gains.withdrawn += made.withdrawn;
    }
    return gains;
  }
  void accept() {
    now_ = 1 - now_;
    stamp_ = new_stamp();
    sides_.copy_time(next_start, step_start);
    if (sources_) sources_->copy_time(next_start, step_start);
  }

  // A whole step, with the boundary values last set.
  Gains advance(const T& dt) {
    Gains gains = attempt(dt);
    accept();
    return gains;
  }

 private:
  // Below some 4,000 cells for each thread, waking it costs more than it saves. Unless threads are
  // asked for, each gets eight times that: on a busy machine, waiting for one takes milliseconds.
  int useful_threads(const Settings& settings) const {
    const bool asked = settings.threads > 0;
    const long most = std::max(1L, long{cells(X)} * cells(Y) / (asked ? 4096 : 32768));
    return static_cast<int>(std::min<long>(most, asked ? settings.threads : available_threads()));
  }

  // Every step computes the cells beside a side, unless it is a wall. Then the row behind is idle.
  void add_ghosts(std::size_t axis, bool high) {
    const Extent& extent = domain_.layout[axis];
    if (!extent.outside(high ? extent.known().end : extent.known().begin - 1)) return;
    const Ghosts& ghosts = ghosts_.emplace_back(domain_.layout, axis, high, sides_.all);
    Box beside{ghosts.cells, ghosts.cells};
    beside[axis] = {ghosts.side.cell, ghosts.side.cell + 1};
    if (!ghosts.is_wall()) return activity_.forced.disturb(beside);
    if (axis == Y) activity_.rows_behind_walls.push_back(ghosts.side.inner(-1));
  }

  int field_rows() const { return cells(Y) + 2 * domain_.extra_rows; }
  Unknowns<T> copy(std::size_t k) const {
    const auto field = [&](std::size_t n) {
      return fields_.rows().from_row(static_cast<int>(3 * k + n) * field_rows() +
                                     domain_.extra_rows);
    };
    return {field(0), {field(1), field(2)}};
  }

  Step<T> shared() {
    constants_.start = state();
    constants_.out = other_state();
    return {domain_,
            passes_,
            constants_,
            segregated_,
            sides_,
            ghosts_,
            tiling_,
            activity_,
            activity_.restless[1 - now_],
            needs_rate_ ? &activity_.rated : nullptr,
            made_,
            sources_ ? &*sources_ : nullptr,
            tap,
            peaks,
            dials_};
  }

  // The halo is evaluated too, one cell deeper for the dual depths, so that nothing is sent.
  void set_initial_state(const Setup<T>& setup) {
    const Unknowns<T> s = state();
    const Layout& layout = domain_.layout;
    const Range columns = layout[X].known().grown(1, 0), rows = layout[Y].known().grown(1, 0);
    for (int j = rows.begin; j < rows.end; ++j) {
      for (int i = columns.begin; i < columns.end; ++i) {
        if (!domain_.is(water_cell, i, j)) continue;
        const int gi = layout[X].global(i), gj = layout[Y].global(j);
        const T h = setup.depth(gi, gj);
        s.h[j][i] = constants_.floored ? scalar::larger(h, constants_.floor) : h;
        for (const std::size_t axis : {X, Y}) {
          const int bi = axis == X ? i - 1 : i, bj = axis == X ? j : j - 1;
          if (!domain_.is(water_cell, bi, bj) ||
              (constants_.robust && !(s.h[bj][bi] + h > T(2 * thin_film))))
            continue;
          s.velocity[axis][j][i] = setup.velocity[axis](gi, gj);
        }
      }
    }
  }

  void adopt_state(double time, bool initial) {
    const auto start = [&](auto& forcing) {
      forcing.set_time(step_start, time);
      for (const Moment moment : {step_middle, step_end, next_start})
        forcing.copy_time(step_start, moment);
    };
    if (sources_) start(*sources_);
    start(sides_);
    sides_.copy_time(step_start, step_third);
    activity_.active.fill(all_chunks);
    activity_.restless[now_].fill(0);
    stamp_ = new_stamp();
    tiling_.plan(activity_);
    for_rows(state(), [&](const Stage<T>& stage, int strip, int j, Runs row) {
      passes_.measure(stage, j, row, domain_.at_edge(strip, j));
      const Range columns = domain_.strips.columns(strip);
      Chunks& wet = activity_.wet(strip, j);
      for (int i = columns.begin; i < columns.end; ++i)
        wet |= stage.in.h[j][i] != 0 ? chunk_at(i - columns.begin) : 0;
    });
    if (initial) sides_.start(state());            // as after a step, they are not measured
    activity_.restless[1 - now_] = activity_.wet;  // the first step must write that copy
    complete(now_);
  }

  // Calls visit(stage, strip, j, runs) for each row of each strip of a finished state.
  template <class F>
  void for_rows(const Unknowns<T>& state, const F& visit) const {
    share_jobs(tiling_.tiles().size(), threads_, [&](std::size_t k, std::size_t thread) {
      const auto& [strip, rows, work, seconds] = tiling_.tiles()[k];
      Stage<T> stage = view(strip, state, thread);
      const Runs row(all_chunks, stage.origin, domain_.strips.columns(strip));
      for (int j = rows.begin; j < rows.end; ++j) {
        Sweep<T>::fetch(stage, state, j + 2);
        visit(stage, strip, j, row);
      }
    });
  }

  // Applies the boundaries to a new state whose halo is filled, gathers its extremes, and finds
  // where it is not at rest.
  void complete(std::size_t k) {
    const Unknowns<T> s = copy(k);
    for (const Ghosts& ghosts : ghosts_) {
      if (!ghosts.is_wall()) ghosts.fill(s, ghosts.cells, {0, ghost_layers}, next_start);
    }
    ChunkMap& restless = activity_.restless[k];
    for_rows(s, [&](const Stage<T>& stage, int strip, int j, Runs row) {
      const Chunks active = activity_.active(strip, j);
      Chunks& found = restless(strip, j);
      found = widened(found) | passes_.find_restless(stage, j, row.among(active & ~found));
      if (!needs_rate_) return;
      const Chunks wet = active | activity_.wet(strip, j),
                   done = std::exchange(activity_.rated(strip, j), 0);
      passes_.find_rate(stage, j, row.among(wet & ~done), domain_.at_edge(strip, j));
    });
    find_restless_in_halo(s, restless);

    extremes_ = {0, std::numeric_limits<double>::lowest(), 0, 0};
    if (needs_rate_) extremes_[step_rate] = sides_.rate(s, next_start);
    for (Sweep<T>& sweep : sweeps_) {
      const Extremes more = sweep.take_extremes();
      for (std::size_t e = 0; e < more.size(); ++e) extremes_[e] = std::max(extremes_[e], more[e]);
    }
  }

  void find_restless_in_halo(const Unknowns<T>& state, ChunkMap& restless) {
    const Box known{domain_.layout[X].known(), domain_.layout[Y].known()};
    for (int strip = 0; strip < domain_.strips.count; ++strip) {
      const Stage<T> stage = view(strip, state);
      const Range own = domain_.strips.columns(strip);
      const Range west{strip == 0 ? known[X].begin : own.begin, own.begin},
          east{own.end, own.end == cells(X) ? known[X].end : own.end};
      for (int j = known[Y].begin; j < known[Y].end; ++j) {
        const auto look = [&](Range columns) {
          return passes_.find_restless(stage, j, Runs(all_chunks, own.begin, columns));
        };
        if (!domain_.layout[Y].owned().contains(j)) restless(strip, j) = look(own);
        restless(strip, j) |= look(west) | look(east);
      }
    }
  }

  Limiters limiters_;
  std::array<FunctionLimiter<T>, 2> functions_;
  bool segregated_, needs_rate_;
  Domain<T> domain_;
  Passes<T> passes_;
  Halo halo_;
  int threads_;
  Activity activity_;
  Tiling tiling_;
  std::vector<Made<T>> made_;
  Sides<T> sides_;
  std::vector<Ghosts> ghosts_;  // of the sides within the halo
  Communicator* communicator_;
  Dials* dials_ = nullptr;
  std::optional<SourceFields<T>> sources_;
  Stage<T> constants_{};
  Plane<T> fields_;  // two copies of h, u, v; together they fill more huge pages
  std::size_t now_ = 0;
  std::vector<Sweep<T>> sweeps_;
  Extremes extremes_{};
  std::uint64_t stamp_ = 0;
};

extern template class Engine<double>;

}  // namespace shoal::detail
