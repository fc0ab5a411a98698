// What an engine is made from.
#pragma once

#include <array>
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

  std::vector<Gap> gaps(const Grid& whole, std::size_t axis, bool high) const {
    const Boundary& side = boundary_at(boundaries, axis, high);
    return gaps_of(side, whole, axis, high, solid,
                   behind_mask && sets_flux(side.kind) ? masked : CellTest());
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
