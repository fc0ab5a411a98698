// The same problem gives the same bits, however the work is divided.
#include <barrier>
#include <catch2/catch.hpp>
#include <thread>

#include "scheme/detail/engine/engine.hpp"
#include "scheme/tests/support.hpp"

using namespace shoal;
using namespace shoal::testing;

namespace {

// Ranks as threads of one process.
struct Meeting {
  explicit Meeting(int ranks) : all(ranks), sends(ranks), values(ranks) {}
  std::barrier<> all;
  std::vector<std::span<const Communicator::Message>> sends;
  std::vector<std::vector<double>> values;
};

class ThreadRank : public Communicator {
 public:
  ThreadRank(Meeting& meeting, int rank) : meeting_(meeting), rank_(rank) {}
  int rank() const override { return rank_; }
  int size() const override { return static_cast<int>(meeting_.sends.size()); }
  void exchange(std::span<const Message> sends, std::span<const Message> receives) override {
    meeting_.sends[rank_] = sends;
    meeting_.all.arrive_and_wait();
    for (const Message& wanted : receives) {
      for (const Message& sent : meeting_.sends[wanted.peer]) {
        if (sent.peer == rank_)
          std::copy(sent.values.begin(), sent.values.end(), wanted.values.begin());
      }
    }
    meeting_.all.arrive_and_wait();
  }
  void max(std::span<double> values) override {
    reduce(values, [](double a, double b) { return std::max(a, b); });
  }
  void sum(std::span<double> values) override { reduce(values, std::plus()); }

 private:
  template <class F>
  void reduce(std::span<double> values, F combine) {
    meeting_.values[rank_].assign(values.begin(), values.end());
    meeting_.all.arrive_and_wait();
    std::copy(meeting_.values[0].begin(), meeting_.values[0].end(), values.begin());
    for (int r = 1; r < size(); ++r)
      std::transform(values.begin(), values.end(), meeting_.values[r].begin(), values.begin(),
                     combine);
    meeting_.all.arrive_and_wait();
  }
  Meeting& meeting_;
  int rank_;
};

constexpr std::array all_limiters{Limiter::upwind, Limiter::paper, Limiter::van_leer,
                                  Limiter::koren, Limiter::fifth_order};

void check_ranks(const Problem& problem, Scheme scheme, int ranks, int steps) {
  const Solver serial = after_steps(problem, {.scheme = scheme}, steps);
  Meeting meeting(ranks);
  std::vector<char> same(ranks);
  std::vector<Totals> totals(ranks);
  std::vector<std::thread> threads(ranks);
  for (int r = 0; r < ranks; ++r) {
    threads[r] = std::thread([&, r] {
      ThreadRank rank(meeting, r);
      const Solver part =
          after_steps(problem, {.scheme = scheme, .threads = 1, .communicator = &rank}, steps);
      same[r] = same_bits(unknowns_of(part), unknowns_of(serial, part.block())) ? 1 : 0;
      totals[r] = part.totals();
    });
  }
  for (std::thread& thread : threads) thread.join();
  CHECK(std::count(same.begin(), same.end(), 1) == ranks);
  // Sums differ only in their order.
  CHECK(totals[0].volume == Approx(serial.totals().volume).epsilon(1e-14));
  CHECK(totals[0].inflow == Approx(serial.totals().inflow).epsilon(1e-14).margin(1e-13));
  CHECK(totals[0].max_speed == serial.totals().max_speed);
}

void check_guarded(const Problem& problem, const Settings& settings) {
  Solver guarded(problem, settings);
  auto& passes = const_cast<detail::Passes<double>&>(guarded.engine().passes());
  const auto guard = [](auto&... pass) { ((pass.plain = pass.guarded), ...); };
  const auto guard_stage = [&](detail::StagePasses<double>& own) {
    guard(own.mass_flux, own.depth, own.add_water, own.momentum_flux[0], own.momentum_flux[1],
          own.velocity, own.friction);
  };
  std::ranges::for_each(passes.paper, guard_stage);
  std::ranges::for_each(passes.robust, guard_stage);
  guard(passes.allow_outflow, passes.limit_outflow, passes.stress, passes.add_momentum,
        passes.face_decay, passes.slowed_velocity, passes.measure, passes.rate);
  guarded.engine().tap = [](auto&&...) {};  // so that no pass is skipped either
  for (int k = 0; k < 6; ++k) guarded.step(1e6);
  REQUIRE(same_bits(unknowns_of(guarded), unknowns_of(after_steps(problem, settings, 6))));
}

void check_random_problems(unsigned count) {
  for (unsigned kind = 0; kind < count; ++kind) {
    Random random(kind);
    const int nx = static_cast<int>(random(30, 100)), ny = static_cast<int>(random(14, 50));
    CAPTURE(kind, nx, ny);
    Problem problem = varied_problem(nx, ny, kind, Scheme::robust);
    // Steps of these heights lie around the thresholds of the rules for rough water.
    problem.bed = [bed = problem.bed,
                   noise = rough_field(problem.grid, 0, std::pow(10, random(-2, 0)), random)](
                      double x, double y) { return bed(x, y) + noise(x, y); };
    check_guarded(problem, {});
    check_ranks(problem, Scheme::robust, 2 + static_cast<int>(kind % 3), 6);
    REQUIRE(same_bits(unknowns_of(after_steps(problem, {.simd = "scalar"}, 6)),
                      unknowns_of(after_steps(problem, {}, 6))));
  }
}

// A varied problem that starts at rest, but for a few humps.
Problem calm_problem(int nx, int ny, unsigned kind, Scheme scheme) {
  Problem p = varied_problem(nx, ny, kind, scheme);
  p.u = p.v = 0;
  p.level = Field(
      [=](double x, double y) {
        const double across = std::remainder(x - 5 * kind, 233), up = std::remainder(y - kind, ny);
        return std::hypot(across, up) < 4 ? 1.5 : 1;
      },
      Sampling::point);
  // Such depths make the level exactly 1.
  p.bed = [bed = p.bed](double x, double y) { return std::round(64 * bed(x, y)) / 64; };
  return p;
}

}  // namespace

TEST_CASE("every SIMD target gives the scalar bits, on ragged sizes down to 1x1") {
  unsigned kind = 0;
  for (const auto& size : {std::array{1, 1}, {1, 7}, {2, 2}, {9, 1}, {13, 5}, {16, 3}, {43, 19}}) {
    for (const Scheme scheme : all_schemes) {
      for (const Limiter limiter : all_limiters) {
        kind += 7;
        CAPTURE(size, scheme, limiter, kind);
        const Problem problem = varied_problem(size[0], size[1], kind, scheme);
        Settings settings{.scheme = scheme,
                          .limiter = limiter,
                          .zeta = kind % 3 * 0.1,
                          .max_dt = 0.1,
                          .simd = "scalar"};
        const Solver scalar = after_steps(problem, settings, 4);
        for (const std::string& target : simd_targets()) {
          settings.simd = target;
          const Solver packed = after_steps(problem, settings, 4);
          CAPTURE(target);
          REQUIRE(packed.time() == scalar.time());
          REQUIRE(same_bits(unknowns_of(packed), unknowns_of(scalar)));
        }
      }
    }
  }
}

TEST_CASE("the plain form of each pass gives the bits of the guarded form") {
  for (const Scheme scheme : all_schemes) {
    for (unsigned kind = 0; kind < 64; kind += 3) {
      CAPTURE(scheme, kind);
      const Problem problem = varied_problem(90, 30, kind, scheme);
      const Settings settings{.scheme = scheme, .zeta = kind % 2 * 0.1, .floor = kind % 4 * 0.3};
      check_guarded(problem, settings);
    }
  }
}

TEST_CASE("no random problem depends on the form of the passes, the target or the ranks") {
  check_random_problems(8);
}
TEST_CASE("nor does any of 1,000", "[.long]") { check_random_problems(1000); }

TEST_CASE("a grid of one row has the same bits without the fluxes across it") {
  for (const Scheme scheme : all_schemes) {
    for (unsigned kind = 0; kind < 64; ++kind) {
      CAPTURE(scheme, kind);
      Problem problem = varied_problem(70, 1, kind, scheme);
      problem.boundaries.south = problem.boundaries.north = Boundary::wall();
      const Settings settings{.scheme = scheme, .zeta = kind % 2 * 0.1};
      Solver whole(problem, settings);
      const_cast<bool&>(whole.engine().domain().one_row) = false;
      for (int k = 0; k < 6; ++k) whole.step(1e6);
      REQUIRE(same_bits(unknowns_of(whole), unknowns_of(after_steps(problem, settings, 6))));
    }
  }
}

TEST_CASE("fields and totals do not depend on the number of threads") {
  for (const Scheme scheme : all_schemes) {
    for (const unsigned kind : {6U, 21U, 44U, 46U, 47U}) {
      const Problem problem = varied_problem(467, 45, kind, scheme);
      const Solver one = after_steps(problem, {.scheme = scheme, .floor = 0.95, .threads = 1}, 3);
      for (const int threads : {2, 5}) {
        CAPTURE(scheme, kind, threads);
        const Solver many =
            after_steps(problem, {.scheme = scheme, .floor = 0.95, .threads = threads}, 3);
        REQUIRE(many.threads() == threads);
        CHECK(same_bits(unknowns_of(many), unknowns_of(one)));
        const Totals a = one.totals(), b = many.totals();
        CHECK(same_bits({a.volume, a.inflow, a.floor_volume, a.sources, a.max_speed},
                        {b.volume, b.inflow, b.floor_volume, b.sources, b.max_speed}));
      }
    }
  }
}

TEST_CASE("blocks on several ranks give the serial bits, even when smaller than their halo") {
  unsigned kind = 0;
  for (const auto& size : {std::array{61, 47}, {7, 5}, {50, 1}}) {
    for (const Scheme scheme : all_schemes) {
      for (const int ranks : {2, 3, 4, 6}) {
        kind += 13;
        CAPTURE(size, scheme, ranks, kind);
        check_ranks(varied_problem(size[0], size[1], kind, scheme), scheme, ranks, 8);
      }
    }
  }
}

TEST_CASE("a restored run continues bit for bit") {
  for (const Scheme scheme : all_schemes) {
    for (unsigned kind = 5; kind < 64; kind += 9) {
      CAPTURE(scheme, kind);
      const Problem problem = varied_problem(37, 21, kind, scheme);
      const Solver half = after_steps(problem, {.scheme = scheme}, 5);
      Solver resumed(problem, {.scheme = scheme});
      resumed.restore(half.totals(),
                      [&](int i, int j) { return half.unknowns(i, j, half.time()); });
      for (int k = 0; k < 5; ++k) resumed.step(1e6);
      CHECK(same_bits(unknowns_of(resumed),
                      unknowns_of(after_steps(problem, {.scheme = scheme}, 10))));
    }
  }
}

TEST_CASE("the steps of a flood over dry land do not depend on a distant end time") {
  Problem p{.grid = {Axis(0, 20, 20), Axis(0, 10, 10)}, .manning = 0.03};
  if (GENERATE(true, false)) {
    p.sources.points = {{steady(2), 5, 5, 2}};
  } else {
    p.boundaries.east = Boundary::with_discharge([](double, double, double t) { return t / 10; });
  }
  Solver near(p), far(p);
  for (int k = 0; k < 5; ++k) {
    near.step(25);
    far.step(6000);
  }
  CHECK(near.time() == far.time());
  CHECK(same_bits(unknowns_of(near), unknowns_of(far)));
}

TEST_CASE("skipping water at rest changes nothing, on any ranks") {
  const Scheme scheme = GENERATE(Scheme::robust, Scheme::second_order, Scheme::segregated);
  constexpr int nx = 470, ny = 40, steps = 10;
  int skipped = 0, rows = 0;
  for (unsigned kind = 0; kind < 64; kind += 7) {
    CAPTURE(scheme, kind);
    const Problem problem = calm_problem(nx, ny, kind, scheme);
    const Settings settings{.scheme = scheme, .zeta = kind % 2 * 0.1};
    Solver skipping = after_steps(problem, settings, steps), whole(problem, settings);
    whole.engine().tap = [](auto&&...) {};
    for (int k = 0; k < steps; ++k) whole.step(1e6);
    CHECK(skipping.time() == whole.time());
    CHECK(same_bits(unknowns_of(skipping), unknowns_of(whole)));
    CHECK(skipping.totals().inflow == whole.totals().inflow);
    check_ranks(problem, scheme, 2 + static_cast<int>(kind % 3), steps);
    const detail::Chunks own = skipping.engine().domain().strips.own(0);
    for (int j = 0; j < ny; ++j, ++rows)
      skipped += (skipping.engine().activity().active(0, j) & own) != own ? 1 : 0;
  }
  CHECK(skipped > rows / 4);
}

TEST_CASE("films about as thin as the least that moves are neither skipped nor lost") {
  Random random(3);
  Problem p{.grid = {Axis(0, 90, 90), Axis(0, 40, 40)}};
  p.bed = [](double x, double y) { return 0.1 * (x + y); };
  p.depth = Field([noise = rough_field(p.grid, 0, 1, random)](
                      double x, double y) { return noise(x, y) < 0.01 ? 3e-4 * noise(x, y) : 0; },
                  Sampling::point);
  Solver whole(p);
  const double volume = whole.totals().volume;
  whole.engine().tap = [](auto&&...) {};
  for (int k = 0; k < 10; ++k) whole.step(1e6);
  const Solver skipping = after_steps(p, {}, 10);
  CHECK(same_bits(unknowns_of(skipping), unknowns_of(whole)));
  CHECK(skipping.totals().volume == Approx(volume).epsilon(1e-14));
}

TEST_CASE("water that leaves a corner does not feel how the grid is cut") {
  for (const double u : {-0.5, 0.5}) {
    Random random(2);
    Problem p{.grid = {Axis(0, 457, 457), Axis(0, 9, 9)}, .depth = 1, .v = u};
    p.u = rough_field(p.grid, u - 0.2, u + 0.2, random);
    check_ranks(p, Scheme::robust, 2, 6);
  }
}

TEST_CASE("water leaves over a mask's edge alike beside the north wall and the south") {
  const auto ledge = [](bool north) {
    const auto from_wall = [=](double y) { return north ? 6 - y : y; };
    Problem p{.grid = {Axis(0, 12, 12), Axis(0, 6, 6)},
              .solid = [=](double, double y) { return from_wall(y) > 1; },
              .manning = 0.05,
              .depth = [](double x, double) { return 1 + x / 16; },
              .u = 0.5,
              .sampling = Sampling::point};
    p.mask = {p.solid, false, Boundary::Kind::free};
    return unknowns_of(after_steps(p, {}, 5), {0, 12, north ? 5 : 0, north ? 6 : 1});
  };
  const std::vector<double> south = ledge(false), north = ledge(true);
  for (std::size_t k = 0; k < south.size(); k += 5) {
    CHECK(south[k] == north[k]);
    CHECK(south[k + 1] == north[k + 1]);
  }
}

TEST_CASE("still water that is restored below the floor is raised once and for all") {
  Solver solver({.grid = {Axis(0, 9, 9), Axis(0, 9, 9)}, .depth = 1},
                {.scheme = Scheme::first_order, .floor = 0.125});
  solver.restore({}, [](int, int) { return State{0.0625}; });
  for (int k = 0; k < 4; ++k) {
    solver.step(1e6);
    CHECK(solver.depth(4, 4) == 0.125);
  }
}

TEST_CASE("skipping dry land changes nothing") {
  // A periodic grid has no preferred place, but its tiles and strips do.
  const int nx = 500, ny = 70;
  const auto puddle = [&](int di, int dj) {
    Problem p{.grid = {Axis(0, nx, nx), Axis(0, ny, ny)},
              .sampling = Sampling::point,
              .boundaries = Boundaries::all(Boundary::periodic())};
    p.depth = [=](double x, double y) {
      return std::hypot(std::remainder(x - di, nx), std::remainder(y - dj, ny)) < 5 ? 1 : 0;
    };
    p.u = 3;
    return after_steps(p, {.threads = 1}, 40);
  };
  const Solver middle = puddle(100, 35);
  for (const auto& shift : {std::array{243, 30}, {490, 62}, {9, 9}}) {
    const Solver moved = puddle(shift[0], shift[1]);
    int different = 0, wet = 0;
    for (int j = 0; j < ny; ++j) {
      for (int i = 0; i < nx; ++i) {
        wet += middle.depth(i, j) > 0;
        different += middle.depth(i, j) !=
                     moved.depth((i - 100 + shift[0] + nx) % nx, (j - 35 + shift[1] + ny) % ny);
      }
    }
    CHECK(wet > 500);
    CHECK(different == 0);
  }
}

TEST_CASE("turning a problem by a right angle turns its solution, to the last bit") {
  for (const Scheme scheme : all_schemes) {
    for (const unsigned kind : {0U, 14U, 46U}) {
      CAPTURE(scheme, kind);
      const int nx = 23, ny = 18;
      Problem p = varied_problem(nx, ny, kind, scheme);
      if (kind >= 32) p.boundaries.south = Boundary::with_level(steady(1.05));
      // x' = y and y' = nx - x: a transposition and a mirror at once.
      const auto turn = [&](const Field& f, double sign = 1) {
        return Field([=](double x, double y) { return sign * f(nx - y, x); }, Sampling::point);
      };
      Problem q{.grid = {p.grid.y, p.grid.x},
                .solid = turn(p.solid),
                .bed = turn(p.bed),
                .manning = turn(p.manning),
                .level = turn(*p.level),
                .u = turn(p.v),
                .v = turn(p.u, -1),
                .boundaries = {p.boundaries.south, p.boundaries.north, p.boundaries.east,
                               p.boundaries.west}};
      q.boundaries.east.outside = {1, -0.1, -0.1};
      const Settings settings{.scheme = scheme, .zeta = 0.1};
      const Solver a = after_steps(p, settings, 10), b = after_steps(q, settings, 10);
      int different = 0;
      for (int j = 0; j < ny; ++j) {
        for (int i = 0; i < nx; ++i) {
          different += a.depth(i, j) != b.depth(j, nx - 1 - i) || a.u(i, j) != -b.v(j, nx - i) ||
                       a.v(i, j) != b.u(j, nx - 1 - i);
        }
      }
      CHECK(different == 0);
    }
  }
}

TEST_CASE("a cell's cover keeps every digit of its friction, and solid cells stay solid") {
  const auto rate = [](double x, double y) {
    return x < 1 ? 0 : std::pow(10, x - 15) * (1 + y / 7);
  };
  Problem p{.grid = {Axis(0, 30, 30), Axis(0, 9, 9)}, .depth = 1};
  p.linear = rate;
  p.solid = [](double x, double y) { return x > 2 * y && x < 2 * y + 2 ? 1 : 0; };
  Solver solver(p);
  for (int j = 0; j < 9; ++j) {
    for (int i = 0; i < 30; ++i) {
      CAPTURE(i, j);
      const double x = i + 0.5, y = j + 0.5;
      const bool solid = i == 2 * j + 1 || i == 2 * j + 2;
      CHECK(solver.solid(i, j) == solid);
      CHECK(detail::scalar::drag_in(solver.engine().domain().cover[j][i]) ==
            (solid ? 0 : rate(x, y)));
    }
  }
}
