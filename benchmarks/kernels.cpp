// Each production pass, repeated on one row in the middle of a real step, with its data in cache.
#include "benchmarks/suite.hpp"
#include "scheme/detail/engine/engine.hpp"

namespace shoal::benchmarks {
namespace {

using Passes = const detail::Passes<double>&;

void add_kernel(const std::string& name, const Kernel& kernel, const Setting& s) {
  const std::string full = "kernel/" + name + "/simd:" + s.simd +
                           (s.stretched ? "/stretched" : "") + (s.guarded ? "/guarded" : "");
  add(full, kernel_iterations, [=](benchmark::State& state) {
    Problem problem = vortex_problem(kernel_cells, s.stretched);
    problem.manning = 0.01;
    const Settings settings{.scheme = s.robust ? Scheme::robust : Scheme::second_order,
                            .limiter = s.limiter,
                            .threads = 1,
                            .simd = s.simd};
    Solver solver(problem, settings);
    const detail::Pass<double> pass = kernel(solver.engine().passes());
    solver.engine().tap = [&](std::size_t index, const detail::Stage<double>& stage,
                              const detail::Box&, int j) {
      if (index != (s.robust ? 2 : 1) || j != kernel_row) return;
      for ([[maybe_unused]] auto iteration : state)
        (s.guarded ? pass.guarded : pass.plain)(
            stage, j, {detail::all_chunks, 0, {kernel_begin, kernel_end}});
    };
    solver.engine().attempt(1e-3);
    count(state, kernel_end - kernel_begin,
          verification::work_of(kernel, settings, {s.stretched, s.guarded}));
  });
}

}  // namespace

void add_fluxes(const std::string& limiter_name, Setting setting) {
  setting.robust = setting.limiter >= Limiter::koren;
  const auto last = [robust = setting.robust](Passes p) {
    return robust ? p.robust[2] : p.paper[1];
  };
  add_kernel(
      "mass flux/" + limiter_name, [last](Passes p) { return last(p).mass_flux; }, setting);
  add_kernel(
      "momentum flux/" + limiter_name, [last](Passes p) { return last(p).momentum_flux[0]; },
      setting);
}

void add_other_passes(Setting setting) {
  const auto add_pass = [&](const std::string& name, const Kernel& kernel) {
    add_kernel(name, kernel, setting);
  };
  add_pass("depth update", [](Passes p) { return p.paper[1].depth; });
  add_pass("velocity update", [](Passes p) { return p.paper[1].velocity; });
  setting.robust = true;
  setting.limiter = Limiter::fifth_order;
  for (const std::size_t k : {0U, 1U}) {
    const std::string faces = k == 0 ? "centred" : "third-order";
    add_pass("mass flux/" + faces, [k](Passes p) { return p.robust[k].mass_flux; });
    add_pass("momentum flux/" + faces, [k](Passes p) { return p.robust[k].momentum_flux[0]; });
  }
  add_pass("shock stress", [](Passes p) { return p.stress; });
  add_pass("friction/cells", [](Passes p) { return p.cell_friction; });
  add_pass("friction/decay", [](Passes p) { return p.face_decay; });
  add_pass("friction/update", [](Passes p) { return p.robust[2].friction; });
}

}  // namespace shoal::benchmarks
