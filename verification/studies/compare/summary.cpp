// The table of a comparison, and its plots of error against the mesh and against work.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "reports/record/convergence.hpp"
#include "verification/studies/compare/entry.hpp"

namespace shoal::verification::comparing {
namespace {

using reports::Cell, reports::Run;
using RunValue = std::function<double(const Run&)>;  // NaN if the run has none

RunValue entry_in(std::map<std::string, double> Run::*numbers, const std::string& key) {
  return [numbers, key](const Run& run) {
    return (run.*numbers).contains(key) ? (run.*numbers).at(key) : NAN;
  };
}

RunValue error_in(const std::string& field) {
  return [field](const Run& run) {
    return run.errors.contains(field) ? run.errors.at(field).l1 : NAN;
  };
}

bool has_result(const Run& run) {
  return run.breakdown.empty() && !run.settings.contains("skipped");
}

struct TableColumn {
  std::string heading;
  std::function<Cell(const Run&)> cell;
};

TableColumn number_column(std::string heading, const RunValue& value, Cell (*shown)(double, int),
                          int digits) {
  return {std::move(heading), [=](const Run& run) {
            const double number = has_result(run) ? value(run) : NAN;
            return std::isnan(number) ? Cell() : shown(number, digits);
          }};
}

std::vector<TableColumn> columns_for(const Case& subject) {
  using reports::fixed, reports::scientific;
  const std::string flow = subject.dry_land ? "q" : "u";  // on dry land a velocity means nothing
  const auto quantity = [](const char* key) { return entry_in(&Run::quantities, key); };
  const auto steps = [](const Run& run) {
    return run.steps > 0 ? static_cast<double>(run.steps) : NAN;
  };
  const auto outcome = [](const Run& run) {
    return run.settings.contains("outcome") ? Cell(run.settings.at("outcome")) : Cell();
  };
  return {{"solver", reports::label_of},
          {"cells", reports::mesh_of},
          number_column(subject.exact ? "error(h)" : "change(h)", depth_measure, scientific, 3),
          number_column("order(h)", entry_in(&Run::orders, "h"), fixed, 2),
          number_column("fit", quantity("fitted_order_h"), fixed, 2),
          number_column("distance(h)", quantity("distance_h"), scientific, 3),
          number_column("error(" + flow + ")", error_in(flow), scientific, 3),
          number_column("order(" + flow + ")", entry_in(&Run::orders, flow), fixed, 2),
          number_column("steps", steps, fixed, 0),
          number_column("seconds", &Run::seconds, scientific, 2),
          number_column("operations", quantity("operations"), scientific, 2),
          {"outcome", outcome}};
}

// A curve for each contender that has a positive value and measure.
void add_curves(reports::Figure& figure, const std::vector<Entry>& entries, const RunValue& along,
                const std::function<std::string(const Run& finest)>& label) {
  for (const Entry& entry : entries) {
    reports::Curve curve{{}, {}, {}, reports::Curve::Style::line_and_points};
    for (const std::size_t k : entry.finished) {
      const Run& run = entry.runs[k];
      curve.label = label(run);
      if (!(along(run) > 0 && depth_measure(run) > 0)) continue;
      curve.x.push_back(along(run));
      curve.y.push_back(depth_measure(run));
    }
    if (!curve.x.empty()) figure.curves.push_back(std::move(curve));
  }
}

std::string label_with_order(const Run& finest) {
  const bool exact = !finest.errors.empty();
  const double order =
      (exact ? entry_in(&Run::quantities, "fitted_order_h") : entry_in(&Run::orders, "h"))(finest);
  if (std::isnan(order)) return label_of(finest);
  return fmt::format("{} ({} {:.2f})", label_of(finest), exact ? "fit" : "order", order);
}

}  // namespace

double depth_measure(const Run& run) {
  return (run.errors.empty() ? entry_in(&Run::quantities, "change_h") : error_in("h"))(run);
}

reports::Table comparison_table(const Case& subject, const std::vector<Entry>& entries) {
  reports::Table table{"comparison",
                       fmt::format("{}: L1 {}, orders and work", subject.name,
                                   subject.exact ? "errors" : "differences"),
                       {},
                       {}};
  for (const TableColumn& column : columns_for(subject)) {
    std::vector<Cell> cells;
    for (const Entry& entry : entries)
      std::ranges::transform(entry.runs, std::back_inserter(cells), column.cell);
    if (std::ranges::all_of(cells, &std::string::empty, &Cell::text)) continue;
    table.columns.push_back(column.heading);
    table.rows.resize(cells.size());
    for (std::size_t k = 0; k < cells.size(); ++k) table.rows[k].push_back(cells[k]);
  }
  return table;
}

std::vector<reports::Figure> measure_figures(const Case& subject,
                                             const std::vector<Entry>& entries) {
  const char* noun = subject.exact ? "error" : "change";
  const reports::Scale measure{
      subject.exact ? "L1 error of h" : "L1 change of h from the mesh before", true};
  std::vector<const Run*> meshes;
  for (const Run& run : entries.front().runs) meshes.push_back(&run);
  const auto axis = reports::mesh_axis(meshes);

  reports::Figure convergence{"convergence", subject.name + ": convergence of the depth",
                              axis.first, measure};
  convergence.slopes = {1, 2};
  convergence.caption = subject.exact
                            ? "\"fit\" is the order fitted by least squares over all meshes."
                            : "Each order is measured on the three finest meshes.";
  const auto cells = [&](const Run& run) { return run.cells.at(axis.second); };
  if (meshes.size() > 1) add_curves(convergence, entries, cells, label_with_order);

  reports::Figure time{"error-time",
                       fmt::format("{}: {} against time", subject.name, noun),
                       {"wall time (s)", true},
                       measure};
  time.caption = "A point for each mesh, with the median time of its repeats.";
  add_curves(time, entries, &Run::seconds, reports::label_of);

  reports::Figure work{"error-operations",
                       fmt::format("{}: {} against work", subject.name, noun),
                       {"operations", true},
                       measure};
  work.caption =
      "Work is the arithmetic operations of one cell in smooth flow, times the numbers of cells "
      "and steps.";
  add_curves(work, entries, entry_in(&Run::quantities, "operations"), reports::label_of);

  std::vector figures{convergence, time, work};
  std::erase_if(figures, [](const reports::Figure& figure) { return figure.curves.empty(); });
  return figures;
}

}  // namespace shoal::verification::comparing
