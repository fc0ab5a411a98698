#include "verification/simulation/observers/spread_volume.hpp"

#include <numbers>
#include <stdexcept>

#include "verification/support/collective.hpp"

namespace shoal::verification {
namespace {

// The solver has asked about the cells with water, and has reported what was wrong there.
template <class F>
double rate_or_zero(const F& rate) {
  try {
    return rate();
  } catch (const std::runtime_error&) {
    return 0;
  }
}

}  // namespace

SpreadVolume::SpreadVolume(const Spread& spread, const Solver& solver,
                           const std::function<bool(int i, int j)>& counts, Communicator* comm)
    : spread_(spread), solver_(solver) {
  if (spread.empty()) return;
  const Grid& grid = solver.grid();
  std::array<detail::ExactSum, 2> sums;
  for_cells(solver.block(), [&](int i, int j) {
    if (!counts(i, j)) return;
    sums[0] += grid.area(i, j);
    sums[1] += grid.area(i, j) *
               rate_or_zero([&] { return spread.steady.on_cell(grid, i, j, Sampling::mean); });
    if (spread.varying && !spread.uniform) cells_.push_back({i, j});
  });
  detail::sum_exactly(comm, sums);
  if (!is_root(comm)) return;
  area_ = sums[0].value();
  steady_flow_ = sums[1].value();
}

void SpreadVolume::add_step(detail::ExactSum& to) const {
  const Grid& grid = solver_.grid();
  const double dt = solver_.last_dt(), middle = solver_.time() - dt / 2;
  const auto rate = [&](int i, int j, double time) {
    return rate_or_zero([&] { return spread_.varying(grid.x.centre(i), grid.y.centre(j), time); });
  };
  to += dt * steady_flow_;
  for (const auto& [i, j] : cells_) to += dt * grid.area(i, j) * rate(i, j, middle);
  if (!spread_.varying || !spread_.uniform) return;
  const double gauss = dt / 2 * std::numbers::inv_sqrt3;
  to += dt * area_ * (rate(0, 0, middle - gauss) + rate(0, 0, middle + gauss)) / 2;
}

}  // namespace shoal::verification
