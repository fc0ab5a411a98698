// What keeps the depths of `robust` non-negative. See paper-inl.hpp for the notation.

// Sets the share of its outflow that a cell can supply from what it held at the start of the step.
// Returns whether that is all of it.
template <class At, class P = typename At::Number>
SHOAL_INLINE bool put_allowed_outflow(const At& at) {
  const auto outflow = [](const auto& a) SHOAL_LAMBDA {
    const auto& flux = a.stage.mass_flux[a.along];
    return a.ratio(inverse_width) * (larger(a(flux, 1), P(0)) - smaller(a(flux), P(0)));
  };
  // What is kept back exceeds the rounding of the update, and keeps depths clear of underflow.
  const P wanted = outflow(at) + outflow(at.turned());
  const P held = larger(P(1 - 0x1p-48) * at(at.stage.start.h) - P(0x1p-300), P(0));
  auto falls_short = wanted > held;
  if constexpr (At::guarded) falls_short = falls_short && at.is_water();
  const bool supplies = !any(falls_short);
  at.put(at.stage.allowed,
         supplies ? P(1) : choose(falls_short, P(held / choose(falls_short, wanted, P(1))), P(1)));
  return supplies;
}

// A ghost cell supplies whatever is asked of it.
template <class At, class P = typename At::Number>
SHOAL_INLINE P limited_mass_flux(const At& at) {
  const auto allowed = [&](int n) SHOAL_LAMBDA {
    return At::guarded ? choose(at.is_water(n), at(at.stage.allowed, n), P(1))
                       : P(at(at.stage.allowed, n));
  };
  const P flux = at(at.stage.mass_flux[At::along]);
  return flux * choose(flux > P(0), allowed(-1), allowed(0));
}
