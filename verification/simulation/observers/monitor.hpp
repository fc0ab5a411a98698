// Follows a run: its volume, least depth, positivity CFL number and energy, and for the Euler
// schemes the residuals of both energy identities.
#pragma once

#include <memory>

#include "verification/simulation/simulate.hpp"

namespace shoal::verification {

// Every rank makes one and calls it. The report
// says what was left out, and why.
class Monitor {
 public:
  // The solver, restored already if it is to be, must outlive the monitor and stay where it is.
  Monitor(const Case& subject, const RunOptions& options, Solver& solver);
  ~Monitor();

  // Beyond the solver's own memory.
  static constexpr int bytes_per_cell = 400;

  void observe();  // before the first step and after each one
  Observer observer() {
    return [this](Solver&) { observe(); };
  }
  std::string memo() const;  // all that it has seen, for a checkpoint
  void resume(const std::string& memo);
  void finish(reports::Report& report) const;  // adds the figures, a table and the checks

 private:
  struct Private;
  std::unique_ptr<Private> self_;
};

}  // namespace shoal::verification
