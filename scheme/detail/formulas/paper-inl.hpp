// The scheme of the paper's section 2.
//
// A formula is about the place `at` or its low side. u is the velocity along the place's axis, and
// v the other. Dual depths and dual fluxes are carried doubled, which saves the halving in each
// mean. Sums pair mirror images first, so that symmetric data stay symmetric to the last bit.

// The flow through a side, and the value that it carries.
template <class P>
struct Transport {
  P flow, value;
};

// F = h u, on a face.
template <Limiter limiter, class At, class P = typename At::Number>
SHOAL_INLINE Transport<P> mass_transport(const At& at) {
  const auto& s = at.stage;
  const P u = at(s.in.velocity[At::along]);
  const auto linked = [&](int n) SHOAL_LAMBDA { return at.not_solid(n); };
  const P h = at.template carried<limiter>(at.template stencil<reach(limiter)>(s.in.h, linked), u,
                                           cell_forward);
  return {u, At::guarded && s.robust ? guarded_face_depth(at, h, u) : h};
}

// The mass balance: h' = h - dt div F.
template <class At, class P = typename At::Number>
SHOAL_INLINE P euler_depth(const At& at) {
  const auto net = [](const auto& a) SHOAL_LAMBDA {
    const auto& flux = a.stage.mass_flux[a.along];
    return a.ratio(inverse_width) * (a(flux, 1) - a(flux));
  };
  return at(at.stage.in.h) - (net(at) + net(at.turned()));
}

// The Runge-Kutta average. As an increment, weights such as 2/3 leak no volume.
template <class At, class P>
SHOAL_INLINE P averaged(const At& at, const P& start, const P& euler) {
  return start + P(at.stage.weight) * (euler - start);
}

// u through the dual edge inside the cell behind: F = (F_sigma + F_sigma') / 2.
template <Limiter limiter, class At, class P = typename At::Number>
SHOAL_INLINE Transport<P> normal_transport(const At& at) {
  const auto &flux = at.stage.mass_flux[At::along], &h = at.stage.in.h;
  const P flow = at(flux, -1) + at(flux);
  const Stencil<P> u = at.template normal_stencil<reach(limiter)>();
  const P value = at.template carried<limiter>(u, flow, face_forward);
  if (!At::guarded || !at.stage.robust) return {flow, value};
  const auto forward = flow > P(0);
  const P kept =
      choose(are_comparable(at(h, -2), at(h, -1), at(h, -1), at(h)), value, upwind(u, forward));
  return {flow, past_stair(at, at.stage.in.velocity[At::along], onto_step(at, kept, forward),
                           forward, !at.not_solid(-2), !at.not_solid(0))};
}

// v through the dual edge at the low corner, which is made of two half faces.
template <Limiter limiter, class At, class P = typename At::Number>
SHOAL_INLINE Transport<P> tangential_transport(const At& at) {
  const auto& s = at.stage;
  const auto& h = s.in.h;
  const P flow = at.turned().dual_sum(s.mass_flux[At::along]);
  const auto linked = [&](int n) SHOAL_LAMBDA { return at.not_solid(n, -1) || at.not_solid(n); };
  const Stencil<P> v = at.template stencil<reach(limiter)>(s.in.velocity[At::across], linked);
  const P value = at.template carried<limiter>(v, flow, cell_forward);
  if (!At::guarded || !s.robust) return {flow, value};
  const auto forward = flow > P(0);
  const auto walled = [&](int n) SHOAL_LAMBDA { return !(at.not_solid(n, -1) && at.not_solid(n)); };
  const P kept = choose(are_comparable(at(h, -1, -1), at(h, -1), at(h, 0, -1), at(h)), value,
                        upwind(v, forward));
  return {flow, past_stair(at, s.in.velocity[At::across], kept, forward, walled(-1), walled(0))};
}

// Twice the flux of h u along the axis, with the stabilisation zeta h (u_sigma - u_sigma').
template <Limiter limiter, class At, class P = typename At::Number>
SHOAL_INLINE P normal_momentum_flux(const At& at, bool stabilised) {
  const auto& s = at.stage;
  const auto& u = s.in.velocity[At::along];
  const Transport<P> transport = normal_transport<limiter>(at);
  P flux = transport.flow * transport.value;
  if (stabilised) flux = flux + P(2) * P(s.zeta) * at(s.in.h, -1) * (at(u, -1) - at(u));
  if (s.robust) flux = flux + at(s.stress[At::along], -1);
  return flux;
}

// Twice the flux of h v along the axis. No stabilising flux crosses a wall.
template <Limiter limiter, class At, class P = typename At::Number>
SHOAL_INLINE P tangential_momentum_flux(const At& at, bool stabilised) {
  const auto& s = at.stage;
  const Transport<P> transport = tangential_transport<limiter>(at);
  P flux = transport.flow * transport.value;
  if (!stabilised) return flux;
  const auto &h = s.in.h, &v = s.in.velocity[At::across];
  P depths = (at(h, -1, -1) + at(h, -1)) + (at(h, 0, -1) + at(h));
  if constexpr (At::guarded) {
    const auto open =
        at.not_solid(-1, -1) && at.not_solid(-1) && at.not_solid(0, -1) && at.not_solid(0);
    depths = choose(open, depths, P(0));
  }
  return flux + P(0.5) * P(s.zeta) * depths * (at(v, -1) - at(v));
}

// The momentum balance: (h u)' = h u - dt (div(h u u) + g h_c grad(h + z)).
template <bool robust, bool averages, class At, class P = typename At::Number>
SHOAL_INLINE P new_velocity(const At& at) {
  const auto& s = at.stage;
  const auto &h = robust || averages ? s.in.h : s.pressure_depth, &z = s.bed;
  const auto &normal = s.normal_flux[At::along], &tangential = s.tangential_flux[At::across];

  // The paper adds the slopes of h and z. Rounding the levels first keeps a lake exactly level.
  const P rise = robust ? (at(h) + at(z)) - (at(h, -1) + at(z, -1))
                        : (at(h) - at(h, -1)) + (at(z) - at(z, -1));
  P depths = at(h, -1) + at(h), sill(0);
  if constexpr (robust && At::guarded) {
    sill = larger(above_sill(at, -1), above_sill(at, 0));
    const auto gentle = is_gentle(at);
    if (!all(gentle)) depths = choose(gentle, depths, guarded_force_depths(at, depths, sill, rise));
  }
  P momentum =
      at.dual_sum(s.in.h) * at(s.in.velocity[At::along]) -
      (at.ratio(inverse_gap) * ((at(normal, 1) - at(normal)) + P(s.gravity) * depths * rise) +
       at.turned().ratio(inverse_width) * (at(tangential, 0, 1) - at(tangential)));
  if constexpr (averages) {
    momentum = averaged(at, at.dual_sum(s.start.h) * at(s.start.velocity[At::along]), momentum);
  }

  const P mass = at.dual_sum(s.depth);
  if constexpr (!robust && !At::guarded) return momentum / mass;
  auto moves = robust ? mass > P(2 * thin_film) : P(1) > P(0);
  if constexpr (At::guarded) moves = moves && at.is_water(-1) && at.is_water();
  const P u = momentum / choose(moves, mass, P(1));
  if constexpr (robust && At::guarded) moves = moves && sill + velocity_head(at, u) > P(thin_film);
  return choose(moves, u, P(0));
}
