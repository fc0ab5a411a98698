// What limits the time step.

// The lower level of the cell's two neighbours along the axis.
template <class At, class P = typename At::Number>
SHOAL_INLINE P lower_level(const At& at) {
  const auto &h = at.stage.in.h, &z = at.stage.bed;
  return smaller(at(h, -1) + at(z, -1), at(h, 1) + at(z, 1));
}

// The speed of the waves on a cell's water, once friction balances the acceleration `pull`.
template <class At, class P>
SHOAL_INLINE P sheet_speed(const At& at, const P& pull) {
  const auto& s = at.stage;
  return P(kinematic_ratio) * terminal_speed<true>(s.friction, drag_in<P>(at(s.cover)),
                                                   larger(at(s.in.h), P(thin_film)), pull);
}

// Two speeds along the axis, where a cell's water falls to a level below its own bed: the one that
// it reaches in the middle of a step, s = speed + g fall / 2s, and what `fall_cost` asks of water
// that starts from rest. Neither is more than friction allows.
template <class At, class P>
SHOAL_INLINE std::array<P, 2> falling_speeds(const At& at, const P& speed) {
  const auto& s = at.stage;
  const P h = at(s.in.h), z = at(s.bed);
  const P behind = z - (at(s.in.h, -1) + at(s.bed, -1)), ahead = z - (at(s.in.h, 1) + at(s.bed, 1));
  const P fall = larger(
      larger(choose(at.not_solid(-1), behind, P(0)), choose(at.not_solid(1), ahead, P(0))), P(0));
  if (!any(fall > P(0))) return {speed, P(0)};
  const P pull = choose(h > P(thin_film), P(P(s.gravity) * fall), P(0));
  const P most = sheet_speed(at, P(pull * at.metric(inverse_width)));
  const P reached = P(0.5) * (speed + root(speed * speed + (pull + pull)));
  return {larger(smaller(reached, most), speed), smaller(root(P(fall_cost) * pull), most)};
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

// And in `robust`. For the longer steps, the water counts as `deeper`.
template <class P>
class RobustRate {
 public:
  SHOAL_INLINE RobustRate(const Motion<P>& m, const P& gravity) : h_(m.h) {
    const auto& inverse = m.inverse_width;
    const P x = m.speed[X] * inverse[X], y = m.speed[Y] * inverse[Y];
    const P finest = P(shock_cost) * larger(inverse[X], inverse[Y]);
    per_depth_ =
        gravity * larger(inverse[X] * inverse[X] + inverse[Y] * inverse[Y], finest * finest);
    both_ = x + y;
    along_ = P(shock_cost) * larger(x, y);
    drop_ = larger(larger(m.drop[X] * inverse[X], m.drop[Y] * inverse[Y]), P(0));
  }

  // Most cells are seen to be below the greatest rate without a root.
  SHOAL_INLINE auto is_below(const P& known, const Costs& costs, const P& deeper) const {
    const P spare = P(1 - 0x1p-40) * known - flow(costs, drop_);
    return spare * magnitude(spare) > P(costs.wave * costs.wave) * per_depth_ * (h_ + deeper) &&
           known >= both_;
  }

  SHOAL_INLINE P value(const P& deeper) const {
    const P wave = root(per_depth_ * h_), drop = smaller(drop_, P(strongest_drop) * wave);
    const P fast = flow(fast_costs, drop) + P(fast_costs.wave) * wave,
            slow = flow(slow_costs, drop) + P(slow_costs.wave) * root(per_depth_ * (h_ + deeper));
    return larger(both_, smaller(fast, slow));  // no cell can pass on more than it holds
  }

 private:
  SHOAL_INLINE P flow(const Costs& costs, const P& drop) const {
    return larger(P(costs.flow) * both_,
                  P(costs.flow) * along_ + P(shock_cost * costs.drop) * drop);
  }

  P h_, both_, along_, drop_;
  P per_depth_;  // the square of the waves' rate, over the depth
};

template <class P>
SHOAL_INLINE P rate_of(bool robust, const Motion<P>& m, const P& gravity, const P& deeper = P(0)) {
  return robust ? RobustRate<P>(m, gravity).value(deeper) : paper_rate(m, gravity);
}

// The velocity on the face towards neighbour n, as far as it moves the cell's own water.
template <class At, class P = typename At::Number>
SHOAL_INLINE P own_velocity(const At& at, int n) {
  const auto &h = at.stage.in.h, &z = at.stage.bed;
  const P u = at(at.stage.in.velocity[At::along], n > 0 ? 1 : 0);
  const P pooled = smaller(at(h), at(z, n) - at(z)) - at(h, n);
  return u - quotient_if(pooled > P(0) && at.is_water(n), P(u * pooled), at(h));
}

template <class At, class P = typename At::Number>
SHOAL_INLINE Motion<P> motion_of(const At& at) {
  const auto &u = at.stage.in.velocity[X], &v = at.stage.in.velocity[Y];
  const P west = at(u), east = at(u, 1), south = at(v), north = at(v, 0, 1);
  return {at(at.stage.in.h),
          {larger(magnitude(west), magnitude(east)), larger(magnitude(south), magnitude(north))},
          {at.metric(inverse_least), at.turned().metric(inverse_least)},
          {west - east, south - north}};
}

// A cheap test, under `robust`, that no cell's rate exceeds `known`.
template <class At, class P>
SHOAL_INLINE bool rate_is_below(const At& at, const P& known) {
  const auto& s = at.stage;
  Motion<P> most = motion_of(at);
  const P fall = at(s.bed) - smaller(lower_level(at), lower_level(at.turned()));
  if (const auto falls = fall > P(0) && most.h > P(thin_film); any(falls)) {
    const P steepest = larger(at.metric(inverse_width), at.turned().metric(inverse_width));
    const P pull = P(s.gravity) * larger(fall, P(0)) * steepest;
    for (P& speed : most.speed) speed = larger(speed, choose(falls, sheet_speed(at, pull), P(0)));
  }
  const RobustRate<P> rate(most, P(s.gravity));
  const auto fast = rate.is_below(known, fast_costs, P(0));
  return all(fast) ||
         all(fast || rate.is_below(known, slow_costs, P(uneven_cost) * unevenness(at)));
}

template <class At, class P = typename At::Number>
SHOAL_INLINE P step_rate_at(const At& at) {
  const auto& s = at.stage;
  Motion<P> m = motion_of(at);
  if (!s.robust) return paper_rate(m, P(s.gravity));
  const auto refine = [&](const auto& a) SHOAL_LAMBDA {
    const P low = own_velocity(a, -1), high = own_velocity(a, 1);
    m.drop[a.along] = smaller(m.drop[a.along], low - high);
    const auto [reached, from_rest] = falling_speeds(a, larger(magnitude(low), magnitude(high)));
    m.speed[a.along] = reached;
    return P(from_rest * m.inverse_width[a.along]);
  };
  const P x = refine(at), y = refine(at.turned());
  return larger(RobustRate<P>(m, P(s.gravity)).value(P(uneven_cost) * unevenness(at)),
                root(x * x + y * y));
}
