#include "verification/measures/mark_comparison.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

namespace shoal::verification {
namespace {

struct MarkReading {
  double bed = NAN, depth = NAN;  // NaN if all is solid there
  bool moved = false;
};

std::vector<MarkReading> read_at_marks(const std::vector<Mark>& marks, const Solver& solver,
                                       const CellValue& depth, Communicator* comm) {
  const Grid& grid = solver.grid();
  const auto around = [&](const auto& visit) {
    std::size_t slot = 0;
    for (std::size_t m = 0; m < marks.size(); ++m) {
      const int i = grid.x.locate(marks[m].x), j = grid.y.locate(marks[m].y);
      for_cells({i - 1, i + 2, j - 1, j + 2},
                [&](int a, int b) { visit(m, a, b, a == i && b == j, slot++); });
    }
  };
  // For nine cells: whether it is open, its bed, its depth. One rank has each, so the sum is exact.
  std::vector<double> cells(marks.size() * 9 * 3);
  around([&](std::size_t, int i, int j, bool, std::size_t slot) {
    if (solver.block().contains(i, j) && !solver.solid(i, j))
      std::ranges::copy(std::array{1.0, solver.bed(i, j), depth(i, j)}, &cells[3 * slot]);
  });
  sum_over(comm, cells);
  std::vector<MarkReading> readings(marks.size());
  std::vector<double> nearest(marks.size(), HUGE_VAL);
  around([&](std::size_t m, int i, int j, bool own, std::size_t slot) {
    if (cells[3 * slot] == 0) return;
    const double distance =
        own ? 0 : std::hypot(grid.x.centre(i) - marks[m].x, grid.y.centre(j) - marks[m].y);
    if (distance >= nearest[m]) return;
    nearest[m] = distance;
    readings[m] = {cells[3 * slot + 1], cells[3 * slot + 2], !own};
  });
  return readings;
}

struct MarkErrors {
  double count = 0, dry = 0, sum = 0, absolute = 0, squares = 0;

  void add(double difference, bool stays_dry) {
    ++count;
    dry += stays_dry ? 1 : 0;
    sum += difference;
    absolute += std::abs(difference);
    squares += difference * difference;
  }
  double rms() const { return std::sqrt(squares / count); }
  std::vector<reports::Cell> row(const std::string& name) const {
    using reports::fixed;
    return {name,
            fixed(count, 0),
            fixed(dry, 0),
            fixed(absolute / count, 3),
            fixed(rms(), 3),
            fixed(sum / count, 3)};
  }
};

reports::Figure marks_figure(std::vector<reports::Curve> curves) {
  std::erase_if(curves, [](const reports::Curve& curve) { return curve.x.empty(); });
  double low = HUGE_VAL, high = -HUGE_VAL;
  for (const reports::Curve& curve : curves) {
    low = std::min({low, std::ranges::min(curve.x), std::ranges::min(curve.y)});
    high = std::max({high, std::ranges::max(curve.x), std::ranges::max(curve.y)});
  }
  curves.push_back({"equal", {low, high}, {low, high}, reports::Curve::Style::guide});
  return {"marks", "Peak levels at the marks", {"surveyed (m)"}, {"computed (m)"}, curves};
}

}  // namespace

void add_mark_comparison(reports::Report& report, const Case& subject, const Solver& solver,
                         const CellValue& greatest_depth, Communicator* comm) {
  if (subject.marks.empty()) return;
  using reports::fixed;
  const auto readings = read_at_marks(subject.marks, solver, greatest_depth, comm);
  reports::Table table{"marks",
                       "Peak levels at the marks",
                       {"mark", "x (m)", "y (m)", "bed (m)", "surveyed (m)", "computed (m)",
                        "difference (m)", "remark"},
                       {}};
  std::vector<reports::Curve> curves{
      {"wet", {}, {}, reports::Curve::Style::points},
      {"dry (shown at the bed)", {}, {}, reports::Curve::Style::points}};
  MarkErrors all, wet;
  std::map<std::string, MarkErrors> groups;  // P1, P2 and so on are one
  for (std::size_t m = 0; m < readings.size(); ++m) {
    const Mark& mark = subject.marks[m];
    const auto [bed, depth, moved] = readings[m];
    auto& row = table.rows.emplace_back();
    row = {mark.name, fixed(mark.x),    fixed(mark.y), "", fixed(mark.level, 3), "",
           "",        "solid: left out"};
    if (std::isnan(bed)) continue;
    const bool dry = !(depth >= subject.arrival_depth);
    const double level = dry ? bed : bed + depth, difference = level - mark.level;
    row[3] = fixed(bed, 3);
    row[5] = fixed(level, 3);
    row[6] = {difference, fmt::format("{:+.3f}", difference)};
    row[7] = fmt::format("{}{}{}", dry ? "stays dry" : "", dry && moved ? "; " : "",
                         moved ? "beside its solid cell" : "");
    all.add(difference, dry);
    if (!dry) wet.add(difference, false);
    groups[mark.name.substr(0, mark.name.find_last_not_of("0123456789") + 1)].add(difference, dry);
    curves[dry ? 1 : 0].x.push_back(mark.level);
    curves[dry ? 1 : 0].y.push_back(level);
  }
  report.tables.push_back(std::move(table));
  if (const double lost = static_cast<double>(readings.size()) - all.count; lost > 0) {
    report.notes.push_back(
        fmt::format("Warning: marks that lie within solid cells, and are left out: {}.", lost));
  }
  if (all.count == 0) {
    report.checks.push_back(reports::at_least("marks outside solid cells", 0, 1,
                                              "A comparison needs a mark.",
                                              "Every mark lies in a solid cell."));
    return;
  }

  reports::Table summary{"marks-summary",
                         "Computed minus surveyed peak levels",
                         {"marks", "number", "dry", "mean absolute (m)", "RMS (m)", "mean (m)"},
                         {all.row("all")}};
  if (all.dry > 0) {
    report.notes.push_back(fmt::format(
        "Marks that stay dry, and are given the level of the bed: {} of {}.", all.dry, all.count));
    if (wet.count > 0) summary.rows.push_back(wet.row("wet"));
  }
  for (const auto& [name, errors] : groups) {
    if (errors.count > 1 && groups.size() > 1) summary.rows.push_back(errors.row(name + "…"));
  }
  report.tables.push_back(std::move(summary));
  report.figures.push_back(marks_figure(std::move(curves)));
  report.runs.back().quantities.insert({{"marks.count", all.count},
                                        {"marks.dry", all.dry},
                                        {"marks.mean_difference", all.absolute / all.count},
                                        {"marks.rms_difference", all.rms()},
                                        {"marks.bias", all.sum / all.count}});
}

}  // namespace shoal::verification
