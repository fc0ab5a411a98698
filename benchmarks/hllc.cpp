// Compiles the collocated kernel for each instruction set, on the packs of the production passes.
#define SHOAL_FAST_KERNELS
#include "benchmarks/hllc.hpp"

#include "scheme/detail/engine/targets.hpp"
#include "scheme/detail/formulas/scalar.hpp"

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

SHOAL_PASS void kernel(const benchmarks::Collocated& c, int j, int i0, int i1) {
  muscl_hllc<Pack>(c, j, i0, i1);
}

}  // namespace shoal::detail::collocated::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#if HWY_ONCE
#include "scheme/detail/engine/dispatch.hpp"

namespace shoal::detail::collocated {
namespace plain {
using scalar::choose, scalar::lanes, scalar::larger, scalar::load, scalar::minmod, scalar::root,
    scalar::smaller, scalar::store;
#include "benchmarks/hllc-inl.hpp"
}  // namespace plain

constexpr Targets<std::remove_pointer_t<benchmarks::CollocatedKernel>> kernels =
    SHOAL_FORMS(kernel, plain::muscl_hllc<double>);
}  // namespace shoal::detail::collocated

shoal::benchmarks::CollocatedKernel shoal::benchmarks::hllc_kernel(const std::string& target) {
  return form_for(detail::collocated::kernels, target);
}
#endif
