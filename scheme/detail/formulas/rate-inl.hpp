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

// g times the height from a wet cell's bed down to the lower level beside it along the axis.
template <class At, class P = typename At::Number>
SHOAL_INLINE P fall_of(const At& at) {
  const auto& s = at.stage;
  const auto to = [&](int n) SHOAL_LAMBDA {
    return choose(at.not_solid(n), P(at(s.bed) - (at(s.in.h, n) + at(s.bed, n))), P(0));
  };
  return choose(at(s.in.h) > P(thin_film), P(P(s.gravity) * larger(larger(to(-1), to(1)), P(0))),
                P(0));
}

// The greatest difference of `field` from a neighbour's, as far as that neighbour is deep.
template <class At, class T, class P = typename At::Number>
SHOAL_INLINE P unevenness(const At& at, const Rows<T>& field) {
  const auto from = [&](int n, int t) SHOAL_LAMBDA {
    return smaller(magnitude(P(at(field) - at(field, n, t))), P(at(at.stage.in.h, n, t)));
  };
  return larger(larger(from(-1, 0), from(1, 0)), larger(from(0, -1), from(0, 1)));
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
    // A drop counts only as far as the cell is being compressed, as in the stress.
    const P along_x = m.drop[X] * inverse[X], along_y = m.drop[Y] * inverse[Y];
    drop_ = larger(smaller(larger(along_x, along_y), P(2) * (along_x + along_y)), P(0));
  }

  // Most cells are seen to be below the greatest rate without a root.
  SHOAL_INLINE auto is_below(const P& known, const Costs& costs, const P& deeper) const {
    const P most = P(1 - 0x1p-40) * known, spare = most - flow(costs, drop_);
    return spare * magnitude(spare) > P(costs.wave * costs.wave) * per_depth_ * (h_ + deeper) &&
           most >= both_;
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
         all(fast || rate.is_below(known, slow_costs, P(uneven_cost) * unevenness(at, s.in.h)));
}

// The speeds along the axes of the waves on a cell's water, once friction balances its falls.
template <class At, class P>
SHOAL_INLINE std::array<P, 2> sheet_speeds(const At& at, const std::array<P, 2>& falls) {
  const P x = falls[X] * at.metric(inverse_width), y = falls[Y] * at.turned().metric(inverse_width);
  if (!any(x + y > P(0))) return {P(0), P(0)};
  const P pull = root(x * x + y * y),
          per_pull = quotient_if(pull > P(0), sheet_speed(at, pull), pull);
  return {per_pull * x, per_pull * y};
}

// From 0 on an even bed to 1 on a rugged one.
template <class At, class P = typename At::Number>
SHOAL_INLINE P ruggedness(const At& at) {
  const P least = larger(P(rugged_step) * at(at.stage.in.h), P(least_depth));
  return smaller(larger(unevenness(at, at.stage.bed) / least - P(1), P(0)), P(1));
}

// How much deeper a cell is than its faces, on average.
template <class At, class P = typename At::Number>
SHOAL_INLINE P deeper_than_faces(const At& at) {
  const auto than = [&](int n, int t) SHOAL_LAMBDA {
    return choose(at.is_water(n, t), P(at(at.stage.in.h) - at(at.stage.in.h, n, t)), P(0));
  };
  return larger(P(0.125) * ((than(-1, 0) + than(1, 0)) + (than(0, -1) + than(0, 1))), P(0));
}

// On a rugged bed, a cell counts the means of its faces in place of their extremes, since a
// disturbance cannot grow in one cell alone.
template <class At, class P = typename At::Number>
SHOAL_INLINE P step_rate_at(const At& at) {
  const auto& s = at.stage;
  Motion<P> m = motion_of(at);
  if (!s.robust) return paper_rate(m, P(s.gravity));
  const P rugged = ruggedness(at);
  const std::array<P, 2> falls{fall_of(at), fall_of(at.turned())}, most = sheet_speeds(at, falls);
  P outflow = P(0), from_rest = P(0);  // rates; the second is squared
  const auto refine = [&](const auto& a) SHOAL_LAMBDA {
    const P low = own_velocity(a, -1), high = own_velocity(a, 1), &fall = falls[a.along];
    const P speed = larger(magnitude(low), magnitude(high)), inverse = m.inverse_width[a.along];
    const P over_mean = P(0.5) * magnitude(P(magnitude(low) - magnitude(high)));
    // In the middle of the step, falling water has the speed s = speed + fall / 2s.
    const P fallen = P(0.5) * (speed + root(speed * speed + (fall + fall)));
    const P gain = larger(smaller(fallen, most[a.along]) - speed, P(0));
    m.speed[a.along] = (speed + gain) - rugged * over_mean;
    m.drop[a.along] = smaller(m.drop[a.along], low - high);
    outflow = outflow + inverse * (larger(larger(high, -low), P(0)) + gain);
    const P starting = smaller(P(fall_cost) * fall, most[a.along] * most[a.along]);
    from_rest = from_rest + inverse * inverse * starting;
  };
  refine(at);
  refine(at.turned());
  m.h = m.h - rugged * deeper_than_faces(at);
  return larger(RobustRate<P>(m, P(s.gravity)).value(P(uneven_cost) * unevenness(at, s.in.h)),
                larger(outflow, root(from_rest)));
}
