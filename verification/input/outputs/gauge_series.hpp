// Another solver's values in time at fixed points: a gauge file of GeoClaw, or a table with a
// column of times and none of x.
#pragma once

#include <array>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "verification/input/outputs/samples.hpp"

namespace shoal::verification {

struct GaugeSeries {
  std::string source;
  std::optional<std::array<double, 2>> position = {};  // if the file states it; y may be NaN
  std::vector<double> time = {};                       // in seconds; it never decreases
  std::vector<NamedValues> columns = {};  // in their headings' units; NaN where missing
};

// None if the file holds something else.
std::optional<GaugeSeries> read_gauge_series(const std::filesystem::path& file);

}  // namespace shoal::verification
