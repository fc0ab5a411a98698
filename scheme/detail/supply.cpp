#include "scheme/detail/supply.hpp"

#include "scheme/detail/engine/engine.hpp"

namespace shoal::detail {

Supply supply_of(Solver& solver) {
  using Kind = Boundary::Kind;
  const Engine<double>& engine = solver.engine();
  const Unknowns<double> state = engine.state();
  const double g = engine.constants().gravity;
  Supply supply;
  const auto see = [&](Supply::Greatest which, double value) {
    supply.most[which] = std::max(supply.most[which], value);
  };
  see(Supply::gain, engine.fastest_gain());
  for (const Opening& o : engine.sides().all) {
    if (!o.owned) continue;
    const Opening::Water& given = o.given[step_start];
    const double h = o.site.in_cell(state.h), u = o.site.on_face(state.velocity[o.site.axis]);
    if (!has_momentum(o.kind)) {
      // A pulse may have ended with the step. It enters at the critical speed at most.
      const double flow = std::min(given.flow, o.given[step_middle].flow);
      if (std::max({given.flow, o.given[step_middle].flow, given.out}) > 0)
        see(Supply::minus_outlet, HUGE_VAL);
      if (flow < 0 || u < 0) see(Supply::inlet_level, o.bed + h);
      see(Supply::inlet_gain, std::max(-flow, -u * h) / o.width);
      see(Supply::speed, std::max({-u, std::abs(given.out), std::abs(given.along)}));
      if (flow < 0 && h * h * h * g < flow * flow) see(Supply::speed, std::cbrt(-g * flow));
    } else if (given.level > o.bed || given.h > 0) {
      see(Supply::level, given.level);
      see(Supply::minus_level, -given.level);
      if (o.kind == Kind::level) see(Supply::fixed_level, given.level);
      if (o.kind == Kind::level) see(Supply::minus_fixed_level, -given.level);
      see(Supply::speed, std::max(std::abs(given.out), std::abs(given.along)));
    } else {
      see(Supply::minus_outlet, -o.bed);
    }
    if ((o.kind != Kind::open && o.kind != Kind::wave) || o.still.out != 0 || o.still.h == 0 ||
        u * u > g * h)
      continue;
    const std::size_t side = 2 * (engine.domain().turned ? Y : o.site.axis) + (o.site.high ? 1 : 0);
    supply.outflow[side] += o.length * h * u;
    supply.conductance[side] += o.length * std::sqrt(g * h);
  }
  return supply;
}

}  // namespace shoal::detail
