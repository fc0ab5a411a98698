#include "verification/cases/rain.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "verification/input/text.hpp"

namespace shoal::verification {

void amounts_to_rates(Series& rain, Amounts amounts, const std::string& place) {
  const std::vector<double> time = std::exchange(rain.time, {}),
                            depth = std::exchange(rain.value, {});
  for (std::size_t k = 1; k < time.size(); ++k) {
    const double fallen = depth[k] - (amounts == Amounts::cumulative ? depth[k - 1] : 0);
    if (fallen < 0) {
      refuse(place, fmt::format(R"(the {} at t = {:.10g} s; if that marks a gap, give "missing")",
                                amounts == Amounts::cumulative ? "running total falls"
                                                               : "amount is negative",
                                time[k]));
    }
    if (time[k] == time[k - 1]) {
      if (fallen > 0) refuse(place, fmt::format("has two amounts at t = {:.10g} s", time[k]));
      continue;
    }
    rain.time.insert(rain.time.end(), {time[k - 1], time[k]});
    rain.value.insert(rain.value.end(), 2, fallen / (time[k] - time[k - 1]));
  }
}

std::optional<std::string> beyond_rain_records(const std::vector<double>& time,
                                               const std::vector<double>& rate) {
  // The records grow with about the root of the duration, and all lie below 0.6 m in an hour.
  const auto record = [](double seconds) { return 0.6 * std::sqrt(std::max(seconds, 1.0) / 3600); };
  std::vector<double> total{0};
  for (std::size_t k = 1; k < time.size(); ++k)
    total.push_back(total.back() + (time[k] - time[k - 1]) * (rate[k] + rate[k - 1]) / 2);
  for (std::size_t rows = time.size() - 1; rows > 0; rows /= 2) {
    for (std::size_t k = rows; k < time.size(); ++k) {
      const double depth = total[k] - total[k - rows], seconds = time[k] - time[k - rows];
      if (depth <= record(seconds)) continue;
      return fmt::format(
          "gives {:.4g} m of water in {:.6g} s, which is more than any rain on record", depth,
          seconds);
    }
  }
  return {};
}

}  // namespace shoal::verification
