#include "scheme/detail/peaks.hpp"

#include <bit>
#include <cstdint>

#include "scheme/detail/formulas/tuning.hpp"

// These loops are left to the compiler's vectors, which round alike at any width.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__)
#define SHOAL_WIDE [[gnu::target_clones("avx2", "default")]]
#define SHOAL_INDEPENDENT _Pragma("omp simd")
#else
#define SHOAL_WIDE
#define SHOAL_INDEPENDENT
#endif

namespace shoal::detail {

// Most chunks set no record. The signs of differences show that without a branch for each cell.
SHOAL_WIDE Chunks Peaks::add_depths(const Unknowns<double>& state, const double* earlier, int j,
                                    Runs runs, int origin) const {
  const Peaks own = *this;  // which no store can change
  const std::ptrdiff_t row = j * columns;
  const double *deepest = &at(depth, row), *fastest = &at(speed, row), *worst = &at(hazard, row);
  const double *h = state.h[j], *u = state.velocity[X][j];
  const double *south = state.velocity[Y][j], *north = state.velocity[Y][j + 1];
  const auto sign = [](double x) { return std::bit_cast<std::int64_t>(x); };
  Chunks found = 0;
  while (!runs.empty()) {
    const Range run = runs.take();
    for (std::ptrdiff_t first = run.begin; first < run.end; first += max_lanes) {
      const std::ptrdiff_t end = std::min<std::ptrdiff_t>(first + max_lanes, run.end);
      std::int64_t rises = -1, crosses = -1, faster = -1;
      if (end - first == max_lanes) {
        rises = crosses = faster = 0;
        for (std::ptrdiff_t k = 0, i = first; k < max_lanes; ++k, ++i) {
          const double most = 4 * fastest_cell * fastest_cell *
                              (std::max(u[i] * u[i], u[i + 1] * u[i + 1]) +
                               std::max(south[i] * south[i], north[i] * north[i]));
          rises |= sign(deepest[i] - h[i]);
          crosses |= sign(h[i] - own.flood) ^ sign(earlier[i] - own.flood);
          faster |= sign(fastest[i] - most) | sign(worst[i] - h[i] * h[i] * most);
        }
      }
      if (rises < 0) {
        for (const Map map : {arrival, peak_time})  // it probably rises further on too
          __builtin_prefetch(&own.at(map, std::min(row + 2 * own.columns + first, own.cells - 1)));
        SHOAL_INDEPENDENT
        for (std::ptrdiff_t i = first; i < end; ++i) own.add_depth(row + i, h[i]);
      }
      for (std::ptrdiff_t i = first; crosses < 0 && i < end; ++i) own.add_flooding(row + i, h[i]);
      found |= faster < 0 ? chunk_at(first - origin) : 0;
    }
  }
  return found;
}

SHOAL_WIDE void Peaks::add_speeds(int j, Runs runs, const double* h, const double* u,
                                  const double* v) const {
  const Peaks own = *this;
  while (!runs.empty()) {
    const Range run = runs.take();
    SHOAL_INDEPENDENT
    for (std::ptrdiff_t i = run.begin; i < run.end; ++i)
      own.add_speed(j * own.columns + i, {h[i], u[i], v[i]});
  }
}

}  // namespace shoal::detail
