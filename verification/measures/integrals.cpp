#include "verification/measures/integrals.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "verification/support/collective.hpp"

namespace shoal::verification {

void Integrals::add(double area, double x, double y, double bed, State water) {
  const auto [h, u, v] = water;
  const double held = area * h, squared = u * u + v * v;
  volume += held;
  kinetic_ += held * squared / 2;
  potential_ += held * gravity_ * (bed + h / 2);
  momentum_x_ += held * u;
  momentum_y_ += held * v;
  moment_x_ += held * x;
  moment_y_ += held * y;
  wet_ += h > thinnest_water ? area : 0;
  min_depth = std::min(min_depth, h);
  max_depth = std::max(max_depth, h);
  if (h > 0 && squared > max_speed * max_speed) max_speed = std::sqrt(squared);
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

[[gnu::flatten]] Integrals integrals_of(const Solver& solver, double gravity) {
  const Grid& grid = solver.grid();
  const Block block = solver.block();
  std::vector<double> widths;
  for (int i = block.i0; i < block.i1; ++i) widths.push_back(grid.x.width(i));
  Integrals sums(gravity);
  for (int j = block.j0; j < block.j1; ++j) {
    const Row row = solver.row(j);
    const double height = grid.y.width(j), y = grid.y.centre(j);
    for (std::size_t k = 0; k < widths.size(); ++k) {
      const double x = grid.x.centre(block.i0 + static_cast<int>(k));
      if (row.fluid[k] != 0) sums.add(widths[k] * height, x, y, row.bed[k], row.centre(k));
    }
  }
  return {sums};  // a copy, so that the rows cannot alias the sums
}

}  // namespace shoal::verification
