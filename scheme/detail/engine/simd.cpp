// Compiles the row passes once for each instruction set, and picks one at run time.
#define SHOAL_FAST_KERNELS
#include <array>
#include <cstddef>
#include <cstdint>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <vector>

#include "scheme/detail/engine/pass.hpp"
#include "scheme/detail/engine/targets.hpp"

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

Passes<double> passes(Limiter limiter, bool uniform) {
  return row_passes<Pack, double>(limiter, uniform);
}

}  // namespace shoal::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#if HWY_ONCE
namespace shoal {
namespace detail {
namespace {

struct Target {
  const char* name;
  std::int64_t needs;
  Passes<double> (*passes)(Limiter, bool);  // null if it was not compiled

  bool runs() const { return passes != nullptr && (hwy::SupportedTargets() & needs) == needs; }
};

constexpr std::array targets{
    Target{"avx512", HWY_AVX3, HWY_CHOOSE_AVX3(passes)},
    Target{"avx2", HWY_AVX2, HWY_CHOOSE_AVX2(passes)},
    Target{"sse4", HWY_SSE4, HWY_CHOOSE_SSE4(passes)},
#ifdef HWY_NEON_WITHOUT_AES
    Target{"neon", HWY_NEON_WITHOUT_AES, HWY_CHOOSE_NEON_WITHOUT_AES(passes)},
#else
    Target{"neon", HWY_NEON, HWY_CHOOSE_NEON(passes)},
#endif
    Target{"scalar", 0, scalar_passes}};
#if HWY_ARCH_X86_64 || HWY_ARCH_ARM_A64
static_assert((HWY_TARGETS & (HWY_AVX2 | SHOAL_NEON)) != 0, "Highway offers no SIMD target");
#endif

}  // namespace

Passes<double> simd_passes(const std::string& target, Limiter limiter, bool uniform) {
  std::string known;
  for (const Target& candidate : targets) {
    if (!candidate.runs()) continue;
    if (candidate.name == target) return candidate.passes(limiter, uniform);
    known += std::string(known.empty() ? "" : ", ") + candidate.name;
  }
  throw std::invalid_argument("this processor has no SIMD target '" + target + "'; it runs " +
                              known);
}

}  // namespace detail

std::vector<std::string> simd_targets() {
  std::vector<std::string> names;
  for (const detail::Target& target : detail::targets) {
    if (target.runs()) names.emplace_back(target.name);
  }
  return names;
}

}  // namespace shoal
#endif
