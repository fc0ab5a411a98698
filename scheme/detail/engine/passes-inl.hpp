// The formulas, applied to a row a pack at a time. See Pass in pass.hpp.

template <class P, class T, bool uniform, bool guarded>
struct RowPasses {
  // Calls `body` with the place of each pack. The stage is copied so that the compiler knows that
  // no store changes it, and keeps its rows and constants out of the loop.
  template <class Body>
  SHOAL_INLINE static Chunks for_packs(const Stage<T>& stage, int j, int i0, int i1,
                                       const Body& body) {
    std::conditional_t<std::is_same_v<T, double>, Stage<T>, const Stage<T>&> copy = stage;
    for (std::ptrdiff_t i = i0 & -lanes; i < i1; i += lanes)
      body(Place<P, T, X, uniform, guarded>{copy, i, j});
    return 0;
  }

  static Chunks find_rough(const Stage<T>& stage, int j, int i0, int i1) {
    Chunks rough = 0;
    for_packs(stage, j, i0, i1, [&](const auto& at) SHOAL_LAMBDA {
      const auto i = static_cast<int>(at.i);
      auto gentle = is_gentle(at) && is_gentle(at.turned());
      if constexpr (guarded) gentle = gentle || !first_lanes(i1 - i);
      if (!all(gentle)) rough |= Chunks{1} << chunk_of(i - at.stage.origin);
    });
    return rough;
  }

  template <Limiter limiter>
  static Chunks mass_flux(const Stage<T>& stage, int j, int i0, int i1) {
    return for_packs(stage, j, i0, i1, [](const auto& at) SHOAL_LAMBDA {
      const auto north = at.turned().next();
      const Transport<P> x = mass_transport<limiter>(at), y = mass_transport<limiter>(north);
      at.put(at.stage.mass_flux[X], x.flow * x.value);
      north.put(at.stage.mass_flux[Y], y.flow * y.value);
    });
  }

  static Chunks allow_outflow(const Stage<T>& stage, int j, int i0, int i1) {
    P least(1);
    for_packs(stage, j, i0, i1, [&](const auto& at) SHOAL_LAMBDA {
      const P share = allowed_outflow(at);
      at.put(at.stage.allowed, share);
      least = smaller(share, least);
    });
    return any(P(1) > least) ? 1 : 0;
  }

  static Chunks limit_outflow(const Stage<T>& stage, int j, int i0, int i1) {
    return for_packs(stage, j, i0, i1, [](const auto& at) SHOAL_LAMBDA {
      const auto north = at.turned().next();
      at.put(at.stage.mass_flux[X], limited_mass_flux(at));
      north.put(at.stage.mass_flux[Y], limited_mass_flux(north));
    });
  }

  template <bool averages>
  static Chunks depth(const Stage<T>& stage, int j, int i0, int i1) {
    return for_packs(stage, j, i0, i1, [](const auto& at) SHOAL_LAMBDA {
      const Stage<T>& s = at.stage;
      P h = euler_depth(at);
      if (s.floored) {
        auto below = P(s.floor) > h;
        if constexpr (guarded) below = below && at.is_water();
        at.put(s.raised, choose(below, P(s.floor) - h, P(0)));
        h = choose(below, P(s.floor), h);
      }
      at.put(s.depth, averages ? averaged(at, at(s.start.h), h) : h);
    });
  }

  static Chunks stress(const Stage<T>& stage, int j, int i0, int i1) {
    return for_packs(stage, j, i0, i1, [](const auto& at) SHOAL_LAMBDA {
      const std::array<P, 2> along = shock_stress(at);
      at.put(at.stage.stress[X], along[X]);
      at.put(at.stage.stress[Y], along[Y]);
    });
  }

  // This pass has the most arithmetic, behind which to hide the wait for memory.
  template <Limiter limiter, bool stabilised>
  static Chunks momentum_flux(const Stage<T>& stage, int j, int i0, int i1) {
    return for_packs(stage, j, i0, i1, [](const auto& at) SHOAL_LAMBDA {
      const Stage<T>& s = at.stage;
      for (const Rows<T>& rows : s.upcoming) __builtin_prefetch(rows[at.j] + at.i);
      const auto north = at.turned().next();
      const bool damps = guarded ? s.stabilised : stabilised;
      const P xx = normal_momentum_flux<limiter>(at, damps),
              xy = tangential_momentum_flux<limiter>(at, damps);
      const P yy = normal_momentum_flux<limiter>(north, damps),
              yx = tangential_momentum_flux<limiter>(north, damps);
      at.put(s.normal_flux[X], xx);
      at.put(s.tangential_flux[X], xy);
      north.put(s.normal_flux[Y], yy);
      north.put(s.tangential_flux[Y], yx);
    });
  }

  template <bool robust, bool averages>
  static Chunks velocity(const Stage<T>& stage, int j, int i0, int i1) {
    return for_packs(stage, j, i0, i1, [](const auto& at) SHOAL_LAMBDA {
      const Stage<T>& s = at.stage;
      const P h = at(s.depth), u = new_velocity<robust, averages>(at),
              v = new_velocity<robust, averages>(at.turned());
      at.put(s.out.h, guarded ? choose(at.is_water(), h, P(0)) : h);
      at.put(s.out.velocity[X], u);
      at.put(s.out.velocity[Y], v);
    });
  }

  static Chunks add_water(const Stage<T>& stage, int j, int i0, int i1) {
    return for_packs(stage, j, i0, i1, [](const auto& at) SHOAL_LAMBDA {
      const P h = with_water(at);
      at.put(at.stage.gained, h - at(at.stage.depth));
      at.put(at.stage.depth, h);
    });
  }

  static Chunks add_momentum(const Stage<T>& stage, int j, int i0, int i1) {
    return for_packs(stage, j, i0, i1, [](const auto& at) SHOAL_LAMBDA {
      const P u = with_momentum(at), v = with_momentum(at.turned());
      at.put(at.stage.out.velocity[X], u);
      at.put(at.stage.out.velocity[Y], v);
    });
  }

  static Chunks friction(const Stage<T>& stage, int j, int i0, int i1) {
    return for_packs(stage, j, i0, i1, [](const auto& at) SHOAL_LAMBDA {
      const P u = with_friction(at), v = with_friction(at.turned());
      at.put(at.stage.out.velocity[X], u);
      at.put(at.stage.out.velocity[Y], v);
    });
  }

  // Raises the extremes from `first` on to what `values` gives for the block's own water cells.
  template <std::size_t first, std::size_t count, class Values>
  SHOAL_INLINE static Chunks raise(const Stage<T>& stage, int j, int i0, int i1,
                                   const Values& values) {
    std::array<P, count> most;
    for (std::size_t k = 0; k < count; ++k)
      most[k] = load(stage.extreme[static_cast<int>(first + k)]);
    for_packs(stage, j, i0, i1, [&](const auto& at) SHOAL_LAMBDA {
      // The last pack of a block is always guarded.
      const auto counts = first_lanes(i1 - static_cast<int>(at.i)) && at.is_water();
      const std::array<P, count> found = values(at);
      for (std::size_t k = 0; k < count; ++k)
        most[k] = larger(guarded ? choose(counts, found[k], most[k]) : found[k], most[k]);
    });
    for (std::size_t k = 0; k < count; ++k)
      store(stage.extreme[static_cast<int>(first + k)], most[k]);
    return 0;
  }

  static Chunks measure(const Stage<T>& stage, int j, int i0, int i1) {
    return raise<broken, 3>(stage, j, i0, i1, [](const auto& at) SHOAL_LAMBDA {
      const Unknowns<T>& state = at.stage.out;
      const P h = at(state.h), u = at(state.velocity[X]), v = at(state.velocity[Y]);
      const P square = u * u + v * v;
      return std::array<P, 3>{choose(h >= P(0) && P(overflow) > square + h, P(0), P(1)), -h,
                              square};
    });
  }

  static Chunks rate(const Stage<T>& stage, int j, int i0, int i1) {
    return raise<step_rate, 1>(stage, j, i0, i1, [](const auto& at) SHOAL_LAMBDA {
      const auto speed = [](const auto& a) SHOAL_LAMBDA {
        const P low = a(a.stage.in.velocity[a.along]), high = a(a.stage.in.velocity[a.along], 1);
        const P now = larger(flipped(low, low), flipped(high, high));
        return a.stage.robust ? falling_speed(a, now) : now;
      };
      return std::array<P, 1>{rate_of<P>(
          at(at.stage.in.h), {speed(at), speed(at.turned())},
          {at.metric(inverse_least), at.turned().metric(inverse_least)}, P(at.stage.gravity))};
    });
  }
};

template <class P, class T, bool uniform>
Passes<T> passes_on(Limiter chosen) {
  using Plain = RowPasses<P, T, uniform, false>;
  using Guarded = RowPasses<P, T, false, true>;
  Passes<T> passes;
  passes.find_rough = {Plain::find_rough, Guarded::find_rough};
  passes.allow_outflow = {Plain::allow_outflow, Guarded::allow_outflow};
  passes.limit_outflow = {Plain::limit_outflow, Guarded::limit_outflow};
  passes.depth[0] = {Plain::template depth<false>, Guarded::template depth<false>};
  passes.depth[1] = {Plain::template depth<true>, Guarded::template depth<true>};
  passes.stress = {Plain::stress, Guarded::stress};
  passes.add_water = {Plain::add_water, Guarded::add_water};
  passes.add_momentum = {Plain::add_momentum, Guarded::add_momentum};
  passes.friction = {Plain::friction, Guarded::friction};
  passes.measure = {Plain::measure, Guarded::measure};
  passes.rate = {Plain::rate, Guarded::rate};
  with_limiter(chosen, [&]<Limiter limiter>() {
    passes.mass_flux = {Plain::template mass_flux<limiter>, Guarded::template mass_flux<limiter>};
    const auto either = Guarded::template momentum_flux<limiter, false>;
    passes.momentum_flux[0] = {Plain::template momentum_flux<limiter, false>, either};
    passes.momentum_flux[1] = {Plain::template momentum_flux<limiter, true>, either};
  });
  const auto velocity = []<bool robust, bool averages>() -> Pass<T> {
    return {Plain::template velocity<robust, averages>,
            Guarded::template velocity<robust, averages>};
  };
  passes.velocity[0] = {velocity.template operator()<false, false>(),
                        velocity.template operator()<false, true>()};
  passes.velocity[1] = {velocity.template operator()<true, false>(),
                        velocity.template operator()<true, true>()};
  return passes;
}

template <class P, class T>
Passes<T> row_passes(Limiter limiter, bool uniform) {
  return uniform ? passes_on<P, T, true>(limiter) : passes_on<P, T, false>(limiter);
}
