// Friction, rain and point sources, where the fluxes do next to nothing. So even a solver of first
// order must come close.
#include <algorithm>
#include <cmath>

#include "verification/cases/probes.hpp"

namespace shoal::verification::probes {
namespace {

// du/dt = -k u, with k proportional to the speed, or else constant. `rate` is k at the start.
Water slowed(Water start, double rate, double t, bool linear = false) {
  const double kept = linear ? std::exp(-rate * t) : 1 / (1 + rate * t);
  return {start.h, kept * start.u, kept * start.v};
}

double manning_for(Water w, double rate) {
  return std::sqrt(rate * w.h * std::cbrt(w.h) / (low_gravity * std::hypot(w.u, w.v)));
}

Family drags() {
  const auto stream = [](const char* law, Water start, double rate, bool linear = false) {
    Case c = probe(std::string("drag-") + law, "An even stream slows by friction", box(12, 8),
                   low_gravity, 20,
                   [=](double, double, double t) { return slowed(start, rate, t, linear); });
    c.problem.boundaries = Boundaries::all(Boundary::periodic());
    c.group = Group::friction;
    return c;
  };
  constexpr Water start{0.37, 0.55, -0.4}, film{0.02, -0.12, 0.09};
  constexpr double rate = 0.075, stiff = 60;  // 1/s; the second is ten times that of the steps
  const double speed = std::hypot(start.u, start.v);
  Family family{stream("manning", start, rate), stream("chezy", start, rate),
                stream("darcy", start, rate), stream("linear", start, rate, true),
                stream("film", film, stiff)};
  family[0].problem.manning = manning_for(start, rate);
  family[1].problem.chezy = std::sqrt(low_gravity * speed / (rate * start.h));
  family[2].problem.darcy = 8 * rate * start.h / speed;
  family[3].problem.linear = rate;
  family[4].problem.manning = manning_for(film, stiff);
  return family;
}

Case stripes() {
  const Grid grid = box(32, 24);
  const Diagonal wave(grid);
  constexpr double end = 0.25;
  const Water start = wave.turned({0.37, 0, 0.6});
  const auto rate = [=](double x, double y) {
    return (1 + 0.8 * std::sin(wave.phase(x, y))) / end;
  };
  Case c = probe("stripes", "A stream along stripes of rough and smooth bed", grid, low_gravity,
                 end, [=](double x, double y, double t) { return slowed(start, rate(x, y), t); });
  c.problem.manning = [=](double x, double y) { return manning_for(start, rate(x, y)); };
  c.problem.boundaries = Boundaries::all(Boundary::periodic());
  c.group = Group::friction;
  return c;
}

Case shower() {
  constexpr double end = 20, peak = 8, rain = 0.1, loss = -0.0125;  // s and m/s
  Case c = probe("shower", "Rain that grows, and then gives way to infiltration", box(12, 8),
                 low_gravity, end, [=](double, double, double t) {
                   const double wet = std::min(t, peak);
                   return Water{0.37 + rain * wet * wet / (2 * peak) + loss * (t - wet)};
                 });
  c.problem.sources = {
      .rain = [](double, double, double t) { return t < peak ? rain * t / peak : loss; },
      .uniform = true,
      .times = {peak}};
  return c;
}

// In these, a wave crosses a fiftieth of a cell, so the water stays where it falls.
constexpr double plain_scale = 10'000, plain_time = 5;

Case rain_on_plain(const char* name, const char* description, const Field& rate) {
  Case c =
      probe(name, description, box(24, 18, plain_scale), low_gravity, plain_time,
            [=](double x, double y, double t) { return Water{std::max(rate(x, y) * t, 0.0)}; });
  c.problem.sources.steady = rate;
  c.dry_land = true;
  return c;
}

Case springs() {
  const Grid grid = box(48, 36, plain_scale);
  const double cell = grid.area(0, 0) / plain_time;  // the flow that raises one by a metre
  const std::vector<PointSource> discs{{steady(40 * cell), 1000, 16'000, 4000},
                                       {steady(-12 * cell), 16'000, 21'000, 3000}};
  const PointSource well{steady(3 * cell), grid.x.centre(30), grid.y.centre(6)};
  const Rectangle around = grid.cell(30, 6);
  Case c = probe("springs", "A wide spring, a narrow one and a pump", grid, low_gravity, plain_time,
                 [=](double x, double y, double t) {
                   Water w{0.37};
                   for (const PointSource& disc : discs) {
                     if (std::hypot(x - disc.x, y - disc.y) < disc.radius)
                       w.h += disc.flow(x, y, t) * t / (turn / 2 * disc.radius * disc.radius);
                   }
                   if (around.x0 < x && x < around.x1 && around.y0 < y && y < around.y1)
                     w.h += well.flow(x, y, t) * t / around.area();
                   return w;
                 });
  c.problem.sources.points = {discs[0], discs[1], well};
  return c;
}

}  // namespace

Family forces() {
  const auto patches = [](double x, double y) {
    return 0.03 * (0.4 + std::sin(2.1 * x / plain_scale + 1) * std::cos(3.3 * y / plain_scale));
  };
  Family rains{shower(), rain_on_plain("drizzle", "Steady, even rain on a dry plain", 0.03),
               rain_on_plain("puddles", "Patches of rain and infiltration on a dry plain", patches),
               springs()};
  for (Case& c : rains) c.group = Group::rain;
  return joined({drags(), {stripes()}, rains});
}

}  // namespace shoal::verification::probes
