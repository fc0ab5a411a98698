// Compiles the collocated kernel for each instruction set, on the packs of the production passes.
#define SHOAL_FAST_KERNELS
#include "benchmarks/hllc.hpp"

#include "scheme/detail/engine/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "benchmarks/hllc.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#if HWY_TARGET & SHOAL_TARGETS
HWY_BEFORE_NAMESPACE();
namespace shoal::detail::collocated::HWY_NAMESPACE {

#include "scheme/detail/engine/pack-inl.hpp"

#include "scheme/detail/formulas/face_value-inl.hpp"

#include "benchmarks/hllc-inl.hpp"

void kernel(const benchmarks::Collocated& c, int j, int i0, int i1) {
  muscl_hllc<Pack>(c, j, i0, i1);
}

}  // namespace shoal::detail::collocated::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#if HWY_ONCE
namespace shoal::detail::collocated {
namespace plain {
using scalar::choose, scalar::lanes, scalar::larger, scalar::load, scalar::minmod, scalar::root,
    scalar::smaller, scalar::store;
#include "benchmarks/hllc-inl.hpp"
}  // namespace plain

static benchmarks::CollocatedKernel kernel_for(const std::string& target) {
  if (target == "avx512") return HWY_CHOOSE_AVX3(kernel);
  if (target == "avx2") return HWY_CHOOSE_AVX2(kernel);
  if (target == "sse4") return HWY_CHOOSE_SSE4(kernel);
  if (target == "neon") return HWY_CHOOSE_NEON(kernel);
  return plain::muscl_hllc<double>;
}
}  // namespace shoal::detail::collocated

shoal::benchmarks::CollocatedKernel shoal::benchmarks::hllc_kernel(const std::string& target) {
  return detail::collocated::kernel_for(target);
}
#endif
