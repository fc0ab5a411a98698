// The sides of the grid: the water outside them, and the flow through them.
#pragma once

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

#include "scheme/detail/engine/domain.hpp"
#include "scheme/detail/engine/forcing.hpp"
#include "scheme/detail/engine/outside.hpp"
#include "scheme/detail/formulas/edge.hpp"

namespace shoal::detail {

// A side that is not periodic and lies within the halo of the block. It keeps no state of the flow,
// so the cells alone continue a run.
template <class T>
class Side {
 public:
  using Kind = Boundary::Kind;

  Side(const Setup<T>& setup, const Domain<T>& domain, const Unknowns<T>& initial,
       std::size_t normal, bool is_high)
      : axis(normal),
        high(is_high),
        face((high ? domain.layout[axis].total : 0) - domain.layout[axis].first),
        boundary_(boundary_at(setup.boundaries, axis, high)),
        cells_(domain.layout[1 - axis].known()),
        has_inner_face_(domain.layout[axis].total > 1),
        robust_(domain.footprint.stages == 3),
        gravity_(setup.gravity),
        width_(domain.width(axis, cell())),
        friction_(setup.friction) {
    if (is_wall()) return;
    std::ranges::sort(boundary_.places);
    const Grid grid = setup.grid();
    const std::array edges{grid.x.edges(), grid.y.edges()};
    const Extent& extent = domain.layout[1 - axis];
    const auto calm = boundary_.kind == Kind::open ? backgrounds_of(setup, axis, high)
                                                   : std::vector<std::optional<Background>>();
    for (int k = cells_.begin; k < cells_.end; ++k) {
      Point& point = points_.emplace_back();
      const int along = extent.global(k);
      point.kind = domain.cover.rows().at(axis, cell(), k) > 0 ? boundary_.kind : Kind::wall;
      point.face = {1 - axis, {}, static_cast<double>(domain.width(1 - axis, k))};
      point.face.start[axis] = high ? edges[axis].back() : edges[axis].front();
      point.face.start[1 - axis] = edges[1 - axis][static_cast<std::size_t>(along)];
      point.inverse_widths = {domain.length(inverse_least, axis, cell()),
                              domain.length(inverse_least, 1 - axis, k)};
      point.aspect = width_ / domain.width(1 - axis, k);
      point.shared = extent.total > 1 && (along == 0 || along == extent.total - 1) &&
                     alike(boundary_at(setup.boundaries, 1 - axis, along > 0).kind);
      point.edge = edge_at(domain, k);
      if (domain.drag.rows()) point.drag = domain.drag.rows().at(axis, cell(), k);
      if (point.kind == Kind::far_field) {
        const std::array far{T(boundary_.outside.u), T(boundary_.outside.v)};
        point.given.fill({{T(boundary_.outside.h), outward(far[axis]), far[1 - axis]}});
      } else if (point.kind == Kind::open) {
        open_onto(point, approach(initial, k), calm[static_cast<std::size_t>(along)]);
      }
    }
    crossed_.resize(points_.size());
  }

  bool is_wall() const { return boundary_.kind == Kind::wall; }
  bool is_forced() const { return detail::is_forced(boundary_.kind); }
  bool sets_flux() const { return detail::sets_flux(boundary_.kind); }
  // Its flux depends on those of the other sides, so it is set after them.
  bool follows_level() const { return boundary_.kind == Kind::level && has_inner_face_; }
  int cell() const { return inner(0); }

  void set_time(Moment moment, double time) {
    if (!is_forced()) return;
    const char* name = side_name(axis, high);
    double level = 0, discharge = 0;
    bool known = false;
    for (Point& point : points_) {
      if (point.kind == Kind::wall) continue;
      if (point.kind == Kind::given) {
        take_state(point, moment, time);
        continue;
      }
      if (!std::exchange(known, boundary_.uniform)) {
        if (gives_level(point.kind))
          level = face_mean(boundary_, &Boundary::level, name, point.face, time);
        if (gives_discharge(point.kind))
          discharge = face_mean(boundary_, &Boundary::discharge, name, point.face, time);
      }
      Given& given = point.given[moment] = {{T(0), T(0 - discharge)}, T(level)};
      if (point.kind == Kind::discharge) given.h = normal_depth(point, discharge);
      const auto depth = static_cast<double>(given.level - point.edge.bed[0]);
      if (!follows_level() || depth <= 0) continue;
      const double crossing =
          static_cast<double>(width_) / std::sqrt(static_cast<double>(gravity_) * depth);
      given.trend = T(level_trend(boundary_, name, point.face, time, crossing));
    }
  }
  // The middle alone delivers the water of a step of `robust`.
  void deliver_mean() {
    for (Point& point : points_) {
      auto& at = point.given;
      if (gives_discharge(point.kind))
        at[step_middle].out = simpson(at[step_start].out, at[step_middle].out, at[step_end].out);
    }
  }
  void copy_time(Moment from, Moment to) {
    for (std::size_t k = 0; k < points_.size() && is_forced(); ++k)
      points_[k].given[to] = points_[k].given[from];
  }

  // Sets the face and the ghost `layers` beside the cells `along`.
  void fill(const Unknowns<T>& state, Range along, Range layers, Moment moment) const {
    for (int k = along.begin; k < along.end; ++k) {
      Water<T> water, change;
      if (!is_wall() && point(k).kind != Kind::wall) {
        const Approach<T> inside = approach(state, k);
        water = meet(point(k), inside, moment).side;
        if (sets_flux()) change = change_beyond(point(k).edge, inside, water);
        if (point(k).kind == Kind::given) {
          const Given& given = point(k).given[moment];
          water.tangential = given.tangential;
          change.tangential = 2 * (given.tangential - given.centre.tangential);
        }
      }
      const auto velocity = [&](int faces_out) {
        return is_wall() ? T(0)
                         : outward(sets_flux() ? T(water.out + faces_out * change.out) : water.out);
      };
      if (layers.begin == 0) state.velocity[axis].at(axis, face, k) = velocity(0);
      for (int layer = layers.begin; layer < layers.end; ++layer) {
        const int n = inner(-1 - layer);
        const T distance = T(2 * layer + 1) / 2;
        state.h.at(axis, n, k) = water.h + distance * change.h;
        state.velocity[axis].at(axis, n, k) = velocity(high ? layer : layer + 1);
        state.velocity[1 - axis].at(axis, n, k) =
            sets_flux() ? T(water.tangential + distance * change.tangential) : water.tangential;
      }
    }
  }
  void fill(const Unknowns<T>& state) const {
    if (!is_wall()) fill(state, cells_, {0, ghost_layers}, next_start);
  }

  // Replaces the mass flux beside cell k, whose other faces have theirs.
  void set_flux(const Stage<T>& stage, int k, Moment moment) const {
    const Point& at = point(k);
    if (at.kind == Kind::wall) return;
    const Approach<T> water = approach(stage.in, k);
    const auto [inside, given, side] = meet(at, water, moment);
    T flux = side.h * side.out;
    if (side.subcritical && has_inner_face_) {
      const Rows<T>&normal = stage.mass_flux[axis], &across = stage.mass_flux[1 - axis];
      const T arriving = outward(normal.at(axis, inner_face(1), k));
      if (is_open(at.kind)) {
        flux = open_discharge(water.h[0], arriving, at.given[moment].centre, gravity_);
      } else {
        // In a corner between two levels, each answers for its own axis.
        const T rising = width_ * at.given[moment].trend;
        const T kept = at.shared ? T(rising / 2)
                                 : T(rising + at.aspect * (across.at(axis, cell(), k + 1) -
                                                           across.at(axis, cell(), k)));
        flux = level_discharge(inside.h, T(arriving - kept), given.h, gravity_);
      }
      flux = scalar::smaller(flux, free_discharge(inside, gravity_));
    }
    stage.mass_flux[axis].at(axis, face, k) = outward(flux);
  }

  // The largest Extreme::step_rate of the water outside.
  double rate(const Unknowns<T>& state, Moment moment) const {
    T most(0);
    for (int k = cells_.begin; k < cells_.end && !is_wall(); ++k) {
      const Water<T> water = meet(point(k), approach(state, k), moment).side;
      const std::array<T, 2> speed{scalar::flipped(water.out, water.out), T(0)};
      const std::array<T, 2>& inverse = point(k).inverse_widths;
      const auto rate_for = [&](bool robust, const T& h) {
        return scalar::rate_of<T>(robust, {h, speed, inverse}, gravity_);
      };
      const T deeper = follows_level() ? T(uneven_side_cost * unevenness(state, k)) : T(0);
      most = scalar::larger(
          scalar::smaller(rate_for(false, water.h), rate_for(robust_, water.h + deeper)), most);
      if (!is_open(point(k).kind)) continue;
      const T drains = point(k).shared ? T(inverse[0] + inverse[1]) : inverse[0];
      most = scalar::larger(T(open_cost * scalar::root(T(gravity_ * water.h)) * drains), most);
    }
    return static_cast<double>(most);
  }

  // The volume that came in beside cell k. Each cell is counted by one thread.
  void count(int k, const T& volume_along_axis) {
    crossed_[static_cast<std::size_t>(k - cells_.begin)] -= outward(volume_along_axis);
  }
  // Adds what was counted since the last call: the net volume in, and all that went out.
  void take_volumes(T& inflow, T& outflow) {
    T net(0);
    for (T& volume : crossed_) {
      if (volume < 0) outflow -= volume;
      net += std::exchange(volume, T(0));
    }
    inflow += net;
  }

  std::size_t axis;
  bool high;
  int face;  // local index

 private:
  struct Given : Water<T> {
    T level = T(0), trend = T(0);
    Water<T> centre = {};  // of an open side: the water outside, if it were in the last cell
  };
  struct Point {
    Kind kind;
    Face face;
    Edge<T> edge;
    std::array<T, 2> inverse_widths;  // across the side and along it
    T aspect;                         // the cell's width across the side over that along it
    T drag = T(0);
    bool shared;  // another side of this cell is open too, or gives it a level too
    std::array<Given, moments> given;
  };
  struct Meeting {
    Water<T> inside, given;
    SideWater<T> side;
  };

  const Point& point(int k) const { return points_[static_cast<std::size_t>(k - cells_.begin)]; }
  bool alike(Kind other) const {
    return is_open(boundary_.kind) ? is_open(other) : other == Kind::level;
  }
  T outward(const T& value) const { return high ? value : T(0) - value; }
  int inner(int n) const { return high ? face - 1 - n : face + n; }
  int inner_face(int n) const { return high ? face - n : face + n; }

  Edge<T> edge_at(const Domain<T>& domain, int k) const {
    Edge<T> edge;
    while (edge.cells < edge.depth &&
           domain.cover.rows().at(axis, inner(edge.cells), k) == T(+water_cell))
      ++edge.cells;
    const auto width = [&](int n) { return domain.width(axis, inner(n)); };
    for (int n = 0; n < std::min(edge.cells, 3); ++n)
      edge.bed[static_cast<std::size_t>(n)] = domain.bed.rows().at(axis, inner(n), k);
    edge.per_gap = {2 * width_ / (width_ + width(1)), 2 * width_ / (width(1) + width(2))};
    edge.per_width = {width_ / width(1), width_ / width(2)};
    edge.datum = edge.change(edge.bed, edge.per_gap);
    return edge;
  }

  void open_onto(Point& point, const Approach<T>& water,
                 const std::optional<Background>& calm) const {
    Edge<T>& edge = point.edge;
    const auto& h = water.h;
    Water<T> beyond{h[0], water.out[0], water.tangential};
    if (2 * scalar::smaller(h[0], h[1]) > scalar::larger(h[0], h[1]))
      beyond.out *= 1 + edge.per_gap[0] * (h[1] - h[0]) / (2 * h[0]);  // the inner face's discharge
    if (calm) {
      beyond.h = T(calm->depth_over(static_cast<double>(edge.bed[0])));
      // Where the level is the background's already, a current along the side stays as it is.
      if (std::abs(static_cast<double>(beyond.h - h[0])) > 1e-6 * calm->cell.h)
        beyond = {beyond.h, outward(T(calm->cell.velocity[axis])),
                  T(calm->cell.velocity[1 - axis])};
      if (!calm->keeps_depth) edge.datum = T(0);
    } else {
      edge.datum =
          edge.change({h[0] + edge.bed[0], h[1] + edge.bed[1], h[2] + edge.bed[2]}, edge.per_gap);
    }
    point.given.fill({beyond, T(0), T(0), beyond});
  }

  // Each velocity is taken where the grid has it.
  void take_state(Point& point, Moment moment, double time) const {
    const auto water = [&](double inward) {
      std::array<double, 2> corner = point.face.start, middle = corner;
      middle[axis] = corner[axis] += high ? -inward : inward;
      middle[1 - axis] += point.face.length / 2;
      const State a = state_at(boundary_, side_name(axis, high), middle, time),
                  b = state_at(boundary_, side_name(axis, high), corner, time);
      return Water<T>{T(a.h), outward(T(axis == X ? a.u : a.v)), T(axis == X ? b.v : b.u)};
    };
    point.given[moment] = {water(0), T(0), T(0), water(static_cast<double>(width_) / 2)};
  }

  // Of the reach that falls away from the side; 0 if there is none.
  T normal_depth(const Point& point, double discharge) const {
    if (!(point.drag > 0 && point.edge.datum > 0)) return T(0);
    const auto ratio = static_cast<double>(point.drag * width_ / (gravity_ * point.edge.datum));
    if (friction_ == Friction::linear) return T(ratio * std::abs(discharge));
    return T(
        std::pow(ratio * discharge * discharge, friction_ == Friction::manning ? 0.3 : 1.0 / 3));
  }

  Approach<T> approach(const Unknowns<T>& state, int k) const {
    Approach<T> water;
    water.tangential = state.velocity[1 - axis].at(axis, cell(), k);
    const int cells = sets_flux() ? point(k).edge.cells : 0;
    for (int n = 0; n < std::min(cells, 3); ++n) {
      const auto m = static_cast<std::size_t>(n);
      water.h[m] = state.h.at(axis, inner(n), k);
      if (n + 1 < cells)
        water.out[m] = outward(state.velocity[axis].at(axis, inner_face(n + 1), k));
    }
    return water;
  }

  // Of the last two cells, and along the side.
  T unevenness(const Unknowns<T>& state, int k) const {
    const T& h = state.h.at(axis, cell(), k);
    const auto from = [&](int n, int along) {
      return scalar::magnitude<T>(
          h - state.h.at(axis, inner(n), std::clamp(along, cells_.begin, cells_.end - 1)));
    };
    return std::max({from(has_inner_face_ ? 1 : 0, k), from(0, k - 1), from(0, k + 1)});
  }

  Meeting meet(const Point& point, const Approach<T>& water, Moment moment) const {
    const Extrapolated<T> inside = extrapolate(point.edge, water, point.kind == Kind::level);
    Water<T> given = point.given[moment];
    if (gives_level(point.kind)) {
      const T bed =
          point.kind == Kind::level ? inside.bed : T(point.edge.bed[0] + point.edge.datum / 2);
      given.h = scalar::larger(T(point.given[moment].level - bed), T(0));
    }
    if (point.kind == Kind::slope) {
      given.out =
          scalar::terminal_speed(friction_, point.drag, scalar::larger(inside.h, T(thin_film)),
                                 T(gravity_ * boundary_.slope));
    }
    return {inside, given, water_outside<T>(point.kind, inside, given, gravity_)};
  }

  Boundary boundary_;
  Range cells_;
  bool has_inner_face_, robust_;
  T gravity_, width_;
  Friction friction_;
  std::vector<Point> points_;
  std::vector<T> crossed_;
};

}  // namespace shoal::detail
