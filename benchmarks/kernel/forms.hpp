// What <shoal/kernel.hpp> makes of a kernel, and where that finds its data.
#pragma once

#include <array>
#include <cstddef>
#include <map>
#include <string>
#include <vector>

namespace shoal::benchmarks {

// One array holds a plane of rows for each quantity.
struct Layout {
  static constexpr int reach = 4, most_values = 8;
  // The planes. From `centred` on they come in pairs, along x and along y.
  static constexpr int depth = 0, centred = 1, staggered = 3, prepared = 5,
                       flux = prepared + 2 * most_values, planes = flux + 2 * most_values;
  // prepare() and flux() each reach so far. Odd numbers of cache lines spread over the cache's
  // sets.
  static constexpr int rows = 4 * reach + 1, stride = 29 * 8;

  static constexpr std::ptrdiff_t offset(int plane, int row) {
    return std::ptrdiff_t{plane * rows + row} * stride;
  }
};

// A kernel on one type of number. Its passes treat the cells [begin, end) of a row, which is given
// by its cell 0 in plane 0.
struct Form {
  using Pass = void (*)(double* row, int begin, int end);
  Pass prepare = nullptr, flux = nullptr;
  std::array<int, 2> values = {};  // that flux() gives, along each axis
};

struct FluxKernel {
  std::string name;
  Form counted;
  std::map<std::string, Form> forms;  // for each SIMD target that this processor runs
};

// Adds a kernel to the program's list, before main() starts.
struct Enrolment {
  using Source = const FluxKernel& (*)();
  explicit Enrolment(Source kernel) { all().push_back(kernel); }
  static std::vector<Source>& all();
};

// Both throw std::out_of_range.
[[noreturn]] void refuse_reach(int n, int t);
[[noreturn]] void refuse_prepared(int k, int kept);

}  // namespace shoal::benchmarks
