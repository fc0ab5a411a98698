// The scheme of the paper's section 2.
//
// A formula is about the place `at` or its low side. u is the velocity along the place's axis, and
// v the other. Dual depths and dual fluxes are carried doubled, which saves the halving in each
// mean. Sums pair mirror images first, so that symmetric data stay symmetric to the last bit.

// a / b where `holds`, and else 0. A pack may divide by zero in the lanes that it drops.
template <class Mask, class P>
SHOAL_INLINE P quotient_if(const Mask& holds, const P& a, const P& b) {
  return choose(holds, P(a / (lanes > 1 ? b : choose(holds, b, P(1)))), P(0));
}

// The velocity on a face carries the depth: F = h u.
template <int points, class At, class P = typename At::Number>
SHOAL_INLINE Crossing<P> mass_crossing(const At& at) {
  const Unknowns<typename At::Stored>& in = at.stage.in;
  const auto linked = [&](int n) SHOAL_LAMBDA { return at.not_solid(n); };
  return {at(in.velocity[At::along]), at.template stencil<points>(in.h, linked), cell_forward};
}

// The dual edge inside the cell behind carries u, with F = (F_sigma + F_sigma') / 2.
template <int points, class At, class P = typename At::Number>
SHOAL_INLINE Crossing<P> normal_crossing(const At& at) {
  const auto& flux = at.stage.mass_flux[At::along];
  return {at(flux, -1) + at(flux), at.template normal_stencil<points>(), face_forward};
}

// The dual edge at the low corner is made of two half faces, and carries v.
template <int points, class At, class P = typename At::Number>
SHOAL_INLINE Crossing<P> tangential_crossing(const At& at) {
  const auto& s = at.stage;
  const auto linked = [&](int n) SHOAL_LAMBDA { return at.not_solid(n, -1) || at.not_solid(n); };
  return {at.turned().dual_sum(s.mass_flux[At::along]),
          at.template stencil<points>(s.in.velocity[At::across], linked), corner_forward};
}

// Twice the stabilising flux zeta h (u_sigma - u_sigma') of h u along the axis.
template <class At, class P = typename At::Number>
SHOAL_INLINE P normal_stabilisation(const At& at) {
  const auto& s = at.stage;
  const auto& u = s.in.velocity[At::along];
  return P(2) * P(s.zeta) * at(s.in.h, -1) * (at(u, -1) - at(u));
}

// And of h v. None crosses a wall.
template <class At, class P = typename At::Number>
SHOAL_INLINE P tangential_stabilisation(const At& at) {
  const auto& s = at.stage;
  const auto &h = s.in.h, &v = s.in.velocity[At::across];
  P depths = (at(h, -1, -1) + at(h, -1)) + (at(h, 0, -1) + at(h));
  if constexpr (At::guarded) {
    const auto open =
        at.not_solid(-1, -1) && at.not_solid(-1) && at.not_solid(0, -1) && at.not_solid(0);
    depths = choose(open, depths, P(0));
  }
  return P(0.5) * P(s.zeta) * depths * (at(v, -1) - at(v));
}

// The mass balance takes dt div F from the depth.
template <class At, class P = typename At::Number>
SHOAL_INLINE P depth_lost(const At& at) {
  const auto net = [](const auto& a) SHOAL_LAMBDA {
    const auto& flux = a.stage.mass_flux[a.along];
    return a.ratio(inverse_width) * (a(flux, 1) - a(flux));
  };
  return net(at) + net(at.turned());
}

// Twice h u, on the dual cell.
template <class At, class T, class P = typename At::Number>
SHOAL_INLINE P momentum_of(const At& at, const Unknowns<T>& state) {
  return at.dual_sum(state.h) * at(state.velocity[At::along]);
}

// The rise of h + z across the face.
template <class At, class T, class P = typename At::Number>
SHOAL_INLINE P rise_of(const At& at, const Rows<T>& h) {
  return (at(h) - at(h, -1)) + (at(at.stage.bed) - at(at.stage.bed, -1));
}

// The momentum balance takes dt (div(h u u) + g h_c grad(h + z)) from h u. `depths` is twice h_c.
template <class At, class P>
SHOAL_INLINE P momentum_lost(const At& at, const P& depths, const P& rise) {
  const auto& s = at.stage;
  const auto &normal = s.normal_flux[At::along], &tangential = s.tangential_flux[At::across];
  return at.ratio(inverse_gap) * ((at(normal, 1) - at(normal)) + P(s.gravity) * depths * rise) +
         at.turned().ratio(inverse_width) * (at(tangential, 0, 1) - at(tangential));
}

// The values that the three kinds of edge carry.
template <Limiter limiter>
struct PaperFaces {
  static constexpr int points = reach(limiter), tangential_points = points;
  static constexpr bool stressed = false;

  template <class At, class P>
  SHOAL_INLINE static P depth(const At& at, const Crossing<P>& face) {
    return at.template carried<limiter>(face);
  }
  template <class At, class P>
  SHOAL_INLINE static P normal(const At& at, const Crossing<P>& edge) {
    return at.template carried<limiter>(edge);
  }
  template <class At, class P>
  SHOAL_INLINE static P tangential(const At& at, const Crossing<P>& edge) {
    return at.template carried<limiter>(edge);
  }
};

// A forward Euler stage. Heun's second one `averages` its result with the start of the step.
template <bool averages>
struct PaperUpdate {
  static constexpr bool weighs_pressure = false;

  template <class At, class P>
  SHOAL_INLINE static P finished(const At& at, const P& start, const P& euler) {
    return averages ? start + P(at.stage.weight) * (euler - start) : euler;
  }

  template <class At, class P = typename At::Number>
  SHOAL_INLINE static P depth(const At& at) {
    const auto& s = at.stage;
    P h = at(s.in.h) - depth_lost(at);
    if (s.floored) {
      auto below = P(s.floor) > h;
      if constexpr (At::guarded) below = below && at.is_water();
      at.put(s.raised, choose(below, P(s.floor) - h, P(0)));
      h = choose(below, P(s.floor), h);
    }
    return finished(at, P(at(s.start.h)), h);
  }

  template <class At, class P = typename At::Number>
  SHOAL_INLINE static P velocity(const At& at) {
    const auto& s = at.stage;
    const auto& h = averages ? s.in.h : s.pressure_depth;
    const P euler = momentum_of(at, s.in) - momentum_lost(at, P(at(h, -1) + at(h)), rise_of(at, h));
    const P momentum = finished(at, momentum_of(at, s.start), euler), mass = at.dual_sum(s.depth);
    if constexpr (!At::guarded) return momentum / mass;
    return quotient_if(at.is_water(-1) && at.is_water(), momentum, mass);
  }
};
