// The sides of the grid: the water outside them, and the velocity through them.
#pragma once

#include <array>
#include <cmath>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "scheme/detail/engine/domain.hpp"
#include "scheme/detail/formulas/boundary.hpp"

namespace shoal::detail {

// A side that is not periodic and lies within the halo of the block.
template <class T>
class Side {
 public:
  // Boundary data are needed at the end of a step, and for `robust` at its middle.
  enum Moment : std::size_t { end, middle };

  Side(const Setup<T>& setup, const Domain<T>& domain, const Unknowns<T>& initial,
       std::size_t normal, bool is_high)
      : axis(normal),
        high(is_high),
        face((high ? domain.layout[axis].total : 0) - domain.layout[axis].first),
        boundary_(boundary_at(setup.boundaries, axis, high)),
        cells_(domain.layout[1 - axis].known()),
        has_inner_face_(domain.layout[axis].total > 1),
        gravity_(setup.gravity) {
    std::array<std::vector<double>, 2> edges;
    for (const std::size_t a : {X, Y}) {
      edges[a] = {setup.origin[a]};
      for (const T& width : setup.widths[a])
        edges[a].push_back(edges[a].back() + static_cast<double>(width));
    }
    const std::array far{T(boundary_.outside.u), T(boundary_.outside.v)};
    for (int k = cells_.begin; k < cells_.end; ++k) {
      Point& point = points_.emplace_back();
      const auto along = static_cast<std::size_t>(domain.layout[1 - axis].global(k));
      point.position[axis] = high ? edges[axis].back() : edges[axis].front();
      point.position[1 - axis] = (edges[1 - axis][along] + edges[1 - axis][along + 1]) / 2;
      point.inverse_widths = {domain.length(inverse_least, axis, cell()),
                              domain.length(inverse_least, 1 - axis, k)};
      point.bed = domain.bed.rows().at(axis, cell(), k);
      point.kind =
          domain.cover.rows().at(axis, cell(), k) > 0 ? boundary_.kind : Boundary::Kind::wall;
      point.given[end] = point.given[middle] =
          boundary_.kind == Boundary::Kind::far_field
              ? Water<T>{T(boundary_.outside.h), outward(far[axis]), far[1 - axis]}
              : inside(initial, k);
    }
    crossed_.resize(points_.size());
  }

  bool is_wall() const { return boundary_.kind == Boundary::Kind::wall; }
  bool is_forced() const { return detail::is_forced(boundary_.kind); }
  int cell() const { return high ? face - 1 : face; }

  void set_time(Moment moment, double time) {
    if (!is_forced()) return;
    for (Point& point : points_) {
      if (point.kind == Boundary::Kind::wall) continue;
      const auto value = [&](const Forcing& forcing, const char* name) {
        const double result = forcing(point.position[X], point.position[Y], time);
        if (std::isfinite(result)) return T(result);
        throw std::invalid_argument(std::string("the ") + side_name(axis, high) + " boundary's " +
                                    name +
                                    " is not a finite number at t = " + std::to_string(time));
      };
      Water<T>& given = point.given[moment] = {};
      if (gives_level(point.kind))
        given.h = scalar::larger(value(boundary_.level, "level") - point.bed, T(0));
      if (gives_discharge(point.kind)) given.out = -value(boundary_.discharge, "discharge");
    }
  }

  // Sets the face and the ghost `layers` beside the cells `along`.
  void fill(const Unknowns<T>& state, Range along, Range layers, Moment moment) const {
    for (int k = along.begin; k < along.end; ++k) {
      const Water<T> water = is_wall() ? Water<T>{} : outside(inside(state, k), k, moment);
      const T velocity = is_wall() ? T(0) : outward(water.out);
      if (layers.begin == 0) state.velocity[axis].at(axis, face, k) = velocity;
      for (int layer = layers.begin; layer < layers.end; ++layer) {
        const int n = high ? face + layer : face - 1 - layer;
        state.h.at(axis, n, k) = water.h;
        state.velocity[axis].at(axis, n, k) = velocity;
        state.velocity[1 - axis].at(axis, n, k) = water.tangential;
      }
    }
  }
  void fill(const Unknowns<T>& state) const {
    if (!is_wall()) fill(state, cells_, {0, ghost_layers}, end);
  }

  // The largest Extreme::step_rate of the water outside.
  double rate(const Unknowns<T>& state, Moment moment) const {
    T most(0);
    for (int k = cells_.begin; k < cells_.end && !is_wall(); ++k) {
      const Water<T> water = outside(inside(state, k), k, moment);
      const std::array<T, 2> speed{scalar::flipped(water.out, water.out), T(0)};
      most = scalar::larger(
          scalar::rate_of(water.h, speed, points_[index(k)].inverse_widths, gravity_), most);
    }
    return static_cast<double>(most);
  }

  // The volume that came in beside cell k. Each cell is counted by one thread.
  void count(int k, const T& volume_along_axis) {
    crossed_[index(k)] -= outward(volume_along_axis);
  }
  T take_inflow() {
    T sum(0);
    if (is_wall()) return sum;
    for (T& volume : crossed_) sum += std::exchange(volume, T(0));
    return sum;
  }

  std::size_t axis;
  bool high;
  int face;  // local index

 private:
  struct Point {
    Boundary::Kind kind;
    std::array<double, 2> position;
    T bed;
    std::array<T, 2> inverse_widths;  // across the side and along it
    std::array<Water<T>, 2> given;
  };

  std::size_t index(int k) const { return static_cast<std::size_t>(k - cells_.begin); }
  T outward(const T& value) const { return high ? value : T(0) - value; }

  Water<T> inside(const Unknowns<T>& state, int k) const {
    const int inner = has_inner_face_ ? (high ? face - 1 : face + 1) : 0;
    return {state.h.at(axis, cell(), k),
            has_inner_face_ ? outward(state.velocity[axis].at(axis, inner, k)) : T(0),
            state.velocity[1 - axis].at(axis, cell(), k)};
  }
  Water<T> outside(const Water<T>& water, int k, Moment moment) const {
    const Point& point = points_[index(k)];
    return water_outside(point.kind, water, point.given[moment], gravity_);
  }

  Boundary boundary_;
  Range cells_;
  bool has_inner_face_;
  T gravity_;
  std::vector<Point> points_;
  std::vector<T> crossed_;
};

}  // namespace shoal::detail
