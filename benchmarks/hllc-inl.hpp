// The fluxes of a collocated scheme: MUSCL with the minmod limiter, and the HLLC Riemann solver
// with Toro's two-rarefaction wave speeds. Included as scheme/detail/formulas/all-inl.hpp is.

template <class P>
struct Cell {
  P h, u, v;  // u is normal to the face
};

// Of h, h u and h v.
template <class P>
SHOAL_INLINE Cell<P> hllc(const Cell<P>& l, const Cell<P>& r, const P& g) {
  const P c_l = root(g * l.h), c_r = root(g * r.h);
  const P u_star = P(0.5) * (l.u + r.u) + (c_l - c_r),
          c_star = P(0.5) * (c_l + c_r) + P(0.25) * (l.u - r.u);
  // With the speeds cut off at zero, one formula serves supercritical flow too.
  const P s_l = smaller(smaller(l.u - c_l, u_star - c_star), P(0)),
          s_r = larger(larger(r.u + c_r, u_star + c_star), P(0));
  const P q_l = l.h * l.u, q_r = r.h * r.u, scale = P(1) / (s_r - s_l);
  const auto between = [&](const P& f_l, const P& f_r, const P& jump) SHOAL_LAMBDA {
    return (s_r * f_l - s_l * f_r + s_l * s_r * jump) * scale;
  };
  const P mass = between(q_l, q_r, r.h - l.h), half_g = P(0.5) * g;
  return {mass, between(q_l * l.u + half_g * l.h * l.h, q_r * r.u + half_g * r.h * r.h, q_r - q_l),
          mass * choose(mass > P(0), l.v, r.v)};  // the contact moves with the mass
}

// Through the west and north sides of row j. Each slope is found once: those along y of row j come
// from the call for the row below.
template <class P>
void muscl_hllc(const benchmarks::Collocated& given, int j, int i0, int i1) {
  const benchmarks::Collocated c = given;
  for (int i = i0 - lanes; i < i1; i += lanes) {
    for (std::size_t k = 0; k < 3; ++k) {
      const double *row = c.state[k][j] + i, *above = c.state[k][j + 1] + i;
      const P here = load(row), north = load(above);
      store(c.slope[X][k][j] + i, P(0.5) * minmod(here - load(row, -1), load(row, 1) - here));
      store(c.slope[Y][k][j + 1] + i,
            P(0.5) * minmod(north - here, load(c.state[k][j + 2] + i) - north));
    }
  }
  for (int i = i0; i < i1; i += lanes) {
    const auto face = [&](std::size_t axis) SHOAL_LAMBDA {
      const int shift = axis == X ? -1 : 0, row = axis == X ? j : j + 1;
      const auto low = [&](std::size_t k) SHOAL_LAMBDA {
        return load(c.state[k][j] + i, shift) + load(c.slope[axis][k][j] + i, shift);
      };
      const auto high = [&](std::size_t k) SHOAL_LAMBDA {
        return load(c.state[k][row] + i) - load(c.slope[axis][k][row] + i);
      };
      const std::size_t u = 1 + axis, v = 2 - axis;
      const Cell<P> flux =
          hllc<P>({low(0), low(u), low(v)}, {high(0), high(u), high(v)}, P(c.gravity));
      store(c.flux[axis][0][row] + i, flux.h);
      store(c.flux[axis][u][row] + i, flux.u);
      store(c.flux[axis][v][row] + i, flux.v);
    };
    face(X);
    face(Y);
  }
}
