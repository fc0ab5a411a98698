// What `robust` adds to the paper's formulas. See paper-inl.hpp for the notation.

template <class At, class P = typename At::Number>
SHOAL_INLINE auto is_gentle(const At& at) {
  const auto &h = at.stage.in.h, &z = at.stage.bed;
  const P step = larger(at(z) - at(z, -1), at(z, -1) - at(z));
  return smaller(at(h, -1), at(h)) >
         larger(P(gentle_ratio) * larger(at(h, -1), at(h)), (step + step) + P(gentle_depth));
}

// The level of the cell n along, above the higher bed of the face.
template <class At, class P = typename At::Number>
SHOAL_INLINE P above_sill(const At& at, int n) {
  const auto& z = at.stage.bed;
  return (at(at.stage.in.h, n) + at(z, n)) - larger(at(z, -1), at(z));
}

// The height that water of velocity u can climb.
template <class At, class P>
SHOAL_INLINE P velocity_head(const At& at, const P& u) {
  return P(1 / (2 * at.stage.gravity)) * u * u;
}

// The bed on a face: the higher of those that the two cells' slopes give. It is the mean on a
// smooth slope, and the top of a step or a crest.
template <class At, class P = typename At::Number>
SHOAL_INLINE P face_bed(const At& at) {
  const Stencil<P> z =
      at.template stencil<2>(at.stage.bed, [&](int n) SHOAL_LAMBDA { return at.not_solid(n); });
  const P step = z.high[0] - z.low[0];
  return larger(z.low[0] + P(0.5) * minmod(step, z.low[0] - z.low[1]),
                z.high[0] - P(0.5) * minmod(step, z.high[1] - z.high[0]));
}

// A face value near zero would leave a film on a slope to accelerate without ever draining. And
// no water crosses a sill that it lacks the energy to climb.
template <class At, class P>
SHOAL_INLINE P guarded_face_depth(const At& at, const P& depth, const P& u) {
  const auto &h = at.stage.in.h, &z = at.stage.bed;
  const auto forward = u > P(0);
  const P upwind_h = choose(forward, at(h, -1), at(h)),
          upwind_z = choose(forward, at(z, -1), at(z));
  const P head = choose(forward, above_sill(at, -1), above_sill(at, 0)) + velocity_head(at, u);
  const P carried =
      smaller(larger(depth, P(least_face_share) * upwind_h), P(sill_factor) * larger(head, P(0)));
  const P step = larger(at(z, -1), at(z)) - upwind_z;
  auto climbs = step > P(0) && !is_gentle(at);
  if (!any(climbs)) return carried;
  const P crest = face_bed(at);
  climbs = climbs && crest > upwind_z + P(sharp_step) * step;

  // The weir law: at most the critical discharge of the approaching water's head over the face.
  const P over = (upwind_h + upwind_z) - crest, speed = flipped(u, u);
  const auto& velocity = at.stage.in.velocity[At::along];
  const auto critical = [&](const P& approach) SHOAL_LAMBDA {
    const P h_c = P(2.0 / 3) * larger(over + velocity_head(at, approach), P(0));
    return h_c * root(P(at.stage.gravity) * h_c);
  };
  // It approaches at the speed of the face behind, or at that which this discharge has in its cell.
  const P behind = larger(choose(forward, at(velocity, -1), -at(velocity, 1)), P(0));
  const P most =
      critical(larger(behind, smaller(critical(behind) / larger(upwind_h, P(thin_film)), speed)));
  const P limited = smaller(carried, larger(over + velocity_head(at, u), P(0)));
  const auto chokes = limited * speed > most;
  return choose(climbs, choose(chokes, most / choose(chokes, speed, P(1)), limited), carried);
}

// Twice the depth on which the slope of the surface acts, from twice the mean depth.
template <class At, class P>
SHOAL_INLINE P guarded_force_depths(const At& at, const P& mean, const P& sill, const P& rise) {
  const auto& s = at.stage;
  // Water below the top of a step is not pushed by the step.
  const P pushed = smaller(mean, P(2 * sill_factor) * sill);
  // The force must give no more energy than falling water releases, and take no less than rising
  // water gains. The correction is bounded by the step in the bed, so a flat bed keeps its
  // momentum.
  const P u = at(s.in.velocity[At::along]), step = at(s.bed) - at(s.bed, -1);
  const auto flows = flipped(u, u) > P(0);
  const P excess = P(2) * at(s.mass_flux[At::along]) / choose(flows, u, P(1)) - pushed;
  const P bound = choose(flows, P(4) * flipped(step, step), P(0));
  const P balanced = pushed + choose(u * rise > P(0), smaller(larger(excess, P(0)), bound),
                                     larger(smaller(excess, P(0)), -bound));
  // Nor may it all fall on the little water that a draining cell has left.
  return smaller(balanced, P(drain_factor) * at.dual_sum(s.depth));
}

// The velocity of nearly dry land says nothing about the slope of the velocity beside it.
template <class P>
SHOAL_INLINE auto are_comparable(const P& a, const P& b, const P& c, const P& d) {
  return smaller(smaller(a, b), smaller(c, d)) >
         P(least_depth_ratio) * larger(larger(a, b), larger(c, d));
}

// Water that speeds up onto a step keeps its energy, which the mean of the two velocities does.
template <class At, class P, class Mask>
SHOAL_INLINE P onto_step(const At& at, const P& value, const Mask& forward) {
  const auto &h = at.stage.in.h, &z = at.stage.bed, &u = at.stage.in.velocity[At::along];
  const P step = choose(forward, at(z), at(z, -2)) - at(z, -1);
  const P on_step = choose(forward, at(h), at(h, -2)), u_step = choose(forward, at(u), at(u, -1));
  const auto contracts = step + step > at(h, -1) && at(u) > at(u, -1) && at(u) * at(u, -1) > P(0) &&
                         P(gentle_ratio) * at(h, -1) > on_step;
  if (!any(contracts)) return value;
  const P waves = P(at.stage.gravity) * on_step,
          calm = waves / choose(contracts, larger(u_step * u_step, waves), P(1));
  const P before = choose(forward, at(u, -1), at(u));
  return choose(contracts, before + P(0.5) * calm * calm * (u_step - before), value);
}

// A stair of a solid bank has zero velocity on its face, but the water that passes it has not. That
// water comes from one open face and goes to another, so it carries the lesser of their velocities.
// Along a straight bank one of the two is closed, and nothing changes. `low` and `high` say which
// of the two points of `field` around the edge is on a wall.
template <class At, class T, class P, class Mask>
SHOAL_INLINE P past_stair(const At& at, const Rows<T>& field, const P& value, const Mask& forward,
                          const Mask& low, const Mask& high) {
  if (!any(low || high)) return value;
  const P beside =
      choose(low, at(field, -1, -1) + at(field, -1, 1), at(field, 0, -1) + at(field, 0, 1));
  const P passing = minmod(choose(low, at(field), at(field, -1)), beside);
  return choose((low && forward) || (high && !forward), passing, value);
}

// The share of its outflow that a cell can supply in this stage.
template <class At, class P = typename At::Number>
SHOAL_INLINE P allowed_outflow(const At& at) {
  const auto outflow = [](const auto& a) SHOAL_LAMBDA {
    const auto& flux = a.stage.mass_flux[a.along];
    return a.ratio(inverse_width) * (larger(a(flux, 1), P(0)) - smaller(a(flux), P(0)));
  };
  // What is kept back exceeds the rounding of the update, and keeps depths clear of underflow.
  const P wanted = outflow(at) + outflow(at.turned());
  const P held = larger(P(1 - 0x1p-48) * at(at.stage.in.h) - P(0x1p-300), P(0));
  auto falls_short = wanted > held;
  if constexpr (At::guarded) falls_short = falls_short && at.is_water();
  if (!any(falls_short)) return P(1);
  return choose(falls_short, held / choose(falls_short, wanted, P(1)), P(1));
}

// A ghost cell supplies whatever is asked of it.
template <class At, class P = typename At::Number>
SHOAL_INLINE P limited_mass_flux(const At& at) {
  const auto allowed = [&](int n) SHOAL_LAMBDA {
    return At::guarded ? choose(at.is_water(n), at(at.stage.allowed, n), P(1))
                       : P(at(at.stage.allowed, n));
  };
  const P flux = at(at.stage.mass_flux[At::along]);
  return flux * choose(flux > P(0), allowed(-1), allowed(0));
}

// Twice the viscous stresses in the cell, along x and y. They act on the part of a drop in velocity
// that the neighbours' drops do not explain, and only as far as the cell is being compressed. So
// they vanish in rarefactions and vortices, and are of third order in other smooth flow.
template <class At, class P = typename At::Number>
SHOAL_INLINE std::array<P, 2> shock_stress(const At& at) {
  const auto drop = [](const auto& a) SHOAL_LAMBDA {
    const auto& u = a.stage.in.velocity[a.along];
    return a(u) - a(u, 1);
  };
  const P h = at(at.stage.in.h);
  const auto impedance_of = [&](const P& depth) SHOAL_LAMBDA {
    return P(2 * shock_viscosity) * depth * root(P(at.stage.gravity) * depth);
  };
  const P whole = impedance_of(h);
  // A jet that comes in over a sill meets only water as deep as itself.
  const auto impedance = [&](const auto& a) SHOAL_LAMBDA {
    if constexpr (!At::guarded) return whole;
    const auto &u = a.stage.in.velocity[a.along], &z = a.stage.bed;
    const auto jet = [&](int n, const P& inward) SHOAL_LAMBDA {
      const auto face = n < 0 ? a : a.next();
      const P step = a(z, n) - a(z);
      const auto enters = inward > P(0) && step > P(0) && !is_gentle(face);
      if (!any(enters)) return h;
      return choose(enters && face_bed(face) > a(z) + P(sharp_step) * step,
                    larger(h - step, a(a.stage.in.h, n)), h);
    };
    const P depth = smaller(jet(-1, a(u)), jet(1, -a(u, 1)));
    return any(h > depth) ? impedance_of(smaller(depth, h)) : whole;
  };
  const P compression =
      drop(at) * at.metric(inverse_width) + drop(at.turned()) * at.turned().metric(inverse_width);
  const auto stress = [&](const auto& a) SHOAL_LAMBDA {
    const Stencil<P> u = a.next().template normal_stencil<2>();
    const P before = u.low[1] - u.low[0], after = u.high[0] - u.high[1];
    const P smooth =
        larger(smaller(P(0.5) * (before + after), P(2) * smaller(before, after)), P(0));
    return impedance(a) *
           larger(smaller(drop(a) - smooth, P(2) * a.metric(cell_width) * compression), P(0));
  };
  return {stress(at), stress(at.turned())};
}
