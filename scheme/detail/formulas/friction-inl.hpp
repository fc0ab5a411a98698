// Friction with the bed. See paper-inl.hpp for the notation.

// x^(-1/3). A rough value y is off by t^(-1/3), with t = x y^3. The best cubic for that leaves an
// error of 2e-6, and a step of Newton's method one of 1e-11.
template <bool crude, class P>
SHOAL_INLINE P inverse_cube_root(const P& x) {
  const P y = rough_inverse_cube_root(x), t = (x * y) * (y * y);
  const P p =
      (P(1.729612259) + t * P(-1.298425309)) + (t * t) * (P(0.741346924) + t * P(-0.172535870));
  if constexpr (crude) return y * p;
  return (y * p) * (P(4.0 / 3) - (P(1.0 / 3) * t * p) * (p * p));
}

// The force on water of depth h is this times its velocity, and for the laws that are not linear,
// its speed.
template <bool crude, class P>
SHOAL_INLINE P resistance(Friction law, const P& drag, const P& h) {
  if (law == Friction::manning) return drag * inverse_cube_root<crude>(h);
  return law == Friction::linear ? drag * h : drag;
}

// The speed at which friction balances the acceleration `pull`.
template <bool crude = false, class P>
SHOAL_INLINE P terminal_speed(Friction law, const P& drag, const P& h, const P& pull) {
  const P ratio = pull * h / larger(resistance<crude>(law, drag, h), P(0x1p-200));
  return law == Friction::linear ? ratio : root(ratio);
}

// In a stage, a velocity loses this share of itself; if the law is not linear, times the speed. The
// force is that on the input's depth, and it slows the stage's.
template <class At, class P = typename At::Number>
SHOAL_INLINE P decay_on_face(const At& at) {
  const auto& s = at.stage;
  const P mass = larger(at.dual_sum(s.depth), P(least_depth)),
          h_in = larger(P(0.5) * at.dual_sum(s.in.h), P(least_depth));
  return resistance<false>(s.friction, P(drag_on_face(at, s.weight * s.dt) / mass), h_in);
}

// In gentle water, `robust` makes do with the cells at the start of the step. These are a cell's
// resistance, and half the share of its velocity that it loses in 1 s.
template <class At, class P = typename At::Number>
SHOAL_INLINE std::array<P, 2> friction_in_cell(const At& at) {
  const auto& s = at.stage;
  const P h = larger(at(s.start.h), P(least_depth)), drag = drag_in<P>(at(s.cover));
  const P resists = resistance<false>(s.friction, drag, h);
  if (s.friction == Friction::linear) return {resists, P(0.5) * drag};
  const P u = at(s.start.velocity[X]) + at(s.start.velocity[X], 1),
          v = at(s.start.velocity[Y]) + at(s.start.velocity[Y], 0, 1);
  return {resists, resists * (P(0.25) * root(u * u + v * v) / h)};
}

template <class At, class P>
SHOAL_INLINE P decay_from_cells(const At& at, const P& mass) {
  return P(at.stage.dt) * at.dual_sum(at.stage.cell_resistance) / larger(mass, P(least_depth));
}

// Its last stage follows Manning's h^(-1/3) from there by its slope, which saves two roots.
template <class At, class P = typename At::Number>
SHOAL_INLINE P decay_in_full_stage(const At& at) {
  const auto& s = at.stage;
  if (!s.robust || s.friction != Friction::manning) return decay_on_face(at);
  const P risen = at.dual_sum(s.in.h) - at.dual_sum(s.start.h);
  return decay_from_cells(at, P(at.dual_sum(s.depth) + P(1.0 / 3) * risen));
}

// A velocity that goes from `first` to u in a stage without friction, after friction of decay a.
// `speed` is that of `first`, with its cross component. It solves U' = (u - first) - a |U| U up to
// time 1, with tanh(x) / x taken as 1 / sqrt(1 + x^2). So it lies between 0 and u however stiff
// friction is, and leaves a steady flow steady.
template <class P>
SHOAL_INLINE P slowed(Friction law, const P& a, const P& u, const P& first, const P& speed) {
  const P kept = minmod(first, u), gained = u - kept;
  const bool linear = law == Friction::linear;
  const P r = linear ? P(P(1) / (P(1) + P(0.5) * a)) : root(P(P(1) + a * magnitude(gained)));
  return (u + (r - P(1)) * kept) / (r + (linear ? a : P(a * speed)));
}

// In rough water it acts on the depth that the face carries, or on the `mean` if that is more.
template <bool predicts, class At, class P>
SHOAL_INLINE P slowed_in_rough_water(const At& at, const P& u, const P& mean) {
  const auto& s = at.stage;
  const auto forward = u > P(0);
  const P up = choose(forward, at(s.depth, -1), at(s.depth));
  const P behind = choose(forward, at(s.in.h, -1) - at(s.in.h, -2), at(s.in.h, 1) - at(s.in.h));
  const P slope = minmod(P(at(s.depth) - at(s.depth, -1)), P(P(front_slope) * behind));
  const P h = larger(up + P(0.5) * flipped(slope, u), mean), y = inverse_cube_root<predicts>(h);
  P decay = P(s.dt) * at(s.drag[At::along]);
  if (s.friction != Friction::linear) {
    const bool manning = s.friction == Friction::manning;
    const P inverse = manning ? P((y * y) * y) : P(P(1) / h);
    decay = decay * (manning ? P(inverse * y) : inverse);
    if constexpr (!predicts) {  // mild friction acts on the depth in the middle of the step
      const P risen = (up - choose(forward, at(s.start.h, -1), at(s.start.h))) * inverse;
      const P mild = larger(P(1) - decay * larger(at(s.speed[At::along]), magnitude(u)), P(0));
      decay =
          decay * (P(1) + P(manning ? 2.0 / 3 : 0.5) * mild * smaller(larger(risen, P(-1)), P(1)));
    }
  }
  return slowed<P>(s.friction, decay, u, at(s.start.velocity[At::along]), at(s.speed[At::along]));
}

// Mild friction takes a share `loss` of the input's velocity, which keeps the order of the step. It
// too always slows the stage's u, and never turns it.
template <class At, class P>
SHOAL_INLINE P mildly_slowed(const At& at, const P& u, const P& loss) {
  const P in = at(at.stage.in.velocity[At::along]), half = P(0.5) * u, twice = u + u;
  return u - loss * larger(smaller(in, larger(half, twice)), smaller(half, twice));
}

template <class At, class P = typename At::Number>
SHOAL_INLINE P loss_from_cells(const At& at) {
  return P(at.stage.dt) * at.dual_sum(at.stage.cell_loss);
}

template <bool predicts, class At, class P>
SHOAL_INLINE P slowed_in_smooth_water(const At& at, const P& u) {
  const auto& s = at.stage;
  const P decay = predicts      ? decay_from_cells(at, at.dual_sum(s.start.h))
                  : At::guarded ? decay_in_full_stage(at)
                                : at(s.face_decay[At::along]);
  P loss = predicts ? loss_from_cells(at) : decay, most = loss;
  if (!predicts && s.friction != Friction::linear) {
    loss = decay * speed_on_face(at, s.in);
    most = larger(loss, decay * magnitude(u));
  }
  P forward = mildly_slowed(at, u, loss);
  const auto mild = P(s.single_stage ? 0 : mild_friction) > most;
  if (all(mild)) return forward;
  const auto& first = s.robust ? s.start : s.in;
  return choose(
      mild, forward,
      slowed<P>(s.friction, decay, u, at(first.velocity[At::along]), speed_on_face(at, first)));
}

template <bool predicts, class At, class P = typename At::Number>
SHOAL_INLINE P with_friction(const At& at) {
  const P u = at(at.stage.out.velocity[At::along]);
  if constexpr (!At::guarded) return slowed_in_smooth_water<predicts>(at, u);
  if (!any(magnitude(u) > P(0))) return u;
  if (!at.stage.robust) return slowed_in_smooth_water<predicts>(at, u);
  const auto smooth = is(gentle, at);
  if (all(smooth)) return slowed_in_smooth_water<predicts>(at, u);
  const P mean = choose(is(even, at), P(0.5) * at.dual_sum(at.stage.depth), P(0));
  P rough = slowed_in_rough_water<predicts>(at, u, larger(mean, P(least_depth)));
  return any(smooth) ? choose(smooth, slowed_in_smooth_water<predicts>(at, u), rough) : rough;
}

// A predictor's update and friction at once, for gentle water in which that is mild.
struct MildlySlowedUpdate {
  template <class At, class P = typename At::Number>
  SHOAL_INLINE static P velocity(const At& at) {
    return mildly_slowed(at, RobustUpdate::velocity(at), loss_from_cells(at));
  }
};
