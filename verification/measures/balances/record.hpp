// One step of a stepper, as plain arrays in the notation of the paper. The checks see nothing else.
#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "shoal/settings.hpp"

namespace shoal::verification::lemmas {

inline constexpr std::size_t X = 0, Y = 1;
inline constexpr std::array<std::size_t, 2> axes{X, Y};

// A cell, or the face on its low side along an axis.
struct Index {
  int i = 0, j = 0;
  int along(std::size_t axis) const { return axis == X ? i : j; }
  Index moved(std::size_t axis, int by) const {
    return axis == X ? Index{i + by, j} : Index{i, j + by};
  }
};

// Arrays reach this many cells beyond the block on every side.
inline constexpr int rim = 2;

// Calls visit(Index) for each cell of a block, and for `beyond` cells around it.
template <class F>
void for_block(Index cells, int beyond, const F& visit) {
  for (int j = -beyond; j < cells.j + beyond; ++j) {
    for (int i = -beyond; i < cells.i + beyond; ++i) visit(Index{i, j});
  }
}

template <class T>
class Array {
 public:
  Array() = default;
  explicit Array(Index cells)
      : stride_(cells.i + 2 * rim), values_(offset({-rim, cells.j + rim})) {}
  T& operator[](Index p) { return values_[offset(p)]; }
  const T& operator[](Index p) const { return values_[offset(p)]; }

 private:
  std::size_t offset(Index p) const {
    return static_cast<std::size_t>((p.j + rim) * stride_ + p.i + rim);
  }
  std::ptrdiff_t stride_ = 0;
  std::vector<T> values_;
};

// `outside` is the water beyond a side that is neither a wall nor periodic.
enum class Cover : char { solid, outside, water };

template <class T>
struct Mesh {
  Index cells;
  std::array<std::vector<T>, 2> widths;  // from cell -rim on
  Array<Cover> cover;
  Array<T> bed;

  const T& width(std::size_t axis, Index p) const {
    const int k = p.along(axis) + rim;
    return widths[axis][static_cast<std::size_t>(k)];
  }
  T area(Index p) const { return width(X, p) * width(Y, p); }                      // |K|
  const T& length(std::size_t axis, Index p) const { return width(1 - axis, p); }  // |sigma|
  T gap(std::size_t axis, Index p) const {                                         // |D| / |sigma|
    return (width(axis, p.moved(axis, -1)) + width(axis, p)) / 2;
  }
  // |D| h_D = |D_K| h_K + |D_L| h_L.
  T dual_mass(const Array<T>& h, std::size_t axis, Index p) const {
    const Index behind = p.moved(axis, -1);
    return (area(behind) * h[behind] + area(p) * h[p]) / 2;
  }

  bool solid(Index p) const { return cover[p] == Cover::solid; }
  bool wall(std::size_t axis, Index p) const { return solid(p) || solid(p.moved(axis, -1)); }
  bool interior(std::size_t axis, Index p) const {
    return cover[p] == Cover::water && cover[p.moved(axis, -1)] == Cover::water;
  }

  template <class F>
  void for_cells(const F& visit) const {
    for_block(cells, 0, [&](Index p) {
      if (!solid(p)) visit(p);
    });
  }
  // Calls visit(axis, Index) for each face between two cells of water.
  template <class F>
  void for_faces(const F& visit) const {
    for_cells([&](Index p) {
      for (const std::size_t axis : axes) {
        if (interior(axis, p)) visit(axis, p);
      }
    });
  }
  // Calls visit(axis, face, |sigma| n . e) for each face of the cell that is not a wall.
  template <class F>
  void for_faces_of(Index p, const F& visit) const {
    for (const std::size_t axis : axes) {
      if (!wall(axis, p)) visit(axis, p, T(-length(axis, p)));
      if (!wall(axis, p.moved(axis, 1))) visit(axis, p.moved(axis, 1), length(axis, p));
    }
  }
};

template <class T>
struct Water {
  Water() = default;
  explicit Water(Index cells) : h(cells), u{Array<T>(cells), Array<T>(cells)} {}
  Array<T> h;
  std::array<Array<T>, 2> u;
};

// The mass flux through an edge, per unit length, and the depth or velocity that it carries.
template <class T>
struct Edges {
  explicit Edges(Index cells) : flow(cells), value(cells) {}
  Array<T> flow, value;
};

template <class T>
struct StageRecord {
  // The edges that are normal to an axis, on the low side of a cell.
  struct Along {
    explicit Along(Index cells) : face(cells), normal(cells), tangential(cells) {}
    Edges<T> face;
    Edges<T> normal;      // through the centre of the cell behind; carries this axis's velocity
    Edges<T> tangential;  // through the cell's south-west corner; carries the other velocity
  };
  explicit StageRecord(Index cells) : in(cells), axis{Along(cells), Along(cells)} {}
  Water<T> in;
  std::array<Along, 2> axis;
};

// A face on a side, and what is given there for the step. Velocities and flows point outward.
template <class T>
struct SideRecord {
  Index cell;
  std::size_t axis;
  int sign;  // of the outward direction
  bool open, fixed_level;
  T level, wave_speed, out, flow;  // of the water outside
  T depth, bed_rise;               // continued from the cell to the face

  Index face() const { return cell.moved(axis, sign > 0 ? 1 : 0); }
  bool has_momentum() const { return open || fixed_level; }
};

inline bool is_euler(Scheme scheme) {
  return scheme == Scheme::first_order || scheme == Scheme::segregated;
}

template <class T>
struct StepRecord {
  Mesh<T> mesh;
  Scheme scheme = Scheme::first_order;
  T gravity{}, zeta{}, dt{};
  std::vector<StageRecord<T>> stages = {};
  Water<T> end = {};
  T inflow{}, floor{}, sources{};  // the volumes that the stepper says it added
  std::vector<SideRecord<T>> sides = {};

  const Water<T>& start() const { return stages.front().in; }
  const Water<T>& after(std::size_t stage) const {
    return stage + 1 < stages.size() ? stages[stage + 1].in : end;
  }
};

}  // namespace shoal::verification::lemmas
