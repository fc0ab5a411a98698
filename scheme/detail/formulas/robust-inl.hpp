// The `robust` scheme: the pieces of paper-inl.hpp, whose notation it shares, in another step.
//
// Each of its three stages starts from the beginning of the step, and reaches a third, half and all
// of the way. Only the last is kept, so the two predictors need no sharp faces and no stress.

// The values that the three kinds of edge carry. The first predictor's are centred. The second's
// are of third order, but v of fifth, or its damping would distort a vortex. In rough water they
// are upwind and Koren's. The last stage's are `limiter`'s. Every stage obeys the weir law, or it
// would hand on water that the last never lets over the crest.
template <int stage, Limiter limiter = stage == 0 ? Limiter::upwind : Limiter::koren>
struct RobustFaces {
  static constexpr int points = reach(limiter), tangential_points = stage == 1 ? 3 : points;
  static constexpr bool stressed = stage == 2;

  template <class At, class P>
  SHOAL_INLINE static P depth(const At& at, const Crossing<P>& face) {
    if constexpr (!At::guarded) return smooth(at, face);
    const P &low = face.values.low[0], &high = face.values.high[0];
    const auto alike = [](const P& a, const P& b)
                           SHOAL_LAMBDA { return smaller(a, b) > P(gentle_ratio) * larger(a, b); };
    auto even = alike(low, high);
    if constexpr (stage == 1) {
      const auto forward = face.flow > P(0);
      even = even && alike(choose(forward, low, high),
                           choose(forward, face.values.low[1], face.values.high[1]));
    }
    const P h = guarded_face_depth(at, value(at, face, smooth(at, face), even), face.flow);
    return over_weir(at, h, face.flow, is_gentle(at));
  }

  template <class At, class P>
  SHOAL_INLINE static P normal(const At& at, const Crossing<P>& edge) {
    if constexpr (!At::guarded) return smooth(at, edge);
    const auto &h = at.stage.in.h, &u = at.stage.in.velocity[At::along];
    P kept =
        velocity(at, edge, smooth(at, edge), At::along, {at(h, -2), at(h, -1), at(h, -1), at(h)});
    if constexpr (stage == 0) return kept;
    const auto forward = edge.flow > P(0);
    return past_stair(at, u, onto_step(at, kept, forward), forward, !at.not_solid(-2),
                      !at.not_solid(0));
  }

  template <class At, class P>
  SHOAL_INLINE static P tangential(const At& at, const Crossing<P>& edge) {
    P v = stage == 1 ? at.template carried<Limiter::fifth_order, false>(edge, fifth_order_weights)
                     : smooth(at, edge);
    if constexpr (!At::guarded) return v;
    v = velocity(at, edge, v, At::across, depths_at_corner(at));
    if constexpr (stage == 0) return v;
    const auto walled = [&](int n)
                            SHOAL_LAMBDA { return !(at.not_solid(n, -1) && at.not_solid(n)); };
    return past_stair(at, at.stage.in.velocity[At::across], v, edge.flow > P(0), walled(-1),
                      walled(0));
  }

 private:
  template <class At, class P>
  SHOAL_INLINE static P smooth(const At& at, const Crossing<P>& edge) {
    if constexpr (stage == 0) return at.centred(edge);
    if constexpr (stage == 1) return at.template carried<limiter, false>(edge, koren_weights);
    return at.template carried<limiter>(edge);
  }

  template <class At, class P, class Mask>
  SHOAL_INLINE static P value(const At& at, const Crossing<P>& edge, const P& if_gentle,
                              const Mask& gentle) {
    if constexpr (stage == 2) return if_gentle;
    return choose(gentle, if_gentle, at.template carried<limiter>(edge, koren_weights));
  }

  // The velocity of nearly dry land says nothing about the slope of the velocity beside it. Nor may
  // water leave there more slowly than it started: the last drop would keep the difference.
  template <class At, class P>
  SHOAL_INLINE static P velocity(const At& at, const Crossing<P>& edge, const P& if_gentle,
                                 std::size_t axis, const Depths<P>& around) {
    P sloped = value(at, edge, if_gentle, around.within(gentle_spread));
    if constexpr (stage == 0) return sloped;
    const auto& start = at.stage.start.velocity[axis];
    const auto forward = edge.flow > P(0);
    const P first = choose(forward, at(start, -1), at(start)), now = upwind(edge.values, forward);
    return choose(around.within(least_depth_ratio), sloped,
                  choose(magnitude(now) > magnitude(first), first + P(0.5) * (now - first), first));
  }
};

// As rise_of(), but rounding the levels first keeps a lake exactly level.
template <class At, class T, class P = typename At::Number>
SHOAL_INLINE P level_rise(const At& at, const Rows<T>& h) {
  return (at(h) + at(at.stage.bed)) - (at(h, -1) + at(at.stage.bed, -1));
}

struct RobustUpdate {
  static constexpr bool weighs_pressure = true;

  template <class At, class P = typename At::Number>
  SHOAL_INLINE static P depth(const At& at) {
    return at(at.stage.start.h) - depth_lost(at);
  }

  // The depth that gives the force, from the stage's new one: see `forward_weights`. As increments,
  // the weights leave a lake exactly level.
  template <class At, class P>
  SHOAL_INLINE static P pressure_depth(const At& at, const P& depth) {
    const auto& s = at.stage;
    const P start = at(s.start.h), forward = P(s.forward_weight) * (depth - start);
    return start + (s.last ? P(forward + P(input_weight) * (at(s.in.h) - start)) : forward);
  }

  template <class At, class P = typename At::Number>
  SHOAL_INLINE static P velocity(const At& at) {
    const auto& s = at.stage;
    const auto& h = s.pressure_depth;
    const P mass = at.dual_sum(s.depth);
    auto moves = mass > P(2 * thin_film);
    if constexpr (At::guarded) {
      moves = moves && at.is_water(-1) && at.is_water();
      if (!any(moves)) return P(0);
    }
    const P rise = level_rise(at, h), mean = at(h, -1) + at(h);
    const P start = momentum_of(at, s.start);
    if constexpr (At::guarded) {
      if (const auto gentle = is_gentle(at); !all(gentle)) {
        const P sill = sill_of(at, h);
        const P depths = choose(gentle, mean, guarded_force_depths(at, mean, sill, rise));
        // A dual cell that loses most of its water counts as keeping some, at its first velocity.
        const P held = choose(gentle, mass, larger(P(least_kept) * at.dual_sum(s.start.h), mass));
        const P left = start - momentum_lost(at, depths, rise);
        const P u = quotient_if(
            moves,
            choose(held > mass, left + (held - mass) * at(s.start.velocity[At::along]), left),
            held);
        auto runs = gentle || sill + velocity_head(at, u) > P(thin_film);
        if (s.last)
          runs = runs && (gentle || !(has_stopped(at) || rebounds(at, u, depths, sill, rise)));
        return choose(runs, u, P(0));
      }
    }
    return quotient_if(moves, P(start - momentum_lost(at, mean, rise)), mass);
  }
};
