// Picks one of the forms of a function that Highway has compiled. Include it after Highway.
#pragma once

#include <hwy/highway.h>

#include <array>
#include <cstdint>
#include <stdexcept>
#include <string>

namespace shoal::detail {

template <class Function>
struct Target {
  const char* name;
  std::int64_t needs;
  Function* form;  // null if it was not compiled

  bool runs() const { return form != nullptr && (hwy::SupportedTargets() & needs) == needs; }
};

template <class Function>
using Targets = std::array<Target<Function>, 5>;

#ifdef HWY_NEON_WITHOUT_AES
#define SHOAL_NEON_FORM(function) HWY_NEON_WITHOUT_AES, HWY_CHOOSE_NEON_WITHOUT_AES(function)
#else
#define SHOAL_NEON_FORM(function) HWY_NEON, HWY_CHOOSE_NEON(function)
#endif

// Initialises Targets, the fastest first.
#define SHOAL_FORMS(function, scalar_form)                                                      \
  {                                                                                             \
    {                                                                                           \
      {"avx512", HWY_AVX3, HWY_CHOOSE_AVX3(function)},                                          \
          {"avx2", HWY_AVX2, HWY_CHOOSE_AVX2(function)},                                        \
          {"sse4", HWY_SSE4, HWY_CHOOSE_SSE4(function)}, {"neon", SHOAL_NEON_FORM(function)}, { \
        "scalar", 0, scalar_form                                                                \
      }                                                                                         \
    }                                                                                           \
  }

template <class Function>
Function* form_for(const Targets<Function>& targets, const std::string& name) {
  std::string known;
  for (const Target<Function>& target : targets) {
    if (!target.runs()) continue;
    if (target.name == name) return target.form;
    known += std::string(known.empty() ? "" : ", ") + target.name;
  }
  throw std::invalid_argument("this processor has no SIMD target '" + name + "'; it runs " + known);
}

}  // namespace shoal::detail
