#include "verification/runners/runner.hpp"

#include <fmt/ranges.h>

#include <cmath>
#include <utility>

#include "verification/input/text.hpp"
#include "verification/measures/checks.hpp"

namespace shoal::verification {

Answer answer_with(GradedField fields, const Case& subject, Cells cells, const std::string& name) {
  // Four triangles to a cell halve the size.
  const double count = subject.one_dimensional ? cells[0] : std::sqrt(1.0 * cells[0] * cells[1]);
  const Grid& grid = subject.problem.grid;
  const double ratio =
      fields.mesh_size * count /
      (subject.one_dimensional ? grid.x.length() : std::sqrt(grid.x.length() * grid.y.length()));
  const bool same =
      fields.cells()[0] == cells[0] && (subject.one_dimensional || fields.cells()[1] == cells[1]);
  if (fields.on_grid() && !fields.on_nodes ? !same : ratio < 0.45 || ratio > 1.5)
    refuse(fields.source,
           fmt::format("has the mesh {}, but the task has {}", fields.mesh(), mesh_name(cells)));
  Answer answer{.run = measure_field(fields, subject)};
  answer.run.scheme = name;
  answer.run.cells = cells;
  answer.fields = std::move(fields);
  return answer;
}

std::string skip_reason(std::vector<std::string> needs, const std::set<std::string>& taken) {
  std::erase_if(needs, [&](const std::string& need) { return taken.contains(need); });
  return needs.empty() ? "not supported" : fmt::format("needs {}", fmt::join(needs, ", "));
}

reports::Run run_or_breakdown(const Answer& answer) {
  reports::Run run = answer.run;
  if (!answer.done()) run.breakdown = answer.detail.empty() ? answer.reason : answer.detail;
  if (answer.fields && answer.fields->not_finite > 0)
    run.breakdown = answer.fields->first_not_finite;
  return run;
}

}  // namespace shoal::verification
