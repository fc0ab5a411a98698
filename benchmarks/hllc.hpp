// What the collocated kernel reads and writes.
#pragma once

#include "scheme/detail/engine/plane.hpp"

namespace shoal::benchmarks {

struct Collocated {
  using Three = std::array<detail::Rows<double>, 3>;  // of h, u and v
  Three state;
  std::array<Three, 2> slope, flux;  // half a cell's change; through its low side
  double gravity = 0;
};
using CollocatedKernel = void (*)(const Collocated&, int j, int i0, int i1);

// For one of simd_targets().
CollocatedKernel hllc_kernel(const std::string& target);

}  // namespace shoal::benchmarks
