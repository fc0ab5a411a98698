// A computed series of levels against a measured one.
#pragma once

#include <string>
#include <vector>

#include "reports/record/record.hpp"
#include "verification/cases/case.hpp"

namespace shoal::verification {

// Compares the levels computed at `gauge`, at increasing times, with Gauge::measured over the time
// that both cover. Adds a row to the table "gauges" and a figure; does nothing if the gauge has no
// measurements. If the report has a run, the last one gets the quantities NAME.peak,
// NAME.peak_time, NAME.measured_peak, NAME.measured_peak_time, NAME.mean_difference (absolute) and
// NAME.rms_difference, so add the run first.
void add_gauge_comparison(reports::Report& report, const Gauge& gauge,
                          const std::vector<double>& time, const std::vector<double>& level);

}  // namespace shoal::verification
