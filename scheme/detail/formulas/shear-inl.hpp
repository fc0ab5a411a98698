// What `robust` adds to the momentum fluxes of sheared flow. See paper-inl.hpp for the notation.
//
// A dual flux is a product of means. For u and v without divergence, Taylor's series gives the rest
// of the true flux of h u, with differences d over one cell:
//
//   along x   h (dy u)^2 / 12 - h (dx v) (dy u) (dx / dy) / 8
//   along y   dx(h v) (dx u) (1 / 12 + 1 / 8)
//
// The twelfths are the variation along an edge, and the eighths undo the averaging of two fluxes.
// All vanish in one dimension and in linear waves. Like the fluxes, they are carried doubled.

// Four times the change of the place's own velocity across the axis, in its cell.
template <class At, class P = typename At::Number>
SHOAL_INLINE P shear_in_cell(const At& at) {
  const auto& u = at.stage.in.velocity[At::along];
  return (at(u, 0, 1) + at(u, 1, 1)) - (at(u, 0, -1) + at(u, 1, -1));
}

template <class At, class P = typename At::Number>
SHOAL_INLINE P normal_shear_flux(const At& at) {
  const auto& h = at.stage.in.h;
  const P own = shear_in_cell(at), other = shear_in_cell(at.turned());
  const P aspect = at.metric(cell_width) * at.turned().metric(inverse_width);
  P flux = P(1.0 / 96) * at(h) * own * (own - P(1.5) * aspect * other);
  if constexpr (!At::guarded) return flux;
  const auto inside = [](const auto& a) SHOAL_LAMBDA {
    return a.is_water(-1) && a.is_water(1) && is(even, a) && is(even, a, 1);
  };
  return choose(inside(at) && inside(at.turned()), flux, P(0));
}

// Through the dual edge at the low corner.
template <class At, class P = typename At::Number>
SHOAL_INLINE P tangential_shear_flux(const At& at) {
  const auto &flow = at.stage.mass_flux[At::along], &v = at.stage.in.velocity[At::across];
  const P stretch = (at(v, -1, 1) + at(v, 0, 1)) - (at(v, -1, -1) + at(v, 0, -1));
  P flux = P(5.0 / 48) * stretch * (at(flow) - at(flow, 0, -1));
  if constexpr (!At::guarded) return flux;
  const std::array<P, 2> contacts = contacts_at_corner(at);
  auto smooth = smaller(contacts[0], contacts[1]) >= P(+even);
  if (at.near_solid) {  // there is no velocity beyond a corner of the grid
    const auto any_water = [&](int t)
                               SHOAL_LAMBDA { return at.is_water(-1, t) || at.is_water(0, t); };
    smooth = smooth && ((at.is_water(-1) && at.is_water()) || (any_water(-2) && any_water(1)));
  }
  return choose(smooth, flux, P(0));
}
