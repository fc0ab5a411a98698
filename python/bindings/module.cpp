// shoal._core. python/shoal/_core.pyi describes its functions.
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>
#include <omp.h>

#include <cmath>

#include "python/bindings/call.hpp"
#include "python/bindings/stepper.hpp"
#include "reports/pages/pages.hpp"
#include "reports/pages/tables.hpp"
#include "reports/record/json.hpp"
#include "verification/cli/output_folder.hpp"
#include "verification/cli/program.hpp"
#include "verification/input/text.hpp"
#include "verification/measures/norms.hpp"
#include "verification/support/nearest_name.hpp"
#include "verification/support/option_names.hpp"
#include "verification/support/version.hpp"

namespace shoal::verification::python {
namespace {

nb::list option_rows(const std::string& command) {
  nb::list rows;
  for (const Option& option : options_of(command_named(command))) {
    rows.append(nb::make_tuple(option.name, option.value, option.help, option.choices, option.many,
                               option.list, option.required));
  }
  return rows;
}

std::string run_command(nb::handle call, bool publishes) {
  std::string json;
  with_arguments(call, [&](const Command& command, Arguments& args) {
    const OutputFolder folder(args.out, args.has("--resume"));
    reports::Report report = command.run(args);
    if (report.provenance.version.empty()) report.provenance = args.provenance;
    if (publishes) {
      publish_report(report, args);
    } else {  // the folder is about to go
      std::erase_if(report.notes, [&](const std::string& note) {
        return note.find(args.out.string()) != std::string::npos;
      });
    }
    json = reports::json_of(report);
  });
  return json;
}

// Beyond its domain, a solution's formulas mean nothing.
void require_inside(const std::vector<double>& points, const Axis& axis, const char* name) {
  const double from = axis.edge(0), to = axis.edges().back(), round_off = 1e-12 * axis.length();
  for (const double at : points) {
    if (at < from - round_off || at > to + round_off)
      refuse(name, "{:g} is outside the domain, which is from {:g} to {:g}", at, from, to);
  }
}

nb::dict exact_at(nb::handle call, nb::handle x_array, nb::handle y_array) {
  const std::vector<double> xs = values_from(x_array), ys = values_from(y_array);
  std::map<std::string, std::vector<double>> columns;
  double time = 0;
  with_arguments(call, [&](const Command&, Arguments& args) {
    Case subject = exact_subject(args);
    time = time_of(args, subject);
    const auto exact = known_fields(subject, time);
    if (!exact) refuse(subject.name, "has no exact solution; time=0 gives its initial state");
    if (ys.size() != xs.size() && !subject.one_dimensional)
      refuse(subject.name, "has two dimensions, so its points need y too");
    Problem& problem = subject.problem;
    if (args.text("CASE") != "riemann") require_inside(xs, problem.grid.x, "x");
    if (!subject.one_dimensional) require_inside(ys, problem.grid.y, "y");
    problem.sampling = Sampling::point;
    auto &z = columns["z"], &h = columns["h"], &u = columns["u"], &v = columns["v"];
    for (std::size_t k = 0; k < xs.size(); ++k) {
      args.run.cancel.poll();
      const MeshElement point{xs[k], ys.empty() ? problem.grid.y.centre(0) : ys[k]};
      const bool solid = problem.solid(point.x, point.y) != 0;
      const State water = solid ? State{NAN, NAN, NAN} : exact_state(problem, *exact, point);
      z.push_back(solid ? NAN : problem.bed(point.x, point.y));
      h.push_back(water.h);
      u.push_back(water.u);
      v.push_back(water.v);
    }
    if (!exact->has_velocity)
      std::erase_if(columns, [](const auto& column) { return is_among(column.first, {"u", "v"}); });
  });
  nb::dict named;
  for (auto& [name, values] : columns) named[name.c_str()] = numpy_of(std::move(values));
  named["time"] = numpy_of(std::vector{time});
  return named;
}

std::vector<reports::Picture> pictures_of(const reports::Report& report) {
  return reports::draw(report.figures, omp_get_max_threads());
}

std::string page_of(const std::string& json) {
  const reports::Report report = reports::parse_report(json);
  return reports::html_of(report, pictures_of(report));
}

nb::bytes png_of(const std::string& json, std::size_t figure) {
  reports::Picture picture;
  {
    const nb::gil_scoped_release unlocked;
    picture = reports::draw({&reports::parse_report(json).figures.at(figure), 1}).front();
  }
  if (picture.png.empty()) throw std::runtime_error(picture.problem);
  return nb::bytes(picture.png.data(), picture.png.size());
}

int run_as_program(const std::vector<nb::bytes>& given) {
  std::vector<std::string> words;
  words.reserve(given.size());
  for (const nb::bytes& word : given) words.emplace_back(word.c_str(), word.size());
  set_option_style(OptionStyle::flags);
  return run_program(words);
}

}  // namespace

NB_MODULE(_core, module) {       // NOLINT(performance-unnecessary-value-param): it is nanobind's
  nb::set_leak_warnings(false);  // a notebook's variables outlive the module
  module.attr("version") = this_build().version;
  module.def("options", option_rows);
  module.def("takes_many_meshes",
             [](const std::string& command) { return command_named(command).many_meshes; });
  module.def("unknown_name",
             [](const std::string& kind, const std::string& name,
                const std::vector<std::string>& known) { return unknown_name(kind, name, known); });
  module.def("run", run_command);
  module.def("exact_at", exact_at);
  module.def("text", [](const std::string& json) {
    return reports::terminal_text(reports::parse_report(json));
  });
  module.def("page", page_of, nb::call_guard<nb::gil_scoped_release>());
  module.def("png", png_of);
  module.def("main", run_as_program);
  module.def("end_threads", [] { omp_pause_resource_all(omp_pause_soft); });
  bind_stepper(module);
}

}  // namespace shoal::verification::python
