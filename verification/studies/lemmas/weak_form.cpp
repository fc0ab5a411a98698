#include "verification/studies/lemmas/weak_form.hpp"

#include <cmath>

#include "verification/support/collective.hpp"

namespace shoal::verification::lemmas {
namespace {

void add_scaled(WeakResiduals& sum, double factor, const WeakResiduals& term) {
  sum.mass += factor * term.mass;
  sum.momentum_x += factor * term.momentum_x;
  sum.momentum_y += factor * term.momentum_y;
  sum.energy += factor * term.energy;
}

}  // namespace

double Mollifier::operator()(double x) const {
  if (radius == 0) return 1;
  const double s = (x - centre) / radius;
  return std::abs(s) < 1 ? std::exp(1 - 1 / (1 - s * s)) : 0;
}

WeakForm::WeakForm(const Problem& problem, double end_time, std::vector<TestFunction> functions)
    : bed_(problem.bed),
      gravity_(problem.gravity),
      in_time_{0, end_time},
      functions_(std::move(functions)),
      residuals_(functions_.size()) {}

// grad phi is the difference across the cell, so that a constant flux integrates to 0 exactly.
void WeakForm::find_supports(const Solver& solver) {
  const Grid& grid = solver.grid();
  for_cells(solver.block(), [&](int i, int j) {
    constexpr double d = 1e-6;  // m
    const double x = grid.x.centre(i), y = grid.y.centre(j);
    const Rectangle cell = grid.cell(i, j);
    Support support{i,
                    j,
                    (bed_(x + d, y) - bed_(x - d, y)) / (2 * d),
                    (bed_(x, y + d) - bed_(x, y - d)) / (2 * d),
                    {}};
    for (std::size_t k = 0; k < functions_.size(); ++k) {
      const TestFunction& f = functions_[k];
      const double over_x = f.x(x) * grid.x.width(i), over_y = f.y(y) * grid.y.width(j);
      const Weight w{k, over_x * over_y, (f.x(cell.x1) - f.x(cell.x0)) * over_y,
                     (f.y(cell.y1) - f.y(cell.y0)) * over_x};
      if (w.value != 0 || w.along_x != 0 || w.along_y != 0) support.weights.push_back(w);
    }
    if (!support.weights.empty()) supports_.push_back(std::move(support));
  });
}

void WeakForm::observe(const Solver& solver) {
  const bool first = latest_.empty();
  if (first) find_supports(solver);
  // The previous state stands for the whole step.
  const double now = solver.time();
  for (std::size_t k = 0; k < latest_.size(); ++k) {
    add_scaled(residuals_[k], in_time_(now) - in_time_(time_), latest_[k].amount);
    add_scaled(residuals_[k], (now - time_) * in_time_((now + time_) / 2), latest_[k].rate);
  }
  time_ = now;

  latest_.assign(functions_.size(), {});
  for (const Support& at : supports_) {
    // Means over the cell, in whose halves each velocity takes two values.
    const auto moments = [](double a, double b) {
      return std::array{(a + b) / 2, (a * a + b * b) / 2, (a * a * a + b * b * b) / 2};
    };
    const auto [u, u2, u3] = moments(solver.u(at.i, at.j), solver.u(at.i + 1, at.j));
    const auto [v, v2, v3] = moments(solver.v(at.i, at.j), solver.v(at.i, at.j + 1));
    const double h = solver.depth(at.i, at.j), weight = gravity_ * h, p = weight * h / 2;
    const double potential = p + weight * solver.bed(at.i, at.j);
    const WeakResiduals amount{h, h * u, h * v, h * (u2 + v2) / 2 + potential};
    const WeakResiduals flux_x{h * u, h * u2 + p, h * u * v,
                               h * (u3 + u * v2) / 2 + (potential + p) * u};
    const WeakResiduals flux_y{h * v, h * u * v, h * v2 + p,
                               h * (v3 + v * u2) / 2 + (potential + p) * v};
    const WeakResiduals source{0, -weight * at.slope_x, -weight * at.slope_y, 0};
    for (const Weight& w : at.weights) {
      Integrals& sums = latest_[w.function];
      add_scaled(sums.amount, w.value, amount);
      add_scaled(sums.rate, w.along_x, flux_x);
      add_scaled(sums.rate, w.along_y, flux_y);
      add_scaled(sums.rate, w.value, source);
    }
  }
  for (std::size_t k = 0; first && k < latest_.size(); ++k) residuals_[k] = latest_[k].amount;
}

}  // namespace shoal::verification::lemmas
