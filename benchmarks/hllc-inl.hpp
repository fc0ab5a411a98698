// The fluxes of a collocated scheme: MUSCL with the minmod limiter, and the HLLC Riemann solver
// with Toro's two-rarefaction wave speeds.

inline constexpr const char* name = "collocated fluxes/muscl-hllc";
inline constexpr double g = 9.81;

struct State {
  Real h, u, v;  // u is normal to the face
};

// Of h, h u and h v.
inline std::array<Real, 3> hllc(const State& l, const State& r) {
  const Real c_l = sqrt(g * l.h), c_r = sqrt(g * r.h);
  const Real u_star = 0.5 * (l.u + r.u) + (c_l - c_r),
             c_star = 0.5 * (c_l + c_r) + 0.25 * (l.u - r.u);
  // With the speeds cut off at zero, one formula serves supercritical flow too.
  const Real s_l = min(min(l.u - c_l, u_star - c_star), 0),
             s_r = max(max(r.u + c_r, u_star + c_star), 0);
  const Real q_l = l.h * l.u, q_r = r.h * r.u, scale = 1 / (s_r - s_l);
  const auto between = [&](const Real& f_l, const Real& f_r, const Real& jump) {
    return (s_r * f_l - s_l * f_r + s_l * s_r * jump) * scale;
  };
  const Real mass = between(q_l, q_r, r.h - l.h);
  return {mass, between(q_l * l.u + g / 2 * l.h * l.h, q_r * r.u + g / 2 * r.h * r.h, q_r - q_l),
          mass * choose(mass > 0, l.v, r.v)};  // the contact moves with the mass
}

// From a cell's centre to its high side.
inline Real half_change(const Real& behind, const Real& here, const Real& ahead) {
  const Real a = here - behind, b = ahead - here;
  return 0.5 * max(min(a, b), min(max(a, b), 0));
}

// Each slope serves two faces, and is found once.
template <class Cell>
std::array<Real, 3> prepare(const Cell& at) {
  return {half_change(at.h(-1), at.h(), at.h(1)), half_change(at.u(-1), at.u(), at.u(1)),
          half_change(at.v(-1), at.v(), at.v(1))};
}

template <class Cell>
std::array<Real, 3> flux(const Cell& at) {
  return hllc(
      {at.h(-1) + at.prepared(0, -1), at.u(-1) + at.prepared(1, -1), at.v(-1) + at.prepared(2, -1)},
      {at.h() - at.prepared(0), at.u() - at.prepared(1), at.v() - at.prepared(2)});
}
