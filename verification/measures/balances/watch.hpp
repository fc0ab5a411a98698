// Follows a solver, and keeps each step as a StepRecord.
#pragma once

#include <memory>

#include "shoal/solver.hpp"
#include "verification/measures/balances/record.hpp"

namespace shoal::verification::lemmas {

class StepWatch {
 public:
  // The solver must outlive it. Unless it is `traced`, a record holds only the mesh and dt.
  StepWatch(Solver& solver, const Settings& settings, bool traced);
  ~StepWatch();

  void update();  // after each step
  const StepRecord<double>& step() const;
  const Water<double>& start() const;  // of that step
  bool traced() const;
  bool has_friction() const;

 private:
  struct Private;
  std::unique_ptr<Private> self_;
};

}  // namespace shoal::verification::lemmas
