// Friction with the bed. See paper-inl.hpp for the notation.

// x^(-1/3). Each round adds four terms of the series of (1 - e)^(-1/3): the first leaves an error
// of 2e-5, and the second round-off.
template <int rounds, class P>
SHOAL_INLINE P inverse_cube_root(const P& x) {
  P y = rough_inverse_cube_root(x);
  for (int k = 0; k < rounds; ++k) {
    const P e = P(1) - (x * y) * (y * y);
    y = y + (y * e) * ((P(1.0 / 3) + P(2.0 / 9) * e) + P(14.0 / 81) * (e * e));
  }
  return y;
}

// The rate at which a velocity decays in water of depth h; for the laws that are not linear, over
// the speed.
template <int rounds = 2, class P>
SHOAL_INLINE P resistance(Friction law, const P& drag, const P& h) {
  if (law == Friction::linear) return drag;
  if (law == Friction::quadratic) return drag / h;
  const P third = inverse_cube_root<rounds>(h), square = third * third;
  return drag * (square * square);
}

// The speed at which friction balances the acceleration `pull`.
template <class P>
SHOAL_INLINE P terminal_speed(Friction law, const P& drag, const P& h, const P& pull) {
  const P ratio = pull / larger(resistance(law, drag, h), P(0x1p-200));
  return law == Friction::linear ? ratio : root(ratio);
}

// The velocity u* of a stage after friction, where the depth is h. The implicit value solves
// U (1 + a |U|) = U*, with the cross component of U* that would leave v as it is. It only ever
// slows the flow, at any depth, but is of first order. Where friction is mild the explicit value
// takes over, and the step has its order. Both give steady states that do not depend on dt. A first
// predictor may be `crude`.
template <bool crude, class At, class P>
SHOAL_INLINE P slowed(const At& at, const P& u, const P& mass, const P& h) {
  const auto& s = at.stage;
  const auto& cross = s.in.velocity[At::across];
  const P u_in = at(s.in.velocity[At::along]);
  const P a = P(s.weight) * P(s.dt) * resistance < crude
                  ? 1
                  : 2 > (s.friction, P(P(0.5) * at.dual_sum(s.drag)), h);
  const bool linear = s.friction == Friction::linear;
  P loss = a, square = a * a;  // the share lost at the input's speed; that at the stage's, squared
  if (!linear) {
    const P v_in = P(0.25) * ((at(cross, -1) + at(cross)) + (at(cross, -1, 1) + at(cross, 0, 1)));
    loss = a * root(u_in * u_in + v_in * v_in);
    const P v = v_in * (P(1) + loss);
    square = square * (u * u + v * v);
  }
  P taken = loss * u_in;
  if constexpr (!crude) {
    // The force is that on the input's depth: it goes with h^(-1/3), 1 or h.
    const P power(s.friction == Friction::manning ? -1.0 / 3 : linear ? 1.0 : 0.0);
    taken = taken * (P(1) - power * larger(P(1) - at.dual_sum(s.in.h) / mass, P(-1)));
  }
  P forward =
      minmod(u, P(u - choose(taken * u > P(0), taken,
                             P(loss * u))));  // friction slows a velocity, and does not turn it
  const auto mild = P(mild_friction) > loss && P(mild_friction * mild_friction) > square;
  if (!s.single_stage && all(mild)) return forward;

  const P stiffness = root(square);
  P backward = u / (linear ? P(1) + a : P(0.5) + root(P(0.25) + stiffness));
  if (s.single_stage) return backward;
  const P share =
      (P(stiff_friction) - larger(loss, stiffness)) * P(1 / (stiff_friction - mild_friction));
  return choose(mild, forward, backward + larger(share, P(0)) * (forward - backward));
}

template <bool crude, class At, class P = typename At::Number>
SHOAL_INLINE P with_friction(const At& at) {
  const auto& s = at.stage;
  const P u = at(s.out.velocity[At::along]), mass = larger(at.dual_sum(s.depth), P(0x1p-100));
  if (s.robust && !any(magnitude(u) > P(0))) return P(0);
  const P mean = P(0.5) * mass;
  if constexpr (!At::guarded) return slowed<crude>(at, u, mass, mean);
  const auto open = at.is_water(-1) && at.is_water();
  if (!s.robust) return choose(open, slowed<crude>(at, u, mass, mean), P(0));

  // At a front, the water that crosses a face is deeper than the mean, and would pile up behind it.
  const auto& normal = s.in.velocity[At::along];
  const P flux = at(s.mass_flux[At::along]);
  const auto rough = !is_gentle(at), carries = magnitude(flux) > P(0);
  const auto forward = u > P(0);
  const P up = choose(forward, at(s.depth, -1), at(s.depth)),
          down = choose(forward, at(s.depth), at(s.depth, -1));
  const P behind = choose(forward, at(s.in.h, -1) - at(s.in.h, -2), at(s.in.h) - at(s.in.h, 1));
  const P h = choose(
      rough, larger(up + P(0.5) * minmod(P(down - up), P(P(front_slope) * behind)), mean), mean);
  const P result = slowed<crude>(at, u, mass, h);
  // A dry bank's face holds the momentum of the water that passes it, which has had its friction.
  const P passing = minmod(u, at(normal, -1) + at(normal, 1));
  const auto banked = rough && !carries && flipped(passing, u) > flipped(result, u);
  return choose(open, choose(banked, passing, result), P(0));
}
