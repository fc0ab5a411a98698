// Section 6.1: Tables 1 to 3.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "reference/paper.hpp"
#include "reports/record/convergence.hpp"
#include "verification/cases/built_in.hpp"
#include "verification/measures/norms.hpp"
#include "verification/simulation/names.hpp"
#include "verification/studies/reproduce/study.hpp"

namespace shoal::verification::reproduce {
namespace {

using Series = std::vector<reports::Run>;

constexpr double entry_tolerance = 0.03;

// An entry that is probably misprinted, and the bounds on our value there: 1 % either side of what
// a separate scalar implementation of the scheme gives.
struct Misprint {
  int table, cells;
  const char* field;
  double low, high;
};
constexpr std::array<Misprint, 2> misprints{
    {{3, 32, "h", 2.85e-3, 2.91e-3}, {2, 512, "u", 1.104e-1, 1.126e-1}}};

void check_entry(Study& study, int table, int cells, const std::string& field, double ours,
                 double printed) {
  const std::string name = fmt::format("table {} {}x{} error({})", table, cells, cells, field);
  const std::string values = fmt::format("computed {:.3e}, printed {:.2e}", ours, printed);
  const std::string statement = "The error is the paper's: " + values + ".";
  for (const Misprint& entry : misprints) {
    if (entry.table != table || entry.cells != cells || entry.field != field) continue;
    study.report.checks
        .emplace_back(
            reports::known_within(name, ours, entry.low, entry.high, "The error is the paper's.",
                                  "Probably a misprint, since the rest of the table agrees."))
        .expected = printed;
    return;
  }
  study.check(reports::at_most(name, std::abs(ours / printed - 1), entry_tolerance, statement),
              "The value is the relative deviation. The paper does not state its norm or boundary "
              "values, and other readings of them move an entry by a few percent.");
}

reports::Table compare_table(Study& study, const reference::PaperTable& paper, const Series& runs) {
  reports::Table table{
      fmt::format("table-{}", paper.number),
      fmt::format("Table {}: L1 errors on the vortex, {}", paper.number, paper.scheme),
      {"mesh", "error(h)", "paper(h)", "dev(h)", "order(h)", "error(u)", "paper(u)", "dev(u)",
       "order(u)"},
      {}};
  for (std::size_t k = 0; k < runs.size(); ++k) {
    const reference::PaperRow& row = paper.rows[k];
    auto& cells = table.rows.emplace_back(1, reports::mesh_of(runs[k]));
    for (const auto& [field, printed] : {std::pair{"h", row.h}, std::pair{"u", row.u}}) {
      const double ours = l1_error(runs[k], field);
      const auto order = runs[k].orders.find(field);
      cells.insert(cells.end(),
                   {reports::scientific(ours), reports::scientific(printed),
                    reports::percent(ours / printed - 1),
                    order == runs[k].orders.end() ? "" : reports::fixed(order->second)});
      check_entry(study, paper.number, row.cells, field, ours, printed);
    }
  }
  return table;
}

double order_between(const reports::Run& coarse, const reports::Run& fine, const char* field) {
  return observed_order(l1_error(coarse, field), l1_error(fine, field),
                        refinement_ratio(coarse.cells, fine.cells));
}

// How many times the errors of `worse` exceed those of `better`: the lesser of h and u.
double least_gain(const reports::Run& worse, const reports::Run& better) {
  return std::min(l1_error(worse, "h") / l1_error(better, "h"),
                  l1_error(worse, "u") / l1_error(better, "u"));
}

void vortex_claims(Study& study, const Series& first, const Series& segregated,
                   const Series& second) {
  // An order is claimed to the nearest half.
  const std::string overall = "order over all meshes";
  study.claim(reports::at_least("depth order", order_between(second[0], second.back(), "h"), 1.75,
                                "second-order has order 2 in h."),
              overall);
  study.claim(reports::at_least("velocity order", order_between(second[0], second.back(), "u"),
                                1.25, "second-order has order 1.5 in u."),
              overall);
  study.claim(reports::at_least("second-order beats first-order on the vortex",
                                least_gain(first.back(), second.back()), 2,
                                "second-order is much more accurate."),
              "error: first-order / second-order");
  study.claim(reports::at_least("segregated is best on the coarsest mesh",
                                std::min(least_gain(second[0], segregated[0]),
                                         least_gain(first[0], segregated[0])),
                                1, "segregated is the best on 32x32."),
              "error: best other / segregated");
  study.claim(reports::at_most("segregated stops converging",
                               order_between(segregated[1], segregated.back(), "h"), 0.25,
                               "segregated stops converging."),
              "order of h from 64x64 on");
}

}  // namespace

void add_vortex(Study& study) {
  const int finest = study.quick ? 128 : 512;
  std::map<Scheme, Series> series;
  auto& all = study.report.runs;
  for (const reference::PaperTable& paper : reference::paper_tables) {
    const Scheme scheme = scheme_named(std::string(paper.scheme));
    const auto start = std::ssize(all);
    for (const reference::PaperRow& row : paper.rows) {
      if (row.cells <= finest) study.run(cases::vortex(), scheme, row.cells);
    }
    add_orders(all);
    series[scheme].assign(all.begin() + start, all.end());
    study.report.tables.push_back(compare_table(study, paper, series[scheme]));
  }
  Series plotted;  // in the order, and so the colours, of the other figures
  for (const Scheme scheme : paper_schemes) {
    for (const reports::Run& run : series[scheme]) plotted.emplace_back(run).errors.erase("q");
  }
  for (reports::Figure& figure : reports::convergence_figures(plotted)) {
    study.report.figures.push_back(std::move(figure));
  }
  vortex_claims(study, series[Scheme::first_order], series[Scheme::segregated],
                series[Scheme::second_order]);
}

}  // namespace shoal::verification::reproduce
