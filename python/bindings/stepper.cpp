#include "python/bindings/stepper.hpp"

#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include <future>

#include "python/bindings/call.hpp"
#include "verification/simulation/progress.hpp"

namespace shoal::verification::python {
namespace {

struct Stepper {
  Case subject;
  Solver solver;
};

Stepper stepper_of(nb::handle call) {
  std::optional<Stepper> made;
  with_arguments(call, [&](const Command&, Arguments& args) {
    // A thread's built-in cases share their formulas. From a thread of its own, this one shares
    // nothing, so solvers can be stepped side by side.
    Case subject = std::async(std::launch::async, [&] { return args.subject(); }).get();
    subject.end_time = args.run.end_time.value_or(subject.end_time);
    made.emplace(Stepper{subject, set_up(subject, args.run).solver});
  });
  return std::move(made.value());
}

// Returns whether it took a step.
bool advance(Stepper& stepper, double time, bool one_step, nb::handle display) {
  Session session(display);
  Solver& solver = stepper.solver;
  const std::int64_t before = solver.steps();
  session.run([&] {
    const Cancel cancel = session.cancel();
    Progress progress(stepper.subject.name, true);
    for (const double start = solver.time(); solver.step(time) && !one_step; cancel.poll())
      progress.show((solver.time() - start) / (time - start));
  });
  return solver.steps() > before;
}

nb::dict arrays_of(const Stepper& stepper) {
  const auto add = [](std::vector<double>& to, std::span<const double> values) {
    to.insert(to.end(), values.begin(), values.end());
  };
  reports::Strip all;
  for (int j = 0; j < stepper.solver.grid().y.cells(); ++j) {
    const Row row = stepper.solver.row(j);
    add(all.z, row.bed);
    add(all.h, row.depth);
    add(all.u_face, row.u);
    if (j == 0) add(all.v_face, row.v_south);
    add(all.v_face, row.v_north);
    for (std::size_t k = 0; k < row.depth.size(); ++k) {
      const State water = row.centre(k);
      all.u.push_back(water.u);
      all.v.push_back(water.v);
      all.solid.push_back(row.fluid[k] == 0 ? 1 : 0);
    }
  }
  return numpy_of(std::move(all));
}

nb::dict totals_of(const Stepper& stepper) {
  const Totals totals = stepper.solver.totals();
  nb::dict named;
  named["volume"] = totals.volume;
  named["inflow"] = totals.inflow;
  named["outflow"] = totals.outflow;
  named["sources"] = totals.sources;
  named["withdrawn"] = totals.withdrawn;
  named["floor_volume"] = totals.floor_volume;
  named["min_depth"] = totals.min_depth;
  named["max_speed"] = totals.max_speed;
  return named;
}

}  // namespace

void bind_stepper(nb::module_& module) {
  nb::class_<Stepper>(module, "Stepper")
      .def("advance", advance)
      .def("arrays", arrays_of)
      .def("totals", totals_of)
      .def("notes", [](const Stepper& self) { return self.subject.notes; })
      .def("end_time", [](const Stepper& self) { return self.subject.end_time; })
      .def("time", [](const Stepper& self) { return self.solver.time(); })
      .def("steps", [](const Stepper& self) { return self.solver.steps(); })
      .def("last_dt", [](const Stepper& self) { return self.solver.last_dt(); })
      .def("x_edges", [](const Stepper& self) { return numpy_of(self.solver.grid().x.edges()); })
      .def("y_edges", [](const Stepper& self) { return numpy_of(self.solver.grid().y.edges()); });
  module.def("stepper", stepper_of);
}

}  // namespace shoal::verification::python
