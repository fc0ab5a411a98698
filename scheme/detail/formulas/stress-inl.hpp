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
  const P h = at(at.stage.in.h);
  const P impedance = P(2 * shock_viscosity) * h * root(P(at.stage.gravity) * h);
  const auto stress = [&](const auto& a) SHOAL_LAMBDA {
    const Stencil<P> u = a.next().template normal_stencil<2>();
    const P before = u.low[1] - u.low[0], after = u.high[0] - u.high[1];
    const P smooth =
        larger(smaller(P(0.5) * (before + after), P(2) * smaller(before, after)), P(0));
    P value = impedance *
              larger(smaller(drop(a) - smooth, P(2) * a.metric(cell_width) * compression), P(0));
    if constexpr (!At::guarded) return value;
    // A jet over a sill is no shock, but water against a bank is.
    const auto& moving = a.stage.contact[a.along];
    return choose(smaller(a(moving), a(moving, 1)) >= P(0) && a(moving) + a(moving, 1) > P(0),
                  value, P(0));
  };
  return {stress(at), stress(at.turned())};
}
