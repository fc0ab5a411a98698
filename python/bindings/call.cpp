#include "python/bindings/call.hpp"

#include <nanobind/stl/map.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include <algorithm>
#include <cmath>

#include "python/bindings/function_runner.hpp"
#include "verification/cases/case_file.hpp"
#include "verification/cli/program.hpp"
#include "verification/input/text.hpp"

namespace shoal::verification::python {
namespace {

std::string text_in(nb::handle object, const char* attribute) {
  return nb::cast<std::string>(object.attr(attribute));
}

// Any mesh can be graded, so only the proportions of the case's own show a transposed array.
void refuse_transposed(const FieldArrays& fields, const Case& subject) {
  const auto nx = static_cast<std::size_t>(subject.problem.grid.x.cells()),
             ny = static_cast<std::size_t>(subject.problem.grid.y.cells());
  if (!fields.x.empty() || nx == ny) return;
  for (const auto& [name, array] : fields.arrays) {
    const bool column = ny == 1 && array.nx == 1 && array.ny > 1;
    if (name.ends_with("_face") || !(column || array.ny * ny == array.nx * nx)) continue;
    refuse(fields.name + ": " + name,
           "has the shape [{}, {}], but {} has [ny, nx] = [{}, {}]; it is transposed. If this mesh "
           "is meant, give x and y too",
           array.ny, array.nx, subject.name, ny, nx);
  }
}

// A shoal._cases.CaseText.
class CaseInMemory {
 public:
  CaseInMemory(const std::string& name, nb::handle given)
      : text_(text_in(given, "text")), origin_{name, {}, arrays_from(given.attr("arrays"))} {
    for (const nb::handle label : nb::cast<nb::list>(given.attr("labels")))
      labels_.push_back(
          {text_in(label, "place"), text_in(label, "axis"), values_from(label.attr("at"))});
  }

  Case load() const {
    Case subject = case_from_json(text_, origin_);
    for (const Label& label : labels_)
      require_on(label, label.axis == "x" ? subject.problem.grid.x : subject.problem.grid.y);
    return subject;
  }

 private:
  // The coordinates of a DataArray along one axis.
  struct Label {
    std::string place, axis;
    std::vector<double> at;
  };

  // An array is laid on the grid cell by cell, so its own coordinates must agree.
  static void require_on(const Label& label, const Axis& axis) {
    for (int k = 0; axis.cells() > 1 && k < axis.cells(); ++k) {
      const double at = label.at.at(static_cast<std::size_t>(k));
      constexpr double reach = 0.51;  // of the width: an edge, perhaps rounded, is in the cell
      if (std::abs(at - axis.centre(k)) <= reach * axis.width(k)) continue;
      refuse(label.place,
             "has {} = {:.10g} for the cell from {:.10g} to {:.10g}; change the grid, or give the "
             "array's values alone",
             label.axis, at, axis.edge(k), axis.edge(k + 1));
    }
  }

  std::string text_;
  CaseOrigin origin_;
  std::vector<Label> labels_;
};

// The handles that it keeps are held by `call`.
FrontEnd front_end_of(nb::handle call, Session& session) {
  FrontEnd front{.with_checkpoint = session.cancel(), .with_program = session.cancel()};
  auto cases = std::make_shared<std::map<std::string, CaseInMemory>>();
  for (const auto& [key, subject] : nb::cast<nb::dict>(call.attr("cases"))) {
    const auto word = nb::cast<std::string>(key);
    cases->try_emplace(word, word, subject);
  }
  front.find = [cases](const std::string& word) {
    return cases->contains(word) ? cases->at(word).load() : find_case(word);
  };
  for (const auto& [word, function] : nb::cast<nb::dict>(call.attr("functions"))) {
    front.functions[nb::cast<std::string>(word)] = {function_runners(function, session),
                                                    text_in(function, "source")};
  }
  if (!nb::cast<nb::list>(call.attr("meshes")).empty()) {
    front.fields = [call](const Case& subject, double time) {
      const nb::gil_scoped_acquire locked;
      std::vector<FieldArrays> meshes;
      for (const nb::handle fields : call.attr("fields_at")(time))
        refuse_transposed(meshes.emplace_back(fields_from(fields)), subject);
      return meshes;
    };
  }
  front.again = [options = text_in(call, "options_of_solver")](const std::string& finding) {
    return fmt::format("shoal.explore(result.findings['{}']{})", finding, options);
  };
  return front;
}

}  // namespace

Command command_named(const std::string& name) {
  std::vector<Command> commands = all_commands();
  commands.push_back(
      {.name = "Solver", .summary = {}, .options = simulation_options(), .publishes = false});
  const auto found = std::ranges::find(commands, name, &Command::name);
  if (found == commands.end()) throw std::invalid_argument("there is no command " + name);
  return *found;
}

void with_arguments(nb::handle call, const std::function<void(const Command&, Arguments&)>& work) {
  const Command command = command_named(text_in(call, "command"));
  const auto given = nb::cast<std::map<std::string, std::vector<std::string>>>(call.attr("given"));
  const std::string asked = text_in(call, "text");
  Session session(call.attr("display"));
  const FrontEnd front = front_end_of(call, session);
  session.run([&] {
    Arguments args = arguments_of(command, parse_values(command, given));
    args.front = front;
    args.run.cancel = session.cancel();
    begin_command(args, asked);
    work(command, args);
  });
}

}  // namespace shoal::verification::python
