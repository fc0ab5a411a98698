#include <fmt/format.h>

#include <cmath>

#include "verification/input/text.hpp"
#include "verification/measures/checks.hpp"
#include "verification/measures/integrals.hpp"
#include "verification/measures/norms.hpp"
#include "verification/runners/exact_files.hpp"
#include "verification/simulation/names.hpp"
#include "verification/studies/grade/grade.hpp"
#include "verification/support/option_names.hpp"

namespace shoal::verification {

reports::Report write_exact(const Case& subject, const RunOptions& options,
                            const OutputOptions& output) {
  reports::Run run;
  run.case_name = subject.name;
  run.scheme = "exact";
  run.cells = cells_of(subject, options);
  run.end_time = options.end_time.value_or(subject.end_time);
  run.settings = {{"sampling", name_of(options.sampling)}};
  const auto exact = known_fields(subject, run.end_time);
  if (!exact)
    refuse(subject.name,
           "has no exact solution; " + option_with("time", "0") + " writes its initial state");
  require_room(subject, options, 4 * sizeof(double));  // whoever reads the file needs as much
  const Problem problem = problem_of(subject, options);
  const Grid& grid = problem.grid;

  const bool faces = output.format == reports::FieldFormat::netcdf;
  const auto writer = output.format
                          ? reports::field_writer(*output.format, output.folder,
                                                  field_layout(grid, run, output, faces, subject))
                          : nullptr;
  if (writer) writer->begin(run.end_time);
  Integrals sums(problem.gravity);
  double not_finite = 0;
  for (int j = 0; j < grid.y.cells(); ++j) {
    options.cancel.poll();
    reports::Strip row = exact_row(problem, *exact, j);
    if (faces) add_exact_faces(row, problem, *exact);
    if (writer) writer->write(row);
    for (int i = 0; i < grid.x.cells(); ++i) {
      const auto k = static_cast<std::size_t>(i);
      if (row.solid[k] != 0) continue;
      sums.add(grid.area(i, j), grid.x.centre(i), grid.y.centre(j), row.z[k],
               {row.h[k], row.u[k], row.v[k]});
      not_finite += std::isfinite(row.z[k] + row.u[k] + row.v[k]) ? 0 : 1;
    }
  }
  if (std::isinf(sums.min_depth)) refuse(subject.name, "every cell of the grid is solid");
  const bool csv = output.format == reports::FieldFormat::csv;
  if (writer) writer->finish();
  if (csv) write_face_tables(output.folder / "fields.csv", problem, *exact);
  run.min_depth = sums.min_depth;
  run.max_speed = sums.max_speed;
  run.volume = {initial_volume(problem), sums.volume.value()};

  reports::Report report;
  report.title = run.end_time == 0
                     ? subject.name + ": initial state"
                     : fmt::format("{}: exact solution at t = {:g} s", subject.name, run.end_time);
  add_case_remarks(report, subject);
  if (writer)
    report.notes.push_back("The fields are in " +
                           (output.folder / (csv ? "fields.csv" : "fields.nc")).string());
  if (!exact->has_velocity)
    report.notes.emplace_back("The case has no exact velocity, so u and v are written as 0.");
  report.checks = {
      reports::at_most(run_name(run) + ": cells that are NaN or infinite", not_finite, 0,
                       "Every value written is a finite number.",
                       fmt::format("A value is NaN or infinite in {} of the cells.", not_finite))};
  if (subject.problem.sources.rates) {
    reports::Table& table = report.tables.emplace_back(reports::Table{
        "sources", "The sources of the conservative equations", {"equation", "source"}, {}});
    for (std::size_t k = 0; k < subject.source_formulas.size(); ++k) {
      const std::string& text = subject.source_formulas[k];
      table.rows.push_back(
          {std::array{"h", "hu", "hv"}[k], text.empty() ? "(too long to write)" : text});
    }
  }
  report.runs = {run};
  return report;
}

}  // namespace shoal::verification
