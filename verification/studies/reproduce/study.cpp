#include "verification/studies/reproduce/study.hpp"

#include <fmt/format.h>

#include <cmath>
#include <utility>

#include "verification/measures/checks.hpp"
#include "verification/support/option_names.hpp"

namespace shoal::verification::reproduce {

Outcome Study::run(const Case& subject, Scheme scheme, int cells,
                   const std::vector<Observer>& observers, const std::string& variant) {
  RunOptions options = machine;
  options.scheme = scheme;
  options.cells = {cells, 0};
  Outcome outcome = simulate(subject, options, observers);
  report.runs.push_back(outcome.run);
  for (reports::Check& standard : standard_checks(outcome.run)) {
    if (!variant.empty()) standard.name += " (" + variant + ")";
    report.checks.push_back(std::move(standard));
  }
  return outcome;
}

void Study::check(reports::Check check, std::string reason) {
  check.reason = std::move(reason);
  report.checks.push_back(std::move(check));
}

void Study::claim(reports::Check check, std::string measure) {
  const reports::Verdict verdict = reports::verdict(check);
  claims.rows.push_back({report.runs.back().case_name,
                         check.statement,
                         measure,
                         {check.value, fmt::format("{:.3g}", check.value)},
                         verdict == reports::Verdict::pass    ? "holds"
                         : verdict == reports::Verdict::known ? "does not hold"
                                                              : "FAILS"});
  check.name = "claim: " + check.name;
  check.statement += fmt::format(" Measure: {}.", measure);
  report.checks.push_back(std::move(check));
}

reports::Report whole_paper(bool quick, const RunOptions& machine) {
  Study study{.quick = quick, .machine = machine, .report = {}};
  study.report.title = quick ? "Reproduction of the paper (quick)" : "Reproduction of the paper";
  study.report.notes = {
      "Section 6 of Herbin, Latché, Nasseri and Therme, \"A consistent quasi-second order "
      "staggered scheme for the two-dimensional shallow water equations\"."};
  if (quick) {
    study.report.notes.emplace_back(
        "A quick run on small meshes: the tables stop at 128x128, and both dam breaks and the "
        "paraboloid are coarser than the paper's. Leave out " +
        option_name("quick") + " for the paper's meshes.");
  }
  add_vortex(study);
  add_riemann(study);
  add_circular_dam_break(study);
  add_partial_dam_break(study);
  add_paraboloid(study);
  study.report.tables.push_back(std::move(study.claims));
  return std::move(study.report);
}

double l1_error(const reports::Run& run, const std::string& field) {
  const auto found = run.errors.find(field);
  return found == run.errors.end() || !run.breakdown.empty() ? std::nan("") : found->second.l1;
}

}  // namespace shoal::verification::reproduce
