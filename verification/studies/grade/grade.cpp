#include "verification/studies/grade/grade.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "reports/record/convergence.hpp"
#include "verification/input/netcdf/netcdf_file.hpp"
#include "verification/input/tables/table.hpp"
#include "verification/measures/checks.hpp"
#include "verification/measures/integrals.hpp"
#include "verification/measures/norms.hpp"
#include "verification/measures/pictures.hpp"
#include "verification/measures/richardson.hpp"
#include "verification/simulation/names.hpp"
#include "verification/studies/grade/graded_field.hpp"

namespace shoal::verification {
namespace {

// An order seen on a finite pair of meshes still feels the next term of the error.
constexpr double order_allowance = 0.2;

Block all_cells_of(const GradedField& field) { return {0, field.cells()[0], 0, field.cells()[1]}; }

std::vector<GradedField> read_coarsest_first(const Case& subject,
                                             const std::vector<std::filesystem::path>& files,
                                             const GradeOptions& options) {
  std::vector<GradedField> fields;
  for (const auto& file : files) {
    std::ifstream in = open_input(
        file, is_netcdf(file) ? std::numeric_limits<std::uintmax_t>::max() : max_table_bytes);
    GradedField field =
        lay_on_grid(is_netcdf(file) ? read_netcdf_samples(file, options.request)
                                    : read_table_samples(in, file.string(), options.request),
                    subject, options.sampling);
    for (const auto& other : fields) {
      if (other.cells() != field.cells()) continue;
      refuse(field.source, fmt::format("has the same {} mesh as {}; give one file for each mesh",
                                       mesh_name(field.cells()), other.source));
    }
    fields.push_back(std::move(field));
  }
  std::sort(fields.begin(), fields.end(), [](const auto& a, const auto& b) {
    return std::pair(a.states.size(), a.cells()) < std::pair(b.states.size(), b.cells());
  });
  return fields;
}

// The depth at a gauge is that of a tiny cell around it.
void add_gauge_depths(reports::Run& run, const GradedField& field,
                      const std::vector<Gauge>& gauges) {
  const Grid& grid = field.problem.grid;
  const auto around = [](const Axis& axis, double at) {
    const double half = 1e-3 * axis.width(axis.locate(at));
    return Axis(at - half, at + half, 1);
  };
  for (const Gauge& gauge : gauges) {
    const double depth = depths_on({around(grid.x, gauge.x), around(grid.y, gauge.y)}, field)[0];
    if (!std::isnan(depth)) run.quantities[gauge.name + ".h"] = depth;
  }
}

reports::Run measure_field(const GradedField& field, const Case& subject,
                           const std::optional<Exact>& truth, double time) {
  const Problem& problem = field.problem;
  const Grid& grid = problem.grid;
  reports::Run run;
  run.case_name = subject.name;
  run.scheme = "graded";
  run.cells = field.cells();
  run.end_time = time;
  run.settings = {{"file", field.source}, {"sampling", name_of(problem.sampling)}};
  if (field.not_finite > 0) {
    run.min_depth = run.max_speed = run.volume.initial = run.volume.final = std::nan("");
    return run;
  }

  Integrals sums(problem.gravity);
  for_cells(all_cells_of(field), [&](int i, int j) {
    const double x = grid.x.centre(i), y = grid.y.centre(j);
    if (!std::isnan(field.at(i, j).h))
      sums.add(grid.area(i, j), x, y, problem.bed(x, y), field.at(i, j));
  });
  if (std::isinf(sums.min_depth)) refuse(field.source, "every cell of its grid is solid");
  run.min_depth = sums.min_depth;
  run.max_speed = sums.max_speed;
  run.volume = {initial_volume(problem), sums.volume.value()};
  run.quantities = sums.quantities();
  std::erase_if(run.quantities, [&](const auto& entry) {
    const std::string& name = entry.first;
    return name.starts_with("momentum") || name == "wet_area" ||
           (!field.has_velocity && (name == "energy" || name == "kinetic_energy"));
  });
  add_gauge_depths(run, field, subject.gauges);
  if (truth) {
    Exact exact = *truth;
    exact.has_velocity = exact.has_velocity && field.has_velocity;
    run.errors =
        errors_of([&](int i, int j) { return field.at(i, j); }, problem, exact, subject.dry_land);
  }
  return run;
}

reports::Table table_of_files(const std::vector<reports::Run>& runs) {
  reports::Table table{
      "files", "The graded files", {"file", "mesh", "least depth (m)", "volume drift"}, {}};
  for (const auto& run : runs) {
    const double drift =
        std::copysign(volume_drift(run.volume), run.volume.final - run.volume.initial);
    table.rows.push_back({run.settings.at("file"), mesh_name(run.cells),
                          reports::scientific(run.min_depth), reports::scientific(drift)});
  }
  return table;
}

reports::Figure map_of_difference(const GradedField& field, const std::string& title,
                                  const CellValue& truth) {
  auto figure = field_figure("depth-error", title, "difference of depth (m)", field.problem.grid,
                             all_cells_of(field), [&](int i, int j) {
                               const double h = field.at(i, j).h;
                               return std::isnan(h) ? h : h - truth(i, j);
                             });
  figure.caption = field.source;
  figure.diverging = true;
  return figure;
}

// Without an exact solution: the L1 differences between three successive meshes, taken in the cells
// of the coarsest, shrink as the errors do.
void add_self_convergence(reports::Report& report, const std::vector<GradedField>& fields) {
  reports::Table table{"self-convergence",
                       "L1 differences of the depth between meshes",
                       {"mesh", "previous difference", "difference", "order"},
                       {}};
  for (std::size_t k = 2; k < fields.size(); ++k) {
    const GradedField &coarse = fields[k - 2], &middle = fields[k - 1], &fine = fields[k];
    const Grid& grid = coarse.problem.grid;
    const auto second = depths_on(grid, middle), third = depths_on(grid, fine);
    Sum earlier, later;
    for_cells(all_cells_of(coarse), [&](int i, int j) {
      const double a = coarse.at(i, j).h, b = second[coarse.index(i, j)],
                   c = third[coarse.index(i, j)];
      if (std::isnan(a + b + c)) return;
      earlier += grid.area(i, j) * std::abs(b - a);
      later += grid.area(i, j) * std::abs(c - b);
    });
    const auto order = order_of_differences({refinement_ratio(coarse.cells(), middle.cells()), 1,
                                             1 / refinement_ratio(middle.cells(), fine.cells())},
                                            earlier.value() / later.value());
    if (order) report.runs[k].orders["h"] = *order;
    table.rows.push_back({mesh_name(fine.cells()), reports::scientific(earlier.value()),
                          reports::scientific(later.value()),
                          order ? reports::fixed(*order) : "does not converge"});
  }
  if (!table.rows.empty()) report.tables.push_back(std::move(table));
}

void add_map(reports::Report& report, const std::vector<GradedField>& fields,
             const std::optional<Exact>& truth) {
  const GradedField& finest = fields.back();
  if (truth) {
    report.figures.push_back(
        map_of_difference(finest, "Error of the depth on " + mesh_name(finest.cells()),
                          [&](int i, int j) { return exact_depth(finest.problem, *truth, i, j); }));
  } else if (fields.size() > 1) {
    const GradedField& coarser = fields[fields.size() - 2];
    const auto depths = depths_on(coarser.problem.grid, finest);
    report.figures.push_back(
        map_of_difference(coarser,
                          fmt::format("Depth on {} less that on {}", mesh_name(coarser.cells()),
                                      mesh_name(finest.cells())),
                          [&](int i, int j) { return depths[coarser.index(i, j)]; }));
  }
}

void add_remarks(reports::Report& report, const GradedField& field, const reports::Run& run) {
  report.checks.push_back(reports::at_most(
      mesh_name(run.cells) + ": cells that are NaN or infinite",
      static_cast<double>(field.not_finite), 0, "Every value in the file is a finite number."));
  report.checks.back().reason = field.first_not_finite;
  report.notes.insert(report.notes.end(), field.notes.begin(), field.notes.end());
  if (!field.has_velocity)
    report.notes.push_back(
        field.source + ": no full velocity or discharge was found, so only the depth is graded.");
  if (run.min_depth < 0)
    report.notes.push_back(
        fmt::format("{}: the depth is negative, down to {:.3g} m.", field.source, run.min_depth));
}

reports::Check order_check(const reports::Run& finest, double expected) {
  const bool measured = finest.orders.contains("h");
  auto check =
      reports::at_least("order of the depth", measured ? finest.orders.at("h") : std::nan(""),
                        expected - order_allowance,
                        "On the finest meshes the depth converges at the expected order.");
  check.expected = expected;
  check.reason =
      measured
          ? fmt::format("The expected order less {}, for meshes of finite size.", order_allowance)
          : "No order can be measured: an error is zero or NaN, or the meshes do not converge.";
  return check;
}

}  // namespace

reports::Report grade(const Case& subject, const std::vector<std::filesystem::path>& files,
                      const GradeOptions& options) {
  const double time = options.request.time;
  const auto truth = known_fields(subject, time);
  if (options.expected_order && files.size() < (truth ? 2U : 3U)) {
    refuse("--expect-order",
           truth ? "needs files on two meshes or more"
                 : "needs files on three meshes or more, as there is no exact solution");
  }
  const std::vector<GradedField> fields = read_coarsest_first(subject, files, options);

  reports::Report report;
  report.title = fmt::format("{} at t = {:g} s, graded", subject.name, time);
  add_case_remarks(report, subject);
  for (const auto& field : fields) {
    report.runs.push_back(measure_field(field, subject, truth, time));
    add_remarks(report, field, report.runs.back());
  }
  if (!is_closed(subject.problem.boundaries)) {
    report.notes.emplace_back("The volume drift includes whatever flowed through the open sides.");
  }
  report.tables.push_back(table_of_files(report.runs));
  const bool finite = std::ranges::none_of(fields, &GradedField::not_finite);
  if (truth) {
    add_orders(report.runs);
    reports::add_convergence(report);
  } else if (finite) {
    report.notes.emplace_back(
        "There is no exact solution, so the meshes are compared with each other.");
    add_self_convergence(report, fields);
    add_richardson(report);
  }
  if (finite) add_map(report, fields, truth);
  if (options.expected_order)
    report.checks.push_back(order_check(report.runs.back(), *options.expected_order));
  return report;
}

}  // namespace shoal::verification
