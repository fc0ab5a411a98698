// Friction with the bed. See paper-inl.hpp for the notation.

// x^(-1/3). A rough value y is off by t^(-1/3), with t = x y^3. The best cubic for that leaves an
// error of 2e-6, and three terms of its series then leave round-off.
template <bool crude, class P>
SHOAL_INLINE P inverse_cube_root(const P& x) {
  const P y = rough_inverse_cube_root(x), t = (x * y) * (y * y);
  const P p =
      (P(1.729612259) + t * P(-1.298425309)) + (t * t) * (P(0.741346924) + t * P(-0.172535870));
  if constexpr (crude) return y * p;
  const P e = P(1) - (t * p) * (p * p);
  return (y * p) * ((P(1) + P(1.0 / 3) * e) + P(2.0 / 9) * (e * e));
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
  return resistance<crude>(s.friction, P(P(s.weight * s.dt) * at.dual_sum(s.drag) / mass), h_in);
}

// In gentle water, both predictors of `robust` make do with the cells' decay and speed at the start
// of the step. These are their halves, for a stage of 1 s.
template <class At, class P = typename At::Number>
SHOAL_INLINE std::array<P, 2> decay_in_cell(const At& at) {
  const auto& s = at.stage;
  const P h = larger(at(s.start.h), P(least_depth));
  const P u = at(s.start.velocity[X]) + at(s.start.velocity[X], 1),
          v = at(s.start.velocity[Y]) + at(s.start.velocity[Y], 0, 1);
  return {resistance<true>(s.friction, P(at(s.drag) / (h + h)), h), P(0.25) * root(u * u + v * v)};
}

template <class At, class P = typename At::Number>
SHOAL_INLINE P cross_velocity(const At& at) {
  const auto& v = at.stage.in.velocity[At::across];
  return P(0.25) * ((at(v, -1) + at(v)) + (at(v, -1, 1) + at(v, 0, 1)));
}

// The velocity u of a stage after friction of decay a. The implicit value solves U (1 + a |U|) = u,
// with the cross component of u that would leave v as it is. It only ever slows the flow, at any
// depth, but is of first order. Where friction is mild the explicit value takes over, and the step
// has its order. Both give the same steady states.
template <class At, class P>
SHOAL_INLINE P slowed(const At& at, const P& u, const P& a, const P& speed) {
  const auto& s = at.stage;
  const bool linear = s.friction == Friction::linear;
  // The share lost at the input's speed, and at the stage's if that is more.
  const P loss = linear ? a : a * speed, most = linear ? a : larger(loss, a * magnitude(u));
  // Friction acts on the input's velocity, but always slows the stage's, and never turns it.
  const P half = P(0.5) * u, twice = u + u;
  P forward = u - loss * larger(smaller(at(s.in.velocity[At::along]), larger(half, twice)),
                                smaller(half, twice));
  const auto mild = P(mild_friction) > most;
  if (all(mild) && !s.single_stage) return forward;

  const P v = cross_velocity(at) * (P(1) + loss);
  P backward = u / (linear ? P(1) + a : P(0.5) + root(P(0.25) + a * root(u * u + v * v)));
  if (s.single_stage) return backward;
  const P share = (P(stiff_friction) - most) * P(1 / (stiff_friction - mild_friction));
  return choose(mild, forward, backward + larger(share, P(0)) * (forward - backward));
}

template <bool predicts, class At, class P = typename At::Number>
SHOAL_INLINE P with_friction(const At& at) {
  const auto& s = at.stage;
  const auto& normal = s.in.velocity[At::along];
  const P u = at(s.out.velocity[At::along]);
  const auto gentle = is_gentle(at), open = at.is_water(-1) && at.is_water();
  const auto moves = s.robust ? open && magnitude(u) > P(0) : open;
  if (At::guarded && !any(moves)) return P(0);

  const P v = cross_velocity(at);
  P speed = root(at(normal) * at(normal) + v * v), a;
  if constexpr (predicts) {
    const P cells_a = P(s.dt) * at.dual_sum(s.cell_decay), cells_speed = at.dual_sum(s.cell_speed);
    a = At::guarded ? choose(gentle, cells_a, decay_on_face<true>(at)) : cells_a;
    speed = At::guarded ? choose(gentle, cells_speed, speed) : cells_speed;
  } else {
    a = at(s.face_decay[At::along]);
  }
  P result = slowed(at, u, a, speed);
  if constexpr (!At::guarded) return result;

  // A dry bank's face holds the momentum of the water that passes it, which has had its friction.
  const auto banked = moves && !(gentle || magnitude(at(s.mass_flux[At::along])) > P(0));
  if (!s.robust || !any(banked)) return choose(moves, result, P(0));
  const P passing = minmod(u, at(normal, -1) + at(normal, 1));
  return choose(banked && flipped(passing, u) > flipped(result, u), passing,
                choose(moves, result, P(0)));
}
