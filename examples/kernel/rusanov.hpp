// Rusanov's flux, F = (F_l + F_r) / 2 - s (U_r - U_l) / 2, with s the speed of the fastest wave.
// This file is compiled once for each SIMD target, so it has no include guard.

constexpr const char* name = "rusanov";
constexpr double g = 9.81;

// Of h, h u and h v, between the cell behind and this one. u is along the axis, be it x or y.
template <class Cell>
std::array<Real, 3> flux(const Cell& at) {
  const Real h_l = at.h(-1), u_l = at.u(-1), v_l = at.v(-1), q_l = h_l * u_l;
  const Real h_r = at.h(), u_r = at.u(), v_r = at.v(), q_r = h_r * u_r;
  const Real speed = max(abs(u_l) + sqrt(g * h_l), abs(u_r) + sqrt(g * h_r));
  const auto between = [&](Real f_l, Real f_r, Real jump) {
    return 0.5 * (f_l + f_r - speed * jump);
  };
  return {between(q_l, q_r, h_r - h_l),
          between(q_l * u_l + g / 2 * h_l * h_l, q_r * u_r + g / 2 * h_r * h_r, q_r - q_l),
          between(q_l * v_l, q_r * v_r, h_r * v_r - h_l * v_l)};
}
