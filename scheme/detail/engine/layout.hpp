// Where a process's block lies in the grid, and how its halo is filled from the other blocks.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <type_traits>
#include <vector>

#include "scheme/detail/engine/plane.hpp"
#include "shoal/communicator.hpp"
#include "shoal/grid.hpp"

namespace shoal::detail {

struct Range {
  int begin = 0, end = 0;
  bool empty() const { return end <= begin; }
  bool contains(int k) const { return begin <= k && k < end; }
  int size() const { return end - begin; }
  Range grown(int before, int after) const { return {begin - before, end + after}; }
  Range within(Range other) const {
    return {std::max(begin, other.begin), std::min(end, other.end)};
  }
  Range hull(Range other) const {
    if (empty() || other.empty()) return empty() ? other : *this;
    return {std::min(begin, other.begin), std::max(end, other.end)};
  }
};

using Box = std::array<Range, 2>;

// One axis of a block. Local indices count from the block's first cell.
struct Extent {
  int total = 1;  // cells of the whole grid
  int first = 0, count = 1;
  int halo = 0;
  bool periodic = false;

  Range owned() const { return {0, count}; }
  // The local cells that are real cells of the grid: the block and its halo.
  Range known() const {
    const Range all = owned().grown(halo, halo);
    return periodic ? all : all.within({-first, total - first});
  }
  // The local faces of the grid's cells; unbounded if periodic.
  Range faces() const {
    return periodic ? owned().grown(margin, margin) : Range{-first, total - first + 1};
  }
  bool outside(int local) const { return !periodic && !Range{0, total}.contains(local + first); }
  // The grid's cell for a local one. Outside the grid it is the nearest.
  int global(int local) const {
    const int k = local + first;
    return periodic ? (k % total + total) % total : std::clamp(k, 0, total - 1);
  }
};

using Layout = std::array<Extent, 2>;

// The cells of `rank`, in the split into `ranks` blocks that cuts the fewest faces.
Box split(std::array<int, 2> cells, int rank, int ranks);

// Fills the whole halo, corners too, in one round of messages, however small the blocks are.
class Halo {
 public:
  Halo(const Layout& layout, Communicator* communicator);

  template <class T>
  void fill(const Unknowns<T>& state) {
    for (const Patch& patch : own_) {
      const int di = patch.to[X].begin - patch.from[X].begin,
                dj = patch.to[Y].begin - patch.from[Y].begin;
      for_rows(state, patch.from, [&](const Rows<T>& field, int i, int j, int count) {
        std::copy_n(field[j] + i, count, field[j + dj] + i + di);
      });
    }
    if constexpr (std::is_same_v<T, double>) exchange(state);
  }

 private:
  struct Patch {
    Box from, to;  // local to the owner, and to the block whose halo it is
  };
  struct Parcel {
    std::vector<Box> boxes;
    std::vector<double> values;
  };

  template <class T, class F>
  static void for_rows(const Unknowns<T>& state, const Box& box, const F& f) {
    for (const Rows<T>& field : {state.h, state.velocity[X], state.velocity[Y]}) {
      for (int j = box[Y].begin; j < box[Y].end; ++j) f(field, box[X].begin, j, box[X].size());
    }
  }
  static std::vector<Patch> patches(const Layout& layout, const Box& owner, const Box& receiver);
  void exchange(const Unknowns<double>& state);

  Communicator* communicator_;
  std::vector<Patch> own_;  // periodic images of the block itself
  std::vector<Parcel> outgoing_, incoming_;
  std::vector<Communicator::Message> sends_, receives_;
};

}  // namespace shoal::detail
