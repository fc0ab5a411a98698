#include "verification/measures/integrals.hpp"

#include <algorithm>

#include "verification/support/collective.hpp"

namespace shoal::verification {

void Integrals::add(double area, double x, double y, double bed, State water) {
  constexpr double wet_depth = 1e-6;  // m; above the paper's floor
  const auto [h, u, v] = water;
  const double held = area * h, squared = u * u + v * v;
  volume += held;
  kinetic_ += held * squared / 2;
  potential_ += held * gravity_ * (bed + h / 2);
  momentum_x_ += held * u;
  momentum_y_ += held * v;
  moment_x_ += held * x;
  moment_y_ += held * y;
  wet_ += h > wet_depth ? area : 0;
  min_depth = std::min(min_depth, h);
  max_depth = std::max(max_depth, h);
  if (h > 0) max_speed = std::max(max_speed, std::sqrt(squared));
}

std::map<std::string, double> Integrals::quantities(Communicator* comm) const {
  const auto total = [&](const detail::Sum& part) {
    double value = part.value();
    sum_over(comm, {&value, 1});
    return value;
  };
  std::map<std::string, double> all{
      {"kinetic_energy", total(kinetic_)}, {"potential_energy", total(potential_)},
      {"momentum_x", total(momentum_x_)},  {"momentum_y", total(momentum_y_)},
      {"wet_area", total(wet_)},           {"max_depth", max_depth}};
  max_over(comm, {&all["max_depth"], 1});
  all["energy"] = all["kinetic_energy"] + all["potential_energy"];
  if (const double water = total(volume); water > 0) {
    all["centroid_x"] = total(moment_x_) / water;
    all["centroid_y"] = total(moment_y_) / water;
  }
  return all;
}

Integrals integrals_of(const Solver& solver, double gravity) {
  const Grid& grid = solver.grid();
  Integrals sums(gravity);
  for_row_cells(solver, [&](int i, int j, const Row& row, std::size_t k) {
    if (row.fluid[k] != 0)
      sums.add(grid.area(i, j), grid.x.centre(i), grid.y.centre(j), row.bed[k], row.centre(k));
  });
  return sums;
}

}  // namespace shoal::verification
