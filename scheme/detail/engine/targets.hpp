// The instruction sets that Highway compiles for. Include it before Highway.
#pragma once

// A Pack needs vectors of a size known at compile time, and other targets would add little. Asking
// for all that can be had keeps those below the one that -march implies.
#define HWY_DISABLED_TARGETS (~(SHOAL_TARGETS | HWY_EMU128 | HWY_SCALAR))
#define SHOAL_NEON (HWY_NEON | HWY_NEON << 1)  // with AES, and in newer Highways without
#define HWY_COMPILE_ALL_ATTAINABLE
#ifdef SHOAL_ONE_TARGET  // for a quick build
#define SHOAL_TARGETS (HWY_AVX2 | SHOAL_NEON)
#else
#define SHOAL_TARGETS (HWY_AVX3 | HWY_AVX2 | HWY_SSE4 | SHOAL_NEON)
#endif
