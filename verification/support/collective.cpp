#include "verification/support/collective.hpp"

#include <algorithm>
#include <array>
#include <vector>

namespace shoal::verification {
namespace {

constexpr int values_per_band = 1 << 17;  // 1 MiB: hides the latency, and stays in the cache

Block rows_within(Block block, int j0, int j1) {
  return {block.i0, block.i1, std::max(block.j0, j0), std::min(block.j1, j1)};
}

}  // namespace

void gather_rows(const Grid& grid, Communicator* comm, int width, const RowFiller& fill,
                 const RowTaker& take) {
  const int row_length = grid.x.cells() * width, rank = comm != nullptr ? comm->rank() : 0;
  if (ranks_of(comm) == 1) {
    std::vector<double> row(static_cast<std::size_t>(row_length));
    for (int j = 0; j < grid.y.cells(); ++j) {
      fill(j, row.data());
      take(j, row);
    }
    return;
  }
  const int band_rows = std::max(1, values_per_band / row_length);
  std::vector<Block> blocks(static_cast<std::size_t>(ranks_of(comm)));
  for (int r = 0; r < ranks_of(comm); ++r) {
    blocks[static_cast<std::size_t>(r)] = block_of(grid, r, ranks_of(comm));
  }
  std::vector<double> band(static_cast<std::size_t>(std::max(values_per_band, row_length))), piece;
  // A rank sends only when asked. Otherwise the whole grid could queue up at the first one.
  std::array<double, 1> request{};

  for (int j0 = 0; j0 < grid.y.cells(); j0 += band_rows) {
    const int j1 = std::min(j0 + band_rows, grid.y.cells());
    for (int owner = 0; owner < ranks_of(comm); ++owner) {
      const Block part = rows_within(blocks[static_cast<std::size_t>(owner)], j0, j1);
      if (part.empty() || (rank != 0 && rank != owner)) continue;
      const int length = (part.i1 - part.i0) * width;
      piece.resize(static_cast<std::size_t>(std::ptrdiff_t{length} * (part.j1 - part.j0)));
      for (int j = part.j0; rank == owner && j < part.j1; ++j)
        fill(j, piece.data() + (j - part.j0) * length);
      if (owner != 0) {
        const int peer = rank == 0 ? owner : 0;
        const std::array<Communicator::Message, 1> ask{{{peer, request}}}, data{{{peer, piece}}};
        if (rank == 0) {
          comm->exchange(ask, data);
        } else {
          comm->exchange({}, ask);
          comm->exchange(data, {});
          continue;
        }
      }
      for (int j = part.j0; j < part.j1; ++j) {
        std::copy_n(piece.begin() + (j - part.j0) * length, length,
                    band.begin() + (j - j0) * row_length + part.i0 * width);
      }
    }
    for (int j = j0; rank == 0 && j < j1; ++j) {
      take(j, {band.data() + (j - j0) * row_length, static_cast<std::size_t>(row_length)});
    }
  }
}

}  // namespace shoal::verification
