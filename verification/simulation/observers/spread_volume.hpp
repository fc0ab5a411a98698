// The volume that a case's rain or infiltration asks for in some of the cells.
#pragma once

#include <array>
#include <functional>
#include <vector>

#include "scheme/detail/sum.hpp"
#include "shoal/solver.hpp"
#include "verification/cases/case.hpp"

namespace shoal::verification {

class SpreadVolume {
 public:
  // Over the cells of the block that `counts`. In a solid one, a rate without a value is 0.
  // Collective.
  SpreadVolume(const Spread& spread, const Solver& solver,
               const std::function<bool(int i, int j)>& counts, Communicator* comm);

  void add_step(detail::ExactSum& to) const;  // this rank's share of the solver's last

 private:
  const Spread& spread_;
  const Solver& solver_;
  std::vector<std::array<int, 2>> cells_;  // only if each must be asked in each step
  double area_ = 0, steady_flow_ = 0;      // of the whole grid, on the first rank
};

}  // namespace shoal::verification
