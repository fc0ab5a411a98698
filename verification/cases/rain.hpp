// Rain as gauges record it, and rain that cannot be real.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "verification/input/tables/series.hpp"

namespace shoal::verification {

enum class Amounts { interval, cumulative };
inline constexpr std::array amounts_names{"interval", "cumulative"};

// Turns a series of depths into rates that are constant from one row to the next.
void amounts_to_rates(Series& rain, Amounts amounts, const std::string& place);

// If these rates in m/s, linear between their times, ever exceed the world's records: by how much,
// as in "gives 72 m of water in 7200 s, which is more than any rain on record".
std::optional<std::string> beyond_rain_records(const std::vector<double>& time,
                                               const std::vector<double>& rate);

}  // namespace shoal::verification
