#include "reports/record/convergence.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <set>

namespace shoal::reports {
namespace {

using RunGroup = std::vector<const Run*>;

// Groups by a key, in order of first appearance.
std::vector<RunGroup> grouped_runs(const RunGroup& runs,
                                   const std::function<std::string(const Run&)>& key) {
  std::vector<RunGroup> groups;
  for (const Run* run : runs) {
    auto group = std::find_if(groups.begin(), groups.end(),
                              [&](const RunGroup& other) { return key(*other[0]) == key(*run); });
    (group == groups.end() ? groups.emplace_back() : *group).push_back(run);
  }
  return groups;
}

std::vector<RunGroup> cases_with_errors(const std::vector<Run>& runs) {
  RunGroup measured;
  for (const Run& run : runs) {
    if (!run.errors.empty() && run.breakdown.empty()) measured.push_back(&run);
  }
  return grouped_runs(measured, &Run::case_name);
}

std::set<std::string> fields_with_errors(const RunGroup& runs) {
  std::set<std::string> fields;
  for (const Run* run : runs) {
    for (const auto& error : run->errors) fields.insert(error.first);
  }
  return fields;
}

std::string field_noun(const std::string& field) {
  return field == "h" ? "depth" : field == "u" ? "velocity" : field == "q" ? "discharge" : field;
}

}  // namespace

std::pair<Scale, std::size_t> mesh_axis(const std::vector<const Run*>& runs) {
  const bool along_y = std::all_of(
      runs.begin(), runs.end(), [&](const Run* run) { return run->cells[0] == runs[0]->cells[0]; });
  return {{along_y ? "cells along y" : "cells along x", true}, along_y ? 1U : 0U};
}

std::vector<Table> convergence_tables(const std::vector<Run>& runs) {
  std::vector<Table> tables;
  for (const RunGroup& group : cases_with_errors(runs)) {
    const std::string& name = group[0]->case_name;
    const auto fields = fields_with_errors(group);
    Table table{"convergence-" + name, name + ": L1 errors and orders", {"scheme", "cells"}, {}};
    for (const auto& field : fields) {
      table.columns.insert(table.columns.end(), {"error of " + field, "order of " + field});
    }
    for (const RunGroup& series : grouped_runs(group, label_of)) {
      for (const Run* run : series) {
        std::vector<Cell> row = {label_of(*run), mesh_of(*run)};
        for (const auto& key : fields) {
          row.push_back(run->errors.contains(key) ? scientific(run->errors.at(key).l1) : Cell());
          row.push_back(run->orders.contains(key) ? fixed(run->orders.at(key)) : Cell());
        }
        table.rows.push_back(row);
      }
    }
    tables.push_back(table);
  }
  return tables;
}

std::vector<Figure> convergence_figures(const std::vector<Run>& runs) {
  std::vector<Figure> figures;
  for (const RunGroup& group : cases_with_errors(runs)) {
    const auto [meshes, counted] = mesh_axis(group);
    for (const auto& field : fields_with_errors(group)) {
      Figure figure{"convergence-" + group[0]->case_name + "-" + field,
                    group[0]->case_name + ": convergence of the " + field_noun(field),
                    meshes,
                    {"L1 error of " + field, true}};
      figure.slopes = {1, 2};
      bool sloped = false;
      for (const RunGroup& series : grouped_runs(group, label_of)) {
        Curve curve{label_of(*series[0]), {}, {}, Curve::Style::line_and_points};
        for (const Run* run : series) {
          if (!run->errors.contains(field) || !(run->errors.at(field).l1 > 0)) continue;
          curve.x.push_back(run->cells[counted]);
          curve.y.push_back(run->errors.at(field).l1);
          const auto order = run->orders.find(field);
          if (order != run->orders.end() && order->second > 2.5) figure.slopes = {1, 2, 3};
        }
        sloped = sloped || (!curve.x.empty() && curve.x.front() != curve.x.back());
        if (!curve.x.empty()) figure.curves.push_back(curve);
      }
      if (sloped) figures.push_back(figure);
    }
  }
  return figures;
}

void add_convergence(Report& report) {
  for (Table& table : convergence_tables(report.runs)) report.tables.push_back(std::move(table));
  for (Figure& plot : convergence_figures(report.runs)) report.figures.push_back(std::move(plot));
}

}  // namespace shoal::reports
