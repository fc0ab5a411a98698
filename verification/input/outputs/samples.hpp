// Another solver's output as a list of points, before its grid is known.
#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <istream>
#include <string>
#include <vector>

#include "verification/input/outputs/roles.hpp"

namespace shoal::verification {

inline constexpr std::size_t max_graded_cells = 100'000'000;

struct Samples {
  static constexpr double missing = -9999;  // for an empty cell, and for every fill value
  std::string source;
  ByRole<std::vector<double>> values;  // in SI units; empty for what the file lacks
  std::vector<std::int64_t> lines;     // of a table
  std::vector<std::string> notes;

  std::size_t size() const { return values[Role::x].size(); }
  bool has(Role role) const { return !values[role].empty(); }
  std::string place(std::size_t point) const;  // "a.csv, line 7, x = 0.5, y = 0.25"
};

struct SampleRequest {
  double time = 0;           // picks among the file's times, if it states any
  std::string columns = {};  // as assign_roles() takes it
};

// Times are often printed to six digits, or stored in single precision.
bool is_same_time(double stated, double wanted);
[[noreturn]] void refuse_times(const std::string& source, double wanted, double first, double last);

Samples read_table_samples(std::istream& in, const std::string& source,
                           const SampleRequest& request);
Samples read_netcdf_samples(const std::filesystem::path& path, const SampleRequest& request);

}  // namespace shoal::verification
