// From the production engine to a StepRecord. Slow to compile for any type but double.
#pragma once

#include "scheme/detail/engine/trace.hpp"
#include "verification/measures/balances/sample.hpp"

namespace shoal::verification::lemmas {

template <class T>
void copy_water(Water<T>& to, const shoal::detail::Unknowns<T>& from, Index cells) {
  for_block(cells, rim, [&](Index p) {
    to.h[p] = from.h[p.j][p.i];
    for (const std::size_t axis : axes) to.u[axis][p] = from.velocity[axis][p.j][p.i];
  });
}

// Copies the step that the engine has just taken. The rim of what the trace holds is filled only
// across a periodic side of an undivided grid.
template <class T>
void capture(StepRecord<T>& step, const shoal::detail::Engine<T>& engine,
             const shoal::detail::Trace<T>& trace) {
  const Index cells = step.mesh.cells;
  if (step.stages.empty()) {
    step.stages.assign(trace.stages().size(), StageRecord<T>(cells));
    step.end = Water<T>(cells);
  }
  const auto source = [&](std::size_t axis, int k) {
    const shoal::detail::Extent& extent = engine.domain().layout[axis];
    if (0 <= k && k < extent.count) return k;
    return extent.periodic && extent.count == extent.total ? extent.global(k)
           : k == extent.count                             ? k
                                                           : -1;
  };
  const auto copy = [&](Array<T>& to, const shoal::detail::Plane<T>& from) {
    for_block(cells, rim, [&](Index p) {
      const int i = source(X, p.i), j = source(Y, p.j);
      if (i >= 0 && j >= 0) to[p] = from[j][i];
    });
  };
  const auto copy_edges = [&](Edges<T>& to, const auto& from) {
    copy(to.flow, from.flow);
    copy(to.value, from.value);
  };
  for (std::size_t k = 0; k < step.stages.size(); ++k) {
    StageRecord<T>& to = step.stages[k];
    const shoal::detail::StageTrace<T>& from = trace.stages()[k];
    if (k > 0) copy(to.in.h, from.h);
    for (const std::size_t axis : axes) {
      if (k > 0) copy(to.in.u[axis], from.axis[axis].velocity);
      copy_edges(to.axis[axis].face, from.axis[axis].face);
      copy_edges(to.axis[axis].normal, from.axis[axis].normal);
      copy_edges(to.axis[axis].tangential, from.axis[axis].tangential);
    }
  }
  copy_water(step.stages.front().in, engine.other_state(), cells);
  copy_water(step.end, engine.state(), cells);
}

template <class T>
StepRecord<T> engine_step(const Sample& sample,
                          const typename shoal::detail::Engine<T>::PassesFor& passes_for,
                          const std::array<std::function<T(const T&)>, 2>& limiter_functions = {}) {
  const auto read = [](const Array<double>& values) {
    return [&values](int i, int j) { return T(values[{i, j}]); };
  };
  shoal::detail::Setup<T> setup{};
  for (const std::size_t axis : axes) {
    for (const double width : sample.widths[axis]) setup.widths[axis].emplace_back(width);
    setup.velocity[axis] = read(sample.water.u[axis]);
  }
  setup.gravity = T(sample.gravity);
  setup.bed = read(sample.bed);
  setup.depth = read(sample.water.h);
  if (sample.manning > 0)
    setup.drag = [&](int, int) { return T(setup.gravity * T(sample.manning) * T(sample.manning)); };
  setup.sources = sample.sources;
  if (!sample.sources.empty())
    setup.steady_source = [&](int, int) { return T(sample.sources.steady(0, 0)); };
  setup.solid = [&](int i, int j) { return sample.solid[{i, j}] != 0; };
  setup.boundaries = sample.boundaries;
  setup.limiter_functions = limiter_functions;
  Settings settings = sample.settings;
  settings.dt = sample.dt;
  settings.threads = 1;
  const auto chosen = [&](Limiter limiter, bool uniform) {
    shoal::detail::Passes<T> passes = passes_for(limiter, uniform);
    if (sample.brakes) return passes;
    const auto skip = [](const shoal::detail::Stage<T>&, int, shoal::detail::Runs) {
      return shoal::detail::Chunks{};
    };
    for (auto& stage : passes.paper) stage.friction = {skip, skip};
    for (auto& stage : passes.robust) stage.friction = stage.sheet_friction = {skip, skip};
    passes.slowed_velocity = passes.robust[0].velocity;
    return passes;
  };

  shoal::detail::Engine<T> engine(setup, settings, chosen);
  const shoal::detail::Trace<T> trace(engine);
  StepRecord<T> step = blank_record<T>(sample);
  engine.force(0, sample.dt);
  for (const shoal::detail::Opening& o : engine.sides().all) {
    const auto [i, j] = o.site.place(o.site.cell);
    const auto& [level, h, out, along, flow, shear] = o.given[shoal::detail::step_start];
    if (!o.owned) continue;
    step.sides.push_back({{i, j},
                          o.site.axis,
                          o.site.high ? 1 : -1,
                          shoal::detail::is_open(o.kind),
                          o.kind == Boundary::Kind::level,
                          level,
                          shoal::detail::scalar::root(T(setup.gravity * h)),
                          out,
                          flow,
                          engine.state().h[j][i] + o.depth_rise(engine.state().h),
                          o.bed_rise});
  }
  const auto gains = engine.advance(step.dt);
  step.inflow = gains.inflow;
  step.floor = gains.floor;
  step.sources = gains.sources;
  capture(step, engine, trace);
  return step;
}

}  // namespace shoal::verification::lemmas
