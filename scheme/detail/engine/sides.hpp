// The sides of the grid: the water outside them, and the flow through them.
#pragma once

#include <algorithm>
#include <stdexcept>
#include <utility>
#include <vector>

#include "scheme/detail/engine/activity.hpp"
#include "scheme/detail/engine/rim.hpp"

namespace shoal::detail {

// All that faces one way: a side that is not periodic, if it lies within the halo of the block, and
// its rim. It keeps no state of the flow, so the cells alone continue a run.
template <class T>
class Side {
 public:
  using Kind = Boundary::Kind;

  // Whether this block needs it. Every rank takes part in sharing out a flow.
  static bool is_needed(const Setup<T>& setup, const Domain<T>& domain, std::size_t axis,
                        bool high) {
    return is_near(domain.layout[axis], high) || setup.masked ||
           has_part(boundary_at(setup.boundaries, axis, high), Kind::flow);
  }

  Side(const Setup<T>& setup, const Settings& settings, const Domain<T>& domain,
       const Unknowns<T>& initial, std::size_t normal, bool is_high)
      : axis(normal),
        high(is_high),
        boundaries_{boundary_at(setup.boundaries, axis, high), {setup.mask_edge}, {}},
        layout_(domain.layout),
        cells_(layout_[1 - axis].known()),
        communicator_(settings.communicator) {
    if (setup.masked && settings.scheme != Scheme::robust)
      throw std::invalid_argument("only the robust scheme lets water cross the edge of NODATA");
    const bool near = is_near(layout_[axis], high);
    if (near) face = (high ? layout_[axis].total : 0) - layout_[axis].first;
    Boundary& boundary = boundaries_[own];
    const bool closed = boundary.kind == Kind::wall || boundary.kind == Kind::periodic;
    if (closed && !setup.masked) return;
    std::ranges::sort(boundary.places);
    for (Boundary& part : boundary.parts) std::ranges::sort(part.places);

    const Grid grid = setup.grid();
    const std::vector<Supply> supplies = supplies_of(setup, settings, grid);
    for (int k = cells_.begin; k < cells_.end && near && !closed; ++k) {
      const Supply& supply = supplies[static_cast<std::size_t>(layout_[1 - axis].global(k))];
      const bool here = supply.cell == layout_[axis].global(cell());
      points_.emplace_back(setup, domain, initial, Site{axis, high, cell(), k, false},
                           here ? supply : Supply{{&boundaries_[wall], {}}});
    }
    sets_flux_ = !is_wall() && detail::sets_flux(boundary.kind);
    if (setup.masked) find_rim(setup, domain, initial, supplies);
  }
  Side(Side&&) noexcept = default;  // the openings point into it, so it is never copied
  Side& operator=(Side&&) noexcept = default;

  bool is_wall() const { return points_.empty(); }
  bool is_forced() const { return detail::is_forced(boundaries_[own].kind); }
  bool sets_flux() const { return sets_flux_; }
  // Its flux depends on those of the other sides, so it is set after them.
  bool follows_level() const {
    return has_part(boundaries_[own], Kind::level) && layout_[axis].total > 1;
  }
  int cell() const { return inner(0); }

  void set_time(Moment moment, double time) {
    if (!is_forced()) return;
    for (Inlet& inlet : inlets_) inlet.set_time(moment, time);
    for (auto* all : {&points_, &rim.openings}) Opening<T>::set_time(*all, moment, time);
  }
  // The middle alone delivers the water of a step of `robust`, so it takes the step's mean.
  void deliver_mean() {
    for (Inlet& inlet : inlets_) inlet.deliver_mean();
    for (auto* all : {&points_, &rim.openings}) {
      for (Opening<T>& each : *all) each.deliver_mean();
    }
  }
  void copy_time(Moment from, Moment to) {
    if (!is_forced()) return;
    for (Inlet& inlet : inlets_) inlet.copy_time(from, to);
    for (auto* all : {&points_, &rim.openings}) {
      for (Opening<T>& each : *all) each.copy_time(from, to);
    }
  }

  // Shows the inlets the state at that moment. Collective.
  void survey(const Unknowns<T>& state, Moment moment) {
    for (Inlet& inlet : inlets_) {
      inlet.survey(moment, communicator_, [&](const Inlet::Cell& at) {
        const int i = at.i - layout_[X].first, j = at.j - layout_[Y].first;
        return owns(i, j) ? static_cast<double>(state.h[j][i]) : 0.0;
      });
    }
  }

  // Every step computes the cells beside it, unless it is a wall. Then the row behind it is idle.
  void mark(Activity& activity) const {
    Box beside{cells_, cells_};
    beside[axis] = {cell(), cell() + 1};
    if (!is_wall()) return activity.forced.disturb(beside);
    if (axis == Y && layout_[Y].known().contains(cell()))
      activity.rows_behind_walls.push_back(inner(-1));
  }

  // Sets the face and the ghost `layers` beside the cells `along`.
  void fill(const Unknowns<T>& state, Range along, Range layers, Moment moment) const {
    if (axis == X) return fill<X>(state, along, layers, moment);
    fill<Y>(state, along, layers, moment);
    // Nothing is beyond a corner, but a stage's ring holds other rows there.
    for (const Range corner : {Range{along.begin - ghost_layers, along.begin},
                               Range{along.end, along.end + ghost_layers}}) {
      if (!layout_[X].outside(corner.begin) || !layout_[X].outside(corner.end - 1)) continue;
      for (int layer = layers.begin; layer < layers.end; ++layer) {
        for (const Rows<T>& field : {state.h, state.velocity[X], state.velocity[Y]})
          std::fill_n(field[inner(-1 - layer)] + corner.begin, corner.size(), T(0));
      }
    }
  }
  void fill(const Unknowns<T>& state) const {
    if (!is_wall()) fill(state, cells_, {0, ghost_layers}, next_start);
    Rim<T>::fill(state, rim.openings, next_start);
  }

  // Replaces the mass flux beside cell k, whose other faces have theirs.
  void set_flux(const Stage<T>& stage, int k, Moment moment) const {
    if (k + 1 < cells_.end) point(k + 1).prefetch();
    if (point(k).kind != Kind::wall) point(k).set_flux(stage, moment);
  }

  // The largest Extreme::step_rate of the water outside. Within a step, only where it has changed.
  double rate(const Unknowns<T>& state, Moment moment) const {
    T most(0);
    for (const auto* all : {&points_, &rim.openings}) {
      for (const Opening<T>& each : *all) {
        if (moment != next_start && each.keeps_rate(moment)) continue;
        if (each.kind != Kind::wall && owns(each.site.i(), each.site.j()))
          most = scalar::larger(each.rate(state, moment), most);
      }
    }
    return static_cast<double>(most);
  }

  // The volume that came in beside cell k. Each cell is counted by one thread.
  void count(int k, const T& volume_along_axis) {
    points_[static_cast<std::size_t>(k - cells_.begin)].came_in -= outward(volume_along_axis);
  }
  // Adds what was counted since the last call: the net volume in, and all that went out.
  void take_volumes(T& inflow, T& outflow) {
    T net(0);
    for (auto* all : {&points_, &rim.openings}) {
      for (Opening<T>& each : *all) {
        if (each.came_in < 0) outflow -= each.came_in;
        net += std::exchange(each.came_in, T(0));
      }
    }
    inflow += net;
  }

  std::size_t axis;
  bool high;
  int face = -2 * max_axis_cells;  // local index; far from the block if the side is
  Rim<T> rim;

 private:
  enum Role : std::size_t { own, mask_edge, wall };
  struct Supply : Opening<T>::Supply {
    int cell = -1;  // as in a Gap
  };

  static bool is_near(const Extent& extent, bool high) {
    return extent.outside(high ? extent.known().end : extent.known().begin - 1);
  }
  bool owns(int i, int j) const {
    return layout_[X].owned().contains(i) && layout_[Y].owned().contains(j);
  }
  const Opening<T>& point(int k) const {
    return points_[static_cast<std::size_t>(k - cells_.begin)];
  }
  T outward(const T& value) const { return high ? value : T(0) - value; }
  int inner(int n) const { return high ? face - 1 - n : face + n; }

  template <std::size_t normal>
  void fill(const Unknowns<T>& state, Range along, Range layers, Moment moment) const {
    const Rows<T> h = state.h, u = state.velocity[normal], v = state.velocity[1 - normal];
    if (is_wall()) {
      const auto clear = [along](const Rows<T>& field, int n) {
        for (int k = along.begin; k < along.end; ++k) field.at(normal, n, k) = T(0);
      };
      if (layers.begin == 0) clear(u, face);
      for (int layer = layers.begin; layer < layers.end; ++layer) {
        for (const Rows<T>& field : {h, u, v}) clear(field, inner(-1 - layer));
      }
      return;
    }
    for (int k = along.begin; k < along.end; ++k) {
      const auto [water, change] = point(k).beyond(state, moment);
      if (layers.begin == 0) u.at(normal, face, k) = outward(water.out);
      for (int layer = layers.begin; layer < layers.end; ++layer) {
        const int n = inner(-1 - layer);
        const T distance = T(2 * layer + 1) / 2;
        h.at(normal, n, k) = water.h + distance * change.h;
        u.at(normal, n, k) = outward(water.out + (high ? layer : layer + 1) * change.out);
        v.at(normal, n, k) = water.tangential + distance * change.tangential;
      }
    }
  }

  // For each line of the whole grid. Makes the inlets too.
  std::vector<Supply> supplies_of(const Setup<T>& setup, const Settings& settings,
                                  const Grid& grid) {
    const Boundary& boundary = boundaries_[own];
    const Axis &normal = axis == X ? grid.x : grid.y, &along = axis == X ? grid.y : grid.x;
    std::vector<Supply> supplies(static_cast<std::size_t>(along.cells()));
    if (boundary.kind == Kind::wall || boundary.kind == Kind::periodic) return supplies;
    const auto gaps = setup.gaps(grid, axis, high);
    const auto calm = has_part(boundary, Kind::open) || has_part(boundary, Kind::wave)
                          ? backgrounds_of(setup, axis, high)
                          : std::vector<std::optional<Background>>(gaps.size());
    const auto parts = parts_of(boundary);
    std::vector<std::vector<Inlet::Cell>> sections(parts.size());
    for (std::size_t k = 0; k < gaps.size(); ++k) {
      const Gap& gap = gaps[k];
      if (!gap.is_open()) continue;
      const auto part = static_cast<std::size_t>(gap.part);
      const auto width = static_cast<double>(setup.widths[1 - axis][k]);
      std::array<int, 2> p{};
      p[axis] = gap.cell;
      p[1 - axis] = static_cast<int>(k);
      Supply& supply = supplies[k] = {
          {&parts[part], {1 - axis, {}, width + gap.before + gap.after}, calm[k]}, gap.cell};
      supply.face.start[axis] = normal.edge(high ? gap.cell + 1 : gap.cell);
      supply.face.start[1 - axis] = along.edge(p[1 - axis]) - gap.before;
      supply.shared = meets_alike(parts[part].kind, setup, normal, p);
      if (parts[part].kind != Kind::flow) continue;
      supply.inlet_cell = sections[part].size();
      sections[part].push_back({p[X], p[Y], static_cast<double>(setup.bed(p[X], p[Y])),
                                setup.drag ? static_cast<double>(setup.drag(p[X], p[Y])) : 0,
                                supply.face.length, width});
    }
    inlets_.reserve(parts.size());
    const double floor = settings.scheme == Scheme::robust ? 0 : settings.floor;
    for (std::size_t part = 0; part < parts.size(); ++part) {
      const auto& cells = sections[part];
      if (cells.empty()) continue;
      const auto of = [&](const Inlet::Cell& at) -> Supply& {
        return supplies[static_cast<std::size_t>(axis == X ? at.j : at.i)];
      };
      inlets_.emplace_back(parts[part], side_name(axis, high), of(cells[cells.size() / 2]).face,
                           cells, setup.friction, static_cast<double>(setup.gravity),
                           [&](const Inlet::Cell& at) {
                             return std::max(static_cast<double>(setup.depth(at.i, at.j)), floor);
                           });
      for (const Inlet::Cell& at : cells) of(at).inlet = &inlets_.back();
    }
    return supplies;
  }

  // Whether one of the two sides that cross this one is open too, or gives the cell a level too.
  bool meets_alike(Kind kind, const Setup<T>& setup, const Axis& normal,
                   std::array<int, 2> cell) const {
    const int count = layout_[1 - axis].total;
    const double place = normal.centre(cell[axis]);
    for (const bool end : {false, true}) {
      auto next = cell;
      next[1 - axis] += end ? 1 : -1;
      const bool last = !Range{0, count}.contains(next[1 - axis]) ||
                        (setup.behind_mask && setup.masked(next[X], next[Y]));
      for (const Boundary& part : parts_of(boundary_at(setup.boundaries, 1 - axis, end))) {
        const bool alike = is_open(kind) ? is_open(part.kind) : kind == part.kind;
        if (last && count > 1 && alike && part.from <= place && place <= part.to) return true;
      }
    }
    return false;
  }

  void find_rim(const Setup<T>& setup, const Domain<T>& domain, const Unknowns<T>& initial,
                const std::vector<Supply>& supplies) {
    const Range columns = layout_[X].known(), rows = layout_[Y].known();
    for (int j = rows.begin; j < rows.end; ++j) {
      for (int i = columns.begin; i < columns.end; ++i) {
        const Site site{axis, high, axis == X ? i : j, axis == X ? j : i, true};
        const int a = axis == X ? site.inner(-1) : i, b = axis == X ? j : site.inner(-1);
        if (!domain.is(water_cell, i, j) || !domain.is(solid_cell, a, b) ||
            layout_[axis].outside(site.inner(-1)) ||
            !setup.masked(layout_[X].global(a), layout_[Y].global(b)))
          continue;
        const Supply& supply =
            supplies[static_cast<std::size_t>(layout_[1 - axis].global(site.along))];
        if (supply.cell == layout_[axis].global(site.cell)) {
          rim.openings.emplace_back(setup, domain, initial, site, supply);
        } else if (setup.mask_edge != Kind::wall) {
          rim.openings.emplace_back(setup, domain, initial, site,
                                    Supply{{&boundaries_[mask_edge], {}}});
        }
      }
    }
  }

  std::vector<Boundary> boundaries_;  // by Role
  Layout layout_;
  Range cells_;
  Communicator* communicator_;
  std::vector<Inlet> inlets_;
  std::vector<Opening<T>> points_;  // beside each of `cells_`; none if it is all wall
  bool sets_flux_ = false;
};

}  // namespace shoal::detail
