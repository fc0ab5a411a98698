// A cell as seen along one axis, so that each formula serves both.

// `uniform` grids have one width for each axis. Only `guarded` places look for solid cells, and
// for the thin or rough water that `robust` treats with care.
template <class P, class T, std::size_t axis, bool uniform, bool is_guarded>
struct Place {
  using Number = P;
  using Stored = T;
  static constexpr std::size_t along = axis, across = 1 - axis;
  static constexpr bool guarded = is_guarded;

  const Stage<T>& stage;
  std::ptrdiff_t i, j;  // i starts a pack
  int shift = 0;        // along x
  bool near_solid = guarded;

  // The value `n` cells further along the axis and `t` cells across it.
  SHOAL_INLINE P operator()(const Rows<T>& field, int n = 0, int t = 0) const {
    return axis == X ? load(field[j + t] + i, shift + n) : load(field[j + n] + i, shift + t);
  }
  SHOAL_INLINE void put(const Rows<T>& field, const P& value) const { store(field[j] + i, value); }
  SHOAL_INLINE auto turned() const {
    return Place<P, T, across, uniform, guarded>{stage, i, j, shift, near_solid};
  }

  SHOAL_INLINE Place next() const {
    return {stage, i, axis == X ? j : j + 1, axis == X ? shift + 1 : shift, near_solid};
  }

  SHOAL_INLINE P metric(Measure measure, int n = 0) const {
    if constexpr (uniform) return P(stage.metric[axis].uniform[measure]);
    const T* row = stage.metric[axis].table[measure];
    return axis == X ? load(row + i, shift + n) : P(row[j + n]);
  }
  // dt over a length.
  SHOAL_INLINE P ratio(Measure inverse_length) const {
    return P(stage.dt) * metric(inverse_length);
  }

  // Twice the mean over the dual cell of the low face.
  SHOAL_INLINE P dual_sum(const P& behind, const P& here) const {
    if constexpr (uniform) return behind + here;
    return metric(low_share) * behind + metric(high_share) * here;
  }
  SHOAL_INLINE P dual_sum(const Rows<T>& field) const {
    return dual_sum((*this)(field, -1), (*this)(field));
  }

  // The weight in that sum of the cell behind, or else of this one.
  template <class Mask>
  SHOAL_INLINE P share_of(const Mask& behind) const {
    return uniform ? P(1) : choose(behind, metric(low_share), metric(high_share));
  }

  SHOAL_INLINE auto is_water(int n = 0, int t = 0) const {
    return (*this)(stage.cover, n, t) > P(+ghost_cell);
  }
  SHOAL_INLINE auto not_solid(int n, int t = 0) const { return (*this)(stage.cover, n, t) > P(0); }

  // The points of `field` on either side of the low side. Where `linked(n)` denies that point n is
  // joined by water to the one nearer the face, it takes that one's value.
  template <int points, class Linked>
  SHOAL_INLINE Stencil<P> stencil(const Rows<T>& field, const Linked& linked) const {
    const auto side = [&](int first, int step) SHOAL_LAMBDA -> std::array<P, 3> {
      const P inner = (*this)(field, first);
      if constexpr (points == 1) return {inner, inner, inner};
      P middle = (*this)(field, first + step);
      P outer = points == 3 ? (*this)(field, first + 2 * step) : middle;
      if (guarded && near_solid) {
        middle = choose(linked(first + step), middle, inner);
        outer = choose(linked(first + step) && linked(first + 2 * step), outer, middle);
      }
      return {inner, middle, outer};
    };
    return {side(-1, -1), side(0, 1)};
  }

  // The points of this axis's own velocity on either side of the centre of the cell behind.
  template <int points>
  SHOAL_INLINE Stencil<P> normal_stencil() const {
    return stencil<points>(stage.in.velocity[axis],
                           [&](int n) SHOAL_LAMBDA { return not_solid(n < 0 ? n : n - 1); });
  }

  // The value that the flow carries through the low side. `table` chooses among sets of weights.
  template <Limiter limiter, bool limits = true>
  SHOAL_INLINE P carried(const Crossing<P>& edge, int table = 0) const {
    const auto forward = edge.flow > P(0);
    P weight = metric(static_cast<Measure>(edge.weight + table));
    if constexpr (!uniform)
      weight = choose(forward, weight, metric(static_cast<Measure>(edge.weight + table + 1)));
    constexpr bool branches = limiter == Limiter::fifth_order && !guarded;
    return face_value<limiter, limits, branches>(edge.values, forward, weight, stage, edge.weight);
  }

  // The value on the line between the two nearest points.
  SHOAL_INLINE P centred(const Crossing<P>& edge) const {
    const P &low = edge.values.low[0], &high = edge.values.high[0];
    if (uniform || edge.weight == face_forward) return P(0.5) * (low + high);
    return P(0.5) * (metric(high_share) * low + metric(low_share) * high);
  }
};
