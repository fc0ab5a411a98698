// One face through which water leaves the domain or enters it: what its boundary gives there, and
// the water and the flux that follow. It keeps no state of the flow.
#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <span>

#include "scheme/detail/engine/inlet.hpp"
#include "scheme/detail/engine/outside.hpp"
#include "scheme/detail/formulas/edge.hpp"

namespace shoal::detail {

// In the block's indices.
struct Site {
  std::size_t axis;
  bool high;
  int cell, along;  // of the water cell: along the axis, and across it
  bool recessed;    // it lies within the grid, before a solid cell

  int inner(int n) const { return high ? cell - n : cell + n; }
  int face(int n = 0) const { return high ? cell + 1 - n : cell + n; }  // the nth, inward
  int i() const { return axis == X ? cell : along; }
  int j() const { return axis == X ? along : cell; }
  template <class T>
  T outward(const T& value) const {
    return high ? value : T(0) - value;
  }
};

template <class T>
class Opening {
 public:
  using Kind = Boundary::Kind;

  // What it takes from its side. The pointers must outlive it.
  struct Supply {
    const Boundary* boundary;
    Face face;  // over which values are averaged
    std::optional<Background> calm = {};
    bool shared = false;  // another side of this cell is open too, or gives it a level too
    const Inlet* inlet = nullptr;
    std::size_t inlet_cell = 0;
  };

  Opening(const Setup<T>& setup, const Domain<T>& domain, const Unknowns<T>& initial,
          const Site& where, const Supply& supply)
      : site(where),
        kind(supply.inlet ? Kind::discharge : supply.boundary->kind),
        supply_(supply),
        gravity_(setup.gravity),
        width_(domain.width(site.axis, site.cell)),
        length_(domain.width(1 - site.axis, site.along)),
        inverse_widths_{domain.length(inverse_least, site.axis, site.cell),
                        domain.length(inverse_least, 1 - site.axis, site.along)},
        friction_(setup.friction),
        robust_(domain.scheme == Scheme::robust) {
    if (kind == Kind::wall) return;
    measure_edge(domain);
    const Boundary& boundary = *supply.boundary;
    if (kind == Kind::far_field) {
      const std::array far{T(boundary.outside.u), T(boundary.outside.v)};
      given_.fill({{T(boundary.outside.h), site.outward(far[site.axis]), far[1 - site.axis]}});
      fixed_rate_ = rate(initial, step_start);
    } else if (kind == Kind::wave && boundary.still) {
      still_.h = scalar::larger(T(T(*boundary.still) - edge_.bed[0]), T(0));
      edge_.datum = T(0);
    } else if (kind == Kind::open || kind == Kind::wave) {
      open_onto(approach(initial));
    }
  }

  // A value that is the same all along a part is asked for once.
  static void set_time(std::span<Opening> all, Moment moment, double time) {
    const Opening* last = nullptr;
    double level = 0, discharge = 0;
    for (Opening& each : all) {
      const Boundary& boundary = *each.supply_.boundary;
      if (each.kind == Kind::given) each.take_state(moment, time);
      if (each.kind == Kind::wave) each.take_wave(moment, time);
      if (!gives_level(boundary.kind) && !gives_discharge(boundary.kind)) continue;
      const bool same = last && last->supply_.boundary == &boundary && boundary.uniform;
      if (!same) {
        level = gives_level(each.kind) ? each.mean(&Boundary::level, time) : 0;
        discharge = gives_discharge(each.kind) ? each.mean(&Boundary::discharge, time) : 0;
      }
      each.take_values(moment, level, discharge);
      if (each.kind == Kind::level) each.take_trend(moment, time, same ? last : nullptr);
      last = &each;
    }
  }
  void deliver_mean() {
    if (!gives_discharge(kind)) return;
    T& middle = given_[step_middle].out;
    middle = simpson(given_[step_start].out, middle, given_[step_end].out);
  }
  void copy_time(Moment from, Moment to) { given_[to] = given_[from]; }

  // A step drives it out of the cache.
  void prefetch() const {
    for (std::size_t byte = 0; byte < sizeof(*this); byte += 64)
      __builtin_prefetch(reinterpret_cast<const char*>(this) + byte);
  }

  bool may_let_in() const { return is_forced(kind) || still_.h > 0; }
  const T& length() const { return length_; }

  Water<T> water(const Unknowns<T>& state, Moment moment) const {
    if (kind == Kind::far_field) return given_[moment];
    return meet(approach(state), moment).side;
  }

  // The water on the face, and its change over each cell beyond.
  std::array<Water<T>, 2> beyond(const Unknowns<T>& state, Moment moment) const {
    std::array<Water<T>, 2> both{given_[moment], Water<T>()};
    if (kind != Kind::wall && kind != Kind::far_field) both = extrapolated(state, moment);
    if (!slides_) both[0].tangential = both[1].tangential = T(0);  // on the face of a solid
    return both;
  }

  // Replaces the mass flux. The cell's other faces have theirs.
  void set_flux(const Stage<T>& stage, Moment moment) const {
    const std::size_t axis = site.axis;
    const Approach<T> water = approach(stage.in);
    const auto [inside, given, side] = meet(water, moment);
    T flux = side.h * side.out;
    if (side.subcritical && has_inner_face_) {
      const Rows<T>&normal = stage.mass_flux[axis], &across = stage.mass_flux[1 - axis];
      const T arriving = site.outward(normal.at(axis, site.face(1), site.along));
      if (is_open(kind)) {
        flux = open_discharge(water.h[0], arriving, given_[moment].centre, gravity_);
      } else {
        // In a corner between two levels, each answers for its own axis.
        const T rising = width_ * given_[moment].trend;
        const T kept = supply_.shared ? T(rising / 2)
                                      : T(rising + width_ / length_ *
                                                       (across.at(axis, site.cell, site.along + 1) -
                                                        across.at(axis, site.cell, site.along)));
        flux = level_discharge(inside.h, T(arriving - kept), given.h, gravity_);
      }
      flux = scalar::smaller(flux, free_discharge(inside, gravity_));
    }
    stage.mass_flux[axis].at(axis, site.face(), site.along) = site.outward(flux);
  }

  // Whether a given level is so near that of the step's start that the rate is much the same.
  bool keeps_rate(Moment moment) const {
    const T& start = given_[step_start].level;
    return kind == Kind::level &&
           100 * scalar::magnitude(T(given_[moment].level - start)) < start - edge_.bed[0];
  }

  // The Extreme::step_rate of the water outside.
  T rate(const Unknowns<T>& state, Moment moment) const {
    if (fixed_rate_) return *fixed_rate_;
    const Water<T> outside = water(state, moment);
    const auto rate_for = [&](bool robust, const T& h) {
      return scalar::rate_of<T>(
          robust, {h, {scalar::magnitude(outside.out), T(0)}, inverse_widths_}, gravity_);
    };
    const T deeper = kind == Kind::level ? T(uneven_side_cost * unevenness(state)) : T(0);
    T waves = scalar::smaller(rate_for(false, outside.h), rate_for(robust_, outside.h + deeper));
    if (!is_open(kind) || !robust_) return waves;
    const T drains =
        inverse_widths_[0] + (supply_.shared || site.recessed ? inverse_widths_[1] : T(0));
    return scalar::larger(waves, T(open_cost * scalar::root(T(gravity_ * outside.h)) * drains));
  }

  Site site;
  Kind kind;
  T came_in = T(0);  // since the side last took it; only the cell's own tile adds to it

 private:
  struct Given : Water<T> {
    T level = T(0), trend = T(0);
    Water<T> centre = {};  // of an open side: the water outside, if it were in the last cell
  };
  struct Meeting {
    Water<T> inside, given;
    SideWater<T> side;
  };

  const char* name() const { return side_name(site.axis, site.high); }
  double mean(const Forcing Boundary::*which, double time) const {
    return face_mean(*supply_.boundary, which, name(), supply_.face, time);
  }
  double crossing_time(const T& depth) const {
    return static_cast<double>(width_) /
           std::sqrt(static_cast<double>(gravity_) * static_cast<double>(depth));
  }

  // A recessed face reads only its own cell: a tile may end just behind it.
  void measure_edge(const Domain<T>& domain) {
    const std::size_t axis = site.axis;
    const auto cover = [&](int n, int aside = 0) {
      return domain.kind_of(domain.cover.rows().at(axis, site.inner(n), site.along + aside));
    };
    const int most = site.recessed ? 1 : Edge<T>::depth;
    while (edge_.cells < most && cover(edge_.cells) == water_cell) ++edge_.cells;
    has_inner_face_ = site.recessed ? cover(1) == water_cell : domain.layout[axis].total > 1;
    inner_faces_ = site.recessed ? int{has_inner_face_} : edge_.cells - 1;
    slides_ = cover(0, -1) != solid_cell && cover(-1, -1) != solid_cell;
    const auto width = [&](int n) { return domain.width(axis, site.inner(n)); };
    for (int n = 0; n < std::min(edge_.cells, 3); ++n) {
      edge_.bed[static_cast<std::size_t>(n)] =
          domain.bed.rows().at(axis, site.inner(n), site.along);
    }
    edge_.per_gap = {2 * width_ / (width_ + width(1)), 2 * width_ / (width(1) + width(2))};
    edge_.per_width = {width_ / width(1), width_ / width(2)};
    edge_.datum = edge_.change(edge_.bed, edge_.per_gap);
    edge_.sill = edge_.per_gap[0] * (edge_.bed[1] - edge_.bed[0]) + edge_.datum;
    drag_ = scalar::drag_in(domain.cover.rows().at(axis, site.cell, site.along));
  }

  void open_onto(const Approach<T>& water) {
    const auto &h = water.h, &z = edge_.bed;
    still_ = {h[0], water.out[0], water.tangential};
    if (2 * scalar::smaller(h[0], h[1]) > scalar::larger(h[0], h[1]))
      still_.out *= 1 + edge_.per_gap[0] * (h[1] - h[0]) / (2 * h[0]);  // the inner discharge
    if (const auto& calm = supply_.calm) {
      still_.h = T(calm->depth_over(static_cast<double>(z[0])));
      // Where the level is the background's already, a current along the side stays as it is.
      if (std::abs(static_cast<double>(still_.h - h[0])) > 1e-6 * calm->cell.h)
        still_ = {still_.h, site.outward(T(calm->cell.velocity[site.axis])),
                  T(calm->cell.velocity[1 - site.axis])};
      if (!calm->keeps_depth) edge_.datum = T(0);
    } else {
      edge_.datum = edge_.change({h[0] + z[0], h[1] + z[1], h[2] + z[2]}, edge_.per_gap);
    }
    given_.fill({still_, T(0), T(0), still_});
  }

  void take_values(Moment moment, double level, double discharge) {
    discharge *= supply_.face.length / static_cast<double>(length_);
    Given& given = given_[moment] = {{T(0), T(0 - discharge)}, T(level)};
    if (kind == Kind::discharge) given.h = normal_depth(discharge);
  }

  // `alike` has the same levels, and its trend; or it is null.
  void take_trend(Moment moment, double time, const Opening* alike) {
    Given& given = given_[moment];
    const T depth = given.level - edge_.bed[0];
    if (!has_inner_face_ || !(depth > 0)) return;
    given.trend =
        alike && alike->has_inner_face_ && alike->edge_.bed[0] == edge_.bed[0] &&
                alike->width_ == width_
            ? alike->given_[moment].trend
            : T(level_trend(*supply_.boundary, name(), supply_.face, time, crossing_time(depth)));
  }

  // Each velocity is taken where the grid has it.
  void take_state(Moment moment, double time) {
    const std::size_t axis = site.axis;
    const auto water = [&](double inward) {
      std::array<double, 2> corner = supply_.face.start, middle = corner;
      middle[axis] = corner[axis] += site.high ? -inward : inward;
      middle[1 - axis] += supply_.face.length / 2;
      const State a = state_at(*supply_.boundary, name(), middle, time),
                  b = state_at(*supply_.boundary, name(), corner, time);
      return Water<T>{T(a.h), site.outward(T(axis == X ? a.u : a.v)), T(axis == X ? b.v : b.u)};
    };
    given_[moment] = {water(0), T(0), T(0), water(static_cast<double>(width_) / 2)};
  }

  // The cell's centre has what was on the side half a crossing ago.
  void take_wave(Moment moment, double time) {
    const auto water = [&](double when) {
      const T h = T(mean(&Boundary::level, when)) - edge_.bed[0];
      return incoming_wave(still_, scalar::larger(h, T(0)), gravity_);
    };
    const Water<T> now = water(time);
    given_[moment] = {now, T(0), T(0),
                      now.h > 0 ? water(std::max(time - crossing_time(now.h) / 2, 0.0)) : now};
  }

  // Of the reach that falls away from the side; 0 if there is none.
  T normal_depth(double discharge) const {
    if (!(drag_ > 0 && edge_.datum > 0)) return T(0);
    const auto ratio = static_cast<double>(drag_ * width_ / (gravity_ * edge_.datum));
    if (friction_ == Friction::linear) return T(ratio * std::abs(discharge));
    return T(
        std::pow(ratio * discharge * discharge, friction_ == Friction::manning ? 0.3 : 1.0 / 3));
  }

  Approach<T> approach(const Unknowns<T>& state) const {
    const std::size_t axis = site.axis;
    Approach<T> water;
    if (slides_) water.tangential = state.velocity[1 - axis].at(axis, site.cell, site.along);
    for (int n = 0; n < std::min(edge_.cells, 3) && sets_flux(kind); ++n) {
      const auto m = static_cast<std::size_t>(n);
      water.h[m] = state.h.at(axis, site.inner(n), site.along);
      if (n < inner_faces_)
        water.out[m] = site.outward(state.velocity[axis].at(axis, site.face(n + 1), site.along));
    }
    return water;
  }

  // As in rate-inl.hpp, without the ghost cell.
  T unevenness(const Unknowns<T>& state) const {
    const auto from = [&](int n, int aside) {
      return scalar::wet_difference(state.h[site.j()][site.i()],
                                    state.h.at(site.axis, site.inner(n), site.along + aside));
    };
    return std::max({from(has_inner_face_ ? 1 : 0, 0), from(0, -1), from(0, 1)});
  }

  std::array<Water<T>, 2> extrapolated(const Unknowns<T>& state, Moment moment) const {
    const Approach<T> inside = approach(state);
    Water<T> water = meet(inside, moment).side, change = change_beyond(edge_, inside, water);
    if (kind == Kind::given) {
      const Given& given = given_[moment];
      water.tangential = given.tangential;
      change.tangential = 2 * (given.tangential - given.centre.tangential);
    }
    return {water, change};
  }

  Meeting meet(const Approach<T>& water, Moment moment) const {
    const Extrapolated<T> inside = extrapolate(edge_, water, kind == Kind::level);
    Water<T> given = given_[moment];
    if (supply_.inlet) {
      const double discharge = supply_.inlet->discharge(moment, supply_.inlet_cell);
      given = {normal_depth(discharge), T(0 - discharge)};
    } else if (gives_level(kind)) {
      const T bed = kind == Kind::level ? inside.bed : T(edge_.bed[0] + edge_.datum / 2);
      given.h = scalar::larger(T(given_[moment].level - bed), T(0));
    } else if (kind == Kind::slope) {
      given.out = scalar::terminal_speed(friction_, drag_, scalar::larger(inside.h, T(thin_film)),
                                         T(gravity_ * supply_.boundary->slope));
    }
    return {inside, given, water_outside<T>(kind, inside, given, gravity_)};
  }

  Supply supply_;
  T gravity_, width_, length_, drag_ = T(0);
  std::array<T, 2> inverse_widths_;  // across the side and along it
  Friction friction_;
  bool robust_;
  Edge<T> edge_;
  int inner_faces_ = 0;  // whose velocities it reads
  bool has_inner_face_ = false;
  bool slides_ = false;  // no solid cell stops the flow along the side, inside or outside
  Water<T> still_;       // outside an open side, and under a wave
  std::optional<T> fixed_rate_;
  std::array<Given, moments> given_;
};

}  // namespace shoal::detail
