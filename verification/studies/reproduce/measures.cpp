#include "verification/studies/reproduce/measures.hpp"

#include <cmath>

namespace shoal::verification::reproduce {

reports::Curve exact_curve(const std::function<double(double)>& f, double from, double to) {
  constexpr int intervals = 2000;
  reports::Curve curve{"exact", {}, {}, reports::Curve::Style::reference};
  for (int k = 0; k <= intervals; ++k) {
    curve.x.push_back(from + (to - from) * k / intervals);
    curve.y.push_back(f(curve.x.back()));
  }
  return curve;
}

double total_variation(const reports::Curve& curve) {
  double sum = 0;
  for (std::size_t k = 1; k < curve.y.size(); ++k) sum += std::abs(curve.y[k] - curve.y[k - 1]);
  return sum;
}

double points_in_jump(const reports::Curve& curve, double from, double low, double high,
                      double margin) {
  double count = 0;
  for (std::size_t k = 0; k < curve.y.size(); ++k) {
    const double share = (curve.y[k] - low) / (high - low);
    if (std::isnan(share)) return share;
    if (curve.x[k] > from && margin < share && share < 1 - margin) ++count;
  }
  return count;
}

double distance(const reports::Curve& curve, const std::function<double(double)>& f) {
  double sum = 0;
  for (std::size_t k = 0; k < curve.y.size(); ++k) sum += std::abs(curve.y[k] - f(curve.x[k]));
  return sum * (curve.x.at(1) - curve.x.at(0));
}

double enstrophy(const Solver& solver) {
  const Grid& grid = solver.grid();
  double sum = 0;
  for (int j = 1; j < grid.y.cells(); ++j) {
    for (int i = 1; i < grid.x.cells(); ++i) {
      if (solver.solid(i, j) || solver.solid(i - 1, j) || solver.solid(i, j - 1) ||
          solver.solid(i - 1, j - 1)) {
        continue;
      }
      const double dx = grid.x.centre(i) - grid.x.centre(i - 1);
      const double dy = grid.y.centre(j) - grid.y.centre(j - 1);
      const double vorticity =
          (solver.v(i, j) - solver.v(i - 1, j)) / dx - (solver.u(i, j) - solver.u(i, j - 1)) / dy;
      sum += dx * dy * vorticity * vorticity;
    }
  }
  return sum;
}

double asymmetry(const Solver& solver) {
  const int n = solver.grid().x.cells();
  double worst = 0;
  for (int j = 0; j < n; ++j) {
    for (int i = 0; i < n; ++i) {
      const double h = solver.depth(i, j), u = solver.u(i, j);
      for (const double change :
           {h - solver.depth(n - 1 - i, j), h - solver.depth(i, n - 1 - j), h - solver.depth(j, i),
            u + solver.u(n - i, j), u - solver.u(i, n - 1 - j), u - solver.v(j, i)}) {
        if (std::isnan(change)) return change;
        worst = std::fmax(worst, std::abs(change));
      }
    }
  }
  return worst;
}

}  // namespace shoal::verification::reproduce
