// The shock viscosity of `robust`. See paper-inl.hpp for the notation.

// Twice the viscous stresses in the cell, along x and y. They act on the part of a drop in velocity
// that the neighbours' drops do not explain, and only as far as the cell is being compressed. So
// they vanish in rarefactions and vortices, and are of third order in other smooth flow.
template <class At, class P = typename At::Number>
SHOAL_INLINE std::array<P, 2> shock_stress(const At& at) {
  const auto drop = [](const auto& a) SHOAL_LAMBDA {
    const auto& u = a.stage.in.velocity[a.along];
    return a(u) - a(u, 1);
  };
  const P compression =
      drop(at) * at.metric(inverse_width) + drop(at.turned()) * at.turned().metric(inverse_width);
  if (At::guarded && !any(compression > P(0))) return {P(0), P(0)};
  const P h = at(at.stage.in.h);
  const auto impedance_of = [&](const P& depth) SHOAL_LAMBDA {
    return P(2 * shock_viscosity) * depth * root(P(at.stage.gravity) * depth);
  };
  // A jet that comes in over a sill meets only water as deep as itself.
  const auto impedance = [&](const auto& a) SHOAL_LAMBDA {
    if constexpr (!At::guarded) return impedance_of(h);
    const auto &u = a.stage.in.velocity[a.along], &z = a.stage.bed;
    const auto jet = [&](int n, const P& inward) SHOAL_LAMBDA {
      const auto face = n < 0 ? a : a.next();
      const P step = a(z, n) - a(z);
      const auto enters = inward > P(0) && step > P(0) && !is_gentle(face);
      return choose(enters && face_bed(face) > a(z) + P(sharp_step) * step,
                    larger(h - step, a(a.stage.in.h, n)), h);
    };
    const P depth = smaller(jet(-1, a(u)), jet(1, -a(u, 1)));
    return impedance_of(smaller(depth, h));
  };
  const auto stress = [&](const auto& a) SHOAL_LAMBDA {
    const Stencil<P> u = a.next().template normal_stencil<2>();
    const P before = u.low[1] - u.low[0], after = u.high[0] - u.high[1];
    const P smooth =
        larger(smaller(P(0.5) * (before + after), P(2) * smaller(before, after)), P(0));
    return impedance(a) *
           larger(smaller(drop(a) - smooth, P(2) * a.metric(cell_width) * compression), P(0));
  };
  return {stress(at), stress(at.turned())};
}
