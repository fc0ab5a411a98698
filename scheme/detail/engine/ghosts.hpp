// The cells beyond one side of the grid, which only the stencils of the faces inside it read.
#pragma once

#include "scheme/detail/engine/openings.hpp"

namespace shoal::detail {

class Ghosts {
 public:
  Ghosts(const Layout& layout, std::size_t axis, bool high, const std::vector<Opening>& all)
      : side{axis, high, (high ? layout[axis].total - 1 : 0) - layout[axis].first, 0},
        cells(layout[1 - axis].known()) {
    for (const Opening& o : all) {
      if (!o.near || o.recessed || o.site.axis != axis || o.site.high != high) continue;
      openings_.resize(static_cast<std::size_t>(cells.size()));
      openings_[static_cast<std::size_t>(o.site.along - cells.begin)] = &o;
    }
  }

  bool is_wall() const { return openings_.empty(); }

  // Sets the `layers` beside the cells `along`. The water inside goes on, as far as it is smooth.
  // What enters has the given velocity along the side, on the corner between two openings.
  template <class T>
  [[gnu::flatten]] void fill(const Unknowns<T>& state, Range along, Range layers,
                             Moment moment) const {
    const std::size_t axis = side.axis;
    const Rows<T> u = state.velocity[axis], v = state.velocity[1 - axis];
    for (int k = along.begin; k < along.end; ++k) {
      // On the side; and the change of `out` over a cell, and of the others over half a cell.
      scalar::Outside<T> water, change;
      const Opening *o = opening(k), *before = opening(k - 1);
      if (o != nullptr && o->kind == Boundary::Kind::far_field) {
        water = {.h = o->still.h, .out = o->still.out, .along = before ? o->still.along : 0};
      } else if (o != nullptr) {
        const auto out = [&](int n, int aside = 0) { return o->site.on_face(u, n, aside); };
        change.h = o->depth_rise(state.h);
        if (o->has_slopes()) {  // on a parabola like the depth, or near-critical inflow ripples
          const T last = out(0) - out(1), next = out(1) - out(2);
          change.out = scalar::minmod<T>(2 * last - next, 2 * last, 2 * next);
        }
        water = {.h = o->site.in_cell(state.h) + change.h,
                 .out = out(0),
                 .along = before ? o->site.in_cell(v) : 0};
        const bool known = before && o->kind == Boundary::Kind::given && before->kind == o->kind;
        if (known || (before && out(0) + out(0, -1) < 0))
          water.along = (o->given[moment].along + before->given[moment].along) / 2;
        if (known) change.along = water.along - o->site.in_cell(v);
      }
      if (layers.begin == 0) u.at(axis, side.face(), k) = side.outward(water.out);
      for (int layer = layers.begin; layer < layers.end; ++layer) {
        const int n = side.inner(-1 - layer), faces = side.high ? layer : layer + 1;
        state.h.at(axis, n, k) = water.h + (2 * layer + 1) * change.h;
        u.at(axis, n, k) = side.outward(water.out + faces * change.out);
        v.at(axis, n, k) = water.along + (2 * layer + 1) * change.along;
      }
    }
  }

  Site side;
  Range cells;

 private:
  const Opening* opening(int k) const {
    return is_wall() || !cells.contains(k) ? nullptr
                                           : openings_[static_cast<std::size_t>(k - cells.begin)];
  }

  std::vector<const Opening*> openings_;  // null at a wall
};

}  // namespace shoal::detail
