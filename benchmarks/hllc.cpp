// Our collocated kernel is written as a user's is.
#define SHOAL_KERNEL "benchmarks/hllc-inl.hpp"
#include "shoal/kernel.hpp"

#include "benchmarks/kernel/patch.hpp"

const shoal::benchmarks::FluxKernel& shoal::benchmarks::muscl_hllc() {
  return detail::this_kernel();
}
