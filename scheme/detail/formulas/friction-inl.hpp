// Friction with the bed. See paper-inl.hpp for the notation.

// x^(-1/3). Four of Newton's steps take the guess to round-off.
template <class P>
SHOAL_INLINE P inverse_cube_root(const P& x) {
  P y = rough_inverse_cube_root(x);
  for (int k = 0; k < 4; ++k) y = y + P(1.0 / 3) * y * (P(1) - (x * y) * (y * y));
  return y;
}

// The rate at which a velocity decays in water of depth h; for the laws that are not linear, over
// the speed.
template <class P>
SHOAL_INLINE P resistance(Friction law, const P& drag, const P& h) {
  if (law == Friction::linear) return drag;
  if (law == Friction::quadratic) return drag / h;
  const P third = inverse_cube_root(h), square = third * third;
  return drag * (square * square);
}

// The speed at which friction balances the acceleration `pull`.
template <class P>
SHOAL_INLINE P terminal_speed(Friction law, const P& drag, const P& h, const P& pull) {
  const P ratio = pull / larger(resistance(law, drag, h), P(0x1p-200));
  return law == Friction::linear ? ratio : root(ratio);
}

// The velocity u* of a stage, after friction. The implicit value solves U (1 + a |U|) = U*, with
// the cross component of U* that would leave v as it is. It only ever slows the flow, at any depth,
// but is of first order. Where friction is mild the explicit value takes over, and the Runge-Kutta
// method has its order. Both give steady states that do not depend on dt.
template <class At, class P = typename At::Number>
SHOAL_INLINE P with_friction(const At& at) {
  const auto& s = at.stage;
  const auto &normal = s.in.velocity[At::along], &cross = s.in.velocity[At::across];
  const P u = at(s.out.velocity[At::along]), u_in = at(normal),
          mass = larger(at.dual_sum(s.depth), P(0x1p-100));
  P h = P(0.5) * mass;
  if constexpr (At::guarded) {
    // At a front, the water that crosses a face is deeper than the mean, and would pile up behind
    // it.
    const auto carries = flipped(u_in, u_in) > P(0) && !is_gentle(at);
    if (s.robust && any(carries))
      h = choose(carries, larger(at(s.mass_flux[At::along]) / choose(carries, u_in, P(1)), h), h);
  }
  const P a = P(s.weight) * P(s.dt) * resistance(s.friction, P(0.5) * at.dual_sum(s.drag), h);
  P slowed = u, loss = a, stiffness = a;  // the last two: by the input's speed, and by the stage's
  if (s.friction == Friction::linear) {
    slowed = u / (P(1) + a);
  } else {
    const P v_in = P(0.25) * ((at(cross, -1) + at(cross)) + (at(cross, -1, 1) + at(cross, 0, 1)));
    loss = a * root(u_in * u_in + v_in * v_in);
    const P v = v_in * (P(1) + loss);
    stiffness = a * root(u * u + v * v);
    slowed = u / (P(0.5) + root(P(0.25) + stiffness));
  }
  const P mild = P(1) - P(stiff_friction) * larger(loss, stiffness);
  if (!s.single_stage && any(mild > P(0))) {
    // The force is that on the input's depth: it goes with h^(-1/3), 1 or h.
    const P power(s.friction == Friction::manning  ? -1.0 / 3
                  : s.friction == Friction::linear ? 1.0
                                                   : 0.0);
    const P growth = larger(P(1) - at.dual_sum(s.in.h) / mass, P(-1));
    const P blended = slowed + mild * ((u - loss * u_in * (P(1) - power * growth)) - slowed);
    // Friction slows a velocity, and does not turn it.
    slowed =
        choose(mild > P(0) && blended * u > P(0) && u * u > blended * blended, blended, slowed);
  }
  if constexpr (!At::guarded) return slowed;
  const auto open = at.is_water(-1) && at.is_water();
  if (!s.robust) return choose(open, slowed, P(0));
  // A dry bank's face holds the momentum of the water that passes it, which has had its friction.
  const P flux = at(s.mass_flux[At::along]), passing = minmod(u, at(normal, -1) + at(normal, 1));
  const auto banked =
      !is_gentle(at) && !(flipped(flux, flux) > P(0)) && flipped(passing, u) > flipped(slowed, u);
  return choose(open, choose(banked, passing, slowed), P(0));
}
