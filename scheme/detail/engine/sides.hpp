// Applies the openings to the rows of a stage, as a sweep reaches them.
#pragma once

#include <numeric>
#include <tuple>

#include "scheme/detail/engine/half_cell.hpp"

namespace shoal::detail {

template <class T>
class Sides : public Openings {
 public:
  Sides(const Setup<T>& setup, const Settings& settings, const Domain<T>& domain)
      : Openings(setup.rounded(domain.scheme == Scheme::robust ? 0 : settings.floor), domain.layout,
                 [&](int i, int j) { return domain.is(solid_cell, i, j); }),
        domain_(domain),
        gravity_(setup.gravity),
        read_(domain.strips, domain.layout[Y].known()),
        came_in_(all.size()),
        last_in_(all.size()),
        starts_(all.empty() ? 0 : row_of(domain.layout[Y].known().end + 1, X) + 1) {
    for (const Opening& o : all) {
      if (!o.near) continue;
      const auto [i, j] = o.site.place(o.site.face());
      faces_.push_back({row_of(j, o.site.axis), i, &o});
      ++starts_[faces_.back().row + 1];
      const auto [column, row] = o.site.place(o.site.cell);
      read_.mark({Range{column, column + 2}, Range{row, row + 1}});
    }
    std::ranges::sort(faces_, {},
                      [](const Entry& e) { return std::tuple(e.row, e.column, e.opening); });
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  }

  // Where the openings need the pass that finds the fluxes of momentum.
  Chunks read(int strip, int j) const { return read_(strip, j); }

  // Marks the cells that water may enter or leave.
  void mark(const Unknowns<T>& state, ChunkMap& restless) const {
    for (const Opening& o : all) {
      const auto [i, j] = o.site.place(o.site.cell);
      if (o.near && o.recessed && (is_forced(o.kind) || o.still.h > 0 || state.h[j][i] != 0))
        restless.disturb({Range{i, i + 1}, Range{j, j + 1}});
    }
  }

  void start(const Unknowns<T>& state) const {
    for (const Opening& o : all) {
      if (o.near)
        o.site.put(state.velocity[o.site.axis],
                   is_inlet(o.kind) ? seen(o, state, step_start).fastest().out : o.first.out);
    }
  }

  // Replaces the mass fluxes that a pass over row j has found. A far field's ghost cells give its.
  [[gnu::flatten]] void set_fluxes(const Stage<T>& s, int j, Runs faces, Moment moment) const {
    for (const std::size_t axis : {X, Y}) {
      for_faces(axis, axis == X ? j : j + 1, faces, [&](const Opening& o) {
        if (moment == step_start) fetch_next(o);
        if (sets_flux(o.kind)) o.site.put(s.mass_flux[axis], seen(o, s.in, moment).flux());
      });
    }
  }

  // Advances the `faces` of row j, and those above it if it is the last. Those of the `tile` count
  // their flux for a `duration`.
  [[gnu::flatten]] void advance(const Stage<T>& s, const Timing<T>& timing, int j, Runs faces,
                                const Box& tile, const T& duration) {
    const auto update = [&](const Opening& o) {
      const Site& site = o.site;
      site.put(s.out.velocity[site.axis], seen(o, s.in, timing.input).advanced(s, timing));
      const auto [column, row] = site.place(o.recessed ? site.face() : site.cell);
      if (duration > 0 && tile[X].contains(column) && tile[Y].contains(row))
        came_in_[static_cast<std::size_t>(&o - all.data())] -=
            duration * o.length * site.on_face(s.mass_flux[site.axis]);
    };
    for (const std::size_t axis : {X, Y}) for_faces(axis, j, faces, update);
    if (domain_.layout[Y].outside(j + 1)) for_faces(Y, j + 1, faces, update);
  }

  // Adds what was counted since the last call: the net volume in, and all that went out.
  void take_volumes(T& inflow, T& outflow) {
    came_in_.swap(last_in_);
    std::ranges::fill(came_in_, T(0));
    for (const T& volume : last_in_) {
      if (volume < 0) outflow -= volume;
      inflow += volume;
    }
  }
  const T& came_in(std::size_t opening) const { return last_in_[opening]; }  // in the last step

  // The largest Extreme::step_rate of the water on the faces; within a step, on the forced ones.
  [[gnu::flatten]] double rate(const Unknowns<T>& state, Moment moment) const {
    T most(0);
    for (const Opening& o : all) {
      if (!o.owned || (moment != next_start && !is_forced(o.kind))) continue;
      const auto [axis, high, cell, along] = o.site;
      const auto water = seen(o, state, moment).fastest();
      const std::array inverse{domain_.length(inverse_least, axis, cell),
                               domain_.length(inverse_least, 1 - axis, along)};
      most = std::max(
          most,
          scalar::rate_of<T>(domain_.scheme == Scheme::robust,
                             {water.h, {scalar::magnitude(water.out), T(0)}, inverse}, gravity_));
    }
    return static_cast<double>(most);
  }

  // Shares out the flows for the state at that moment. Collective.
  void survey(const Unknowns<T>& state, Moment moment, Communicator* communicator) {
    for (const Opening& o : all) {
      if (o.owned && is_shared(o.kind))
        tally(o, static_cast<double>(o.site.in_cell(state.h)),
              static_cast<double>(o.site.on_face(state.velocity[o.site.axis])));
    }
    share_out(moment, communicator);
  }

 private:
  HalfCell<T> seen(const Opening& o, const Unknowns<T>& state, Moment moment) const {
    return {o, state, moment, gravity_};
  }
  std::size_t row_of(int j, std::size_t axis) const {
    return 2 * static_cast<std::size_t>(j - domain_.layout[Y].known().begin) + axis;
  }

  template <class F>
  void for_faces(std::size_t axis, int j, Runs faces, const F& visit) const {
    if (j < domain_.layout[Y].known().begin || row_of(j, axis) + 1 >= starts_.size()) return;
    const Entry *next = faces_.data() + starts_[row_of(j, axis)], *const end =
                                                                      faces_.data() +
                                                                      starts_[row_of(j, axis) + 1];
    while (next != end && !faces.empty()) {
      const Range run = faces.take();
      next = std::ranges::lower_bound(next, end, run.begin, {}, &Entry::column);
      for (; next != end && next->column < run.end; ++next) visit(*next->opening);
    }
  }

  // The one after it along the side will be needed soon, and has left the cache since the last
  // step.
  [[gnu::always_inline]] void fetch_next(const Opening& o) const {
    const auto* bytes = reinterpret_cast<const char*>(std::min(&o + 1, &all.back()));
    for (std::size_t k = 0; k < sizeof(Opening); k += 64) __builtin_prefetch(bytes + k);
  }

  struct Entry {
    std::size_t row;  // as row_of() gives it
    int column;
    const Opening* opening;
  };
  const Domain<T>& domain_;
  T gravity_;
  ChunkMap read_;
  // For each opening; only the tile that holds its face adds to it.
  std::vector<T> came_in_, last_in_;
  std::vector<Entry> faces_;         // row by row
  std::vector<std::size_t> starts_;  // of each row among them
};

}  // namespace shoal::detail
