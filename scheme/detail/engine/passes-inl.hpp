// The formulas, applied to a row a pack at a time. See Pass in pass.hpp.

template <class P, class T, bool uniform, bool guarded>
struct RowPasses {
  // Calls `body` with the place of each pack. The stage is copied so that the compiler knows that
  // no store changes it, and keeps its rows and constants out of the loop.
  template <class Body>
  SHOAL_INLINE static Chunks for_packs(const Stage<T>& stage, int j, Runs runs, const Body& body) {
    std::conditional_t<std::is_same_v<T, double>, Stage<T>, const Stage<T>&> copy = stage;
    do {
      const Range run = runs.take();
      std::ptrdiff_t i = run.begin & -lanes;
      do {
        const bool near_solid = guarded && (copy.near_solid & chunk_at(i - copy.origin)) != 0;
        body(Place<P, T, X, uniform, guarded>{copy, i, j, 0, near_solid});
        i += lanes;
      } while (i < run.end);
    } while (!runs.empty());
    return 0;
  }

  // Compiles a second copy of `loop` for the usual stage, without the branches for the others.
  template <class Loop>
  SHOAL_INLINE static Chunks knowing_usual(const Stage<T>& stage, const Loop& loop) {
    if constexpr (lanes > 1) {
      if (stage.robust && stage.friction == Friction::manning && !stage.single_stage) return loop();
    }
    return loop();
  }

  // g++ sees no effect in such a function, and drops each call that it does not inline at once.
  template <class At>
  [[gnu::always_inline]] static void prefetch(const At& at) {
    if (at.i % max_lanes != 0) return;  // once for each cache line
    for (const T* row : at.stage.upcoming) __builtin_prefetch(row + at.i);
  }

  // The chunks with a pack for which `holds` fails.
  template <class Test>
  SHOAL_INLINE static Chunks find_unless(const Stage<T>& stage, int j, Runs runs,
                                         const Test& holds) {
    Chunks found = 0;
    for_packs(stage, j, runs, [&](const auto& at) SHOAL_LAMBDA {
      found |= Chunks{!holds(at)} << chunk_number(at.i - at.stage.origin);
    });
    return found;
  }

  SHOAL_PASS static Chunks find_rough(const Stage<T>& stage, int j, Runs runs) {
    return find_unless(stage, j, runs, [end = runs.columns().end](const auto& at) SHOAL_LAMBDA {
      // Most packs pass a stricter test that does not read the bed.
      const Rows<T>& h = at.stage.start.h;
      const P west = at(h, -1), south = at(h, 0, -1);
      if (all(are_gentle<P>(smaller(smaller(west, south), at(h)),
                            larger(larger(west, south), at(h)),
                            P(at.stage.chunk_depth[at.j][chunk_number(at.i)]))))
        return true;
      const auto beyond = guarded ? !first_lanes(end - static_cast<int>(at.i)) : P(0) > P(0);
      return starts_gentle(at, beyond) && starts_gentle(at.turned(), beyond);
    });
  }

  SHOAL_PASS static Chunks find_restless(const Stage<T>& stage, int j, Runs runs) {
    Chunks reached = 0;
    for_packs(stage, j, runs, [&](const auto& at) SHOAL_LAMBDA {
      const std::ptrdiff_t first = at.i - at.stage.origin, last = first + lanes - 1;
      if (!all(cell_rests(at)))
        reached |= chunk_at(first - spread) | chunk_at(first) | chunk_at(last + spread);
    });
    return reached;
  }

  SHOAL_PASS static Chunks no_mass_flux(const Stage<T>& stage, int j, Runs runs) {
    return for_packs(stage, j, runs, [](const auto& at) SHOAL_LAMBDA {
      at.put(at.stage.mass_flux[X], P(0));
      at.turned().next().put(at.stage.mass_flux[Y], P(0));
      at.put(at.stage.allowed, P(1));
    });
  }

  SHOAL_PASS static Chunks no_change(const Stage<T>& stage, int j, Runs runs) {
    return for_packs(stage, j, runs, [](const auto& at) SHOAL_LAMBDA {
      const Stage<T>& s = at.stage;
      const auto north = at.turned().next();
      for (const Rows<T>& rows : {s.normal_flux[X], s.tangential_flux[X], s.stress[X], s.gained})
        at.put(rows, P(0));
      north.put(s.normal_flux[Y], P(0));
      north.put(s.tangential_flux[Y], P(0));
      at.put(s.depth, at(s.start.h));
      if (s.robust) at.put(s.pressure_depth, at(s.start.h));
      if (s.last) return;
      at.put(s.out.velocity[X], P(0));
      at.put(s.out.velocity[Y], P(0));
    });
  }

  template <class Faces, bool sheet = false>
  SHOAL_PASS static Chunks mass_flux(const Stage<T>& stage, int j, Runs runs) {
    return for_packs(stage, j, runs, [](const auto& at) SHOAL_LAMBDA {
      const auto flux = [](const auto& a) SHOAL_LAMBDA {
        const Crossing<P> face = mass_crossing<Faces::points>(a);
        if constexpr (sheet) return face.flow * Faces::sheet_depth(a, face);
        return face.flow * Faces::depth(a, face);
      };
      const auto north = at.turned().next();
      const P x = flux(at), y = flux(north);
      at.put(at.stage.mass_flux[X], x);
      north.put(at.stage.mass_flux[Y], y);
    });
  }

  SHOAL_PASS static Chunks contact(const Stage<T>& stage, int j, Runs runs) {
    return knowing_usual(stage, [&]() SHOAL_LAMBDA {
      return find_unless(stage, j, runs, [](const auto& at) SHOAL_LAMBDA {
        const P x = put_contact(at), y = put_contact(at.turned());
        return all(P(0) >= larger(x, y));
      });
    });
  }

  SHOAL_PASS static Chunks mixing(const Stage<T>& stage, int j, Runs runs) {
    return for_packs(stage, j, runs, [](const auto& at) SHOAL_LAMBDA {
      put_mixing(at);
      put_mixing(at.turned());
    });
  }

  SHOAL_PASS static Chunks allow_outflow(const Stage<T>& stage, int j, Runs runs) {
    return find_unless(stage, j, runs,
                       [](const auto& at) SHOAL_LAMBDA { return put_allowed_outflow(at); });
  }

  SHOAL_PASS static Chunks limit_outflow(const Stage<T>& stage, int j, Runs runs) {
    return for_packs(stage, j, runs, [](const auto& at) SHOAL_LAMBDA {
      const auto north = at.turned().next();
      at.put(at.stage.mass_flux[X], limited_mass_flux(at));
      north.put(at.stage.mass_flux[Y], limited_mass_flux(north));
    });
  }

  template <class Update>
  SHOAL_PASS static Chunks depth(const Stage<T>& stage, int j, Runs runs) {
    return for_packs(stage, j, runs,
                     [](const auto& at) SHOAL_LAMBDA { put_depth<Update>(at, Update::depth(at)); });
  }

  template <class Update, class At>
  SHOAL_INLINE static void put_depth(const At& at, const P& h) {
    if constexpr (Update::weighs_pressure)
      at.put(at.stage.pressure_depth, Update::pressure_depth(at, h));
    at.put(at.stage.depth, h);
  }

  SHOAL_PASS static Chunks stress(const Stage<T>& stage, int j, Runs runs) {
    return for_packs(stage, j, runs, [](const auto& at) SHOAL_LAMBDA {
      const auto& [x, y] = at.stage.contact;
      std::array<P, 2> along{P(0), P(0)};
      if (!guarded || any(larger(larger(at(x), at(x, 1)), larger(at(y), at(y, 0, 1))) > P(0))) {
        along = shock_stress(at);
        along = {along[X] + normal_shear_flux(at), along[Y] + normal_shear_flux(at.turned())};
      }
      at.put(at.stage.stress[X], along[X]);
      at.put(at.stage.stress[Y], along[Y]);
    });
  }

  // This pass has the most arithmetic, behind which to hide the wait for memory.
  template <class Faces, bool stabilised, bool one_row = false>
  SHOAL_PASS static Chunks momentum_flux(const Stage<T>& stage, int j, Runs runs) {
    return for_packs(stage, j, runs, [](const auto& at) SHOAL_LAMBDA {
      const Stage<T>& s = at.stage;
      if constexpr (!one_row) prefetch(at);
      const bool damps = guarded ? s.stabilised : stabilised;
      const auto normal = [&](const auto& a) SHOAL_LAMBDA {
        const Crossing<P> edge = normal_crossing<Faces::points>(a);
        P flux = edge.flow * Faces::normal(a, edge);
        if (damps) flux = flux + normal_stabilisation(a);
        return Faces::stressed ? P(flux + a(s.stress[a.along], -1)) : flux;
      };
      const auto tangential = [&](const auto& a) SHOAL_LAMBDA {
        const Crossing<P> edge = tangential_crossing<Faces::tangential_points>(a);
        P flux = edge.flow * Faces::tangential(a, edge);
        if (damps) flux = flux + tangential_stabilisation(a);
        return Faces::stressed ? P(flux + tangential_shear_flux(a)) : flux;
      };
      const auto north = at.turned().next();
      const P xx = normal(at), xy = one_row ? P(0) : tangential(at),
              yy = one_row ? P(0) : normal(north), yx = one_row ? P(0) : tangential(north);
      at.put(s.normal_flux[X], xx);
      at.put(s.tangential_flux[X], xy);
      north.put(s.normal_flux[Y], yy);
      north.put(s.tangential_flux[Y], yx);
    });
  }

  template <class Update>
  SHOAL_PASS static Chunks velocity(const Stage<T>& stage, int j, Runs runs) {
    return for_packs(stage, j, runs, [](const auto& at) SHOAL_LAMBDA {
      put_state(at, Update::velocity(at), Update::velocity(at.turned()));
    });
  }

  template <class At>
  SHOAL_INLINE static void put_state(const At& at, const P& u, const P& v) {
    const Stage<T>& s = at.stage;
    if (guarded) at.put(s.out.h, choose(at.is_water(), at(s.depth), P(0)));
    if (!guarded && s.last) at.put(s.out.h, at(s.depth));
    at.put(s.out.velocity[X], u);
    at.put(s.out.velocity[Y], v);
  }

  template <class Update>
  SHOAL_PASS static Chunks add_water(const Stage<T>& stage, int j, Runs runs) {
    return for_packs(stage, j, runs, [](const auto& at) SHOAL_LAMBDA {
      const P h = with_water(at);
      at.put(at.stage.gained, h - at(at.stage.depth));
      put_depth<Update>(at, h);
    });
  }

  SHOAL_PASS static Chunks add_momentum(const Stage<T>& stage, int j, Runs runs) {
    return for_packs(stage, j, runs, [](const auto& at) SHOAL_LAMBDA {
      const P u = with_momentum(at), v = with_momentum(at.turned());
      at.put(at.stage.out.velocity[X], u);
      at.put(at.stage.out.velocity[Y], v);
    });
  }

  SHOAL_PASS static Chunks cell_friction(const Stage<T>& stage, int j, Runs runs) {
    return knowing_usual(stage, [&]() SHOAL_LAMBDA {
      return find_unless(stage, j, runs, [](const auto& at) SHOAL_LAMBDA {
        const std::array<P, 2> cell = friction_in_cell(at);
        at.put(at.stage.cell_resistance, cell[0]);
        at.put(at.stage.cell_loss, cell[1]);
        // A face adds two halves over the second predictor's length; 0.99 leaves room for rounding.
        const T longest = at.stage.dt * stage_divisors[0] / stage_divisors[1];
        return all(P(0.99 * mild_friction / 2 / longest) > cell[1]);
      });
    });
  }

  // In one loop with `friction`, too few packs would overlap to hide the wait for each result.
  SHOAL_PASS static Chunks face_decay(const Stage<T>& stage, int j, Runs runs) {
    return knowing_usual(stage, [&]() SHOAL_LAMBDA {
      return for_packs(stage, j, runs, [](const auto& at) SHOAL_LAMBDA {
        const P x = decay_in_full_stage(at), y = decay_in_full_stage(at.turned());
        at.put(at.stage.face_decay[X], x);
        at.put(at.stage.face_decay[Y], y);
      });
    });
  }

  template <bool predicts>
  SHOAL_PASS static Chunks friction(const Stage<T>& stage, int j, Runs runs) {
    return knowing_usual(stage, [&]() SHOAL_LAMBDA {
      return for_packs(stage, j, runs, [](const auto& at) SHOAL_LAMBDA {
        const P u = with_friction<predicts>(at), v = with_friction<predicts>(at.turned());
        at.put(at.stage.out.velocity[X], u);
        at.put(at.stage.out.velocity[Y], v);
      });
    });
  }

  SHOAL_PASS static Chunks sheet_velocity(const Stage<T>& stage, int j, Runs runs) {
    return find_unless(stage, j, runs, [](const auto& at) SHOAL_LAMBDA {
      prefetch(at);
      const auto velocity = [](const auto& a) SHOAL_LAMBDA {
        const P u = advanced_velocity(a, level_rise(a, a.stage.pressure_depth));
        return guarded ? choose(a.is_water(-1) && a.is_water(), u, P(0)) : u;
      };
      const P u = velocity(at), v = velocity(at.turned());
      put_state(at, u, v);
      return !any(magnitude(u) + magnitude(v) > P(0));
    });
  }

  template <bool predicts>
  SHOAL_PASS static Chunks sheet_friction(const Stage<T>& stage, int j, Runs runs) {
    return knowing_usual(stage, [&]() SHOAL_LAMBDA {
      return for_packs(stage, j, runs, [](const auto& at) SHOAL_LAMBDA {
        const auto& [x, y] = at.stage.out.velocity;
        const P u = slowed_in_rough_water<predicts>(at, P(at(x)), P(least_depth)),
                v = slowed_in_rough_water<predicts>(at.turned(), P(at(y)), P(least_depth));
        at.put(x, u);
        at.put(y, v);
      });
    });
  }

  SHOAL_PASS static Chunks slowed_velocity(const Stage<T>& stage, int j, Runs runs) {
    if constexpr (!guarded) return velocity<MildlySlowedUpdate>(stage, j, runs);
    velocity<RobustUpdate>(stage, j, runs);
    return friction<true>(stage, j, runs);
  }

  // The larger of `most` and `value`, where the place is one of the block's own water cells. The
  // last pack of a block is always guarded.
  template <class At>
  SHOAL_INLINE static P raised(const At& at, Runs runs, const P& most, const P& value) {
    if constexpr (!guarded) return larger(value, most);
    const auto counts = first_lanes(runs.columns().end - static_cast<int>(at.i)) && at.is_water();
    return larger(choose(counts, value, most), most);
  }

  SHOAL_PASS static Chunks measure(const Stage<T>& stage, int j, Runs runs) {
    const Rows<T>& extreme = stage.extreme;
    P any_broken = load(extreme[broken]), shallowest = load(extreme[minus_depth]),
      fastest = load(extreme[speed_squared]);
    const Chunks still = find_unless(stage, j, runs, [&](const auto& at) SHOAL_LAMBDA {
      const Unknowns<T>& state = at.stage.out;
      const P h = at(state.h), u = at(state.velocity[X]), v = at(state.velocity[Y]);
      const P square = u * u + v * v;
      const auto sound = h >= P(0) && P(overflow) > square + h;
      any_broken = raised(at, runs, any_broken, choose(!sound, P(1), P(0)));
      shallowest = raised(at, runs, shallowest, -h);
      fastest = raised(at, runs, fastest, square);
      return any(square > P(0));
    });
    store(extreme[broken], any_broken);
    store(extreme[minus_depth], shallowest);
    store(extreme[speed_squared], fastest);
    return still;
  }

  SHOAL_PASS static Chunks centre(const Stage<T>& stage, int j, Runs runs) {
    return for_packs(stage, j, runs, [](const auto& at) SHOAL_LAMBDA {
      const P u = cell_velocity(at), v = cell_velocity(at.turned());
      at.put(at.stage.handed[X], u);
      at.put(at.stage.handed[Y], v);
    });
  }

  SHOAL_PASS static Chunks find_faster(const Stage<T>& stage, int j, Runs runs) {
    const T* known = stage.extreme[step_rate];
    return knowing_usual(stage,
                         [&, most = P(*std::max_element(known, known + lanes))]() SHOAL_LAMBDA {
                           return find_unless(stage, j, runs, [&](const auto& at) SHOAL_LAMBDA {
                             prefetch(at);
                             return rate_is_below(at, most);
                           });
                         });
  }

  SHOAL_PASS static Chunks rate(const Stage<T>& stage, int j, Runs runs) {
    P most = load(stage.extreme[step_rate]);
    for_packs(stage, j, runs, [&](const auto& at) SHOAL_LAMBDA {
      prefetch(at);
      most = raised(at, runs, most, step_rate_at(at));
    });
    store(stage.extreme[step_rate], most);
    return 0;
  }
};

template <class P, class T, bool uniform>
Passes<T> passes_on(Limiter chosen) {
  using Plain = RowPasses<P, T, uniform, false>;
  using Guarded = RowPasses<P, T, uniform, true>;
  Passes<T> passes;
  passes.find_rough = {Plain::find_rough, Guarded::find_rough};
  passes.allow_outflow = {Plain::allow_outflow, Guarded::allow_outflow};
  passes.limit_outflow = {Plain::limit_outflow, Guarded::limit_outflow};
  passes.stress = {Plain::stress, Guarded::stress};
  passes.add_momentum = {Plain::add_momentum, Guarded::add_momentum};
  passes.measure = {Plain::measure, Guarded::measure};
  passes.no_mass_flux = {Plain::no_mass_flux, Plain::no_mass_flux};
  passes.cell_friction = {Plain::cell_friction, Plain::cell_friction};
  passes.face_decay = {Plain::face_decay, Plain::face_decay};
  passes.contact = {Plain::contact, Guarded::contact};
  passes.sheet_velocity = {Plain::sheet_velocity, Guarded::sheet_velocity};
  passes.centre = {Plain::centre, Plain::centre};
  passes.mixing = {Plain::mixing, Plain::mixing};
  passes.slowed_velocity = {Plain::slowed_velocity, Guarded::slowed_velocity};
  passes.no_change = {Plain::no_change, Plain::no_change};
  passes.find_restless = {Guarded::find_restless, Guarded::find_restless};
  passes.find_faster = {Plain::find_faster, Plain::find_faster};
  passes.rate = {Plain::rate, Guarded::rate};
  const auto stage = []<class Faces, class Update, bool predicts = false>() {
    StagePasses<T> one;
    one.mass_flux = {Plain::template mass_flux<Faces>, Guarded::template mass_flux<Faces>};
    if constexpr (Update::weighs_pressure)
      one.sheet_flux = {Plain::template mass_flux<Faces, true>,
                        Guarded::template mass_flux<Faces, true>};
    one.sheet_friction.plain = Plain::template sheet_friction<predicts>;
    one.depth = {Plain::template depth<Update>, Guarded::template depth<Update>};
    one.add_water = {Plain::template add_water<Update>, Guarded::template add_water<Update>};
    const auto either = Guarded::template momentum_flux<Faces, false>;
    one.momentum_flux = {{{Plain::template momentum_flux<Faces, false>, either}, {either, either}}};
    if constexpr (!Update::weighs_pressure)  // only the paper's cases ask for it
      one.momentum_flux[1].plain = Plain::template momentum_flux<Faces, true>;
    const auto in_row = Guarded::template momentum_flux<Faces, false, true>;
    one.row_momentum_flux = {in_row, in_row};
    one.velocity = {Plain::template velocity<Update>, Guarded::template velocity<Update>};
    one.friction = {Plain::template friction<predicts>, Guarded::template friction<predicts>};
    return one;
  };
  with_limiter(chosen, [&]<Limiter limiter>() {
    if constexpr (!uniform || limiter != by_function) {
      passes.paper = {stage.template operator()<PaperFaces<limiter>, PaperUpdate<false>>(),
                      stage.template operator()<PaperFaces<limiter>, PaperUpdate<true>>()};
      passes.robust = {stage.template operator()<RobustFaces<0>, RobustUpdate, true>(),
                       stage.template operator()<RobustFaces<1>, RobustUpdate, true>(),
                       stage.template operator()<RobustFaces<2, limiter>, RobustUpdate>()};
    }
  });
  return passes;
}

// The general passes give a uniform grid the same bits, a tenth slower. They save compiling twice
// where that hardly matters.
template <class P, class T>
Passes<T> row_passes(Limiter limiter, bool uniform) {
  return uniform && limiter != by_function ? passes_on<P, T, true>(limiter)
                                           : passes_on<P, T, false>(limiter);
}
