// The openings within the grid that face one way: those of a side that acts behind a mask, and the
// mask's edge. The cell beyond stays solid, so each has a flux and a velocity but no ghost cells.
#pragma once

#include <vector>

#include "scheme/detail/engine/opening.hpp"

namespace shoal::detail {

template <class T>
struct Rim {
  std::vector<Opening<T>> openings;  // row by row

  void set_fluxes(const Stage<T>& stage, int j, Runs runs, Moment moment) const {
    for_runs(openings, j, runs, [&](auto some) {
      for (const Opening<T>& each : some) each.set_flux(stage, moment);
    });
  }

  // Sets the velocities on the faces of the cells in row j.
  void fill(const Unknowns<T>& state, int j, Runs runs, Moment moment) const {
    for_runs(openings, j, runs, [&](auto some) { fill(state, some, moment); });
  }
  static void fill(const Unknowns<T>& state, std::span<const Opening<T>> some, Moment moment) {
    for (const Opening<T>& each : some) {
      const Site& site = each.site;
      state.velocity[site.axis].at(site.axis, site.face(), site.along) =
          is_idle(each, state) ? T(0) : site.outward(each.water(state, moment).out);
    }
  }

  // `duration` is the stage's share of the step.
  void count(const Stage<T>& stage, int j, Runs runs, const T& duration) {
    for_runs(openings, j, runs, [&](auto some) {
      for (Opening<T>& each : some) {
        const Site& site = each.site;
        each.came_in -=
            duration * each.length() *
            site.outward(stage.mass_flux[site.axis].at(site.axis, site.face(), site.along));
      }
    });
  }

  // Marks the cells that water may enter or leave.
  void mark(const Unknowns<T>& state, ChunkMap& restless) const {
    for (const Opening<T>& each : openings) {
      const int i = each.site.i(), j = each.site.j();
      if (!is_idle(each, state)) restless.disturb({Range{i, i + 1}, Range{j, j + 1}});
    }
  }

 private:
  static bool is_idle(const Opening<T>& each, const Unknowns<T>& state) {
    return !each.may_let_in() && state.h[each.site.j()][each.site.i()] == 0;
  }

  // Calls `visit` with the openings of each run.
  template <class All, class F>
  [[gnu::always_inline]] static void for_runs(All& all, int j, Runs runs, const F& visit) {
    const auto from = [&](auto first, int i) {
      return std::partition_point(first, all.end(), [&](const Opening<T>& each) {
        return std::pair(each.site.j(), each.site.i()) < std::pair(j, i);
      });
    };
    while (!all.empty() && !runs.empty()) {
      const Range columns = runs.take();
      const auto first = from(all.begin(), columns.begin);
      visit(std::span(first, from(first, columns.end)));
    }
  }
};

}  // namespace shoal::detail
