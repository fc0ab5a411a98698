// The value of a quantity on a face, for each limiter.

// Values around a face, which lies between `low[0]` and `high[0]`; [1] and [2] lie further out.
template <class P>
struct Stencil {
  std::array<P, 3> low, high;
};

// The flow through a face or a dual edge, and the values of what it carries.
template <class P>
struct Crossing {
  P flow;
  Stencil<P> values;
  Measure weight;  // for a forward flow
};

// Differences between the five points J', J, K, L, L' in the direction of the flow. K is upwind of
// the face and L downwind.
template <class P>
struct Slopes {
  P far, behind, ahead, beyond;  // J - J', K - J, L - K, L' - L
};

template <class P>
SHOAL_INLINE P minmod(const P& a, const P& b) {
  return larger(smaller(a, b), smaller(larger(a, b), P(0)));
}

template <class P>
SHOAL_INLINE P minmod(const P& a, const P& b, const P& c) {
  return larger(smaller(a, smaller(b, c)), smaller(larger(a, larger(b, c)), P(0)));
}

// face - K without limiting, up to a weight. The weight makes it exact for linear data, on any
// grid.
template <Limiter limiter, class P>
SHOAL_INLINE P estimate(const Slopes<P>& d) {
  if constexpr (limiter == Limiter::van_leer) return d.behind + d.ahead;
  if constexpr (limiter == Limiter::koren) return d.behind + (d.ahead + d.ahead);
  if constexpr (limiter == Limiter::fifth_order) {
    return (P(5.5) * d.behind - d.far) + (P(12) * d.ahead - P(1.5) * d.beyond);
  }
  return d.ahead;
}

// face - K. `what` is the Crossing's weight, which tells the three kinds of edge apart.
template <Limiter limiter, class P, class T>
SHOAL_INLINE P limited(const Slopes<P>& d, const P& weight, const Stage<T>& stage, Measure what) {
  if constexpr (limiter == by_function)
    return by_lane(*stage.limiter_function[what == cell_forward ? of_depth : of_velocity], d.behind,
                   d.ahead, weight);
  const P free = weight * estimate<limiter>(d);
  if constexpr (limiter == Limiter::van_leer) {
    return minmod<P>(free, P(0.5) * P(stage.zeta_plus) * d.ahead,
                     P(0.5) * P(stage.zeta_minus) * d.behind);
  }
  if constexpr (limiter == Limiter::koren) return minmod(free, d.ahead, d.behind);
  if constexpr (limiter == Limiter::fifth_order) {
    // At most L - K and 2 (K - J), or else the least of three curvatures that agree in sign. They
    // do at a smooth extremum, and do not at a jump. No stress damps an overshoot of shear, which
    // would come to pass for such an extremum. So there the curvatures must be within a factor
    // of 3.
    const P monotone = smaller(flipped(d.ahead, free), flipped(d.behind + d.behind, free)),
            size = magnitude(free);
    const P at_j = d.behind - d.far, at_k = d.ahead - d.behind, at_l = d.beyond - d.ahead;
    const P beside = smaller(flipped(at_j, at_k), flipped(at_l, at_k)), own = magnitude(at_k);
    const P agreed = smaller(what == corner_forward ? P(P(3) * beside - own) : beside, own);
    return flipped(smaller(size, larger(larger(agreed, P(0)), monotone)), free);
  }
  return minmod(free, d.behind);
}

template <class P, class Mask>
SHOAL_INLINE P upwind(const Stencil<P>& a, const Mask& forward) {
  return choose(forward, a.low[0], a.high[0]);
}

// With `branches`, packs whose faces agree on the direction need no selections, and need not wait
// for the flow. Nearly all do.
template <Limiter limiter, bool limits, bool branches, class P, class Mask, class T>
SHOAL_INLINE P face_value(const Stencil<P>& a, const Mask& forward, const P& weight,
                          const Stage<T>& stage, Measure what) {
  if constexpr (limiter == Limiter::upwind) return upwind(a, forward);
  const auto value = [&](const std::array<P, 3>& up, const std::array<P, 3>& down) SHOAL_LAMBDA {
    const Slopes<P> d{up[1] - up[2], up[0] - up[1], down[0] - up[0], down[1] - down[0]};
    if constexpr (!limits) return P(up[0] + weight * estimate<limiter>(d));
    return P(up[0] + limited<limiter>(d, weight, stage, what));
  };
  if constexpr (branches) {
    if (all(forward)) return value(a.low, a.high);
    if (!any(forward)) return value(a.high, a.low);
  }
  const auto either = [&](const std::array<P, 3>& yes, const std::array<P, 3>& no) SHOAL_LAMBDA {
    return std::array<P, 3>{choose(forward, yes[0], no[0]), choose(forward, yes[1], no[1]),
                            choose(forward, yes[2], no[2])};
  };
  return value(either(a.low, a.high), either(a.high, a.low));
}
