// What limits the time step.

// The speed that a cell's water may reach along the axis within a step, from `speed`, where it
// falls to a level below its own bed: s = speed + g fall / s, but no more than friction allows.
template <class At, class P>
SHOAL_INLINE P falling_speed(const At& at, const P& speed) {
  const auto& s = at.stage;
  const P h = at(s.in.h), z = at(s.bed);
  const P behind = z - (at(s.in.h, -1) + at(s.bed, -1)), ahead = z - (at(s.in.h, 1) + at(s.bed, 1));
  const auto falls = larger(behind, ahead) > P(0) && h > P(thin_film);
  if (!any(falls)) return speed;
  const P fall = larger(
      larger(choose(at.not_solid(-1), behind, P(0)), choose(at.not_solid(1), ahead, P(0))), P(0));
  const P pull = P(s.gravity) * fall;
  P reached = P(0.5) * speed + root(P(0.25) * speed * speed + P(fall_cost) * pull);
  if (s.drag) {
    reached =
        smaller(reached, P(kinematic_ratio) * terminal_speed(s.friction, P(at(s.drag)),
                                                             larger(h, P(thin_film)),
                                                             P(pull * at.metric(inverse_width))));
  }
  return choose(falls && fall > P(0), larger(reached, speed), speed);
}

// The greatest difference from the depth of a neighbour that is wet.
template <class At, class P = typename At::Number>
SHOAL_INLINE P unevenness(const At& at) {
  const auto& h = at.stage.in.h;
  const auto from = [&](const P& other)
                        SHOAL_LAMBDA { return smaller(magnitude(P(at(h) - other)), other); };
  return larger(larger(from(at(h, -1)), from(at(h, 1))),
                larger(from(at(h, 0, -1)), from(at(h, 0, 1))));
}

// The water of a cell. Pairs are along x and y.
template <class P>
struct Motion {
  P h;
  std::array<P, 2> speed, inverse_width;
  std::array<P, 2> drop = {P(0), P(0)};  // of the velocity, across the cell
};

// The CFL number of a step of 1 s under one set of costs. tuning.hpp explains the conditions.
template <class P>
SHOAL_INLINE P rate_with(const Costs& costs, const Motion<P>& m, const P& gravity) {
  const auto& inverse = m.inverse_width;
  const P flow = m.speed[X] * inverse[X] + m.speed[Y] * inverse[Y];
  const P diagonal = root(inverse[X] * inverse[X] + inverse[Y] * inverse[Y]);
  const P wave = root(P(costs.wave * costs.wave) * gravity * m.h);
  const auto along = [&](std::size_t axis) SHOAL_LAMBDA {
    const P shock = costs.drop > 0 ? wave + minmod(P(P(costs.drop) * m.drop[axis]), wave) : wave;
    return (P(costs.flow) * m.speed[axis] + shock) * inverse[axis];
  };
  return larger(larger(P(costs.outflow) * flow, P(shock_cost) * larger(along(X), along(Y))),
                P(costs.flow) * flow + wave * diagonal);
}

// Under the scheme's costs. For the longer step the water counts as `deeper`.
template <class P>
SHOAL_INLINE P rate_of(bool robust, Motion<P> m, const P& gravity, const P& deeper = P(0)) {
  if (!robust) return rate_with(paper_costs, m, gravity);
  const P fast = rate_with(fast_costs, m, gravity);
  m.h = m.h + deeper;
  return smaller(fast, rate_with(slow_costs, m, gravity));
}

// A cell's rate; or anything up to `known`, if it is no more than that.
template <class At, class P>
SHOAL_INLINE P step_rate_at(const At& at, const P& known) {
  const auto& s = at.stage;
  const auto along = [](const auto& a) SHOAL_LAMBDA {
    const P low = a(a.stage.in.velocity[a.along]), high = a(a.stage.in.velocity[a.along], 1);
    const P speed = larger(magnitude(low), magnitude(high));
    return std::array<P, 3>{a.stage.robust ? falling_speed(a, speed) : speed,
                            a.metric(inverse_least), low - high};
  };
  const std::array<P, 3> x = along(at), y = along(at.turned());
  const Motion<P> m{at(s.in.h), {x[0], y[0]}, {x[1], y[1]}, {x[2], y[2]}};
  if (s.robust && all(known >= rate_with(fast_costs, m, P(s.gravity)))) return known;
  return rate_of(s.robust, m, P(s.gravity), P(P(uneven_cost) * unevenness(at)));
}
