// Where a step of any length would change nothing. See paper-inl.hpp for the notation.

// The low face stands still, and no force acts on it. A velocity of -0 could lose its sign.
template <class At, class P = typename At::Number>
SHOAL_INLINE auto face_rests(const At& at) {
  const auto& s = at.stage;
  const auto& h = s.in.h;
  const P u = at(s.in.velocity[At::along]), mass = at.dual_sum(h);
  const auto is_zero = [](const P& x) SHOAL_LAMBDA { return P(0) >= magnitude(x); };
  const auto& z = s.bed;
  const auto banked = larger(at(z, -1), at(z)) >= larger(at(h, -1) + at(z, -1), at(h) + at(z));
  const auto balanced = s.robust ? is_zero(level_rise(at, h)) || P(2 * thin_film) >= mass || banked
                                 : is_zero(rise_of(at, h)) && mass > P(0);
  return is_zero(u) && flipped(P(1), u) > P(0) && (balanced || !(at.is_water(-1) && at.is_water()));
}

// Sources may act on any water, and the floor on any below it.
template <class At, class P = typename At::Number>
SHOAL_INLINE auto cell_rests(const At& at) {
  const auto& s = at.stage;
  auto rests = face_rests(at) && face_rests(at.turned());
  if (s.floored) rests = rests && (at(s.in.h) >= P(s.floor) || !at.is_water());
  return s.sourced ? rests && P(0) >= at(s.in.h) : rests;
}
