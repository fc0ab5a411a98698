#include "verification/simulation/observers/snapshot.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace shoal::verification {
namespace {

// The values of a cell in a row. The bed of a solid cell is NaN.
struct Slot {
  enum { z, h, u, v, u_west, u_east, v_south, v_north, count };
};

}  // namespace

void gather_snapshot(const Solver& solver, double time, Communicator* comm, const RowTaker& take) {
  std::vector<double> storage;
  const auto fill = [&](int j, double* cell) {
    const Row row = solver.row(j, time, storage);
    for (std::size_t k = 0; k < row.depth.size(); ++k, cell += Slot::count) {
      const auto [h, u, v] = row.centre(k);
      const double z = row.fluid[k] != 0 ? row.bed[k] : NAN;
      std::ranges::copy(
          std::array{z, h, u, v, row.u[k], row.u[k + 1], row.v_south[k], row.v_north[k]}, cell);
    }
  };
  gather_rows(solver.grid(), comm, Slot::count, fill, take);
}

void StripMaker::add(std::span<const double> row, reports::FieldWriter& writer) {
  constexpr std::size_t cells_per_strip = 1 << 16;
  const std::size_t cells = row.size() / Slot::count;
  const auto more = [&](auto& values) {
    values.resize(values.size() + cells);
    return &values[values.size() - cells];
  };
  const auto append = [&](std::vector<double>& values, std::size_t slot) {
    double* const added = more(values);
    for (std::size_t k = 0; k < cells; ++k) added[k] = row[k * Slot::count + slot];
  };
  char* const solid = more(strip_.solid);
  for (std::size_t k = 0; k < cells; ++k)
    solid[k] = std::isnan(row[k * Slot::count + Slot::z]) ? 1 : 0;
  append(strip_.z, Slot::z);
  append(strip_.h, Slot::h);
  append(strip_.u, Slot::u);
  append(strip_.v, Slot::v);
  append(strip_.u_face, Slot::u_west);
  strip_.u_face.push_back(row[row.size() - Slot::count + Slot::u_east]);
  append(strip_.v_face, Slot::v_south);
  const int next_row = strip_.first_row + ++strip_.rows;
  if (next_row < rows_ && strip_.h.size() < cells_per_strip) return;
  append(strip_.v_face, Slot::v_north);
  writer.write(strip_);
  for (auto* values : {&strip_.z, &strip_.h, &strip_.u, &strip_.v, &strip_.u_face, &strip_.v_face})
    values->clear();
  strip_.solid.clear();
  strip_.rows = 0;
  strip_.first_row = next_row % rows_;
}

}  // namespace shoal::verification
