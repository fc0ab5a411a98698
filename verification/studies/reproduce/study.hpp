// The reproduction of section 6 of the paper: one function for each subsection adds its runs,
// checks, tables and figures to a report. Its table `claims` measures each claim.
#pragma once

#include <array>
#include <string>
#include <vector>

#include "reports/record/record.hpp"
#include "verification/measures/pictures.hpp"
#include "verification/simulation/simulate.hpp"

namespace shoal::verification::reproduce {

inline constexpr std::array paper_schemes{Scheme::first_order, Scheme::segregated,
                                          Scheme::second_order};

struct Study {
  bool quick = false;
  RunOptions machine;  // threads, instruction set and progress; the cases supply the rest
  reports::Report report;

  // Runs on N x N cells (N x 1 in one dimension), and records the run with its standard checks.
  // `variant` tells the checks of otherwise equal runs apart.
  Outcome run(const Case& subject, Scheme scheme, int cells,
              const std::vector<Observer>& observers = {}, const std::string& variant = {});

  void check(reports::Check check, std::string reason);
  // What the paper says in words about the last run's case. It also gets a row in the table of
  // claims.
  void claim(reports::Check check, std::string measure);

  reports::Table claims{"claims",
                        "The paper's claims in words",
                        {"case", "claim", "measure", "value", "verdict"},
                        {}};
};

void add_vortex(Study& study);
void add_riemann(Study& study);
void add_circular_dam_break(Study& study);
void add_partial_dam_break(Study& study);
void add_paraboloid(Study& study);

reports::Report whole_paper(bool quick, const RunOptions& machine);

// The L1 error of "h", "u" or "q"; NaN if the run has none, which no check passes.
double l1_error(const reports::Run& run, const std::string& field);

}  // namespace shoal::verification::reproduce
