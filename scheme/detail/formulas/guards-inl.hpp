// The rules of `robust` for thin or rough water. See paper-inl.hpp for the notation.

// The depth that water must exceed to be gentle over a step in the bed.
template <class P>
SHOAL_INLINE P least_gentle_depth(const P& step) {
  return (magnitude(step) + magnitude(step)) + P(gentle_depth);
}

template <class P>
SHOAL_INLINE auto are_gentle(const P& lesser, const P& greater, const P& least) {
  return lesser > larger(P(gentle_ratio) * greater, least);
}

template <class At, class P = typename At::Number>
SHOAL_INLINE auto is_gentle(const At& at) {
  const auto &h = at.stage.in.h, &z = at.stage.bed;
  return are_gentle<P>(smaller(at(h, -1), at(h)), larger(at(h, -1), at(h)),
                       least_gentle_depth(P(at(z) - at(z, -1))));
}

// The higher level, above the higher bed.
template <class At, class T, class P = typename At::Number>
SHOAL_INLINE P sill_of(const At& at, const Rows<T>& h) {
  const auto& z = at.stage.bed;
  return larger(at(h, -1) + at(z, -1), at(h) + at(z)) - larger(at(z, -1), at(z));
}

// The height that water of velocity u can climb.
template <class At, class P>
SHOAL_INLINE P velocity_head(const At& at, const P& u) {
  return P(1 / (2 * at.stage.gravity + 0x1p-300)) * u * u;  // the checks switch gravity off
}

// The bed on a face: the higher of those that the two cells' slopes give. It is the mean on a
// smooth slope, and the top of a step or a crest.
template <class At, class P = typename At::Number>
SHOAL_INLINE P face_bed(const At& at) {
  const Stencil<P> z =
      at.template stencil<2>(at.stage.bed, [&](int n) SHOAL_LAMBDA { return at.not_solid(n); });
  const P step = z.high[0] - z.low[0];
  return larger(z.low[0] + P(0.5) * minmod(step, z.low[0] - z.low[1]),
                z.high[0] - P(0.5) * minmod(step, z.high[1] - z.high[0]));
}

// A face value near zero would leave a film on a slope to accelerate without ever draining. No
// water crosses a sill that it lacks the energy to climb. And a fall would make energy if it
// carried more in the last stage than the predictor's limiter can.
template <class At, class P>
SHOAL_INLINE P guarded_face_depth(const At& at, const P& depth, const P& u) {
  const auto &h = at.stage.in.h, &z = at.stage.bed;
  const auto forward = u > P(0);
  const P upwind_h = choose(forward, at(h, -1), at(h)), sill = larger(at(z, -1), at(z));
  const P low = at(h, -1) + at(z, -1), high = at(h) + at(z);
  const P head = (choose(forward, low, high) - sill) + velocity_head(at, u);
  P carried = smaller(larger(depth, P(1 / face_depth_ratio) * upwind_h),
                      P(sill_factor) * larger(head, P(0)));
  if (!at.stage.last) return carried;
  const auto falls = sill > choose(forward, high, low);
  return choose(falls, smaller(carried, P(face_depth_ratio) * upwind_h), carried);
}

// The depth that a face of rough water carries onto a sharp step, in place of `carried`.
template <class At, class P, class Mask>
SHOAL_INLINE P over_weir(const At& at, const P& carried, const P& u, const Mask& gentle) {
  if (all(gentle)) return carried;
  const auto &h = at.stage.in.h, &z = at.stage.bed;
  const auto forward = u > P(0);
  const P upwind_h = choose(forward, at(h, -1), at(h)),
          upwind_z = choose(forward, at(z, -1), at(z));
  const P step = larger(at(z, -1), at(z)) - upwind_z;
  const P crest = face_bed(at);
  const auto climbs = step > P(0) && !gentle && crest > upwind_z + P(sharp_step) * step;

  // The weir law: at most the critical discharge of the approaching water's head over the face.
  const P over = (upwind_h + upwind_z) - crest, speed = magnitude(u);
  const auto& velocity = at.stage.in.velocity[At::along];
  const auto critical_depth = [&](const P& approach) SHOAL_LAMBDA -> P {
    return P(2.0 / 3) * larger(over + velocity_head(at, approach), P(0));
  };
  const auto discharge = [&](const P& h_c)
                             SHOAL_LAMBDA { return h_c * root(P(at.stage.gravity) * h_c); };
  // It approaches at the speed of the face behind, or at that which this discharge has in its cell.
  const P behind = larger(choose(forward, at(velocity, -1), -at(velocity, 1)), P(0));
  const P limited = smaller(carried, larger(over + velocity_head(at, u), P(0)));
  const P flow = limited * speed, h_c = critical_depth(behind);
  if (!any(climbs && flow * flow >= P(0.99 * at.stage.gravity) * h_c * h_c * h_c))
    return choose(climbs, limited, carried);  // as below, without the roots
  const P most = discharge(critical_depth(
      larger(behind, smaller(discharge(h_c) / larger(upwind_h, P(thin_film)), speed))));
  const auto chokes = flow > most;
  return choose(climbs, choose(chokes, most / choose(chokes, speed, P(1)), limited), carried);
}

// Twice the depth on which the slope of the surface acts, from twice the mean depth.
template <class At, class P>
SHOAL_INLINE P guarded_force_depths(const At& at, const P& mean, const P& sill, const P& rise) {
  const auto& s = at.stage;
  // Water below the top of a step is not pushed by the step.
  const P pushed = smaller(mean, P(2 * sill_factor) * sill);
  // The force must take no less energy than rising water gains, and give no more than water
  // releases that falls over a step. The correction is bounded by the step in the bed, so a flat
  // bed keeps its momentum; a smooth slope has no step, and would hold back a receding shore.
  const auto& z = s.bed;
  const P u = at(s.in.velocity[At::along]), step = at(z) - at(z, -1);
  const auto flows = magnitude(u) > P(0), rises = u * rise > P(0);
  const P excess = P(2) * at(s.mass_flux[At::along]) / choose(flows, u, P(1)) - pushed;
  const P before = choose(at.not_solid(-2), at(z, -1) - at(z, -2), step),
          after = choose(at.not_solid(1), at(z, 1) - at(z), step);
  const P sharp = step - minmod(step, P(P(smooth_slope) * minmod(before, after)));
  const P bound = choose(flows, P(4) * magnitude(choose(rises, step, sharp)), P(0));
  const P balanced = pushed + choose(rises, smaller(larger(excess, P(0)), bound),
                                     larger(smaller(excess, P(0)), -bound));
  // Nor may it all fall on the little water that a draining cell has left.
  return smaller(balanced, P(drain_factor) * at.dual_sum(s.depth));
}

// A film that the predictor has stopped passes no water, so it would only gather speed.
template <class At, class P = typename At::Number>
SHOAL_INLINE auto has_stopped(const At& at) {
  const auto moves = [&](const auto& state) SHOAL_LAMBDA {
    return magnitude(P(at(state.velocity[At::along]))) > P(0);
  };
  return moves(at.stage.start) && !moves(at.stage.in);
}

// A ledge may stop the water that runs against it, but not throw it back with a force that counts
// more water than could fall. u is the new velocity, and `depths` twice the force's depth.
template <class At, class P>
SHOAL_INLINE auto rebounds(const At& at, const P& u, const P& depths, const P& sill,
                           const P& rise) {
  return at(at.stage.in.velocity[At::along]) * rise > P(0) && P(0) > u * rise &&
         depths > P(2 * face_depth_ratio) * sill;
}

// The depths around a dual edge.
template <class P>
struct Depths {
  P least, most;
  SHOAL_INLINE Depths(const P& a, const P& b, const P& c, const P& d)
      : least(smaller(smaller(a, b), smaller(c, d))), most(larger(larger(a, b), larger(c, d))) {}
  SHOAL_INLINE auto within(double ratio) const { return least > P(ratio) * most; }
};

template <class At, class P = typename At::Number>
SHOAL_INLINE Depths<P> depths_at_corner(const At& at) {
  const auto& h = at.stage.in.h;
  return {at(h, -1, -1), at(h, -1), at(h, 0, -1), at(h)};
}

// Water that speeds up onto a step keeps its energy, which the mean of the two velocities does.
template <class At, class P, class Mask>
SHOAL_INLINE P onto_step(const At& at, const P& value, const Mask& forward) {
  const auto &h = at.stage.in.h, &z = at.stage.bed, &u = at.stage.in.velocity[At::along];
  const P step = choose(forward, at(z), at(z, -2)) - at(z, -1);
  const P on_step = choose(forward, at(h), at(h, -2)), u_step = choose(forward, at(u), at(u, -1));
  const auto contracts = step + step > at(h, -1) && at(u) > at(u, -1) && at(u) * at(u, -1) > P(0) &&
                         P(gentle_ratio) * at(h, -1) > on_step;
  if (!any(contracts)) return value;
  const P waves = P(at.stage.gravity) * on_step,
          calm = waves / choose(contracts, larger(u_step * u_step, waves), P(1));
  const P before = choose(forward, at(u, -1), at(u));
  return choose(contracts, before + P(0.5) * calm * calm * (u_step - before), value);
}

// A stair of a solid bank has zero velocity on its face, but the water that passes it has not. That
// water comes from one open face and goes to another, so it carries the lesser of their velocities.
// Along a straight bank one of the two is closed, and nothing changes. `low` and `high` say which
// of the two points of `field` around the edge is on a wall.
template <class At, class T, class P, class Mask>
SHOAL_INLINE P past_stair(const At& at, const Rows<T>& field, const P& value, const Mask& forward,
                          const Mask& low, const Mask& high) {
  if (!at.near_solid || !any(low || high)) return value;
  const P beside =
      choose(low, at(field, -1, -1) + at(field, -1, 1), at(field, 0, -1) + at(field, 0, 1));
  const P passing = minmod(choose(low, at(field), at(field, -1)), beside);
  return choose((low && forward) || (high && !forward), passing, value);
}
