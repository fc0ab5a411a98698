// The kernel in the file SHOAL_KERNEL as a benchmarks::Form, on the numbers `Raw`.

namespace offered {

#include "benchmarks/kernel/real-inl.hpp"

// It may read the first `kept` values of prepare().
template <int along, int kept>
class View {
 public:
  static constexpr int axis = along;
  SHOAL_INLINE explicit View(const double* pack) : pack_(pack) {}

  SHOAL_INLINE Real h(int n = 0, int t = 0) const { return read(Layout::depth, n, t); }
  SHOAL_INLINE Real u(int n = 0, int t = 0) const { return read(Layout::centred + axis, n, t); }
  SHOAL_INLINE Real v(int n = 0, int t = 0) const { return read(Layout::centred + 1 - axis, n, t); }
  SHOAL_INLINE Real u_face(int n = 0, int t = 0) const {
    return read(Layout::staggered + axis, n, t);
  }
  SHOAL_INLINE Real v_face(int n = 0, int t = 0) const {
    return read(Layout::staggered + 1 - axis, n, t);
  }
  SHOAL_INLINE Real prepared(int k, int n = 0, int t = 0) const {
    if (k < 0 || k >= kept) benchmarks::refuse_prepared(k, kept);
    return read(Layout::prepared + 2 * k + axis, n, t);
  }

 private:
  using Layout = benchmarks::Layout;

  // The tests of constant arguments cost nothing, once they are inlined.
  SHOAL_INLINE Real read(int plane, int n, int t) const {
    constexpr int most = Layout::reach;
    if (n < -most || n > most || t < -most || t > most) benchmarks::refuse_reach(n, t);
    return {std::in_place,
            raw::load(pack_ + Layout::offset(plane, axis == 0 ? t : n), axis == 0 ? n : t)};
  }

  const double* pack_;
};

}  // namespace offered

// SHOAL_PASS makes g++ inline the kernel's functions. clang++ must be told so for each.
#if defined(__clang__) && defined(__OPTIMIZE__)
#pragma clang attribute push(__attribute__((always_inline)), apply_to = function)
#endif
namespace given {
using offered::abs, offered::choose, offered::max, offered::min, offered::sqrt;
using offered::Condition, offered::Real;
[[maybe_unused]] inline void prepare() {}  // so that the name exists

#include SHOAL_KERNEL
}  // namespace given
#if defined(__clang__) && defined(__OPTIMIZE__)
#pragma clang attribute pop
#endif

template <class Cell>
constexpr int values_prepared() {
  if constexpr (requires(const Cell& at) { given::prepare(at); }) {
    return std::tuple_size_v<decltype(given::prepare(std::declval<Cell>()))>;
  } else {
    return 0;
  }
}
template <int axis>
using FluxView = offered::View<axis, values_prepared<offered::View<axis, 0>>()>;
template <int axis>
constexpr int fluxes = std::tuple_size_v<decltype(given::flux(std::declval<FluxView<axis>>()))>;

template <std::size_t count>
SHOAL_INLINE void put(const std::array<offered::Real, count>& values, double* pack, int plane) {
  static_assert(count >= 1 && count <= benchmarks::Layout::most_values,
                "flux() and prepare() return from 1 to 8 values");
#pragma GCC unroll 8
  for (std::size_t k = 0; k < count; ++k)
    raw::store(pack + benchmarks::Layout::offset(plane + 2 * static_cast<int>(k), 0),
               values[k].held);
}

template <int axis>
SHOAL_INLINE void prepare_pack([[maybe_unused]] double* pack) {
  using Cell = offered::View<axis, 0>;
  if constexpr (values_prepared<Cell>() > 0)
    put(given::prepare(Cell(pack)), pack, benchmarks::Layout::prepared + axis);
}

SHOAL_PASS inline void prepare_row(double* row, int begin, int end) {
  for (int i = begin; i < end; i += raw::lanes) {
    prepare_pack<0>(row + i);
    prepare_pack<1>(row + i);
  }
}

SHOAL_PASS inline void flux_row(double* row, int begin, int end) {
  for (int i = begin; i < end; i += raw::lanes) {
    put(given::flux(FluxView<0>(row + i)), row + i, benchmarks::Layout::flux);
    put(given::flux(FluxView<1>(row + i)), row + i, benchmarks::Layout::flux + 1);
  }
}

inline constexpr benchmarks::Form form{prepare_row, flux_row, {fluxes<0>, fluxes<1>}};
