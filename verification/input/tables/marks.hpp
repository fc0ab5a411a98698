// A table of surveyed peak levels.
#pragma once

#include <istream>
#include <string>
#include <vector>

#include "verification/input/tables/mark.hpp"
#include "verification/input/tables/series.hpp"

namespace shoal::verification {

inline constexpr std::size_t max_marks = 10'000;

struct MarksRequest {
  ColumnChoice x = {}, y = {}, name = {};
  SeriesRequest level = {.measured = true};
  std::optional<double> only_y = {};  // along a channel, a table need have no y
};

struct MarkTable {
  std::vector<Mark> marks = {};
  std::size_t gaps = 0;  // rows without a level
  std::string column;
  std::vector<std::string> warnings = {};
};

MarkTable read_marks(std::istream& in, const std::string& source, const MarksRequest& request);

}  // namespace shoal::verification
