// What every run must satisfy.
#pragma once

#include <string>
#include <vector>

#include "reports/record/record.hpp"
#include "verification/cases/case.hpp"

namespace shoal::verification {

std::string mesh_name(Cells cells);             // 64x64
std::string run_name(const reports::Run& run);  // vortex robust 64x64

// |final - initial - inflow - sources - floor|, as a share of the most that was held, came in or
// went out.
double volume_drift(const reports::Volume& volume);

// The run reached its end, kept its volume and its energy, had no negative depth, and owes little
// water to the floor. Each check's name starts with run_name().
std::vector<reports::Check> standard_checks(const reports::Run& run);

reports::Check error_falls(const reports::Run& coarse,
                           const reports::Run& fine);  // that of the depth

// Whether the order between two meshes is the second, or is `known` to be what the case promises.
reports::Check promise_check(const Promise& promise, const reports::Run& coarse,
                             const reports::Run& fine);

}  // namespace shoal::verification
