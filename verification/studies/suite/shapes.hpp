// Measures of a result's shape, which do not depend on how much a solver smears it. Each is 0 for
// the exact solution, and takes any mesh unless it says otherwise.
#pragma once

#include <optional>

#include "verification/runners/graded_field.hpp"
#include "verification/studies/suite/plan.hpp"

namespace shoal::verification {

// The distance from its own image under a half turn, in m^3. It needs a grid of cells.
std::optional<double> asymmetry_of(const GradedField& field, double wave_speed);

// How far a depth lies outside the range of the first ones, as a share of the bound that it passes.
double depth_overshoot(const GradedField& field);
// The same for the velocity across a strip, as a share of its range.
double shear_overshoot(const GradedField& field, const SuitePlan& plan);

// The greatest error of the depth where the true flow is near critical, as a share of that depth.
double sonic_error(const GradedField& field, const SuitePlan& plan);

// Where the true flow is even along a stretch of a strip: the greatest error of the mean state over
// such a stretch, as a share of the range of the true flow. NaN if there is no such stretch.
double plateau_error(const GradedField& field, const SuitePlan& plan);

// How far the depths lie outside those that the case starts with nearby, as a share of the volume.
double distance_from_given_start(const GradedField& field, const std::vector<double>& depths);

// The share of the error that lies where the result or the truth is thinner than `thin` metres.
double error_in_thin_cells(const GradedField& field, const SuitePlan& plan, double thin);

}  // namespace shoal::verification
