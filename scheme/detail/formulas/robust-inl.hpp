// The `robust` scheme: the pieces of paper-inl.hpp, whose notation it shares, in another step.
//
// Each of its three stages starts from the beginning of the step, and reaches a third, half and all
// of the way. Only the last is kept, so the two predictors need no sharp faces and no stress.

// The values that the three kinds of edge carry. The first predictor's are centred. The second's
// are of third order, but v of fifth, or its damping would distort a vortex. In rough water they
// are upwind and Koren's. The last stage's are `limiter`'s. Every stage obeys the weir law, or it
// would hand on water that the last never lets over the crest.
template <int stage, Limiter limiter = Limiter::koren>
struct RobustFaces {
  static constexpr int points = stage == 0 ? 1 : reach(limiter),
                       tangential_points = stage == 1 ? 3 : points;
  static constexpr bool stressed = stage == 2;

  template <class At, class P>
  SHOAL_INLINE static P depth(const At& at, const Crossing<P>& face) {
    if constexpr (!At::guarded) return smooth(at, face);
    const auto forward = face.flow > P(0);
    auto sharp = is(stage == 2 ? joined : even, at);
    if (stage == 1)
      sharp = sharp && ((forward && is(even, at, -1)) || (!forward && is(even, at, 1)));
    P h = choose(sharp, smooth(at, face), crude(at, face));
    h = choose(is(gentle, at), h, larger(h, least_carried(at, face)));
    return over_weir(at, h, face.flow);
  }

  // The same, on a face that is not joined.
  template <class At, class P>
  SHOAL_INLINE static P sheet_depth(const At& at, const Crossing<P>& face) {
    const P h = crude(at, face);
    return over_weir(at, stage == 0 ? h : larger(h, least_carried(at, face)), face.flow);
  }

  template <class At, class P>
  SHOAL_INLINE static P normal(const At& at, const Crossing<P>& edge) {
    const auto& contact = at.stage.contact[At::along];
    return velocity(at, edge, At::along, {at(contact, -1), at(contact)});
  }

  template <class At, class P>
  SHOAL_INLINE static P tangential(const At& at, const Crossing<P>& edge) {
    return velocity(at, edge, At::across, contacts_at_corner(at));
  }

 private:
  template <class At, class P>
  SHOAL_INLINE static P smooth(const At& at, const Crossing<P>& edge) {
    if constexpr (stage == 0) return at.centred(edge);
    if constexpr (stage == 1) return at.template carried<limiter, false>(edge, koren_weights);
    return at.template carried<limiter>(edge);
  }

  template <class At, class P>
  SHOAL_INLINE static P crude(const At& at, const Crossing<P>& edge) {
    if constexpr (stage == 0) return upwind(edge.values, edge.flow > P(0));
    constexpr Limiter narrow = limiter == Limiter::fifth_order ? Limiter::koren : limiter;
    return at.template carried<narrow>(edge, narrow == Limiter::koren ? koren_weights : 0);
  }

  // Rule 7: the velocity of a film says nothing about the slope of the velocity beside it.
  template <class At, class P>
  SHOAL_INLINE static P velocity(const At& at, const Crossing<P>& edge, std::size_t axis,
                                 const std::array<P, 2>& contacts) {
    const auto usual = [&]() SHOAL_LAMBDA {
      return stage == 1 && axis == At::across
                 ? at.template carried<Limiter::fifth_order, false>(edge, fifth_order_weights)
                 : smooth(at, edge);
    };
    if constexpr (!At::guarded) return usual();
    const auto& handed = (axis == At::along ? at.stage.passed : at.stage.handed)[axis];
    P value = choose(edge.flow > P(0), at(handed, -1), at(handed));
    const P smooth_value = usual();
    if (stage > 0) {
      const P slope = (stage == 2 ? smooth_value : crude(at, edge)) - value;
      value = value + slope_share(contacts[0]) * slope_share(contacts[1]) * slope;
    }
    return choose(smaller(contacts[0], contacts[1]) >= P(+even), smooth_value, value);
  }
};

// The velocity of a cell: in `robust`, its discharge over its depth.
template <class At, class P = typename At::Number>
SHOAL_INLINE P cell_velocity(const At& at) {
  const auto& s = at.stage;
  const P low = at(s.in.velocity[At::along]), high = at(s.in.velocity[At::along], 1);
  if (!s.robust) return P(0.5) * (low + high);
  const P most = P(fastest_cell) * larger(magnitude(low), magnitude(high));
  const P discharge = P(0.5) * (at(s.mass_flux[At::along]) + at(s.mass_flux[At::along], 1));
  return P(0) + smaller(larger(discharge / larger(at(s.in.h), P(least_depth)), -most), most);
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
    const P rise = level_rise(at, h);
    const auto conserved = [&]() SHOAL_LAMBDA {
      const P mass = at.dual_sum(s.depth), depths = at(h, -1) + at(h);
      P left = momentum_of(at, s.start) - momentum_lost(at, depths, rise), held = mass;
      // As in rule 2, a dual cell that loses most of its water keeps some, at its first velocity.
      if (const P least = P(least_kept) * depths; any(least > mass)) {
        held = larger(least, mass);
        left = left + (held - mass) * at(s.start.velocity[At::along]);
      }
      return quotient_if(mass > P(2 * thin_film), left, held);
    };
    if constexpr (!At::guarded) return conserved();
    const P u = choose(is(joined, at), conserved(), advanced_velocity(at, rise));
    return choose(at.is_water(-1) && at.is_water(), u, P(0));
  }
};
