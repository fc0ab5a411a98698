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
    reached = smaller(reached, terminal_speed(s.friction, P(at(s.drag)), larger(h, P(thin_film)),
                                              P(pull * at.metric(inverse_width))));
  }
  return choose(falls && fall > P(0), larger(reached, speed), speed);
}

// The CFL number of a step of 1 s, for water of depth h whose speeds along the axes are at most
// `speed`, in a cell of the given inverse widths. tuning.hpp explains the three conditions.
template <class P>
SHOAL_INLINE P rate_of(const P& h, const std::array<P, 2>& speed, const std::array<P, 2>& inverse,
                       const P& gravity) {
  const P wave = root(P(wave_cost * wave_cost) * gravity * h);
  const P flow = speed[X] * inverse[X] + speed[Y] * inverse[Y];
  const auto along = [&](std::size_t axis) SHOAL_LAMBDA {
    return (P(advection_cost) * speed[axis] + wave) * inverse[axis];
  };
  return larger(
      larger(P(outflow_cost) * flow, P(shock_cost) * larger(along(X), along(Y))),
      P(advection_cost) * flow + wave * root(inverse[X] * inverse[X] + inverse[Y] * inverse[Y]));
}
