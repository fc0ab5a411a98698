// A computed series against a measured one.
#pragma once

#include <span>
#include <vector>

#include "reports/record/record.hpp"
#include "verification/cases/case.hpp"

namespace shoal::verification {

// A long record is drawn by the lowest and the highest point of each stretch.
reports::Curve thinned_for_drawing(const reports::Curve& curve);

// Adds as many copies of `blank` as it takes to tell the curves apart.
void add_series_figures(reports::Report& report, const reports::Figure& blank,
                        const std::vector<reports::Curve>& curves);

// Draws the gauges' levels. If their heights would flatten each other, it draws how far each rose.
void add_level_figures(reports::Report& report, std::vector<reports::Curve> levels);

// Of one gauge's level, h, u and v, the quantity that it has measurements of; else the level.
double compared_value(const Gauge& gauge, std::span<const double> reading);

// Compares such values, at increasing times, with Gauge::measured over the time that both cover.
// Adds a row to the table "gauges", or "gauges-depth" and so on, and a figure; does nothing if the
// gauge has no measurements. If the report has a run, the last one gets the quantities NAME.peak,
// NAME.peak_time, NAME.measured_peak, NAME.measured_peak_time, NAME.mean_difference (absolute) and
// NAME.rms_difference, so add the run first.
void add_gauge_comparison(reports::Report& report, const Gauge& gauge,
                          const std::vector<double>& time, const std::vector<double>& value);

}  // namespace shoal::verification
