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

  // The flow times what it carries. Much of the land that is guarded is dry, and has none.
  template <class Value>
  SHOAL_INLINE static P flux_of(const Crossing<P>& edge, const Value& value) {
    if (guarded && !any(magnitude(edge.flow) > P(0))) return edge.flow;
    return edge.flow * value(edge);
  }

  template <class Faces>
  static Chunks mass_flux(const Stage<T>& stage, int j, int i0, int i1) {
    return for_packs(stage, j, i0, i1, [](const auto& at) SHOAL_LAMBDA {
      const auto flux = [](const auto& a) SHOAL_LAMBDA {
        return flux_of(mass_crossing<Faces::points>(a),
                       [&](const auto& face) SHOAL_LAMBDA { return Faces::depth(a, face); });
      };
      const auto north = at.turned().next();
      const P x = flux(at), y = flux(north);
      at.put(at.stage.mass_flux[X], x);
      north.put(at.stage.mass_flux[Y], y);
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

  template <class Update>
  static Chunks depth(const Stage<T>& stage, int j, int i0, int i1) {
    return for_packs(stage, j, i0, i1,
                     [](const auto& at) SHOAL_LAMBDA { put_depth<Update>(at, Update::depth(at)); });
  }

  template <class Update, class At>
  SHOAL_INLINE static void put_depth(const At& at, const P& h) {
    if constexpr (Update::weighs_pressure)
      at.put(at.stage.pressure_depth, Update::pressure_depth(at, h));
    at.put(at.stage.depth, h);
  }

  static Chunks stress(const Stage<T>& stage, int j, int i0, int i1) {
    return for_packs(stage, j, i0, i1, [](const auto& at) SHOAL_LAMBDA {
      const std::array<P, 2> along = shock_stress(at);
      at.put(at.stage.stress[X], along[X]);
      at.put(at.stage.stress[Y], along[Y]);
    });
  }

  // This pass has the most arithmetic, behind which to hide the wait for memory.
  template <class Faces, bool stabilised>
  static Chunks momentum_flux(const Stage<T>& stage, int j, int i0, int i1) {
    return for_packs(stage, j, i0, i1, [](const auto& at) SHOAL_LAMBDA {
      const Stage<T>& s = at.stage;
      for (const Rows<T>& rows : s.upcoming) __builtin_prefetch(rows[at.j] + at.i);
      const bool damps = guarded ? s.stabilised : stabilised;
      const auto normal = [&](const auto& a) SHOAL_LAMBDA {
        P flux = flux_of(normal_crossing<Faces::points>(a),
                         [&](const auto& edge) SHOAL_LAMBDA { return Faces::normal(a, edge); });
        if (damps) flux = flux + normal_stabilisation(a);
        return Faces::stressed ? P(flux + a(s.stress[a.along], -1)) : flux;
      };
      const auto tangential = [&](const auto& a) SHOAL_LAMBDA {
        const P flux =
            flux_of(tangential_crossing<Faces::points>(a),
                    [&](const auto& edge) SHOAL_LAMBDA { return Faces::tangential(a, edge); });
        return damps ? P(flux + tangential_stabilisation(a)) : flux;
      };
      const auto north = at.turned().next();
      const P xx = normal(at), xy = tangential(at), yy = normal(north), yx = tangential(north);
      at.put(s.normal_flux[X], xx);
      at.put(s.tangential_flux[X], xy);
      north.put(s.normal_flux[Y], yy);
      north.put(s.tangential_flux[Y], yx);
    });
  }

  template <class Update>
  static Chunks velocity(const Stage<T>& stage, int j, int i0, int i1) {
    return for_packs(stage, j, i0, i1, [](const auto& at) SHOAL_LAMBDA {
      const Stage<T>& s = at.stage;
      const P h = at(s.depth), u = Update::velocity(at), v = Update::velocity(at.turned());
      at.put(s.out.h, guarded ? choose(at.is_water(), h, P(0)) : h);
      at.put(s.out.velocity[X], u);
      at.put(s.out.velocity[Y], v);
    });
  }

  template <class Update>
  static Chunks add_water(const Stage<T>& stage, int j, int i0, int i1) {
    return for_packs(stage, j, i0, i1, [](const auto& at) SHOAL_LAMBDA {
      const P h = with_water(at);
      at.put(at.stage.gained, h - at(at.stage.depth));
      put_depth<Update>(at, h);
    });
  }

  static Chunks add_momentum(const Stage<T>& stage, int j, int i0, int i1) {
    return for_packs(stage, j, i0, i1, [](const auto& at) SHOAL_LAMBDA {
      const P u = with_momentum(at), v = with_momentum(at.turned());
      at.put(at.stage.out.velocity[X], u);
      at.put(at.stage.out.velocity[Y], v);
    });
  }

  template <bool crude>
  static Chunks friction(const Stage<T>& stage, int j, int i0, int i1) {
    return for_packs(stage, j, i0, i1, [](const auto& at) SHOAL_LAMBDA {
      const P u = with_friction<crude>(at), v = with_friction<crude>(at.turned());
      at.put(at.stage.out.velocity[X], u);
      at.put(at.stage.out.velocity[Y], v);
    });
  }

  // Raises the extremes from `first` on to what `values` gives for the block's own water cells.
  // It is told the first one so far.
  template <std::size_t first, std::size_t count, class Values>
  SHOAL_INLINE static Chunks raise(const Stage<T>& stage, int j, int i0, int i1,
                                   const Values& values) {
    std::array<P, count> most;
    for (std::size_t k = 0; k < count; ++k)
      most[k] = load(stage.extreme[static_cast<int>(first + k)]);
    for_packs(stage, j, i0, i1, [&](const auto& at) SHOAL_LAMBDA {
      // The last pack of a block is always guarded.
      const auto counts = first_lanes(i1 - static_cast<int>(at.i)) && at.is_water();
      const std::array<P, count> found = values(at, most[0]);
      for (std::size_t k = 0; k < count; ++k)
        most[k] = larger(guarded ? choose(counts, found[k], most[k]) : found[k], most[k]);
    });
    for (std::size_t k = 0; k < count; ++k)
      store(stage.extreme[static_cast<int>(first + k)], most[k]);
    return 0;
  }

  static Chunks measure(const Stage<T>& stage, int j, int i0, int i1) {
    return raise<broken, 3>(stage, j, i0, i1, [](const auto& at, const P&) SHOAL_LAMBDA {
      const Unknowns<T>& state = at.stage.out;
      const P h = at(state.h), u = at(state.velocity[X]), v = at(state.velocity[Y]);
      const P square = u * u + v * v;
      return std::array<P, 3>{choose(h >= P(0) && P(overflow) > square + h, P(0), P(1)), -h,
                              square};
    });
  }

  static Chunks rate(const Stage<T>& stage, int j, int i0, int i1) {
    return raise<step_rate, 1>(stage, j, i0, i1, [](const auto& at, const P& known) SHOAL_LAMBDA {
      return std::array<P, 1>{step_rate_at(at, known)};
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
  passes.stress = {Plain::stress, Guarded::stress};
  passes.add_momentum = {Plain::add_momentum, Guarded::add_momentum};
  passes.measure = {Plain::measure, Guarded::measure};
  passes.rate = {Plain::rate, Guarded::rate};
  const auto stage = []<class Faces, class Update, bool crude = false>() {
    StagePasses<T> one;
    one.mass_flux = {Plain::template mass_flux<Faces>, Guarded::template mass_flux<Faces>};
    one.depth = {Plain::template depth<Update>, Guarded::template depth<Update>};
    one.add_water = {Plain::template add_water<Update>, Guarded::template add_water<Update>};
    const auto either = Guarded::template momentum_flux<Faces, false>;
    one.momentum_flux = {{{Plain::template momentum_flux<Faces, false>, either}, {either, either}}};
    if constexpr (!Update::weighs_pressure)  // only the paper's cases ask for it
      one.momentum_flux[1].plain = Plain::template momentum_flux<Faces, true>;
    one.velocity = {Plain::template velocity<Update>, Guarded::template velocity<Update>};
    one.friction = {Plain::template friction<crude>, Guarded::template friction<crude>};
    return one;
  };
  with_limiter(chosen, [&]<Limiter limiter>() {
    passes.paper = {stage.template operator()<PaperFaces<limiter>, PaperUpdate<false>>(),
                    stage.template operator()<PaperFaces<limiter>, PaperUpdate<true>>()};
    passes.robust = {stage.template operator()<RobustFaces<0>, RobustUpdate, true>(),
                     stage.template operator()<RobustFaces<1>, RobustUpdate>(),
                     stage.template operator()<RobustFaces<2, limiter>, RobustUpdate>()};
  });
  return passes;
}

template <class P, class T>
Passes<T> row_passes(Limiter limiter, bool uniform) {
  return uniform ? passes_on<P, T, true>(limiter) : passes_on<P, T, false>(limiter);
}
