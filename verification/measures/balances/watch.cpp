#include "verification/measures/balances/watch.hpp"

#include <atomic>
#include <optional>

#include "verification/measures/balances/capture.hpp"

namespace shoal::verification::lemmas {
namespace {

Mesh<double> block_mesh(const shoal::detail::Engine<double>& engine) {
  const auto& domain = engine.domain();
  const Index cells{engine.cells(X), engine.cells(Y)};
  Mesh<double> mesh{cells, {}, Array<Cover>(cells), Array<double>(cells)};
  for (const std::size_t axis : axes) {
    for (int k = -rim; k < cells.along(axis) + rim; ++k)
      mesh.widths[axis].push_back(domain.width(axis, k));
  }
  for_block(cells, rim, [&](Index p) {
    mesh.bed[p] = domain.bed[p.j][p.i];
    mesh.cover[p] = domain.is(shoal::detail::water_cell, p.i, p.j)   ? Cover::water
                    : domain.is(shoal::detail::ghost_cell, p.i, p.j) ? Cover::outside
                                                                     : Cover::solid;
  });
  return mesh;
}

}  // namespace

struct StepWatch::Private {
  Solver* solver = nullptr;
  StepRecord<double> step;
  Water<double> before;  // if there is no trace
  std::optional<shoal::detail::Trace<double>> trace;
  std::atomic<double> traced_dt = 0;  // Solver::last_dt() has the rounding of the time in it
};

StepWatch::StepWatch(Solver& solver, const Settings& settings, bool traced)
    : self_(std::make_unique<Private>()) {
  auto& engine = solver.engine();
  self_->solver = &solver;
  self_->step = {block_mesh(engine), settings.scheme, engine.constants().gravity, settings.zeta};
  if (!traced) {
    self_->before = Water<double>(self_->step.mesh.cells);
    return;
  }
  self_->trace.emplace(engine);
  engine.tap = [record = engine.tap, &dt = self_->traced_dt](std::size_t k, const auto& stage,
                                                             const auto& tile, int j) {
    dt.store(stage.dt, std::memory_order_relaxed);
    record(k, stage, tile, j);
  };
}

StepWatch::~StepWatch() = default;

void StepWatch::update() {
  Private& s = *self_;
  const auto& engine = s.solver->engine();
  s.step.dt = s.trace ? s.traced_dt.load() : s.solver->last_dt();
  if (s.trace) return capture(s.step, engine, *s.trace);
  copy_water(s.before, engine.other_state(), s.step.mesh.cells);
}

const StepRecord<double>& StepWatch::step() const { return self_->step; }
const Water<double>& StepWatch::start() const {
  return traced() ? self_->step.start() : self_->before;
}
bool StepWatch::traced() const { return self_->trace.has_value(); }
bool StepWatch::has_friction() const { return self_->solver->engine().constants().has_friction; }

}  // namespace shoal::verification::lemmas
