// The rules of `robust` for thin or rough water. docs/robust.md gives their equations and reasons,
// and paper-inl.hpp the notation. The water at the start of a step decides which rules a face
// obeys.

template <class P>
SHOAL_INLINE P drag_in(const P& cover) {
  return P(1 / drag_scale) * larger(P(cover - P(+water_cell)), P(0));
}

// Twice its mean, times `factor`. The cells' kinds add less to it than rounding does.
template <class At, class T, class P = typename At::Number>
SHOAL_INLINE P drag_on_face(const At& at, const T& factor) {
  return P(factor / drag_scale) * at.dual_sum(at.stage.cover);
}

template <class At, class T, class P = typename At::Number>
SHOAL_INLINE P speed_on_face(const At& at, const Unknowns<T>& state) {
  const auto& across = state.velocity[At::across];
  const P u = at(state.velocity[At::along]),
          v = P(0.25) * ((at(across, -1) + at(across)) + (at(across, -1, 1) + at(across, 0, 1)));
  return root(u * u + v * v);
}

template <class At, class P = typename At::Number>
SHOAL_INLINE P step_of(const At& at) {
  return at(at.stage.bed) - at(at.stage.bed, -1);
}

// As rise_of(), but rounding the levels first keeps a lake exactly level.
template <class At, class T, class P = typename At::Number>
SHOAL_INLINE P level_rise(const At& at, const Rows<T>& h) {
  return (at(h) + at(at.stage.bed)) - (at(h, -1) + at(at.stage.bed, -1));
}

// The part of the step which the slopes on both sides do not explain. It is negative on a slope.
template <class At, class P = typename At::Number>
SHOAL_INLINE P ledge_of(const At& at) {
  const auto& z = at.stage.bed;
  const P step = step_of(at);
  const P before = choose(at.is_water(-2), at(z, -1) - at(z, -2), step),
          after = choose(at.is_water(1), at(z, 1) - at(z), step);
  const P slope = smaller(flipped(before, step), flipped(after, step));
  return magnitude(step) - larger(P(smooth_slope) * slope, P(0));
}

// The part which the slope beyond its top does not explain.
template <class At, class P = typename At::Number>
SHOAL_INLINE P crest_of(const At& at) {
  const auto& z = at.stage.bed;
  const P beyond = choose(step_of(at) > P(0), at(z, 1) - at(z), at(z, -2) - at(z, -1));
  return magnitude(step_of(at)) - P(smooth_slope) * beyond;
}

// The depth that water must exceed to be gentle over a step in the bed.
template <class P>
SHOAL_INLINE P least_gentle_depth(const P& step) {
  return (magnitude(step) + magnitude(step)) + P(gentle_depth);
}

template <class P>
SHOAL_INLINE auto are_gentle(const P& lesser, const P& greater, const P& least) {
  return lesser > larger(P(even_ratio) * greater, least);
}

// Water of depth h is no mere sheet if friction lets it coast for a share of the gap.
template <class At, class P>
SHOAL_INLINE auto coasts(const At& at, const P& h) {
  const auto& s = at.stage;
  if (!s.has_friction || s.friction == Friction::linear) return h > P(0);
  const P drag = drag_on_face(at, least_coast / 2), own = h * at.metric(inverse_gap);
  return s.friction == Friction::manning ? h * (own * own * own) > drag * drag * drag : own > drag;
}

// Whether the face is gentle in all lanes but the `ignored`.
template <class At, class Mask, class P = typename At::Number>
SHOAL_INLINE bool starts_gentle(const At& at, const Mask& ignored) {
  const P behind = at(at.stage.start.h, -1), here = at(at.stage.start.h);
  const P least = smaller(behind, here);
  return all(ignored ||
             are_gentle<P>(least, larger(behind, here), least_gentle_depth(step_of(at)))) &&
         all(ignored || coasts(at, least));
}

// Whether face n has at least that contact, as put_contact() has found.
template <class At, class P = typename At::Number>
SHOAL_INLINE auto is(Contact contact, const At& at, int n = 0) {
  const P found = at(at.stage.contact[At::along], n);
  return contact == joined ? found > P(0) : found >= P(+contact);
}

template <class At, class P = typename At::Number>
SHOAL_INLINE auto is_ledge(const At& at) {
  return at(at.stage.ledge[At::along]) > P(0);
}

// The Contact of a face with that step in the bed and that ledge, or 0 if it is loose.
template <class At, class P>
SHOAL_INLINE P joining_of(const At& at, const P& step, const P& ledge) {
  const P behind = at(at.stage.start.h, -1), here = at(at.stage.start.h);
  const P least = smaller(behind, here), most = larger(behind, here);
  const auto slides = coasts(at, least);
  if (!any(slides)) return P(0);
  // Between two ghost cells, a face is gentle whenever the three beside it inside are.
  const P shallowest = least_gentle_depth(step_of(at)), evenly = P(even_ratio) * most;
  const auto is_gentle =
      are_gentle(least, most, shallowest) ||
      (!(at.is_water(-1) || at.is_water()) && least > P(even_ratio) * shallowest);
  const auto joins = P(joined_drop) * least > magnitude(step) && least > P(drowned_ledge) * ledge;
  const P full = smaller(P(P(fading_ratio) * most + P(fading_steps) * magnitude(step)), evenly);
  const P share = least / larger(full, larger(least, P(least_depth)));
  const P rough = choose(joins, choose(least > evenly, P(+even), share), P(0));
  return choose(slides, choose(is_gentle, P(+gentle), rough), P(0));
}

// Rule 1: a face moves only the water that can reach it. The rest of its dual cell is a pool, which
// follows its far face as far as this face or one beside it goes the same way.
template <class At, class P = typename At::Number>
SHOAL_INLINE P put_contact(const At& at) {
  const auto& s = at.stage;
  const auto& velocity = s.start.velocity[At::along];
  const P behind = at(s.start.h, -1), here = at(s.start.h), u = at(velocity);
  P contact = P(+gentle), handed = u, passed = u, ledge = P(0);
  if constexpr (At::guarded) {
    contact = P(0);
    ledge = ledge_of(at);
  }
  if (At::guarded && any(larger(behind, here) > P(0))) {
    P step = step_of(at);
    if (at.near_solid)  // a bank as high as the water
      step = choose(at.not_solid(0), choose(at.not_solid(-1), step, -here), behind);
    contact = joining_of(at, step, ledge);
    const auto rises = step > P(0);
    const P upper = choose(rises, here, behind), lower = choose(rises, behind, here);
    const P unreached = choose(ledge > P(0), smaller(P(lower - upper), magnitude(step)),
                               smaller(lower, magnitude(step)) - P(slope_reach) * upper);
    const P pooled =
        choose(P(+gentle) > contact && unreached > P(0), P(at.share_of(rises) * unreached), P(0));

    const P left = at(velocity, 0, -1), right = at(velocity, 0, 1);
    const P pool = larger(smaller(choose(rises, at(velocity, -1), at(velocity, 1)),
                                  larger(larger(left, right), larger(u, P(0)))),
                          smaller(smaller(left, right), smaller(u, P(0))));
    const P mass = at.dual_sum(behind, here);
    handed = u + pooled / larger(mass, P(least_depth)) * (pool - u);
    passed = choose(u * step > P(0), u, handed);
    ledge = choose(contact > P(0), P(0), ledge);
    contact = choose(contact > P(0), contact, pooled - mass);
  }
  at.put(s.contact[At::along], contact);
  at.put(s.handed[At::along], handed);
  at.put(s.passed[At::along], passed);
  at.put(s.ledge[At::along], ledge);
  return contact;
}

// Rule 2: on a face that is not joined, what flows in mixes in its velocity, with weights that sum
// to 1 at most; rain brings none. The first stage finds the rates of the whole step.
template <class At, class P = typename At::Number>
SHOAL_INLINE void put_mixing(const At& at) {
  const auto& s = at.stage;
  const auto &flux = s.mass_flux[At::along], &across = s.mass_flux[At::across];
  const auto &handed = s.handed[At::along], &passed = s.passed[At::along];
  const P u = at(s.start.velocity[At::along]), moving = magnitude(at(s.contact[At::along]));
  const auto ledge = is_ledge(at);
  const P step = step_of(at);

  // Rule 3: water that speeds up keeps its head, unless it drops from a ledge; and at a ledge none
  // gains any. All point inward.
  const auto arriving = [&](const P& flow, const P& w, const P& own, const P& climb) SHOAL_LAMBDA {
    const P forward = larger(w, P(0)), lossless = P(0.5) * moving * (larger(own, P(0)) + forward);
    const auto speeds_up = own > forward;
    const auto more = ledge && flow > lossless;
    const auto keeps_head = (more && (climb >= P(0) || !speeds_up)) || (speeds_up && !more);
    const P weight = choose(keeps_head, lossless, larger(flow, P(0)));
    return std::pair(weight, weight * choose(speeds_up, forward, w));
  };
  const auto [back, from_back] = arriving(at(flux, -1) + at(flux), at(passed, -1), u, step);
  const auto [front, from_front] = arriving(-(at(flux, 1) + at(flux)), -at(passed, 1), -u, -step);
  const P left = larger(at.dual_sum(across), P(0)),
          right = larger(-at.dual_sum(at(across, -1, 1), at(across, 0, 1)), P(0));

  const P along = at.metric(inverse_gap), aside = at.turned().metric(inverse_width);
  P inflow = along * (back + front) + aside * (left + right);
  const P brought = along * (from_back - from_front) +
                    aside * (left * at(handed, 0, -1) + right * at(handed, 0, 1));
  // Water that arrives on a dry ledge does not fall from it until the next step.
  const P mass = larger(moving, P(least_depth));
  P pulled = choose(ledge, moving, mass);
  if (s.sourced) {  // gravity has half the step, on average, to pull the step's rain
    const P rain = larger(at.dual_sum(s.gained), P(0));
    inflow = inflow + P(1 / s.dt) * rain;
    pulled = larger(pulled, P(0.5 * stage_divisors[0]) * rain);
  }
  const P per_mass = P(1) / larger(mass, P(s.dt * stage_divisors[0]) * inflow);
  at.put(s.mixing[At::along], (brought - inflow * u) * per_mass);
  const P share = pulled * per_mass;
  at.put(s.pull[At::along], P(s.gravity) * along * share);
  if (!s.has_friction) return;
  at.put(s.speed[At::along], speed_on_face(at, s.start));
  // Friction has as much of the step as gravity, so that their balance holds; but at least half.
  at.put(s.drag[At::along],
         choose(is(joined, at), P(1), larger(share, P(0.5))) * drag_on_face(at, 0.5));
}

// The height that water of velocity u can climb.
template <class At, class P>
SHOAL_INLINE P velocity_head(const At& at, const P& u) {
  return P(1 / (2 * at.stage.gravity + 0x1p-300)) * u * u;  // the checks switch gravity off
}

// The slope of the surface accelerates such a face directly. Rule 4: it stops unless the water
// before it has the head to reach the bed beyond.
template <class At, class P>
SHOAL_INLINE P advanced_velocity(const At& at, const P& rise) {
  const auto& s = at.stage;
  const P u = at(s.start.velocity[At::along]) +
              P(s.dt) * (at(s.mixing[At::along]) - at(s.pull[At::along]) * rise);
  const P h = choose(u > P(0), at(s.pressure_depth, -1), at(s.pressure_depth));
  const P climb = larger(flipped(step_of(at), u) - velocity_head(at, u), P(0));
  return choose(smaller(h - climb, P(0.5) * at.dual_sum(s.depth)) > P(thin_film), u, P(0));
}

// Rule 5, the weir law: the depth that a face carries onto a crest, in place of `carried`.
template <class At, class P>
SHOAL_INLINE P over_weir(const At& at, const P& carried, const P& u) {
  const auto climbs = u * step_of(at) > P(0) && is_ledge(at);
  if (!any(climbs)) return carried;
  const auto &h = at.stage.in.h, &velocity = at.stage.in.velocity[At::along];
  const auto forward = u > P(0);
  const P over = choose(forward, at(h, -1), at(h)) - magnitude(step_of(at));
  const P approach = larger(choose(forward, at(velocity, -1), -at(velocity, 1)), P(0));
  const P critical = P(2.0 / 3) * larger(over + velocity_head(at, approach), P(0));
  const P most =
      quotient_if(climbs, P(critical * root(P(P(at.stage.gravity) * critical))), magnitude(u));
  const P above = larger(over + velocity_head(at, u), P(0));
  return choose(climbs && crest_of(at) > P(0), smaller(carried, smaller(most, above)), carried);
}

// Rule 6: a film that could not drain would accelerate for ever.
template <class At, class P>
SHOAL_INLINE P least_carried(const At& at, const Crossing<P>& face) {
  return choose(is_ledge(at), P(1), P(0.5)) * upwind(face.values, face.flow > P(0));
}

// Rule 7: the share of its limited slope that a face's velocity keeps.
template <class P>
SHOAL_INLINE P slope_share(const P& contact) {
  return smaller(larger(contact, P(0)), P(1));
}

// Of the two faces along each axis that meet at the low corner, the lesser contact.
template <class At, class P = typename At::Number>
SHOAL_INLINE std::array<P, 2> contacts_at_corner(const At& at) {
  const auto &own = at.stage.contact[At::along], &other = at.stage.contact[At::across];
  return {smaller(at(own, 0, -1), at(own)), smaller(at(other, -1), at(other))};
}
