// Compiles the kernel on the packs of each SIMD target. Highway includes this file once for each.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "benchmarks/kernel/each_target-inl.hpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#if HWY_TARGET & SHOAL_TARGETS
HWY_BEFORE_NAMESPACE();
namespace shoal::detail {
namespace {
namespace HWY_NAMESPACE {

namespace raw {
#include "scheme/detail/engine/pack-inl.hpp"
}
using Raw = raw::Pack;
#include "benchmarks/kernel/form-inl.hpp"

}  // namespace HWY_NAMESPACE
}  // namespace
}  // namespace shoal::detail
HWY_AFTER_NAMESPACE();
#endif
