#include "verification/studies/grade/grade.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "reports/record/convergence.hpp"
#include "verification/input/outputs/formats.hpp"
#include "verification/input/text.hpp"
#include "verification/measures/checks.hpp"
#include "verification/measures/richardson.hpp"
#include "verification/studies/grade/findings.hpp"
#include "verification/support/option_names.hpp"

namespace shoal::verification {
namespace {

void require_enough(const std::vector<GradedField>& fields, bool has_gauges, bool known,
                    const GradeOptions& options) {
  if (options.expected_order && fields.size() < (known ? 2U : 3U)) {
    refuse(option_name("expect-order"),
           known ? "needs files on two meshes or more"
                 : "needs files on three meshes or more, as there is no exact solution");
  }
  if (options.expected_order && !known && !std::ranges::all_of(fields, &GradedField::on_grid))
    refuse(option_name("expect-order"), "needs rectangular grids, as there is no exact solution");
  if (options.expected_velocity_order && (!known || fields.size() < 2))
    refuse(option_name("expect-velocity-order"),
           "needs an exact solution, and files on two meshes or more");
  if (!known && !has_gauges && (options.max_error || options.max_velocity_error))
    refuse(option_name(options.max_error ? "max-error" : "max-velocity-error"),
           "needs an exact solution, or gauges' series");
}

reports::Table table_of_files(const std::vector<GradedField>& fields,
                              const std::vector<reports::Run>& runs) {
  reports::Table table{"files",
                       "The graded files",
                       {"file", "mesh", "least depth (m)", "volume drift", "format", "variables"},
                       {}};
  for (std::size_t k = 0; k < fields.size(); ++k) {
    const reports::Volume& volume = runs[k].volume;
    table.rows.push_back(
        {fields[k].source, fields[k].mesh(), reports::scientific(runs[k].min_depth),
         reports::scientific(std::copysign(volume_drift(volume), volume.final - volume.initial)),
         fields[k].format, fields[k].variables});
  }
  return table;
}

void add_remarks(reports::Report& report, const GradedField& field, const reports::Run& run) {
  report.notes.insert(report.notes.end(), field.notes.begin(), field.notes.end());
  if (!field.has_velocity)
    report.notes.push_back(
        field.source + ": no full velocity or discharge was found, so only the depth is graded.");
  if (run.min_depth < 0)
    report.notes.push_back(
        fmt::format("{}: the depth is negative, down to {:.3g} m.", field.source, run.min_depth));
}

// A mesh that is no grid is plotted at the number of its cells that would fit along x.
void add_errors(reports::Report& report, const std::vector<GradedField>& fields) {
  add_orders(report.runs);
  std::vector<reports::Run> plotted = report.runs;
  auto tables = reports::convergence_tables(report.runs);
  for (std::size_t k = 0, row = 0; k < fields.size(); ++k) {
    if (!fields[k].on_grid())
      plotted[k].cells[0] =
          static_cast<int>(std::lround(fields[k].problem.grid.x.length() / fields[k].mesh_size));
    if (!plotted[k].errors.empty()) tables[0].rows[row++][1] = fields[k].mesh();
  }
  std::ranges::move(tables, std::back_inserter(report.tables));
  std::ranges::move(reports::convergence_figures(plotted), std::back_inserter(report.figures));
}

void grade_fields(reports::Report& report, const std::vector<GradedField>& fields,
                  const Case& subject, const GradeOptions& options) {
  const bool grids = std::ranges::all_of(fields, &GradedField::on_grid),
             finite = std::ranges::none_of(fields, &GradedField::not_finite);
  for (const GradedField& field : fields) {
    reports::Run& run = report.runs.emplace_back(measure_field(field, subject));
    for (const Gauge& gauge : subject.gauges) {
      const double depth =
          field.on_grid() && field.not_finite == 0 ? depth_at(field, gauge.x, gauge.y) : NAN;
      if (!std::isnan(depth)) run.quantities[gauge.name + ".h"] = depth;
    }
    check_field(report, field.mesh(), field, run, subject, options.cancel);
    add_remarks(report, field, run);
    std::erase_if(run.quantities,
                  [](const auto& entry) { return entry.first.starts_with("momentum"); });
  }
  add_mesh_sizes(report.runs, fields, subject);
  if (!is_closed(subject.problem.boundaries))
    report.notes.emplace_back("The volume drift includes whatever flowed through the open sides.");
  report.tables.push_back(table_of_files(fields, report.runs));
  const GradedField& finest = fields.back();
  if (const auto truth = known_fields(subject, finest.time)) {
    add_errors(report, fields);
    if (finite) report.figures.push_back(error_map(finest, *truth));
    check_errors(report, fields, subject, options);
    return;
  }
  if (finite) {
    report.notes.emplace_back(
        "There is no exact solution, so the meshes are compared with each other.");
    if (grids) add_self_convergence(report, fields);
    add_richardson(report);
    if (grids && fields.size() > 1)
      report.figures.push_back(difference_map(fields[fields.size() - 2], finest));
  }
  check_errors(report, fields, subject, {.request = {}, .expected_order = options.expected_order});
}

void add_graded(std::vector<GradedField>& fields, GradedField field) {
  for (const auto& other : fields) {
    if (other.cells() != field.cells()) continue;
    refuse(field.source, fmt::format("has the same {} mesh as {}; give one file for each mesh",
                                     field.mesh(), other.source));
  }
  fields.push_back(std::move(field));
}

ReadOptions reading_of(const GradeOptions& options, const Case& subject) {
  SampleRequest request = options.request;
  const Grid& grid = subject.problem.grid;
  request.start = subject.start;
  request.cells = {static_cast<std::size_t>(grid.x.cells()),
                   static_cast<std::size_t>(grid.y.cells())};
  return {request, options.sampling, options.shift};
}

reports::Report graded_report(const Case& subject, std::vector<GradedField> fields,
                              const std::vector<GaugeSeries>& gauges, const GradeOptions& options) {
  std::ranges::sort(fields, {}, [](const GradedField& field) {
    return std::pair(field.states.size(), field.cells());
  });
  const double time = options.request.time;
  require_enough(fields, !gauges.empty(), time == 0 || subject.exact, options);

  reports::Report report;
  report.title = fmt::format("{} at t = {:g} s, graded", subject.name, time);
  add_case_remarks(report, subject);
  if (fields.empty()) {
    reports::Run& run = report.runs.emplace_back();
    run.case_name = subject.name;
    run.scheme = "graded";
    run.end_time = time;
  } else {
    grade_fields(report, fields, subject, options);
  }
  if (!gauges.empty()) grade_gauges(report, gauges, subject, options);
  return report;
}

}  // namespace

reports::Report grade(const Case& subject, const std::vector<std::filesystem::path>& files,
                      const GradeOptions& options) {
  std::vector<GradedField> fields;
  std::vector<GaugeSeries> gauges;
  for (const auto& file : files) {
    options.cancel.poll();
    if (is_face_table(file)) {  // a shell's pattern names it too
      const auto has_it = [&](const std::filesystem::path& other) {
        return file == face_table_of(other, true) || file == face_table_of(other, false);
      };
      if (std::ranges::none_of(files, has_it))
        refuse(file.string(),
               "holds velocities on faces; give the file of depths beside it instead");
    } else if (auto series = names_positions(options.request.columns) ? std::nullopt
                                                                      : read_gauge_series(file)) {
      gauges.push_back(std::move(*series));
    } else {
      add_graded(fields, read_field(file, subject, reading_of(options, subject)));
    }
  }
  return graded_report(subject, std::move(fields), gauges, options);
}

reports::Report grade_arrays(const Case& subject, std::vector<FieldArrays> meshes,
                             const GradeOptions& options) {
  std::vector<GradedField> fields;
  for (FieldArrays& arrays : meshes) {
    options.cancel.poll();
    add_graded(fields, field_of(std::move(arrays), subject, reading_of(options, subject)));
  }
  return graded_report(subject, std::move(fields), {}, options);
}

}  // namespace shoal::verification
