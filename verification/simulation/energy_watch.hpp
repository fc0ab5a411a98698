// Follows what a run is given, to say at its end how much energy or speed it may have.
#pragma once

#include <array>
#include <string>
#include <vector>

#include "reports/record/record.hpp"
#include "shoal/solver.hpp"
#include "verification/cases/case.hpp"

namespace shoal::verification {

// Every member is collective. docs/verification.md derives the limits.
class EnergyWatch {
 public:
  EnergyWatch(const Case& subject, Solver& solver, Communicator* comm);

  void start(Solver& solver);    // again, from its present state
  void observe(Solver& solver);  // after each step
  // Fills in `run.energy`, once the run has its volumes and quantities.
  void finish(reports::Run& run, const Case& subject, const Solver& solver) const;
  // Where a lasting flow holds the water away from the level beyond an open side.
  std::vector<std::string> warnings(const reports::Run& run) const;

  std::string memo() const;  // for a checkpoint
  void resume(const std::string& memo);

 private:
  enum Kept : std::size_t {
    // Of the start. A dry cell's surface is its bed.
    still_level,
    first_energy,
    lowest_bed,
    lowest_surface,
    highest_water,
    highest_surface,
    deepest,
    area,
    first_speed,
    // The greatest over the run, and the last given levels.
    given_speed,
    inlet_level,
    minus_outlet,
    level_spread,  // among the level sides, at one time
    high_level,
    low_level,
    // Sums over the run.
    swing,  // how far the given levels have moved outward
    gain,   // the depth that the strongest source has laid down
    count
  };

  double speed_limit(const reports::Run& run) const;
  double rounding() const;  // of a level, m
  std::array<double, 8> exchanged() const;

  double gravity_;
  Communicator* comm_;
  bool closed_, has_level_side_ = false;
  std::array<double, count> kept_{};
  std::array<double, 8> exchange_{};  // of this rank: a Supply's outflows and conductances, in time
};

}  // namespace shoal::verification
