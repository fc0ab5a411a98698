// The face of an opening is an unknown. It obeys the momentum equation of the half cell inside.
#pragma once

#include "scheme/detail/engine/openings.hpp"

namespace shoal::detail {

// When a stage's input and its result hold, and the shares of each in what gives its force.
template <class T>
struct Timing {
  Moment input, result;
  T input_share, result_share;

  T blend(const T& start, const T& in, const T& out) const {
    return start + (input_share * (in - start) + result_share * (out - start));
  }
};

// An opening, seen in one state at one moment.
template <class T>
class HalfCell {
 public:
  using Kind = Boundary::Kind;

  HalfCell(const Opening& opening, const Unknowns<T>& state, Moment moment, const T& gravity)
      : opening_(opening), site_(opening.site), g_(gravity), given_(given(moment)) {
    const T& h = site_.in_cell(state.h);
    cell_ = {h, opening.bed, opening.depth_rise(state.h), opening.bed_rise,
             site_.on_face(state.velocity[site_.axis])};
    if (!has_momentum(opening.kind)) return;
    head_ = is_open(opening.kind) ? open_head(cell_, given_, g_) : level_head(cell_, given_);
    entering_ = entering_depth(cell_, given_, head_);
  }

  T flux() const {
    if (is_inlet(opening_.kind)) return inlet_water(given_, cell_.face_h(), g_).flow;
    return carried_depth() * cell_.u;
  }

  // The water that limits the step: that on the face, at the speed that it is about to reach.
  scalar::Outside<T> fastest() const {
    using scalar::larger, scalar::magnitude;
    if (opening_.kind == Kind::far_field) return given_;
    if (is_inlet(opening_.kind)) return inlet_water(given_, cell_.face_h(), g_);
    const T h = larger(cell_.h, entering_), c = scalar::root(T(g_ * h)), speed = magnitude(cell_.u);
    const T gain = scalar::quotient_if(c > 0, T(g_ * magnitude(head_.at(cell_.u))), c);
    return {.h = h, .out = std::max({speed, scalar::smaller(T(speed + gain), c), T(-given_.out)})};
  }

  // The velocity after a stage whose input this is, and which has the cell's depth and fluxes.
  T advanced(const Stage<T>& s, const Timing<T>& timing) const {
    using scalar::larger, scalar::smaller;
    if (opening_.kind == Kind::far_field) return given_.out;
    const Moment then = s.last ? next_start : timing.result;
    const T &h = site_.in_cell(s.depth), face_h = h + scalar::limited_rise(cell_.h_rise, h);
    if (is_inlet(opening_.kind)) return inlet_water(given(then), face_h, g_).out;
    // Water that comes in faster than its waves hears nothing from inside, until it is drowned.
    if (h < scalar::conjugate_depth<T>(-given_.h * given_.out, -given_.out, g_))
      return given(then).out;

    // Nor does water that leaves so, unless the side holds it deeper than a jump would make it.
    const T arriving = site_.on_face(s.mass_flux[site_.axis], 1);
    const T jump =
        scalar::conjugate_depth(arriving, site_.on_face(s.in.velocity[site_.axis], 1), g_);
    const T behind_jump = scalar::quotient_if(jump > 0, arriving, jump);
    const bool swept = jump > 0 && given_.h + head_.impedance * (behind_jump - given_.out) <= jump;

    scalar::Head<T> head = fall_head(cell_, g_);
    const T rise = swept ? head.at(cell_.u) : larger(head.at(cell_.u), head_.at(cell_.u));
    if (!swept && rise == head_.at(cell_.u)) {
      const auto start = given(step_start), end = given(timing.result);
      head = {timing.blend(start.level, given_.level, end.level) -
                  (site_.in_cell(s.pressure_depth) + cell_.bed),
              head_.impedance, timing.blend(start.out, given_.out, end.out)};
    }
    T u = larger(pushed(s, timing, head, force_depth(cell_, carried_depth(), rise)),
                 least_velocity());
    if (opening_.kind == Kind::slope && !(jump > 0 && normal_speed(s, jump) >= behind_jump))
      u = smaller(u, normal_speed(s, face_h));
    return h > thin_film ? u : smaller(u, T(0));
  }

 private:
  scalar::Outside<T> given(Moment moment) const {
    const auto& [level, h, out, along, flow, shear] = opening_.given[moment];
    return {level, h, out, along, flow, shear};
  }
  T carried_depth() const { return cell_.u < 0 ? entering_ : cell_.face_h(); }
  T drag(const Stage<T>& s) const { return scalar::drag_in(site_.in_cell(s.cover)); }
  T normal_speed(const Stage<T>& s, const T& h) const {
    return scalar::terminal_speed(s.friction, drag(s), scalar::larger(h, T(thin_film)),
                                  T(g_ * opening_.slope));
  }

  // Water enters at most at the critical speed, or at that which it has outside.
  T least_velocity() const {
    if (!(entering_ > 0)) return T(0);
    if (!is_open(opening_.kind)) return -scalar::root(T(g_ * entering_));
    return std::min({T(0), given_.out, T((given_.out - 2 * scalar::root(T(g_ * given_.h))) / 3)});
  }

  // The divergence of the fluxes of momentum. Along the side they carry the upwind velocity.
  T convection(const Stage<T>& s) const {
    const std::size_t axis = site_.axis;
    const T flux = site_.on_face(s.mass_flux[axis]);
    T crossing = cell_.u;
    if (const T& h = site_.in_cell(s.start.h); opening_.kind == Kind::level && flux < 0 && h > 0) {
      // What the face had at the start beyond its share of the side's inflow is not brought in.
      const T excess =
          T(opening_.given[step_start].flow) / h - site_.on_face(s.start.velocity[axis]);
      crossing = scalar::smaller(T(crossing + scalar::larger(excess, T(0))), T(0));
    }
    const auto sideways = [&](int aside) -> T {
      const T flow = aside * site_.in_cell(s.mass_flux[1 - axis], 0, aside > 0 ? 1 : 0);
      if (!(flow < 0)) return flow * cell_.u;
      if (site_.in_cell(s.cover, 0, aside) > +ghost_cell)
        return flow * site_.on_face(s.in.velocity[axis], 0, aside);
      return flow * (given_.out + aside * given_.shear);  // from beyond a corner
    };
    const T& twice_inner = s.normal_flux[axis].at(axis, site_.cell + 1, site_.along);
    return (2 * flux * crossing - twice_inner) * s.metric[axis].table[inverse_width][site_.cell] +
           (sideways(-1) + sideways(1)) * s.metric[1 - axis].table[inverse_width][site_.along];
  }

  // Solves the momentum equation. Friction, and the new velocity's share in the head, are implicit.
  T pushed(const Stage<T>& s, const Timing<T>& timing, const scalar::Head<T>& head,
           const T& depth) const {
    const std::size_t axis = site_.axis;
    const T &h_start = site_.in_cell(s.start.h), &h = site_.in_cell(s.depth), dt = s.weight * s.dt;
    const T u_start = site_.on_face(s.start.velocity[axis]), &u = cell_.u;
    // Forward Euler's force lies midway between its two velocities.
    const Timing<T> of_u{timing.input, timing.result, timing.input_share,
                         timing.result_share / (s.single_stage ? 2 : 1)};
    const T force = 2 * dt * s.metric[axis].table[inverse_width][site_.cell] * g_ * depth;
    // As on any face, a cell that loses most of its water counts as keeping some.
    const T held = std::max({h, T(scalar::larger(h_start, cell_.h) / 2), T(thin_film)});
    T momentum = (h_start + (held - h)) * u_start - dt * convection(s) -
                 force * head.at(of_u.blend(u_start, u, T(0)));
    if (!s.robust) momentum += s.weight * (cell_.h * u - h_start * u_start);
    if (s.push[axis]) {
      momentum += dt * site_.outward(site_.in_cell(s.push[axis]));
    } else if (s.sourced) {
      momentum += scalar::smaller(site_.in_cell(s.gained), T(0)) * u;
    }
    const T mass = held + force * head.impedance * of_u.result_share;
    if (!s.has_friction) return momentum / mass;
    const T a =
        dt * scalar::resistance<false>(s.friction, drag(s), scalar::larger(depth, T(thin_film)));
    const Rows<T>& v = (s.robust ? s.start : s.in).velocity[1 - axis];
    const T first = s.robust ? u_start : u,
            across = (site_.in_cell(v) + site_.in_cell(v, 0, 1)) / 2;
    return scalar::slowed<T>(s.friction, a / mass, momentum / mass, first,
                             scalar::root(T(first * first + across * across)));
  }

  const Opening& opening_;
  const Site& site_;
  T g_;
  scalar::Outside<T> given_;
  scalar::LastCell<T> cell_;
  scalar::Head<T> head_{T(0)};
  T entering_ = T(0);
};

}  // namespace shoal::detail
