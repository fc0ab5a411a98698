#include "verification/studies/lemmas/states.hpp"

#include "verification/measures/balances/balances.hpp"
#include "verification/studies/lemmas/arithmetic.hpp"

namespace shoal::verification::lemmas {

namespace {

bool is_robust(const Recipe& recipe) { return recipe.settings.scheme == Scheme::robust; }

// `robust` takes a faster path through water that varies little from cell to cell.
bool is_gentle(const Recipe& recipe) { return is_robust(recipe) && recipe.variant % 3 == 1; }

// Widths of 0.5 to 1.5 m, depths of 0.5 to 2 m and speeds up to 2 m/s, within the positivity bound.
Sample draw_sample(Recipe& recipe) {
  Random& random = recipe.random;
  const auto draw = [&](double low, double high) { return random.between(low, high, recipe.bits); };
  Sample s{.widths = {},
           .solid = Array<char>(recipe.cells),
           .bed = Array<double>(recipe.cells),
           .water = Water<double>(recipe.cells),
           .dt = draw(1, 2) / (is_gentle(recipe) ? 1024 : 64),
           .boundaries = {},
           .settings = recipe.settings};
  for (const std::size_t axis : axes) {
    const double common = draw(0.5, 1.5);
    for (int k = 0; k < recipe.cells.along(axis); ++k)
      s.widths[axis].push_back(recipe.variant % 2 == 1 ? common : draw(0.5, 1.5));
  }
  if (recipe.variant % 2 == 0) s.widths[X][1] = s.widths[X][0] + (s.widths[X][0] < 1 ? 0.5 : -0.5);
  for_block(recipe.cells, 0, [&](Index p) {
    s.bed[p] = draw(-0.5, 0.5) / (is_gentle(recipe) ? 4 : 1);
    s.water.h[p] = is_gentle(recipe) ? 1 + draw(0, 1) / 16 : draw(0.5, 2);
    for (const std::size_t axis : axes) s.water.u[axis][p] = draw(-2, 2);
  });
  const int solids =
      recipe.variant % 3 == 1 ? 0 : std::min(1 + recipe.cells.i * recipe.cells.j / 16, 4);
  for (int k = 0; k < solids; ++k)
    s.solid[{random.below(recipe.cells.i), random.below(recipe.cells.j)}] = 1;
  if (random.one_in(3)) s.boundaries.west = s.boundaries.east = Boundary::periodic();
  if (random.one_in(3)) s.boundaries.south = s.boundaries.north = Boundary::periodic();
  if (random.one_in(2)) s.settings.zeta = draw(0.25, 1);
  s.settings.zeta_plus = draw(0, 2);
  s.settings.zeta_minus = draw(0, 2);
  return s;
}

Sample draw_flat_periodic(Recipe& recipe) {
  Sample s = draw_sample(recipe);
  s.solid = Array<char>(recipe.cells);
  s.bed = Array<double>(recipe.cells);
  s.boundaries = Boundaries::all(Boundary::periodic());
  return s;
}

// Along the first row: nearly dry, shallow, deep. Only the middle cell's east face moves, and its
// depth is twice the cell's, the most that the convexity conditions allow.
void plant_worst_case(Sample& s) {
  const std::array depths{0x1p-40, 0.25, 1.0};
  for (int i = 0; i < 3; ++i) {
    const Index p{i, 0};
    s.solid[p] = 0;
    s.water.h[p] = depths[static_cast<std::size_t>(i)];
    s.water.u[X][s.inside(p.moved(X, 1))] = s.water.u[Y][p] = s.water.u[Y][p.moved(Y, 1)] = 0;
  }
  s.water.u[X][{2, 0}] = 32;
}

// The longest step that meets the positivity lemma's conditions, to a millionth.
double longest_positive_step(Sample s) {
  const Stepper<double> stepper = production_step(simd_targets().front());
  const auto number = [&](double dt) {
    s.dt = dt;
    const StepRecord<double> step = stepper(s);
    const double first = positivity_number(step.mesh, step.start(), dt);
    const double last = positivity_number(step.mesh, step.stages.back().in, dt);
    return last <= first ? first : last;
  };
  const StepRecord<double> first = stepper(s);
  const double rate = positivity_number(first.mesh, first.start(), 1.0);
  if (rate == 0) return s.dt;
  // Euler's bound, less its rounding. Heun's second condition depends on the step itself.
  double high = (1 - 0x1p-50) / rate, low = 0;
  if (number(high) <= 1) return high;
  while (high - low > 1e-6 * high && high * rate > 1e-9) {
    const double middle = (low + high) / 2;
    (number(middle) <= 1 - 1e-9 ? low : high) = middle;
  }
  return low > 0 ? low : high;
}

}  // namespace

Sample moving_water(Recipe recipe) { return draw_sample(recipe); }

Sample drying_water(Recipe recipe) {
  Sample s = draw_sample(recipe);
  if (!is_robust(recipe) || is_gentle(recipe)) return s;
  for_block(recipe.cells, 0, [&](Index p) {
    if (recipe.random.one_in(3)) s.water.h[p] = 0;
  });
  s.dt *= 16;
  return s;
}

Sample half_upwind(Recipe recipe) {
  const Settings& chosen = recipe.settings;
  const bool on_any_grid = chosen.limiter == Limiter::upwind || chosen.limiter == Limiter::van_leer;
  if (!on_any_grid || chosen.velocity_limiter || chosen.velocity_limiter_function)
    recipe.variant |= 1;
  Sample s = draw_sample(recipe);
  s.settings.zeta_plus /= 2;
  return s;
}

Sample flat_periodic(Recipe recipe) { return draw_flat_periodic(recipe); }

Sample uniform_stream(Recipe recipe) {
  Sample s = draw_flat_periodic(recipe);
  s.gravity = 0;  // no force
  for (Array<double>& u : s.water.u) {
    const double speed = recipe.random.between(0.5, 2, recipe.bits);
    const double velocity = recipe.random.one_in(2) ? speed : -speed;
    for_block(recipe.cells, 0, [&](Index p) { u[p] = velocity; });
  }
  return s;
}

Sample open_water(Recipe recipe) {
  Sample s = draw_sample(recipe);
  const auto draw = [&](double low, double high) {
    return steady(recipe.random.between(low, high, recipe.bits));
  };
  const std::array kinds{
      Boundary::open(), Boundary::with_level(draw(0, 2.5)), Boundary::with_discharge(draw(-1, 1)),
      Boundary::inflow(draw(1, 2), draw(1, 2)), Boundary::far_field({1, 0.5, -1})};
  auto next = static_cast<std::size_t>(recipe.variant);
  Boundaries& b = s.boundaries;
  for (Boundary* side : {&b.west, &b.east, &b.south, &b.north})
    *side = kinds[next++ % kinds.size()];
  if (!is_robust(recipe) && recipe.variant % 2 == 0) s.settings.floor = 1;
  return s;
}

Sample calm_open_water(Recipe recipe) {
  Sample s = draw_sample(recipe);
  const auto draw = [&] { return recipe.random.between(-1, 1, recipe.bits) / 4; };
  for_block(recipe.cells, 0, [&](Index p) {
    s.bed[p] /= 2;
    s.water.h[p] = 2 + draw() / 2 - s.bed[p];
    for (const std::size_t axis : axes) s.water.u[axis][p] /= 4;
  });
  auto next = static_cast<std::size_t>(recipe.variant);
  Boundaries& b = s.boundaries;
  for (Boundary* side : {&b.west, &b.south, &b.east, &b.north}) {
    *side = std::array{Boundary::open(), Boundary::with_level(steady(2 + draw() / 2)),
                       Boundary::with_discharge(steady(draw()))}[next++ % 3];
  }
  return s;
}

Sample sourced_water(Recipe recipe) {
  Sample s = open_water(recipe);
  const double rate = recipe.random.between(0, 1, 8);
  s.dt = std::ldexp(1.0, std::ilogb(s.dt));  // the rain's values are then exact
  s.sources = {
      .steady = rate, .rain = [](double, double, double t) { return 0.25 + t; }, .uniform = true};
  if (recipe.variant % 2 == 1) return s;
  s.sources.steady = -(1 + rate) / s.dt;
  s.sources.points = {{steady(0.75), 0, 0, 100}};
  return s;
}

Sample still_lake(Recipe recipe) {
  Sample s = draw_sample(recipe);
  const double datum = recipe.random.one_in(2) ? 0 : 100;
  const double level = datum + (is_robust(recipe) ? 0.25 : 0.75);
  s.water = Water<double>(recipe.cells);
  if (is_robust(recipe)) s.bed[{1, 1}] = 0.5;
  for_block(recipe.cells, 0, [&](Index p) {
    s.bed[p] += datum;
    s.water.h[p] = std::max(level - s.bed[p], 0.0);  // exact, as the bed has at most 53 bits
  });
  return s;
}

Sample hard_state(Recipe recipe) {
  recipe.bits = std::min(recipe.bits, 4);  // the sums in the CFL number are then exact
  Sample s = draw_sample(recipe);
  Random& random = recipe.random;
  for_block(recipe.cells, 0, [&](Index p) {
    const int kind = random.below(is_robust(recipe) ? 4 : 3);
    const int halvings = kind == 0 ? 0 : kind == 1 ? 40 : random.below(40);
    s.water.h[p] = kind == 3 ? 0 : std::ldexp(s.water.h[p], -halvings);
  });
  if (recipe.variant % 4 == 1) plant_worst_case(s);
  s.dt = is_robust(recipe) ? std::ldexp(1.0, random.below(12) - 2) : longest_positive_step(s);
  return s;
}

Sample past_the_bound(Recipe recipe) {
  recipe.variant |= 1;
  Sample s = draw_sample(recipe);
  plant_worst_case(s);
  s.dt = 1.01 * longest_positive_step(s);
  return s;
}

Sample rough_bed(Recipe recipe) {
  Sample s = draw_sample(recipe);
  s.manning = recipe.random.between(0.01, 0.2);
  const int halvings = recipe.random.below(18);
  for_block(recipe.cells, 0, [&](Index p) { s.water.h[p] = std::ldexp(s.water.h[p], -halvings); });
  return s;
}

Sample sheet_flow(Recipe recipe) {
  Sample s = uniform_stream(recipe);
  Random& random = recipe.random = recipe.random.branch(1);
  s.gravity = Sample().gravity;
  s.bed = Array<double>(recipe.cells);
  s.manning = random.between(0.01, 0.2);
  const double depth = std::ldexp(1.0, -8 * (recipe.variant % 6) - random.below(3));
  for_block(recipe.cells, 0, [&](Index p) { s.water.h[p] = depth; });
  return s;
}

}  // namespace shoal::verification::lemmas
