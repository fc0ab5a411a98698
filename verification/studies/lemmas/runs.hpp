// The statements that are about whole runs.
#pragma once

#include <cmath>
#include <functional>

#include "verification/measures/balances/findings.hpp"
#include "verification/simulation/simulate.hpp"
#include "verification/studies/lemmas/verify.hpp"

namespace shoal::verification::lemmas {

inline constexpr std::array every_scheme{Scheme::first_order, Scheme::segregated,
                                         Scheme::second_order, Scheme::robust};

// Runs the solver under test.
struct Bench {
  VerifyOptions options;
  std::function<Outcome(const Case&, const RunOptions&, const std::vector<Observer>&)> simulator =
      simulate;

  Outcome run(const Case& subject, RunOptions chosen, const Observer& observer) const;
};

RunOptions options_of(Scheme scheme, Cells cells);

// What a run measured, or NaN if it did not reach its end.
inline double if_finished(const Outcome& outcome, double value) {
  return outcome.run.breakdown.empty() ? value : NAN;
}

// Unlike std::max, keeps a NaN.
inline double worse(double a, double b) { return std::isnan(a) || a > b ? a : b; }

void check_consistency(reports::Report& report, const Bench& bench, Scheme scheme);
void check_shock_speed(reports::Report& report, const Bench& bench, Scheme scheme);
void check_entropy(reports::Report& report, const Bench& bench, Scheme scheme);

void check_lake(reports::Report& report, const Bench& bench, Scheme scheme);
void check_island(reports::Report& report, const Bench& bench, Scheme scheme);
void check_ripples(reports::Report& report, const Bench& bench);  // `robust` damps them
void check_energy(reports::Report& report, const Bench& bench);   // `robust` gains none

}  // namespace shoal::verification::lemmas
