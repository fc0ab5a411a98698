// The state at named points.
#pragma once

#include <string>
#include <vector>

#include "shoal/solver.hpp"
#include "verification/cases/case.hpp"

namespace shoal::verification {

// NAME.level, NAME.h, NAME.u and NAME.v for each gauge.
inline constexpr std::size_t values_per_gauge = 4;
std::vector<std::string> gauge_columns(const std::vector<Gauge>& gauges);

// The present values of those columns: bilinear between the four nearest cell centres as far as all
// lie under one surface, and otherwise those of the cell that holds the gauge. Throws
// std::invalid_argument if that cell is solid. Collective.
std::vector<double> read_gauges(const Solver& solver, const std::vector<Gauge>& gauges,
                                Communicator* comm = nullptr);

}  // namespace shoal::verification
