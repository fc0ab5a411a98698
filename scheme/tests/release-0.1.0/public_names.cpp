// A program written against release 0.1.0, which uses each of its public names. It must compile
// and succeed with every later release. Never edit it.
#include <cmath>
#include <cstdint>
#include <cstdio>
#include <functional>
#include <optional>
#include <shoal/communicator.hpp>
#include <shoal/field.hpp>
#include <shoal/grid.hpp>
#include <shoal/problem.hpp>
#include <shoal/settings.hpp>
#include <shoal/solver.hpp>
#include <span>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

namespace {

using namespace shoal;

int failures = 0;

void expect(bool holds, int line) {
  if (holds) return;
  std::printf("line %d does not hold\n", line);
  ++failures;
}
#define EXPECT(...) expect(__VA_ARGS__, __LINE__)

bool near(double a, double b) { return std::abs(a - b) < 1e-12; }

template <class... Enum>
bool count_from_zero(Enum... values) {
  int next = 0;
  return ((static_cast<int>(values) == next++) && ...);
}

class Alone : public Communicator {
 public:
  int rank() const override { return 0; }
  int size() const override { return 1; }
  void exchange(std::span<const Message>, std::span<const Message>) override {}
  void max(std::span<double>) override {}
  void sum(std::span<double>) override {}
};

void use_grids() {
  for (const Rectangle& r : {Rectangle{1, 2, 3, 5}, Rectangle{.x0 = 1, .x1 = 2, .y0 = 3, .y1 = 5}})
    EXPECT(r.x0 == 1 && r.x1 == 2 && r.y0 == 3 && r.y1 == 5 && r.area() == 2);
  for (const Block& b : {Block{1, 2, 3, 5}, Block{.i0 = 1, .i1 = 2, .j0 = 3, .j1 = 5}})
    EXPECT(b.i0 == 1 && b.i1 == 2 && b.j0 == 3 && b.j1 == 5 && b.contains(1, 4) && !b.empty());

  const Axis even(0, 4, 2), uneven(std::vector<double>{0, 1, 4});
  EXPECT(max_axis_cells >= 250'000 && Axis().cells() == 1 && even.uniform() && !uneven.uniform());
  EXPECT(uneven.edges().size() == 3 && uneven.edge(1) == 1 && uneven.centre(1) == 2.5);
  EXPECT(uneven.width(1) == 3 && uneven.length() == 4 && uneven.locate(2) == 1);
  for (const Grid& grid : {Grid{even, uneven}, Grid{.x = even, .y = uneven}}) {
    EXPECT(grid.x.uniform() && grid.y.cells() == 2 && grid.area(0, 1) == 6);
    EXPECT(grid.cell(0, 1).y0 == 1 && grid.u_cell(1, 0).x0 == 1 && grid.v_cell(0, 1).y1 == 2.5);
    EXPECT(block_of(grid, 0, 1).i1 == 2);
  }
}

void use_fields() {
  const auto square = [](double x, double) { return x * x; };
  const Field zero, two = 2.0, smooth = square, gridded(square, Sampling::point);
  const Grid grid{Axis(0, 2, 2), Axis()};
  EXPECT(count_from_zero(Sampling::mean, Sampling::point));
  EXPECT(zero(1, 1) == 0 && two.is_constant() && gridded.sampling() == Sampling::point);
  EXPECT(near(smooth.mean({0, 1, 0, 1}), 1.0 / 3));
  EXPECT(smooth.on_cell(grid, 0, 0, Sampling::point) == 0.25);
  EXPECT(near(smooth.on_u_face(grid, 1, 0, Sampling::mean), 13.0 / 12));
  EXPECT(gridded.on_v_face(grid, 1, 0, Sampling::mean) == 2.25);
}

void use_boundaries() {
  using Kind = Boundary::Kind;
  EXPECT(count_from_zero(Kind::wall, Kind::periodic, Kind::far_field, Kind::open, Kind::level,
                         Kind::discharge, Kind::inflow));
  static_assert(std::is_same_v<Forcing, std::function<double(double, double, double)>>);
  const Forcing one = steady(1), two = steady(2);
  for (const State& s : {State{1, 2, 3}, State{.h = 1, .u = 2, .v = 3}}) {
    const auto [h, u, v] = s;
    EXPECT(s.h == 1 && s.u == 2 && s.v == 3 && h + u + v == 6);
  }
  for (const Boundary& b :
       {Boundary{Kind::inflow, {3, 0, 0}, one, two},
        Boundary{.kind = Kind::inflow, .outside = {3, 0, 0}, .level = one, .discharge = two}}) {
    EXPECT(b.kind == Kind::inflow && b.outside.h == 3);
    EXPECT(b.level(0, 0, 0) == 1 && b.discharge(0, 0, 0) == 2);
  }
  EXPECT(Boundary::far_field({1, 0, 0}).kind == Kind::far_field);
  EXPECT(Boundary::inflow(one, two).discharge(0, 0, 0) == 2);
  EXPECT(Boundaries::all(Boundary::periodic()).north.kind == Kind::periodic);
  const Boundary a = Boundary::wall(), b = Boundary::open(), c = Boundary::with_level(one),
                 d = Boundary::with_discharge(two);
  for (const Boundaries& all :
       {Boundaries{a, b, c, d}, Boundaries{.west = a, .east = b, .south = c, .north = d}}) {
    EXPECT(all.west.kind == Kind::wall && all.east.kind == Kind::open);
    EXPECT(all.south.kind == Kind::level && all.north.kind == Kind::discharge);
  }
}

std::vector<Problem> streams() {
  const Grid grid{Axis(0, 4, 4), Axis(0, 2, 2)};
  const Boundaries sides = Boundaries::all(Boundary::periodic());
  return {Problem{grid, 10, 0.0, -1.0, 0.0, 7.0, Field(1.0), 0.5, 0.25, Sampling::point, sides},
          Problem{.grid = grid,
                  .gravity = 10,
                  .solid = 0.0,
                  .bed = -1.0,
                  .manning = 0.0,
                  .depth = 7.0,
                  .level = Field(1.0),
                  .u = 0.5,
                  .v = 0.25,
                  .sampling = Sampling::point,
                  .boundaries = sides}};
}

std::vector<Settings> choices(Communicator* communicator) {
  return {Settings{Scheme::second_order, Limiter::van_leer, 1, 1.5, 0.1, 1e-8, 0.01, 0.2, 3.0, 1,
                   "scalar", communicator},
          Settings{.scheme = Scheme::second_order,
                   .limiter = Limiter::van_leer,
                   .zeta_plus = 1,
                   .zeta_minus = 1.5,
                   .zeta = 0.1,
                   .floor = 1e-8,
                   .dt = 0.01,
                   .cfl = 0.2,
                   .max_dt = 3.0,
                   .threads = 1,
                   .simd = "scalar",
                   .communicator = communicator}};
}

// A uniform stream stays as it is.
void use_solver(const Problem& problem, const Settings& settings) {
  Solver first(problem, settings), solver(problem);
  solver = Solver(std::move(first));
  EXPECT(solver.step(0.1) && solver.steps() == 1 && near(solver.last_dt(), 0.01));
  solver.advance_to(0.1);
  EXPECT(solver.time() == 0.1 && solver.grid().x.cells() == 4 && solver.block().j1 == 2);
  EXPECT(solver.threads() == 1 && solver.simd() == "scalar" && bytes_per_cell > 0);
  EXPECT(!solver.solid(1, 1) && solver.bed(1, 1) == -1 && solver.depth(1, 1) == 2);
  EXPECT(solver.u(4, 1) == 0.5 && solver.v(1, 2) == 0.25 && solver.unknowns(1, 1, 0.095).h == 2);
  EXPECT(solver.centre(1, 1).u == 0.5 && solver.centre(1, 1, 0.095).v == 0.25);
  EXPECT(solver.totals().volume == 16);
  [[maybe_unused]] const auto& engine = solver.engine();

  for (const Totals& saved : {Totals{5, 6, 0.5, 8, 24, 10, 11}, Totals{.time = 5,
                                                                .steps = 6,
                                                                .min_depth = 0.5,
                                                                .max_speed = 8,
                                                                .volume = 24,
                                                                .inflow = 10,
                                                                .floor_volume = 11}}) {
    solver.restore(saved, [](int, int) { return State{3, 0, 0}; });
    const Totals now = solver.totals();
    EXPECT(now.time == 5 && now.steps == 6 && now.min_depth == 0.5 && now.max_speed == 8);
    EXPECT(now.volume == 24 && now.inflow == 10 && now.floor_volume == 11);
  }
}

void use_settings() {
  EXPECT(count_from_zero(Scheme::first_order, Scheme::segregated, Scheme::second_order,
                         Scheme::robust));
  EXPECT(count_from_zero(Limiter::upwind, Limiter::paper, Limiter::van_leer, Limiter::koren,
                         Limiter::fifth_order));
  EXPECT(default_limiter(Scheme::first_order) == Limiter::upwind);
  EXPECT(default_cfl(Scheme::robust) > 0 && simd_targets().back() == "scalar");
  EXPECT(Settings().scheme == Scheme::robust && Problem().gravity == 9.81);

  Alone alone;
  std::vector<double> values(3);
  for (const auto& message :
       {Communicator::Message{2, values}, Communicator::Message{.peer = 2, .values = values}})
    EXPECT(message.peer == 2 && message.values.size() == 3);
  for (const Settings& s : choices(&alone)) {
    EXPECT(s.scheme == Scheme::second_order && s.limiter == Limiter::van_leer && s.zeta_plus == 1);
    EXPECT(s.zeta_minus == 1.5 && s.zeta == 0.1 && s.floor == 1e-8 && s.dt == 0.01 && s.cfl == 0.2);
    EXPECT(s.max_dt == 3 && s.threads == 1 && s.simd == "scalar" && s.communicator == &alone);
    for (const Problem& p : streams()) {
      EXPECT(p.gravity == 10 && p.depth(0, 0) == 7 && p.sampling == Sampling::point);
      use_solver(p, s);
    }
  }
}

void use_errors() {
  const Breakdown made("why", std::int64_t{1}, 2.0, 3, 4);
  const std::runtime_error& base = made;
  EXPECT(base.what() == std::string("why") && made.step == 1 && made.time == 2);
  EXPECT(made.i == 3 && made.j == 4);
  int refusals = 0;
  try {
    Solver(streams().front(), {.dt = -1});
  } catch (const std::invalid_argument&) {
    ++refusals;
  }
  try {
    Solver(streams().front(), {.dt = 100}).step(100);
  } catch (const Breakdown&) {
    ++refusals;
  }
  EXPECT(refusals == 2);
}

}  // namespace

int main() try {
  use_grids();
  use_fields();
  use_boundaries();
  use_settings();
  use_errors();
  return failures == 0 ? 0 : 1;
} catch (const std::exception& error) {
  std::printf("%s\n", error.what());
  return 1;
}
