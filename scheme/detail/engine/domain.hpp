// What stays the same during a run: the block's place, its lengths, its bed and its solid cells.
#pragma once

#include <algorithm>
#include <array>
#include <vector>

#include "scheme/detail/engine/chunks.hpp"
#include "scheme/detail/engine/setup.hpp"
#include "scheme/detail/formulas/scalar.hpp"

namespace shoal::detail {

// The times of a step at which forcing is needed. `step_end` and `next_start` differ at a jump.
enum Moment : std::size_t { step_start, step_middle, step_end, next_start, step_third, moments };

// The mean over a step. A constant or a straight line gives its middle value.
template <class T>
T simpson(const T& start, const T& middle, const T& end) {
  return middle + ((start - middle) + (end - middle)) / 6;
}

// Stage k reads behind[k] cells behind those that it writes, and one fewer ahead. The guards of
// `robust` reach two cells, and the ghost cells of a side that lets water through need three.
struct Footprint {
  std::size_t stages;
  std::array<int, 3> behind = {};

  Footprint(Scheme scheme, const Limiters& limiters, const Boundaries& boundaries)
      : stages(scheme == Scheme::robust         ? 3
               : scheme == Scheme::second_order ? 2
                                                : 1) {
    const int points = std::max(reach(limiters[of_depth]), reach(limiters[of_velocity]));
    int each = points + 1;
    for (const Boundary* side :
         {&boundaries.west, &boundaries.east, &boundaries.south, &boundaries.north}) {
      if (sets_flux(side->kind)) each = std::max(each, 3);
    }
    std::fill_n(behind.begin(), stages, each);
    if (scheme == Scheme::robust) behind = {4, 4, std::max(points, 2) + 2};
  }
  int ahead(std::size_t k) const { return behind[k] - 1; }
  int halo() const { return behind[0] + behind[1] + behind[2]; }
};

inline constexpr int ghost_layers = 3;

template <class T>
class Domain {
 public:
  Domain(const Setup<T>& setup, const Settings& settings, const Limiters& limiters)
      : scheme(settings.scheme),
        footprint(settings.scheme, limiters, setup.boundaries),
        turned(setup.turned) {
    const Communicator* world = settings.communicator;
    const std::array cells{static_cast<int>(setup.widths[X].size()),
                           static_cast<int>(setup.widths[Y].size())};
    const Box mine = split(cells, world ? world->rank() : 0, world ? world->size() : 1);
    for (const std::size_t axis : {X, Y}) {
      layout[axis] = {cells[axis], mine[axis].begin, mine[axis].size(), footprint.halo(),
                      boundary_at(setup.boundaries, axis, false).kind == Boundary::Kind::periodic};
      measure_axis(setup, axis, limiters);
    }
    one_row = cells[Y] == 1 && setup.boundaries.south.kind == Boundary::Kind::wall &&
              setup.boundaries.north.kind == Boundary::Kind::wall && !setup.masked;
    strips = Strips(layout[X].count);
    const Range rows = layout[Y].known();
    extra_rows = std::max(-rows.begin, rows.end - layout[Y].count) + 3 * ghost_layers;
    const Box filled{layout[X].known().grown(ghost_layers, ghost_layers),
                     rows.grown(ghost_layers, ghost_layers)};
    fill_cells(setup, filled[X], filled[Y]);
    mark_edges(filled[X], filled[Y]);
    if (scheme == Scheme::robust) measure_chunks(filled[X], filled[Y], setup.friction);
  }

  Plane<T> plane() const { return {layout[X].count, layout[Y].count, extra_rows}; }
  static Cover kind_of(const T& cover) {
    return cover > +ghost_cell ? water_cell : cover > 0 ? ghost_cell : solid_cell;
  }
  bool is(Cover kind, int i, int j) const { return kind_of(cover[j][i]) == kind; }
  const T& length(Measure measure, std::size_t axis, int k) const {
    return tables_[axis][measure][k];
  }
  const T& width(std::size_t axis, int k) const { return length(cell_width, axis, k); }

  Metric<T> metric(std::size_t axis) const {
    Metric<T> result{tables_[axis].rows(), {}};
    for (std::size_t k = 0; k < measures; ++k)
      result.uniform[k] = tables_[axis][static_cast<int>(k)][0];
    return result;
  }

  Scheme scheme;
  Footprint footprint;
  bool turned;  // see Setup
  Layout layout;
  Strips strips;
  int extra_rows = 0;
  bool uniform = true;
  bool one_row = false;  // between two walls, so that nothing moves along y
  Plane<T> bed, cover;
  Plane<T> chunk_depth;  // see Stage; only for `robust`
  ChunkMap near_solid;   // the stencil of a flux there may reach a solid cell, or a corner
  ChunkMap at_edge;      // a cell there, or one behind, is not a water cell of the block's rows

 private:
  void measure_axis(const Setup<T>& setup, std::size_t axis, const Limiters& limiters) {
    const Extent& extent = layout[axis];
    const std::vector<T>& all = setup.widths[axis];
    uniform = uniform && std::equal(all.begin() + 1, all.end(), all.begin());
    const auto closed = [&](bool high) {
      return extent.periodic ||
             boundary_at(setup.boundaries, axis, high).kind == Boundary::Kind::wall;
    };
    const bool still = extent.total == 1 && closed(false) && closed(true);
    const auto w = [&](int k) { return all[static_cast<std::size_t>(extent.global(k))]; };
    const auto gap = [&](int k) { return (w(k - 1) + w(k)) / 2; };

    // Twice the weight of a uniform grid is the most allowed: wild grids could give any value.
    const auto weight_of = [&](Limiter which, const T& distance, const scalar::Slopes<T>& d) {
      return with_limiter(which, [&]<Limiter chosen>() {
        const T least = scalar::estimate<chosen, T>({distance, distance, distance, distance});
        return T(distance / scalar::larger(scalar::estimate<chosen>(d), least));
      });
    };
    tables_[axis] = {extent.count, static_cast<int>(measures), 0};
    for (int k = -margin; k < extent.count + margin; ++k) {
      const auto set = [&](int measure, const T& value) { tables_[axis][measure][k] = value; };
      const auto weigh = [&](int measure, const T& distance, const scalar::Slopes<T>& d) {
        const Limited what = measure <= cell_backward ? of_depth : of_velocity;
        set(measure, weight_of(limiters[what], distance, d));
        set(measure + koren_weights, weight_of(Limiter::koren, distance, d));
        set(measure + fifth_order_weights, weight_of(Limiter::fifth_order, distance, d));
      };
      set(cell_width, w(k));
      set(inverse_width, 1 / w(k));
      set(inverse_gap, 1 / gap(k));
      set(inverse_least, still ? T(0) : 1 / std::min({w(k - 1), w(k), w(k + 1)}));
      set(low_share, w(k - 1) / gap(k));
      set(high_share, w(k) / gap(k));
      for (const int forward : {cell_forward, corner_forward}) {
        weigh(forward, w(k - 1) / 2, {gap(k - 2), gap(k - 1), gap(k), gap(k + 1)});
        weigh(forward + 1, w(k) / 2, {gap(k + 2), gap(k + 1), gap(k), gap(k - 1)});
      }
      weigh(face_forward, w(k - 1) / 2, {w(k - 3), w(k - 2), w(k - 1), w(k)});
      weigh(face_backward, w(k - 1) / 2, {w(k + 1), w(k), w(k - 1), w(k - 2)});
    }
  }

  // A cell outside the grid is solid behind a wall, and otherwise a ghost of the nearest cell.
  void fill_cells(const Setup<T>& setup, Range columns, Range rows) {
    bed = plane();
    cover = plane();
    std::array<std::array<std::vector<Gap>, 2>, 2> parts;
    const auto walled = [&](std::size_t axis, int k, int along) {
      if (!layout[axis].outside(k)) return false;
      const Boundary& side = boundary_at(setup.boundaries, axis, k >= 0);
      if (side.kind != Boundary::Kind::parts) return side.kind == Boundary::Kind::wall;
      std::vector<Gap>& gaps = parts[axis][k >= 0 ? 1 : 0];
      if (gaps.empty()) gaps = parts_along(side, axis == X ? setup.grid().y : setup.grid().x);
      return gaps[static_cast<std::size_t>(along)].part < 0;
    };
    for (int j = rows.begin; j < rows.end; ++j) {
      for (int i = columns.begin; i < columns.end; ++i) {
        const int gi = layout[X].global(i), gj = layout[Y].global(j);
        if (walled(X, i, gj) || walled(Y, j, gi) || (setup.solid && setup.solid(gi, gj))) continue;
        const bool ghost = layout[X].outside(i) || layout[Y].outside(j);
        cover[j][i] = T(+(ghost ? ghost_cell : water_cell));
        bed[j][i] = setup.bed(gi, gj);
        if (setup.drag && !ghost) cover[j][i] += T(drag_scale) * setup.drag(gi, gj);
      }
      bed.share_row(j);
      cover.share_row(j);
    }
  }

  void mark_edges(Range columns, Range rows) {
    const int nx = layout[X].count;
    near_solid = at_edge = ChunkMap(strips, layout[Y].known());
    if (nx % max_lanes != 0) at_edge.mark({Range{nx, nx + 1}, rows});  // a pack not all owned
    for (int j = rows.begin; j < rows.end; ++j) {
      const auto mark_solid = [&](Range some) {
        near_solid.mark({some.grown(ghost_layers, ghost_layers),
                         Range{j, j}.grown(ghost_layers, ghost_layers)});
      };
      for (const int i : {-1 - layout[X].first, layout[X].total - layout[X].first}) {
        if (layout[X].outside(i) && layout[Y].outside(j)) mark_solid({i, i + 1});
      }
      for (Range run{columns.begin, columns.begin}; run.end < columns.end; run.begin = run.end) {
        const Cover kind = kind_of(cover[j][run.begin]);
        while (run.end < columns.end && is(kind, run.end, j)) ++run.end;
        if (kind == water_cell) continue;
        at_edge.mark({run.grown(0, 1), Range{j, j + 2}});
        if (kind == solid_cell) mark_solid(run);
      }
    }
  }

  void measure_chunks(Range columns, Range rows, Friction law) {
    const auto chunks = static_cast<int>(chunk_number(layout[X].count + margin));
    chunk_depth = {chunks, layout[Y].count, extra_rows};
    for (int j = rows.begin; j < rows.end; ++j) {
      const T *const here = bed[j], *const below = bed[j - 1];
      if (j > rows.begin && here == bed[j - 2] && cover[j] == cover[j - 2] &&
          uniform) {  // three rows are one
        std::copy_n(chunk_depth[j - 1], chunks, chunk_depth[j]);
        chunk_depth.share_row(j);
        continue;
      }
      for (int i = columns.begin; i < columns.end; ++i) {
        T& most = chunk_depth[j][chunk_number(i)];
        const T drag = scalar::drag_in(std::max({cover[j][i], cover[j][i - 1], cover[j - 1][i]}));
        const T coast = 1.01 * least_coast * drag /  // see coasts()
                        std::min(length(inverse_gap, X, i), length(inverse_gap, Y, j));
        if (law == Friction::quadratic) most = std::max(most, coast);
        if (law == Friction::manning && coast * coast * coast > most * most * most * most)
          most = scalar::root(T(coast * scalar::root(coast)));
        most = std::max({most, scalar::least_gentle_depth(T(here[i] - here[i - 1])),
                         scalar::least_gentle_depth(T(here[i] - below[i]))});
      }
      chunk_depth.share_row(j);
    }
  }

  std::array<Plane<T>, 2> tables_;
};

}  // namespace shoal::detail
