// Friction with the bed. See paper-inl.hpp for the notation.

template <class P>
SHOAL_INLINE P drag_in(const P& cover) {
  return P(1 / drag_scale) * larger(P(cover - P(+water_cell)), P(0));
}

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

inline constexpr double least_depth = 0x1p-100;  // that is divided by

// At a front, the water that crosses a face is deeper than the mean, and would pile up behind it.
template <class At, class P>
SHOAL_INLINE P depth_at_front(const At& at, const P& u) {
  const auto &h = at.stage.depth, &in = at.stage.in.h;
  const auto forward = u > P(0);
  const P up = choose(forward, at(h, -1), at(h)), down = choose(forward, at(h), at(h, -1));
  const P behind = choose(forward, at(in, -1) - at(in, -2), at(in) - at(in, 1));
  return up + P(0.5) * minmod(P(down - up), P(P(front_slope) * behind));
}

// In a stage, a velocity loses this share of itself; if the law is not linear, times the speed. The
// force is that on the input's depth, and it slows the stage's.
template <bool crude, class At, class P = typename At::Number>
SHOAL_INLINE P decay_on_face(const At& at) {
  const auto& s = at.stage;
  P mass = larger(at.dual_sum(s.depth), P(least_depth)),
    h_in = larger(P(0.5) * at.dual_sum(s.in.h), P(least_depth));
  if (At::guarded && s.robust) {
    const auto gentle = is_gentle(at);
    const P front = depth_at_front(at, P(at(s.out.velocity[At::along])));
    const P mean = P(0.5) * mass, h = choose(gentle, mean, larger(front, mean));
    h_in = choose(gentle, h_in, smaller(larger(h_in + (h - mean), P(0.5) * h), h + h));
    mass = h + h;
  }
  const P drag = at.dual_sum(drag_in<P>(at(s.cover, -1)), drag_in<P>(at(s.cover)));
  return resistance<crude>(s.friction, P(P(s.weight * s.dt) * drag / mass), h_in);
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
  if (!s.robust || s.friction != Friction::manning) return decay_on_face<false>(at);
  const auto gentle = is_gentle(at);
  const P mass = at.dual_sum(s.depth), risen = at.dual_sum(s.in.h) - at.dual_sum(s.start.h);
  if (At::guarded && !any(gentle || mass > P(0))) return P(0);
  P followed = decay_from_cells(at, P(mass + P(1.0 / 3) * risen));
  if (!At::guarded || all(gentle)) return followed;
  return choose(gentle, followed, decay_on_face<false>(at));
}

template <class At, class P = typename At::Number>
SHOAL_INLINE P cross_velocity(const At& at) {
  const auto& v = at.stage.in.velocity[At::across];
  return P(0.25) * ((at(v, -1) + at(v)) + (at(v, -1, 1) + at(v, 0, 1)));
}

// What friction does to a face in a stage.
template <class P>
struct Braking {
  P decay;
  P loss, most;  // the share lost at the input's speed, and at the stage's if that is more
};

template <class At, class P = typename At::Number>
SHOAL_INLINE Braking<P> braking_from_cells(const At& at) {
  const auto& s = at.stage;
  const P loss = P(s.dt) * at.dual_sum(s.cell_loss);
  return {decay_from_cells(at, at.dual_sum(s.start.h)), loss, loss};
}

template <class At, class P>
SHOAL_INLINE Braking<P> braking_on_face(const At& at, const P& u, const P& decay) {
  if (at.stage.friction == Friction::linear) return {decay, decay, decay};
  const P in = at(at.stage.in.velocity[At::along]), v = cross_velocity(at);
  const P loss = decay * root(in * in + v * v);
  return {decay, loss, larger(loss, decay * magnitude(u))};
}

// Friction acts on the input's velocity, but always slows the stage's u, and never turns it.
template <class At, class P>
SHOAL_INLINE P mildly_slowed(const At& at, const P& u, const P& loss) {
  const P in = at(at.stage.in.velocity[At::along]), half = P(0.5) * u, twice = u + u;
  return u - loss * larger(smaller(in, larger(half, twice)), smaller(half, twice));
}

// The velocity u of a stage after friction of decay a. The implicit value solves U (1 + a |U|) = u,
// with the cross component of u that would leave v as it is. It only ever slows the flow, at any
// depth, but is of first order. Where friction is mild the explicit value takes over, and the step
// has its order. Both give the same steady states.
template <class At, class P>
SHOAL_INLINE P slowed(const At& at, const P& u, const Braking<P>& braking) {
  const auto& s = at.stage;
  P forward = mildly_slowed(at, u, braking.loss);
  const auto mild = P(mild_friction) > braking.most;
  if (all(mild) && !s.single_stage) return forward;

  const P &a = braking.decay, v = cross_velocity(at) * (P(1) + braking.loss);
  P backward =
      u / (s.friction == Friction::linear ? P(1) + a
                                          : P(0.5) + root(P(0.25) + a * root(u * u + v * v)));
  if (s.single_stage) return backward;
  const P share = (P(stiff_friction) - braking.most) * P(1 / (stiff_friction - mild_friction));
  return choose(mild, forward, backward + larger(share, P(0)) * (forward - backward));
}

template <class At, class P, class Mask>
SHOAL_INLINE Braking<P> braking_in_predictor(const At& at, const P& u, const Mask& gentle) {
  Braking<P> cells = braking_from_cells(at);
  if (!At::guarded || all(gentle)) return cells;
  const Braking<P> face = braking_on_face(at, u, decay_on_face<true>(at));
  return {choose(gentle, cells.decay, face.decay), choose(gentle, cells.loss, face.loss),
          choose(gentle, cells.most, face.most)};
}

template <bool predicts, class At, class P = typename At::Number>
SHOAL_INLINE P with_friction(const At& at) {
  const auto& s = at.stage;
  const P u = at(s.out.velocity[At::along]);
  const auto gentle = is_gentle(at), open = at.is_water(-1) && at.is_water();
  const auto moves = s.robust ? open && (gentle || magnitude(u) > P(0)) : open;
  if (At::guarded && !any(moves)) return P(0);

  P result = slowed(at, u,
                    predicts ? braking_in_predictor(at, u, gentle)
                             : braking_on_face(at, u, P(at(s.face_decay[At::along]))));
  if constexpr (!At::guarded) return result;
  if (!s.robust) return choose(moves, result, P(0));

  // A dry bank's face holds the momentum of the water that passes it, which has had its friction.
  const auto banked = moves && !(gentle || magnitude(at(s.mass_flux[At::along])) > P(0));
  const auto& normal = s.in.velocity[At::along];
  const P passing = minmod(u, at(normal, -1) + at(normal, 1));
  return choose(banked && flipped(passing, u) > flipped(result, u), passing,
                choose(moves, result, P(0)));
}

// A predictor's update and friction at once, for gentle water in which that is mild.
struct MildlySlowedUpdate {
  template <class At, class P = typename At::Number>
  SHOAL_INLINE static P velocity(const At& at) {
    return mildly_slowed(at, RobustUpdate::velocity(at), braking_from_cells(at).loss);
  }
};
