// Storage: a two-dimensional array with a margin.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <new>
#include <type_traits>
#include <utility>
#include <vector>

#include "scheme/detail/engine/machine.hpp"
#include "scheme/detail/formulas/stage.hpp"

namespace shoal::detail {

inline constexpr int max_lanes = 8;  // of a SIMD pack; rows are aligned to it
// Columns on either side of a block: its halo, the rounding to whole packs, and a stencil.
inline constexpr int margin = 32;

// Its doubles are zero without being written, so those never used take no memory.
template <class T>
struct ZeroAllocator {
  using value_type = T;
  T* allocate(std::size_t count) {
    if (void* memory = std::calloc(count, sizeof(T))) return static_cast<T*>(memory);
    throw std::bad_alloc();
  }
  void deallocate(T* memory, std::size_t /*count*/) { std::free(memory); }
  void construct(T* place) {
    if constexpr (!std::is_same_v<T, double>) new (place) T();
  }
  bool operator==(const ZeroAllocator&) const = default;
};

// Zeros for columns [-margin, columns + margin) of rows [-extra_rows, rows + extra_rows).
template <class T>
class Plane {
 public:
  Plane() = default;
  Plane(int columns, int rows, int extra_rows)
      : table_(static_cast<std::size_t>(rows + 2 * extra_rows)), extra_rows_(extra_rows) {
    // An odd number of cache lines keeps neighbouring rows in different cache sets.
    const int lines = (columns + 2 * margin + max_lanes - 1) / max_lanes | 1;
    stride_ = static_cast<std::size_t>(lines) * max_lanes;
    const std::size_t size = stride_ * table_.size();
    const bool large = std::is_same_v<T, double> && size * sizeof(T) >= huge_page;
    const std::size_t alignment = large ? huge_page / sizeof(T) : max_lanes;
    values_.resize(size + alignment);
    const auto misaligned =
        reinterpret_cast<std::uintptr_t>(values_.data()) / sizeof(T) % alignment;
    T* const first = &values_[alignment - misaligned];
    if (large) prefer_huge_pages(first, size * sizeof(T));
    for (std::size_t j = 0; j < table_.size(); ++j) table_[j] = first + j * stride_ + margin;
  }
  Plane(Plane&&) noexcept = default;
  Plane& operator=(Plane&&) noexcept = default;

  // Call when row j is complete, in a plane that is written once, from south to north. If it equals
  // the row below they become one: a flat bed, say, is a single row that stays in the cache.
  void share_row(int j) {
    if (table_.empty()) return;
    T** const row = table_.data() + extra_rows_ + j;
    T* const first = *row - margin;
    if (!std::equal(first, first + stride_, row[-1] - margin)) return;
    std::fill_n(first, stride_, T(0));
    row[1] = std::exchange(*row, row[-1]);
  }

  Rows<T> rows() const { return {table_.empty() ? nullptr : table_.data() + extra_rows_}; }
  T* operator[](int j) const { return table_.data()[extra_rows_ + j]; }

 private:
  std::vector<T, ZeroAllocator<T>> values_;
  std::vector<T*> table_;
  std::size_t stride_ = 0;
  int extra_rows_ = 0;
};

}  // namespace shoal::detail
