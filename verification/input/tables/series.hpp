// Values in time, read from a table.
#pragma once

#include <cstddef>
#include <cstdint>
#include <istream>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "verification/input/units.hpp"

namespace shoal::verification {

inline constexpr std::uintmax_t max_series_bytes = std::uintmax_t{256} << 20;

struct ColumnChoice {
  std::variant<std::monostate, std::string, std::size_t> column;  // a heading, or a number from 1
  std::optional<double> scale;  // from the file's numbers to SI, in place of the heading's unit
};

struct SeriesRequest {
  Dimension dimension = Dimension::length;
  ColumnChoice time = {}, value = {};
  std::string likely_name = {};  // picks the column among several if none is chosen
  bool allow_gaps = false;       // skip rows whose value is empty, NaN or a fill value
};

// In SI units. Times never decrease; a repeated time is a jump.
struct Series {
  std::vector<double> time, value;
  std::size_t gaps = 0;
};

Series read_series(std::istream& in, const std::string& source, const SeriesRequest& request);

// Linear between the samples, and constant outside them.
double interpolate(const std::vector<double>& time, const std::vector<double>& value, double at);

}  // namespace shoal::verification
