// What is measured and checked in graded fields.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "verification/input/outputs/gauge_series.hpp"
#include "verification/studies/grade/grade.hpp"

namespace shoal::verification {

// Shares of the volume: what round-off grows to over a long run, and a motion well above that.
inline constexpr double long_run_round_off = 1e-11, least_motion = 1e-9;

// How far a case's exact solution goes from its initial state up to some time, in L1.
struct Excursion {
  double volume = 0;                // the most that it holds
  double depth = 0, discharge = 0;  // the greatest distances
  double farthest_time = 0;         // of the depth's
  double last_depth = 0;            // the distance at the end
  double flow = 0, last_flow = 0;   // the integral of |h u| + |h v|: its greatest, and at the end
  bool returns() const { return last_depth < depth / 10 && depth > least_motion * volume; }
};
Excursion excursion_of(const Case& subject, double time);

// The share of the volume within which an error is round-off, or the file's fine rounding.
double noise_of(const GradedField& field, const reports::Run& run);
// Adds checks whose names start with `name`: it is finite, has left the
// initial state, and flows the right way. Returns whether all hold.
bool check_field(reports::Report& report, const std::string& name, const GradedField& field,
                 const reports::Run& run, const Case& subject, const Cancel& cancel);

// Checks that the errors of report.runs fall, and what the options expect of them.
void check_errors(reports::Report& report, const std::vector<GradedField>& fields,
                  const Case& subject, const GradeOptions& options);
// What other than the solver explains the depth's poor order between two meshes; often nothing.
std::string excuse_for_order(const GradedField& coarse, const GradedField& fine,
                             const Case& subject, double error, double order, double ratio);

// For fields on grids: the depths of `fine` in the places of `coarse`, to fourth order, and NaN
// near solid cells.
std::vector<double> depths_on(const GradedField& coarse, const GradedField& fine);
double depth_at(const GradedField& field, double x, double y);
void add_self_convergence(reports::Report& report, const std::vector<GradedField>& fields);

// A map of one signed value for each of the field's states.
reports::Figure map_of_values(const GradedField& field, const std::string& name,
                              const std::string& title, const std::string& label,
                              std::vector<double> values);
reports::Figure error_map(const GradedField& field, const Exact& truth);
reports::Figure difference_map(const GradedField& coarse, const GradedField& fine);

// Compares the series with the measurements at the case's gauges.
void grade_gauges(reports::Report& report, const std::vector<GaugeSeries>& files,
                  const Case& subject, const GradeOptions& options);

}  // namespace shoal::verification
