// Each production pass, repeated on one row in the middle of a real step, with its data in cache.
#include "benchmarks/suite.hpp"
#include "scheme/detail/engine/engine.hpp"
#include "verification/simulation/names.hpp"

namespace shoal::benchmarks {
namespace {

struct Setting {
  std::string simd;
  Limiter limiter = Limiter::paper;
  bool robust = false, stretched = false, guarded = false;
};

void add_kernel(const std::string& name, const Kernel& kernel, const Setting& s) {
  const std::string full = "kernel/" + name + "/simd:" + s.simd +
                           (s.stretched ? "/stretched" : "") + (s.guarded ? "/guarded" : "");
  add(full, 20'000, [=](benchmark::State& state) {
    constexpr int n = 192, through_vortex = n / 2;
    Problem problem = vortex_problem(n, s.stretched);
    problem.manning = 0.01;
    const Settings settings{.scheme = s.robust ? Scheme::robust : Scheme::second_order,
                            .limiter = s.limiter,
                            .threads = 1,
                            .simd = s.simd};
    Solver solver(problem, settings);
    const detail::Pass<double> pass = kernel(solver.engine().passes());
    solver.engine().tap = [&](std::size_t index, const detail::Stage<double>& stage,
                              const detail::Box&, int j) {
      if (index != (s.robust ? 2 : 1) || j != through_vortex) return;
      for ([[maybe_unused]] auto iteration : state)
        (s.guarded ? pass.guarded : pass.plain)(stage, j, {detail::all_chunks, 0, {8, n - 8}});
    };
    solver.engine().attempt(1e-3);
    count(state, n - 16, verification::work_of(kernel, settings, {s.stretched, s.guarded}));
  });
}

}  // namespace

void add_kernels() {
  using Passes = const detail::Passes<double>&;
  for (const std::string& simd : simd_targets()) {
    // One target also runs on a stretched grid, and in the form used beside solid cells.
    std::vector<Setting> settings{{.simd = simd}};
    if (simd == usual_target())
      settings.insert(settings.end(),
                      {{.simd = simd, .stretched = true}, {.simd = simd, .guarded = true}});
    for (Setting s : settings) {
      add_kernel(
          "depth update", [](Passes p) { return p.paper[1].depth; }, s);
      add_kernel(
          "velocity update", [](Passes p) { return p.paper[1].velocity; }, s);
      for (const std::string& limiter : verification::limiter_names()) {
        s.limiter = verification::limiter_named(limiter);
        s.robust = s.limiter >= Limiter::koren;
        const auto last = [robust = s.robust](Passes p) {
          return robust ? p.robust[2] : p.paper[1];
        };
        add_kernel(
            "mass flux/" + limiter, [last](Passes p) { return last(p).mass_flux; }, s);
        add_kernel(
            "momentum flux/" + limiter, [last](Passes p) { return last(p).momentum_flux[0]; }, s);
      }
      for (const std::size_t k : {0U, 1U}) {
        const std::string faces = k == 0 ? "centred" : "third-order";
        add_kernel(
            "mass flux/" + faces, [k](Passes p) { return p.robust[k].mass_flux; }, s);
        add_kernel(
            "momentum flux/" + faces, [k](Passes p) { return p.robust[k].momentum_flux[0]; }, s);
      }
      add_kernel(
          "shock stress", [](Passes p) { return p.stress; }, s);
      add_kernel(
          "friction/cells", [](Passes p) { return p.cell_friction; }, s);
      add_kernel(
          "friction/decay", [](Passes p) { return p.face_decay; }, s);
      add_kernel(
          "friction/update", [](Passes p) { return p.robust[2].friction; }, s);
    }
  }
}

}  // namespace shoal::benchmarks
