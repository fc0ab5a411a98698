// A program written against release 0.2.0, which uses each public name that it added. It must
// compile and succeed with every later release. Never edit it.
#include <cmath>
#include <cstddef>
#include <cstdio>
#include <exception>
#include <functional>
#include <limits>
#include <optional>
#include <shoal/problem.hpp>
#include <shoal/solver.hpp>
#include <span>
#include <vector>

namespace {

using namespace shoal;
using Kind = Boundary::Kind;

int failures = 0;

void expect(bool holds, int line) {
  if (holds) return;
  std::printf("line %d does not hold\n", line);
  ++failures;
}
#define EXPECT(...) expect(__VA_ARGS__, __LINE__)

bool near(double a, double b) { return std::abs(a - b) < 1e-10; }

State still_water(double, double, double) { return {1, 0, 0}; }
Rates push(double, double, double) { return {1, 2, 3}; }

Problem basin() { return {.grid = {Axis(0, 4, 4), Axis(0, 2, 2)}, .bed = -1.0, .depth = 1.0}; }

void use_boundaries() {
  int next = 7;
  for (const Kind kind :
       {Kind::slope, Kind::given, Kind::flow, Kind::wave, Kind::free, Kind::parts})
    EXPECT(static_cast<int>(kind) == next++);

  const Forcing one = steady(1), two = steady(2), three = steady(3);
  const std::vector<double> times{4}, places{5, 6};
  const std::vector<Boundary> parts{Boundary::open()};
  for (const Boundary& b : {Boundary{Kind::parts,
                                     {},
                                     one,
                                     two,
                                     times,
                                     places,
                                     true,
                                     7,
                                     still_water,
                                     three,
                                     8.0,
                                     parts,
                                     9,
                                     10},
                            Boundary{.kind = Kind::parts,
                            .outside = {},
                            .level = one,
                            .discharge = two,
                            .times = times,
                            .places = places,
                            .uniform = true,
                            .slope = 7,
                            .state = still_water,
                            .flow = three,
                            .still = 8.0,
                            .parts = parts,
                            .from = 9,
                            .to = 10}}) {
    EXPECT(b.times == times && b.places == places && b.uniform && b.slope == 7);
    EXPECT(b.state(0, 0, 0).h == 1 && b.flow(0, 0, 0) == 3 && b.still == std::optional(8.0));
    EXPECT(b.parts.at(0).kind == Kind::open && b.from == 9 && b.to == 10);
  }
  const Boundary plain;
  EXPECT(!plain.uniform && !plain.still && plain.from == -plain.to);
  EXPECT(plain.to == std::numeric_limits<double>::infinity());

  const Boundary outlet = Boundary::with_slope(0.5), given = Boundary::with_state(still_water),
                 inlet = Boundary::with_flow(two), wave = Boundary::with_wave(three),
                 whole = Boundary::of_parts({Boundary::free().between(1, 2)});
  EXPECT(outlet.kind == Kind::slope && outlet.slope == 0.5);
  EXPECT(given.kind == Kind::given && given.state(0, 0, 0).h == 1);
  EXPECT(inlet.kind == Kind::flow && inlet.flow(0, 0, 0) == 2);
  EXPECT(wave.kind == Kind::wave && wave.level(0, 0, 0) == 3);
  EXPECT(whole.kind == Kind::parts && whole.parts.at(0).kind == Kind::free);
  EXPECT(whole.parts.at(0).from == 1 && whole.parts.at(0).to == 2);
}

void use_sources() {
  for (const Rates& r : {Rates{1, 2, 3}, Rates{.h = 1, .hu = 2, .hv = 3}})
    EXPECT(r.h == 1 && r.hu == 2 && r.hv == 3);
  const std::vector<PointSource> points{{steady(1), 2, 3, 4},
                                        {.flow = steady(1), .x = 2, .y = 3, .radius = 4}};
  for (const PointSource& p : points)
    EXPECT(p.flow(0, 0, 0) == 1 && p.x == 2 && p.y == 3 && p.radius == 4);
  const std::vector<double> times{7};
  for (const Sources& s :
       {Sources{5.0, steady(6), true, points, push, times}, Sources{.steady = 5.0,
                                                            .rain = steady(6),
                                                            .uniform = true,
                                                            .points = points,
                                                            .rates = push,
                                                            .times = times}}) {
    EXPECT(s.steady(0, 0) == 5 && s.rain(0, 0, 0) == 6 && s.uniform && s.points.size() == 2);
    EXPECT(s.rates(0, 0, 0).hv == 3 && s.times == times && !s.empty());
  }
  EXPECT(Sources().empty() && !Sources().uniform && source_bytes_per_cell > 0);
}

void use_problems() {
  EXPECT(Mask().outside(0, 0) == 0 && !Mask().sides_behind && Mask().edge == Kind::wall);
  const Sources rain{.steady = 4.0};
  for (const Problem& p :
       {Problem{Grid(), 10, 0.0, 0.0, 0.0, 1.0, std::nullopt, 0.0, 0.0, Sampling::mean,
                Boundaries(), 1.0, 2.0, 3.0, rain, Mask{5.0, true, Kind::free}},
        Problem{.boundaries = {},
        .chezy = 1.0,
        .darcy = 2.0,
        .linear = 3.0,
        .sources = rain,
        .mask = {.outside = 5.0, .sides_behind = true, .edge = Kind::free}}}) {
    EXPECT(p.chezy(0, 0) == 1 && p.darcy(0, 0) == 2 && p.linear(0, 0) == 3);
    EXPECT(p.sources.steady(0, 0) == 4 && p.mask.outside(0, 0) == 5);
    EXPECT(p.mask.sides_behind && p.mask.edge == Kind::free);
  }
}

void use_rows() {
  const std::vector<double> fluid{1}, bed{2}, depth{3}, u{4, 6}, south{7}, north{9};
  for (const Row& r : {Row{fluid, bed, depth, u, south, north}, Row{.fluid = fluid,
                                                                .bed = bed,
                                                                .depth = depth,
                                                                .u = u,
                                                                .v_south = south,
                                                                .v_north = north}}) {
    const std::span<const double> beds = r.bed;
    EXPECT(r.fluid[0] == 1 && beds[0] == 2 && r.depth[0] == 3 && r.u[1] == 6);
    const State centre = r.centre(std::size_t{0});
    EXPECT(r.v_south[0] == 7 && r.v_north[0] == 9 && centre.u == 5 && centre.v == 8);
  }

  // Even rain raises a pond evenly.
  Problem pond = basin();
  pond.sources.steady = 0.5;
  Solver solver(pond, {.dt = 0.01});
  solver.advance_to(0.1);
  const Row now = solver.row(1);
  EXPECT(now.depth.size() == 4 && now.u.size() == 5 && now.fluid[3] > 0 && now.bed[3] == -1);
  EXPECT(near(now.depth[3], 1.05) && near(solver.totals().sources, 0.4));
  std::vector<double> storage;
  EXPECT(near(solver.row(1, 0.095, storage).depth[3], 1.0475));
}

void use_totals() {
  Solver solver(basin());
  for (const Totals& saved :
       {Totals{1, 2, 1, 0, 8, 3, 0, 4, 5, 6},
        Totals{.time = 1, .inflow = 3, .outflow = 4, .sources = 5, .withdrawn = 6}}) {
    solver.restore(saved, [](int, int) { return State{1, 0, 0}; });
    const Totals now = solver.totals();
    EXPECT(now.inflow == 3 && now.outflow == 4 && now.sources == 5 && now.withdrawn == 6);
  }
}

// Each new side is accepted, and the water that crosses it is counted.
void use_solver() {
  Problem p = basin();
  p.chezy = 30.0;
  p.sources.points = {{steady(-0.5), 2, 1, 1}};
  p.boundaries = {Boundary::with_flow(steady(1)), Boundary::with_slope(0.001),
                  Boundary::with_state(still_water),
                  Boundary::of_parts({Boundary::with_wave(steady(0.1)).between(0, 2),
                                      Boundary::free().between(3, 4)})};
  Solver solver(p);
  solver.advance_to(0.25);
  const Totals totals = solver.totals();
  EXPECT(near(totals.volume, 8 + totals.inflow + totals.sources) && totals.outflow > 0);
  EXPECT(near(totals.withdrawn, 0.125) && near(totals.sources, -0.125));
}

}  // namespace

int main() try {
  use_boundaries();
  use_sources();
  use_problems();
  use_rows();
  use_totals();
  use_solver();
  return failures == 0 ? 0 : 1;
} catch (const std::exception& error) {
  std::printf("%s\n", error.what());
  return 1;
}
