// Compiles the row passes once for each instruction set, and picks one at run time.
#define SHOAL_FAST_KERNELS
#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <string>
#include <type_traits>
#include <vector>

#include "scheme/detail/engine/pass.hpp"
#include "scheme/detail/engine/targets.hpp"
#include "scheme/detail/formulas/function_limiter.hpp"
#include "scheme/detail/formulas/tuning.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "scheme/detail/engine/simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#if HWY_TARGET & SHOAL_TARGETS
HWY_BEFORE_NAMESPACE();
namespace shoal::detail::HWY_NAMESPACE {

#include "scheme/detail/engine/pack-inl.hpp"

#include "scheme/detail/formulas/all-inl.hpp"

#include "scheme/detail/engine/passes-inl.hpp"

Passes<double> passes(Limiter limiter, [[maybe_unused]] bool uniform) {
#if HWY_TARGET == HWY_SSE4
  return passes_on<Pack, double, false>(limiter);
#else
  return row_passes<Pack, double>(limiter, uniform);
#endif
}

}  // namespace shoal::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#if HWY_ONCE
#include "scheme/detail/engine/dispatch.hpp"

namespace shoal {
namespace detail {
namespace {

constexpr Targets<Passes<double>(Limiter, bool)> targets = SHOAL_FORMS(passes, scalar_passes);
#if HWY_ARCH_X86_64 || HWY_ARCH_ARM_A64
static_assert((HWY_TARGETS & (HWY_AVX2 | SHOAL_NEON)) != 0, "Highway offers no SIMD target");
#endif

}  // namespace

Passes<double> simd_passes(const std::string& target, Limiter limiter, bool uniform) {
  return form_for(targets, target)(limiter, uniform);
}

}  // namespace detail

std::vector<std::string> simd_targets() {
  std::vector<std::string> names;
  for (const auto& target : detail::targets) {
    if (target.runs()) names.emplace_back(target.name);
  }
  return names;
}

}  // namespace shoal
#endif
