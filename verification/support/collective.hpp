// Work shared among ranks, written so that a null Communicator is the serial case.
#pragma once

#include <functional>
#include <span>

#include "shoal/solver.hpp"

namespace shoal::verification {

inline bool is_root(const Communicator* comm) { return comm == nullptr || comm->rank() == 0; }
inline int ranks_of(const Communicator* comm) { return comm != nullptr ? comm->size() : 1; }

inline void sum_over(Communicator* comm, std::span<double> values) {
  if (comm != nullptr) comm->sum(values);
}

inline void max_over(Communicator* comm, std::span<double> values) {
  if (comm != nullptr) comm->max(values);
}

inline void wait_for_all(Communicator* comm) {
  double nothing = 0;
  max_over(comm, {&nothing, 1});
}

// Where value n of cell (i, j) lies, if a block keeps each of its cells' values in turn.
inline std::size_t extra_index(const Block& block, int n, int i, int j) {
  const std::ptrdiff_t run = std::ptrdiff_t{n} * (block.j1 - block.j0) + j - block.j0;
  return static_cast<std::size_t>(run * (block.i1 - block.i0) + i - block.i0);
}

// Calls visit(i, j) row by row.
template <class F>
void for_cells(Block block, const F& visit) {
  for (int j = block.j0; j < block.j1; ++j) {
    for (int i = block.i0; i < block.i1; ++i) visit(i, j);
  }
}

// Calls visit(i, j, row, k) for each cell of the solver's block, which is cell k of that Row.
template <class F>
void for_row_cells(const Solver& solver, const F& visit) {
  const Block block = solver.block();
  for (int j = block.j0; j < block.j1; ++j) {
    const Row row = solver.row(j);
    for (std::size_t k = 0; k < row.depth.size(); ++k)
      visit(block.i0 + static_cast<int>(k), j, row, k);
  }
}

using RowFiller = std::function<void(int j, double* values)>;
using RowTaker = std::function<void(int j, std::span<const double> row)>;

// Streams the grid through the first rank, from south to north, a few rows at a time. Each rank
// fills in `width` values for each cell of its part of a row; `take` gets the whole row.
// Collective.
void gather_rows(const Grid& grid, Communicator* comm, int width, const RowFiller& fill,
                 const RowTaker& take);

}  // namespace shoal::verification
