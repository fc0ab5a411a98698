// What an engine is made from.
#pragma once

#include <array>
#include <cmath>
#include <functional>
#include <vector>

#include "scheme/detail/engine/gaps.hpp"
#include "scheme/detail/formulas/stage.hpp"
#include "scheme/detail/side_kinds.hpp"

namespace shoal::detail {

// A Problem reduced to numbers of type T. The functions take global indices, and are called only
// while the engine is constructed; none but `solid` is asked about a solid cell or a wall.
template <class T>
struct Setup {
  using Cells = std::function<T(int i, int j)>;
  std::array<std::vector<T>, 2> widths;
  T gravity;
  Cells bed, depth;
  std::array<Cells, 2> velocity;
  Cells drag = {};                               // see Friction; empty: none
  std::function<bool(int i, int j)> solid = {};  // empty: none
  Boundaries boundaries = {};
  std::array<double, 2> origin = {};  // of the positions passed to a Forcing
  Friction friction = Friction::manning;
  Sources sources = {};
  Cells steady_source = {};  // in place of sources.steady; empty: none
  CellTest masked = {};      // the solid cells of the Mask; empty if no water crosses its edge
  bool behind_mask = false;
  Boundary::Kind mask_edge = Boundary::Kind::wall;
  bool turned = false;  // its x is the problem's y, and its y the problem's x
  // By Limited: those of the Settings, if there is a more exact form than in doubles.
  std::array<std::function<T(const T&)>, 2> limiter_functions = {};

  bool is_water(std::array<int, 2> cell) const {
    const auto within = [&](std::size_t a) {
      return cell[a] >= 0 && cell[a] < std::ssize(widths[a]);
    };
    return within(X) && within(Y) && !(solid && solid(cell[X], cell[Y]));
  }

  std::vector<Gap> gaps(const Grid& whole, std::size_t axis, bool high) const {
    const Boundary& side = boundary_at(boundaries, axis, high);
    if (side.kind == Boundary::Kind::wall || side.kind == Boundary::Kind::periodic)
      return std::vector<Gap>(widths[1 - axis].size());
    return gaps_of(side, whole, axis, high, solid,
                   behind_mask && sets_flux(side.kind) ? masked : CellTest());
  }

  // In doubles, with depths of at least `floor`.
  Setup<double> rounded(double floor) const {
    const auto round = [](const Cells& cells, double least = -HUGE_VAL) {
      const auto value = [&cells, least](int i, int j) {
        return std::max(static_cast<double>(cells(i, j)), least);
      };
      return cells ? value : Setup<double>::Cells();
    };
    Setup<double> to{{},
                     static_cast<double>(gravity),
                     round(bed),
                     round(depth, floor),
                     {round(velocity[X]), round(velocity[Y])},
                     round(drag),
                     solid,
                     boundaries,
                     origin,
                     friction,
                     {},
                     {},
                     masked,
                     behind_mask,
                     mask_edge,
                     turned};
    for (const std::size_t a : {X, Y}) {
      for (const T& width : widths[a]) to.widths[a].push_back(static_cast<double>(width));
    }
    return to;
  }

  Grid grid() const {
    std::array<std::vector<double>, 2> edges;
    for (const std::size_t a : {X, Y}) {
      edges[a] = {origin[a]};
      for (const T& width : widths[a])
        edges[a].push_back(edges[a].back() + static_cast<double>(width));
    }
    return {Axis(edges[X]), Axis(edges[Y])};
  }
};

}  // namespace shoal::detail
