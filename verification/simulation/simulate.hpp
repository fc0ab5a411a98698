// Runs a case and measures it.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "reports/record/record.hpp"
#include "shoal/solver.hpp"
#include "verification/cases/case.hpp"
#include "verification/simulation/energy_watch.hpp"
#include "verification/simulation/limiter_choice.hpp"
#include "verification/support/cancel.hpp"

namespace shoal::verification {

// What the user may choose. The case supplies the rest.
struct RunOptions {
  Scheme scheme = Scheme::robust;
  // {N, 0} is N x N, or N x 1 in one dimension. A non-uniform grid keeps its stretching.
  std::optional<Cells> cells;
  std::optional<double> end_time, dt, cfl, zeta, floor;
  std::optional<LimiterChoice> limiter;
  double zeta_plus = 2, zeta_minus = 2;
  Sampling sampling = Sampling::mean;
  int threads = 0;
  std::string simd;
  bool progress = false;  // draw a bar if standard error is a terminal
  Communicator* comm = nullptr;
  Cancel cancel = {};                                  // polled before each step
  std::optional<LimiterChoice> velocity_limiter = {};  // default: the depth's
};

// From a name or a formula in r. They throw std::invalid_argument.
void choose_limiter(RunOptions& options, const std::string& text);
void choose_velocity_limiter(RunOptions& options, const std::string& text);

Cells cells_of(const Case& subject, const RunOptions& options);
// Throws std::invalid_argument if the mesh is past the limits, or if it needs more memory than the
// machine has at `bytes` a cell. simulate() does this first.
void require_room(const Case& subject, const RunOptions& options, int bytes = bytes_per_cell);
// Throws std::invalid_argument, naming the setting, beyond 10^12 steps.
void require_few_steps(double dt, double duration, const std::string& setting);
// Says where an inlet or an open side falls on solid cells, and throws std::invalid_argument if
// all of an inlet's discharge does.
std::vector<std::string> inlet_warnings(const Case& subject, const RunOptions& options);

Problem problem_of(const Case& subject, const RunOptions& options);
Settings settings_of(const Case& subject, const RunOptions& options);

// Sees the solver before the first step and after each one. Its time is not counted in `seconds`.
using Observer = std::function<void(Solver&)>;

struct Outcome {
  reports::Run run;  // with errors if the case has an exact solution, and integral quantities
  Solver solver;     // at the end, or at the last good step
  std::optional<EnergyWatch> energy = {};  // of `robust`
  std::vector<std::string> warnings = {};  // about what the run has shown
};

// `run.quantities` has the Integrals and the gauges' readings at the end.
// A breakdown is recorded in `run.breakdown`, not thrown.
Outcome simulate(const Case& subject, const RunOptions& options,
                 const std::vector<Observer>& observers = {});

// The case, scheme, mesh, end time and settings of a run that has yet to start.
reports::Run planned_run(const Case& subject, const RunOptions& options);

// The two halves of simulate(). Between them the solver may be restored from a checkpoint.
Outcome set_up(const Case& subject, const RunOptions& options);
void run_to_end(Outcome& outcome, const Case& subject, const RunOptions& options,
                const std::vector<Observer>& observers);

}  // namespace shoal::verification
