// What `robust` adds to the paper's formulas, and friction. See formulas-inl.hpp for the notation.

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

// A face value near zero would leave a film on a slope to accelerate without ever draining. And
// no water crosses a sill that it lacks the energy to climb.
template <class At, class P>
SHOAL_INLINE P guarded_face_depth(const At& at, const P& depth, const P& u) {
  const auto& h = at.stage.in.h;
  const auto forward = u > P(0);
  const P head = choose(forward, above_sill(at, -1), above_sill(at, 0)) + velocity_head(at, u);
  return smaller(larger(depth, P(least_face_share) * choose(forward, at(h, -1), at(h))),
                 P(sill_factor) * larger(head, P(0)));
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
  const P impedance = P(2 * shock_viscosity) * h * root(P(at.stage.gravity) * h);
  const P compression =
      drop(at) * at.metric(inverse_width) + drop(at.turned()) * at.turned().metric(inverse_width);
  const auto stress = [&](const auto& a) SHOAL_LAMBDA {
    const Stencil<P> u = a.next().template normal_stencil<2>();
    const P before = u.low[1] - u.low[0], after = u.high[0] - u.high[1];
    const P smooth =
        larger(smaller(P(0.5) * (before + after), P(2) * smaller(before, after)), P(0));
    return impedance *
           larger(smaller(drop(a) - smooth, P(2) * a.metric(cell_width) * compression), P(0));
  };
  return {stress(at), stress(at.turned())};
}

// x^(-1/3). Four of Newton's steps take the guess to round-off.
template <class P>
SHOAL_INLINE P inverse_cube_root(const P& x) {
  P y = rough_inverse_cube_root(x);
  for (int k = 0; k < 4; ++k) y = y + P(1.0 / 3) * y * (P(1) - (x * y) * (y * y));
  return y;
}

// Manning's friction, implicit: solves U (1 + a |U|) = U* with a = dt g n^2 / h^(4/3), which only
// ever slows the flow. The cross component of U* is the one that would leave v as it is, so that
// steady states do not depend on dt.
template <class At, class P = typename At::Number>
SHOAL_INLINE P with_friction(const At& at) {
  const auto& s = at.stage;
  const auto& cross = s.in.velocity[At::across];
  const P u = at(s.out.velocity[At::along]), u_in = at(s.in.velocity[At::along]);
  const P third = inverse_cube_root(larger(P(0.5) * at.dual_sum(s.depth), P(0x1p-100))),
          square = third * third;
  const P a = P(0.5) * P(s.weight) * P(s.dt) * at.dual_sum(s.drag) * (square * square);
  const P v_in = P(0.25) * ((at(cross, -1) + at(cross)) + (at(cross, -1, 1) + at(cross, 0, 1)));
  const P v = v_in * (P(1) + a * root(u_in * u_in + v_in * v_in));
  const P slowed = u / (P(0.5) + root(P(0.25) + a * root(u * u + v * v)));
  return At::guarded ? choose(at.is_water(-1) && at.is_water(), slowed, P(0)) : slowed;
}

// The CFL number of a step of 1 s, for water of depth h whose speeds along the axes are at most
// `speed`, in a cell of the given inverse widths. tuning.hpp explains the three conditions.
template <class P>
SHOAL_INLINE P rate_of(const P& h, const std::array<P, 2>& speed, const std::array<P, 2>& inverse,
                       const P& gravity) {
  const P wave = root(P(wave_cost * wave_cost) * gravity * h);
  const P flow = speed[X] * inverse[X] + speed[Y] * inverse[Y];
  const auto along = [&](std::size_t axis) SHOAL_LAMBDA {
    return (P(advection_cost) * speed[axis] + wave) * inverse[axis];
  };
  return larger(
      larger(P(outflow_cost) * flow, P(shock_cost) * larger(along(X), along(Y))),
      P(advection_cost) * flow + wave * root(inverse[X] * inverse[X] + inverse[Y] * inverse[Y]));
}
