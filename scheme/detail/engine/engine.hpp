// The stepper, for any number type. Solver wraps Engine<double>; the checks use exact types.
#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <utility>
#include <vector>

#include "scheme/detail/engine/machine.hpp"
#include "scheme/detail/engine/sweep.hpp"

namespace shoal::detail {

using Extremes = std::array<double, extremes>;

inline Limiter limiter_of(const Settings& settings) {
  return settings.limiter.value_or(default_limiter(settings.scheme));
}

// Indices are local to the block.
template <class T>
class Engine {
 public:
  using PassesFor = std::function<Passes<T>(Limiter, bool uniform)>;

  // What a step added to the volume of the block.
  struct Gains : Made<T> {
    T inflow = T(0), outflow = T(0);
  };

  Engine(const Setup<T>& setup, const Settings& settings,
         const PassesFor& passes_for = scalar::row_passes<T, T>)
      : limiter_(limiter_of(settings)),
        segregated_(settings.scheme == Scheme::first_order ||
                    settings.scheme == Scheme::segregated),
        needs_rate_(std::is_floating_point_v<T> &&
                    (!settings.dt || settings.scheme == Scheme::robust)),
        domain_(setup, settings, limiter_),
        passes_(passes_for(limiter_, domain_.uniform)),
        halo_(domain_.layout, settings.communicator),
        threads_(useful_threads(settings)),
        tiling_(cells(X), cells(Y), threads_),
        made_(tiling_.slots()) {
    constants_.gravity = setup.gravity;
    constants_.zeta = T(settings.zeta);
    constants_.floor = T(settings.floor);
    constants_.zeta_plus = T(settings.zeta_plus);
    constants_.zeta_minus = T(settings.zeta_minus);
    constants_.robust = settings.scheme == Scheme::robust;
    constants_.stabilised = settings.zeta > 0;
    constants_.floored = settings.floor > 0 && !constants_.robust;
    constants_.friction = setup.friction;
    constants_.single_stage = domain_.footprint.stages == 1;
    constants_.sourced = setup.steady_source || !setup.sources.empty();
    if (constants_.sourced) sources_.emplace(setup, domain_);

    for (Plane<T>& plane : planes_) plane = domain_.plane();
    for (int k = 0; k < threads_; ++k) sweeps_.emplace_back(tiling_.strip_width());

    set_initial_state(setup);
    for (const std::size_t axis : {X, Y}) {
      for (const bool high : {false, true}) {
        if (Side<T>::is_needed(setup, domain_, axis, high))
          sides_.emplace_back(setup, settings, domain_, state(), axis, high);
      }
    }
    std::ranges::stable_sort(sides_, {}, &Side<T>::follows_level);
    adopt_state(0);
  }

  Engine(const Engine&) = delete;
  Engine& operator=(const Engine&) = delete;

  int cells(std::size_t axis) const { return domain_.layout[axis].count; }
  const Domain<T>& domain() const { return domain_; }
  const Stage<T>& constants() const { return constants_; }
  Limiter limiter() const { return limiter_; }
  const Passes<T>& passes() const { return passes_; }
  int threads() const { return threads_; }
  Unknowns<T> state() const { return copy(now_); }
  Unknowns<T> other_state() const {
    return copy(1 - now_);
  }  // before accept(), the new one; after, the old
  const Extremes& extremes() const { return extremes_; }  // of the block, in the newer state

  // Sees the stages of every later step. It is called from all threads.
  Tap<T> tap;

  // Call after writing the block's cells of state().
  void reload(double time) {
    halo_.fill(state());
    for (Side<T>& side : sides_) side.survey(state(), step_start);
    adopt_state(time);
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
    double most = 0;
    for (Side<T>& side : sides_) {
      if (!side.is_forced()) continue;
      side.set_time(step_middle, middle);
      look_ahead(side);
      if (constants_.robust) {
        side.set_time(step_third, from + (to - from) / 3);
        side.deliver_mean();
      }
      most = std::max({most, side.rate(state(), step_middle), side.rate(state(), step_end)});
    }
    return most;
  }

  // The fastest that the sources raise a cell in that step, in m/s.
  double fastest_gain() const {
    double most = 0;
    if (sources_)
      sources_->for_gains([&](const Box&, double gain) { most = std::max(most, gain); });
    return most;
  }

  // Computes a step into other_state().
  Gains attempt(const T& dt) {
    constants_.dt = dt;
    const Step<T> step = shared();
    if (sources_) sources_->for_gains([&](const Box& box, double) { mark_wet(box); });
    for (const Side<T>& side : sides_) side.rim.for_gains([&](const Box& box) { mark_wet(box); });
    const std::vector<Box>& tiles = tiling_.plan();
    share_jobs(tiles.size(), threads_,
               [&](std::size_t k, std::size_t thread) { sweeps_[thread].run(step, tiles[k]); });
    halo_.fill(other_state());
    for (Side<T>& side : sides_) side.survey(other_state(), next_start);
    complete(1 - now_, tiles);

    Gains gains;
    for (Side<T>& side : sides_) side.take_volumes(gains.inflow, gains.outflow);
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
    for (Side<T>& side : sides_) side.copy_time(next_start, step_start);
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

  Unknowns<T> copy(std::size_t k) const {
    return {planes_[3 * k].rows(), {planes_[3 * k + 1].rows(), planes_[3 * k + 2].rows()}};
  }

  Step<T> shared() {
    constants_.start = state();
    constants_.out = other_state();
    return {domain_,     passes_, constants_,
            segregated_, sides_,  tiling_,
            1 - now_,    made_,   sources_ ? &*sources_ : nullptr,
            tap};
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

  // The paper's schemes compute every cell that is not solid, and `robust` those that hold water.
  bool active(const Unknowns<T>& s, int i, int j) const {
    return constants_.robust ? s.h[j][i] != 0 || domain_.is(ghost_cell, i, j)
                             : !domain_.is(solid_cell, i, j);
  }
  void mark_wet(std::size_t k, int i, int j) {
    Range& wet = tiling_.wet(k, i, j);
    wet = wet.hull({i, i + 1});
  }

  // Water that will appear in the halo counts as being in the nearest cells inside.
  void mark_wet(const Box& box) {
    const auto inside = [&](std::size_t axis) {
      return Range{std::clamp(box[axis].begin, 0, cells(axis) - 1),
                   std::clamp(box[axis].end, 1, cells(axis))};
    };
    const Range columns = inside(X), rows = inside(Y);
    const int width = tiling_.strip_width();
    for (int j = rows.begin; j < rows.end; ++j) {
      for (int i = columns.begin; i < columns.end; i += width - i % width) {
        mark_wet(now_, i, j);
        mark_wet(now_, std::min(columns.end, i + width - i % width) - 1, j);
      }
    }
  }

  void adopt_state(double time) {
    const auto start = [&](auto& forcing) {
      forcing.set_time(step_start, time);
      for (const Moment moment : {step_middle, step_end, next_start})
        forcing.copy_time(step_start, moment);
    };
    if (sources_) start(*sources_);
    for (Side<T>& side : sides_) {
      start(side);
      side.copy_time(step_start, step_third);
      if (side.is_wall()) continue;
      // As after a step, the sides' own faces are not measured with the block's.
      const Range along = domain_.layout[1 - side.axis].known();
      for (int k = along.begin; k < along.end; ++k)
        state().velocity[side.axis].at(side.axis, side.face, k) = T(0);
    }
    const Unknowns<T> s = state();
    for (int j = 0; j < cells(Y); ++j) {
      for (int i = 0; i < cells(X); ++i) {
        if (active(s, i, j)) mark_wet(now_, i, j);
      }
    }
    const Step<T> step = shared();
    share_jobs(1, 1, [&](std::size_t, std::size_t) {
      for (int i = 0; i < cells(X); i += widest_tile) {
        sweeps_[0].look(step, passes_.measure, s,
                        {Range{i, std::min(i + widest_tile, cells(X))}, Range{0, cells(Y)}});
      }
    });
    complete(now_, tiling_.plan());
  }

  // Applies the boundaries to a new state whose halo is filled, and gathers its extremes.
  void complete(std::size_t k, const std::vector<Box>& tiles) {
    const Unknowns<T> s = copy(k);
    for (const Side<T>& side : sides_) side.fill(s);
    extremes_ = {0, std::numeric_limits<double>::lowest(), 0, 0};
    if (needs_rate_) {
      const Step<T> step = shared();
      share_jobs(tiles.size(), threads_, [&](std::size_t tile, std::size_t thread) {
        sweeps_[thread].look(step, passes_.rate, s, tiles[tile]);
      });
      for (const Side<T>& side : sides_)
        extremes_[step_rate] = std::max(extremes_[step_rate], side.rate(s, next_start));
    }
    for (Sweep<T>& sweep : sweeps_) {
      const Extremes more = sweep.take_extremes();
      for (std::size_t e = 0; e < more.size(); ++e) extremes_[e] = std::max(extremes_[e], more[e]);
    }
    if (constants_.robust) mark_water_around(k);
  }

  // Water just outside the block counts as being in the nearest cell inside.
  void mark_water_around(std::size_t k) {
    const Unknowns<T> s = copy(k);
    const int nx = cells(X), ny = cells(Y), far = Tiling::spread;
    const auto look = [&](int i, int j, Range columns, Range rows) {
      if (tiling_.wet(k, i, j).contains(i)) return;
      for (int b = rows.begin; b < rows.end; ++b) {
        for (int a = columns.begin; a < columns.end; ++a) {
          if (active(s, a, b)) return mark_wet(k, i, j);
        }
      }
    };
    const auto walled = [&](std::size_t axis, int face) {
      return std::any_of(sides_.begin(), sides_.end(), [&](const Side<T>& side) {
        return side.axis == axis && side.face == face && side.is_wall();
      });
    };
    for (const bool high : {false, true}) {
      for (int j = walled(X, high ? nx : 0) ? ny : 0; j < ny; ++j) {
        look(high ? nx - 1 : 0, j, high ? Range{nx, nx + far} : Range{-far, 0},
             Range{j, j + 1}.grown(j == 0 ? far : 0, j == ny - 1 ? far : 0));
      }
      for (int i = walled(Y, high ? ny : 0) ? nx : 0; i < nx; ++i) {
        look(i, high ? ny - 1 : 0, {i, i + 1}, high ? Range{ny, ny + far} : Range{-far, 0});
      }
    }
  }

  Limiter limiter_;
  bool segregated_, needs_rate_;
  Domain<T> domain_;
  Passes<T> passes_;
  Halo halo_;
  int threads_;
  Tiling tiling_;
  std::vector<Made<T>> made_;
  std::optional<SourceFields<T>> sources_;
  Stage<T> constants_{};
  std::array<Plane<T>, 6> planes_;  // two copies of h, u, v
  std::size_t now_ = 0;
  std::vector<Side<T>> sides_;
  std::vector<Sweep<T>> sweeps_;
  Extremes extremes_{};
};

extern template class Engine<double>;

}  // namespace shoal::detail
