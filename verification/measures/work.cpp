#include "verification/measures/work.hpp"

#include "scheme/detail/engine/engine.hpp"
#include "shoal/solver.hpp"
#include "verification/measures/counted.hpp"

namespace shoal::detail::counting {
#include "scheme/detail/engine/passes-inl.hpp"
}

namespace shoal::verification {

namespace engine = shoal::detail;

Work counted_work(const std::function<void()>& formulas) {
  using engine::counting::record;
  record = {};
  formulas();
  Work work{0, sizeof(double) * static_cast<double>(record.stores)};
  for (const std::int64_t id : record.needed) {
    record.kind(id) == 'l' ? work.bytes += sizeof(double) : ++work.operations;
  }
  return work;
}

Work work_of(const Kernel& kernel, Settings settings, Terrain terrain) {
  constexpr int n = 16;
  const auto slope = [](double x, double y) { return 1 + 0.01 * x + 0.02 * y; };
  settings.threads = 1;
  Problem problem{.grid = {Axis(0, n, n), Axis(0, n, n)}};
  problem.depth = problem.u = problem.v = slope;
  problem.manning = 0.01;
  Solver solver(problem, settings);
  const auto pass =
      kernel(engine::passes_with(solver.engine().limiters(), !terrain.stretched,
                                 engine::counting::row_passes<engine::counting::Counted, double>));
  const std::size_t last = solver.engine().domain().footprint.stages - 1;
  Work work;
  solver.engine().tap = [&](std::size_t index, const engine::Stage<double>& stage,
                            const engine::Box&, int j) {
    if (index != last || j != n / 2) return;
    engine::Stage<double> beside_solids = stage;
    beside_solids.near_solid = engine::all_chunks;
    work = counted_work([&] {
      engine::counting::record.worst = terrain.guarded;
      (terrain.guarded ? pass.guarded : pass.plain)(
          beside_solids, j, {engine::all_chunks, stage.origin, {n / 2, n / 2 + 1}});
    });
  };
  solver.engine().attempt(1e-3);
  return work;
}

double operations_of_step(const Settings& settings, Terrain terrain) {
  using Passes = const engine::Passes<double>&;
  const bool robust = settings.scheme == Scheme::robust;
  double sum = 0;
  const auto add = [&](const Kernel& kernel) {
    sum += work_of(kernel, settings, terrain).operations;
  };
  const std::size_t stages = engine::Footprint(settings.scheme, {}, {}).stages;
  for (std::size_t k = 0; k < stages; ++k) {
    const auto own = [&](Passes p) { return robust ? p.robust[k] : p.paper[k]; };
    add([&](Passes p) { return own(p).mass_flux; });
    add([&](Passes p) { return own(p).depth; });
    add([&](Passes p) { return own(p).momentum_flux[settings.zeta > 0 ? 1 : 0]; });
    const bool predicts = robust && k + 1 < stages;
    const bool at_once = engine::slows_at_once(predicts, terrain.friction, false);
    add([&](Passes p) { return at_once ? p.slowed_velocity : own(p).velocity; });
    if (terrain.friction && !at_once) add([&](Passes p) { return own(p).friction; });
    if (terrain.friction && !predicts && !terrain.guarded)
      add([](Passes p) { return p.face_decay; });
    // Gentle water cannot fall short in the first stage.
    if (robust && (k > 0 || terrain.guarded)) add([](Passes p) { return p.allow_outflow; });
  }
  add([](Passes p) { return p.measure; });
  if (robust) add([](Passes p) { return p.find_rough; });
  if (robust && terrain.guarded) add([](Passes p) { return p.contact; });
  if (robust && terrain.guarded) add([](Passes p) { return p.mixing; });
  if (robust) add([](Passes p) { return p.stress; });
  if (robust && terrain.friction) add([](Passes p) { return p.cell_friction; });
  if (robust) add([](Passes p) { return p.find_faster; });
  return sum;
}

}  // namespace shoal::verification
