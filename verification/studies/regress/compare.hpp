// Judges runs against a baseline.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "reports/record/record.hpp"
#include "shoal/settings.hpp"
#include "verification/cases/case.hpp"
#include "verification/studies/regress/baseline.hpp"

namespace shoal::verification {

// docs/regression.md gives the spread that was measured under each of these.
inline constexpr double error_tolerance = 0.003;    // relative: a third of the loss to be caught
inline constexpr double order_tolerance = 0.01;     // what two such errors allow: 2 * 0.003 / ln 2
inline constexpr double quantity_tolerance = 1e-5;  // relative
inline constexpr double work_tolerance = 0.02;    // round-off can move a long run's steps a little
inline constexpr double round_off_share = 1e-10;  // of a value's natural size

struct RunReading {
  double value = 0;
  double noise = 0;  // below this size it is round-off
};

// What a run is judged by: its errors and orders, or without an exact solution its quantities.
struct RunReadings {
  reports::Run run;
  std::map<std::string, RunReading> values;  // named as in BaselineRun
};
RunReadings readings_of(const reports::Run& run, const Problem& problem);
// Adds the steps that it took and, if asked, the operations of a cell-step.
void add_work(RunReadings& readings, const Settings& settings, bool operations);

BaselineRun pin(const RunReadings& readings);

struct Comparison {
  std::vector<reports::Check> checks;
  reports::Table runs;     // a row for each run
  reports::Table changes;  // a row for each value that has moved, for better or worse
  int improved = 0;
};

// A run or a value that only one side has is a failed check.
Comparison compare_with(const std::vector<BaselineRun>& baseline,
                        const std::vector<RunReadings>& runs);

}  // namespace shoal::verification
