// The openings within the grid that face one way: those of a side that acts behind a mask, and the
// mask's edge. The cell beyond stays solid, so each has a flux and a velocity but no ghost cells.
#pragma once

#include <vector>

#include "scheme/detail/engine/opening.hpp"

namespace shoal::detail {

template <class T>
struct Rim {
  std::vector<Opening<T>> openings;  // row by row

  void set_fluxes(const Stage<T>& stage, int j, Range columns, Moment moment) const {
    for (const Opening<T>& each : within(openings, j, columns)) each.set_flux(stage, moment);
  }

  // Sets the velocities that are known once a stage has written row j of `box`. Faces along y need
  // the row above their cell.
  void fill(const Unknowns<T>& state, int j, const Box& box, Moment moment) const {
    if (openings.empty()) return;
    if (openings.front().site.axis == Y) --j;
    if (box[Y].contains(j)) fill(state, within(openings, j, box[X]), moment);
  }
  static void fill(const Unknowns<T>& state, std::span<const Opening<T>> some, Moment moment) {
    for (const Opening<T>& each : some) {
      const Site& site = each.site;
      const bool idle = !each.may_let_in() && state.h[site.j()][site.i()] == 0;
      state.velocity[site.axis].at(site.axis, site.face(), site.along) =
          idle ? T(0) : site.outward(each.water(state, moment).out);
    }
  }

  // `duration` is the stage's share of the step.
  void count(const Stage<T>& stage, int j, Range columns, const T& duration) {
    for (Opening<T>& each : within(openings, j, columns)) {
      const Site& site = each.site;
      each.came_in -=
          duration * each.length() *
          site.outward(stage.mass_flux[site.axis].at(site.axis, site.face(), site.along));
    }
  }

  // Calls visit(box) for each cell that may gain water while it is dry.
  template <class F>
  void for_gains(const F& visit) const {
    for (const Opening<T>& each : openings) {
      const int i = each.site.i(), j = each.site.j();
      if (each.may_let_in()) visit(Box{Range{i, i + 1}, Range{j, j + 1}});
    }
  }

 private:
  template <class All>
  static auto within(All& all, int j, Range columns) {
    const auto from = [&](auto first, int i) {
      return std::partition_point(first, all.end(), [&](const Opening<T>& each) {
        return std::pair(each.site.j(), each.site.i()) < std::pair(j, i);
      });
    };
    const auto first = from(all.begin(), columns.begin);
    return std::span(first, from(first, columns.end));
  }
};

}  // namespace shoal::detail
