// Sources of mass and momentum. See paper-inl.hpp for the notation.

// The stage's depth with its source, which takes no more than is there.
template <class At, class P = typename At::Number>
SHOAL_INLINE P with_water(const At& at) {
  const auto& s = at.stage;
  const P h = at(s.depth), rate = s.source ? P(s.rain) + at(s.source) : P(s.rain);
  const P sourced =
      larger(h + P(s.weight) * P(s.dt) * rate, smaller(h, P(s.floored ? s.floor : 0)));
  return At::guarded ? choose(at.is_water(), sourced, h) : sourced;
}

// The stage's velocity with the source of momentum; without one, with the momentum gone that the
// withdrawn water had.
template <class At, class P = typename At::Number>
SHOAL_INLINE P with_momentum(const At& at) {
  const auto& s = at.stage;
  P u = at(s.out.velocity[At::along]);
  const P mass = at.dual_sum(s.depth);
  auto moves = mass > P(2 * thin_film);
  if constexpr (At::guarded) moves = moves && at.is_water(-1) && at.is_water();
  const P held = choose(moves, mass, P(1));
  if (s.push[At::along])
    return choose(moves, u + P(s.weight) * P(s.dt) * at.dual_sum(s.push[At::along]) / held, u);

  const P taken = -(at.metric(low_share) * smaller(P(at(s.gained, -1)), P(0)) +
                    at.metric(high_share) * smaller(P(at(s.gained)), P(0)));
  if (!any(taken > P(0))) return u;
  // Only a face that balances its momentum has kept it.
  if (At::guarded && s.robust) moves = moves && is(joined, at);
  // It left at the input's velocity; as the cell empties, at the stage's own.
  const P share = taken / (held + taken), kept = u * (P(1) - share);
  return choose(moves && taken > P(0) && u * u > P(0),
                kept + share * (kept - at(s.in.velocity[At::along])), u);
}
