// Friction with the bed. See paper-inl.hpp for the notation.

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
  P h = P(0.5) * at.dual_sum(s.depth);
  if constexpr (At::guarded) {
    // At a front, the water that crosses a face is deeper than the mean, and would pile up behind
    // it.
    const auto carries = flipped(u_in, u_in) > P(0) && !is_gentle(at);
    if (s.robust && any(carries))
      h = choose(carries, larger(at(s.mass_flux[At::along]) / choose(carries, u_in, P(1)), h), h);
  }
  const P third = inverse_cube_root(larger(h, P(0x1p-100))), square = third * third;
  const P a = P(0.5) * P(s.weight) * P(s.dt) * at.dual_sum(s.drag) * (square * square);
  const P v_in = P(0.25) * ((at(cross, -1) + at(cross)) + (at(cross, -1, 1) + at(cross, 0, 1)));
  const P v = v_in * (P(1) + a * root(u_in * u_in + v_in * v_in));
  const P slowed = u / (P(0.5) + root(P(0.25) + a * root(u * u + v * v)));
  if constexpr (!At::guarded) return slowed;
  const auto open = at.is_water(-1) && at.is_water();
  if (!s.robust) return choose(open, slowed, P(0));
  // A dry bank's face holds the momentum of the water that passes it, which has had its friction.
  const auto& normal = s.in.velocity[At::along];
  const P flux = at(s.mass_flux[At::along]), passing = minmod(u, at(normal, -1) + at(normal, 1));
  const auto banked =
      !is_gentle(at) && !(flipped(flux, flux) > P(0)) && flipped(passing, u) > flipped(slowed, u);
  return choose(open, choose(banked, passing, slowed), P(0));
}
