// The weak forms of section 4 of the paper, for the piecewise constant solution of a run.
#pragma once

#include <vector>

#include "shoal/solver.hpp"

namespace shoal::verification::lemmas {

// exp(1 - 1 / (1 - s^2)) for s = (x - centre) / radius in (-1, 1), and 0 beyond.
struct Mollifier {
  double centre = 0, radius = 0;  // without a radius it is 1 everywhere
  double operator()(double x) const;
};

// phi = x(x) y(y) t(t), where t is centred on 0 and reaches to the end of the run.
struct TestFunction {
  Mollifier x, y = {};
};

// For q = h, h u, h v and the energy: the integral of q d_t phi + flux . grad phi + source phi,
// plus that of q phi at t = 0. A weak solution gives 0, but for the energy that it dissipates.
struct WeakResiduals {
  double mass = 0, momentum_x = 0, momentum_y = 0, energy = 0;
};

class WeakForm {
 public:
  WeakForm(const Problem& problem, double end_time, std::vector<TestFunction> functions);
  void observe(const Solver& solver);  // before the first step and after each one
  const std::vector<WeakResiduals>& residuals() const { return residuals_; }

 private:
  struct Weight {
    std::size_t function;
    double value, along_x, along_y;  // |K| phi and |K| grad phi, without the factor in time
  };
  struct Support {
    int i, j;
    double slope_x, slope_y;  // of the bed
    std::vector<Weight> weights;
  };
  struct Integrals {
    WeakResiduals amount, rate;
  };

  void find_supports(const Solver& solver);

  Field bed_;
  double gravity_, time_ = 0;
  Mollifier in_time_;
  std::vector<TestFunction> functions_;
  std::vector<Support> supports_;
  std::vector<Integrals> latest_;
  std::vector<WeakResiduals> residuals_;
};

}  // namespace shoal::verification::lemmas
