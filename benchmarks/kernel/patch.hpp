// The rows of cells that a flux kernel runs on, and the check of its results.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "benchmarks/kernel/forms.hpp"
#include "benchmarks/suite.hpp"

namespace shoal::benchmarks {

class Patch {
 public:
  static Patch of_vortex();  // around the row that the production passes get
  // Random depths from 0.5 to 1 m, and velocities of either sign up to twice the waves' speed.
  static Patch rough(std::uint64_t seed);

  double* row() {
    return lines_.front().values.data() + Layout::offset(0, 2 * Layout::reach) + rim;
  }
  // Prepares all the cells that the fluxes of the row may read, and then finds those.
  void run(const Form& form);
  double flux(int axis, int k, int i) {
    return row()[Layout::offset(Layout::flux + 2 * k + axis, 0) + i];
  }

 private:
  static constexpr int rim = 16;  // columns beyond each end of a row
  static_assert(kernel_cells + 2 * rim <= Layout::stride);
  template <class Value>
  explicit Patch(const Value& value);

  struct alignas(64) Line {
    std::array<double, 8> values;
  };
  std::vector<Line> lines_;
};

// The first flux of `form` that is not finite or is not that of `scalar`, on the vortex and on
// rough water. Empty if there is none.
std::string first_fault(const Form& form, const Form& scalar);

// For one cell and both axes, as a mean over the vortex's row.
Work work_of(const FluxKernel& kernel);

const FluxKernel& muscl_hllc();

}  // namespace shoal::benchmarks
