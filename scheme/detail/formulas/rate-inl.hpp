// What limits the time step.

// The lower level of the cell's two neighbours along the axis.
template <class At, class P = typename At::Number>
SHOAL_INLINE P lower_level(const At& at) {
  const auto &h = at.stage.in.h, &z = at.stage.bed;
  return smaller(at(h, -1) + at(z, -1), at(h, 1) + at(z, 1));
}

// The speed that a cell's water may reach along the axis within a step, from `speed`, where it
// falls to a level below its own bed: s = speed + g fall / s, or what `fall_cost` asks of water
// that starts from rest; but no more than friction allows.
template <class At, class P>
SHOAL_INLINE P falling_speed(const At& at, const P& speed) {
  const auto& s = at.stage;
  const P h = at(s.in.h), z = at(s.bed);
  const P behind = z - (at(s.in.h, -1) + at(s.bed, -1)), ahead = z - (at(s.in.h, 1) + at(s.bed, 1));
  const P fall = larger(
      larger(choose(at.not_solid(-1), behind, P(0)), choose(at.not_solid(1), ahead, P(0))), P(0));
  const P pull = P(s.gravity) * fall;
  P reached =
      larger(P(0.5) * speed + root(P(0.25) * speed * speed + pull), root(P(fall_cost) * pull));
  if (s.has_friction) {
    reached = smaller(
        reached, P(kinematic_ratio) * terminal_speed<true>(s.friction, drag_in<P>(at(s.cover)),
                                                           larger(h, P(thin_film)),
                                                           P(pull * at.metric(inverse_width))));
  }
  return choose(h > P(thin_film) && fall > P(0), larger(reached, speed), speed);
}

// The difference of two depths, as far as the other is wet.
template <class P>
SHOAL_INLINE P wet_difference(const P& h, const P& other) {
  return smaller(magnitude(P(h - other)), other);
}

// The greatest from a neighbour.
template <class At, class P = typename At::Number>
SHOAL_INLINE P unevenness(const At& at) {
  const auto& h = at.stage.in.h;
  const auto from = [&](const P& other) SHOAL_LAMBDA { return wet_difference(P(at(h)), other); };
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

// The CFL number of a step of 1 s in the paper's schemes. tuning.hpp explains the conditions.
template <class P>
SHOAL_INLINE P paper_rate(const Motion<P>& m, const P& gravity) {
  const auto& inverse = m.inverse_width;
  const P flow = m.speed[X] * inverse[X] + m.speed[Y] * inverse[Y];
  const P diagonal = root(inverse[X] * inverse[X] + inverse[Y] * inverse[Y]);
  const P wave = root(P(paper_costs.wave * paper_costs.wave) * gravity * m.h);
  const auto along = [&](std::size_t axis) SHOAL_LAMBDA {
    return (P(paper_costs.flow) * m.speed[axis] + wave) * inverse[axis];
  };
  return larger(larger(P(paper_outflow_cost) * flow, P(shock_cost) * larger(along(X), along(Y))),
                P(paper_costs.flow) * flow + wave * diagonal);
}

// And in `robust`; or anything up to `known`, if it is no more than that. For the longer steps, the
// water counts as `deeper`.
template <class P>
SHOAL_INLINE P robust_rate(const Motion<P>& m, const P& gravity, const P& deeper,
                           const P& known = P(0)) {
  const auto& inverse = m.inverse_width;
  const P x = m.speed[X] * inverse[X], y = m.speed[Y] * inverse[Y];
  const P finest = P(shock_cost) * larger(inverse[X], inverse[Y]);
  const P per_depth =
      gravity * larger(inverse[X] * inverse[X] + inverse[Y] * inverse[Y], finest * finest);
  const P along = P(shock_cost) * larger(x, y), deep = m.h + deeper;
  const P drop = larger(larger(m.drop[X] * inverse[X], m.drop[Y] * inverse[Y]), P(0));
  const auto flow = [&](const Costs& costs, const P& counted_drop) SHOAL_LAMBDA {
    return larger(P(costs.flow) * (x + y),
                  P(costs.flow) * along + P(shock_cost * costs.drop) * counted_drop);
  };
  // Most cells are seen to be below `known` without a root.
  const auto below = [&](const Costs& costs, const P& h) SHOAL_LAMBDA {
    const P spare = P(1 - 0x1p-40) * known - flow(costs, drop);
    return spare * magnitude(spare) > P(costs.wave * costs.wave) * per_depth * h;
  };
  if (all((below(fast_costs, m.h) || below(slow_costs, deep)) && known >= x + y)) return known;

  const P wave = root(per_depth * m.h), counted_drop = smaller(drop, P(strongest_drop) * wave);
  const P fast = flow(fast_costs, counted_drop) + P(fast_costs.wave) * wave,
          slow = flow(slow_costs, counted_drop) + P(slow_costs.wave) * root(per_depth * deep);
  return larger(x + y, smaller(fast, slow));  // no cell can pass on more than it holds
}

template <class P>
SHOAL_INLINE P rate_of(bool robust, const Motion<P>& m, const P& gravity, const P& deeper = P(0)) {
  return robust ? robust_rate(m, gravity, deeper) : paper_rate(m, gravity);
}

// A cell's rate; or anything up to `known`, if it is no more than that.
template <class At, class P>
SHOAL_INLINE P step_rate_at(const At& at, const P& known) {
  const auto& s = at.stage;
  const auto &u = s.in.velocity[X], &v = s.in.velocity[Y];
  const P west = at(u), east = at(u, 1), south = at(v), north = at(v, 0, 1);
  Motion<P> m{
      at(s.in.h),
      {larger(magnitude(west), magnitude(east)), larger(magnitude(south), magnitude(north))},
      {at.metric(inverse_least), at.turned().metric(inverse_least)},
      {west - east, south - north}};
  if (!s.robust) return paper_rate(m, P(s.gravity));
  const P lowest = smaller(lower_level(at), lower_level(at.turned()));
  if (any(at(s.bed) > lowest && m.h > P(thin_film)))
    m.speed = {falling_speed(at, m.speed[X]), falling_speed(at.turned(), m.speed[Y])};
  return robust_rate(m, P(s.gravity), P(P(uneven_cost) * unevenness(at)), known);
}
