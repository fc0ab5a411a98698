// What a case asks of another solver.
#pragma once

#include <vector>

#include "verification/cases/catalogue.hpp"
#include "verification/studies/suite/suite.hpp"

namespace shoal::verification {

// The L1 distance of two flows is that of their depths, plus that of their discharges over the
// speed of a wave.
struct Distance {
  double depth = 0, discharge = 0;  // both in m^3
  double total(bool with_discharge) const { return depth + (with_discharge ? discharge : 0); }
};

struct SuitePlan {
  Case subject;  // as it is posed: with its end time, and a solution to compare with
  const CatalogueEntry* entry = nullptr;
  std::vector<Cells> meshes;
  std::vector<reports::Run> robust;  // on each of them
  Demand demand;
  bool still = false;  // nothing may move
  double wave_speed = 0;
  // How far the true flow goes from its start; for a steady one, a tenth of its volume.
  Distance motion;
  double negligible = 0;  // an error under this share of the motion need not fall

  bool has(CatalogueEntry::Trait trait) const {
    return entry != nullptr && (entry->traits & trait) != 0;
  }
  bool judges_depth_alone() const { return entry != nullptr && !entry->is_probe(); }
  // The run's error as a share of the motion. NaN if the run has nothing that moves.
  double miss(const reports::Run& run) const;
};

// The cases that the options name. Refuses one that cannot be posed, before anything has run.
std::vector<Case> cases_for(const SuiteOptions& options);
// From the catalogue for a built-in case. For a case file it is derived from how `robust` does.
SuitePlan suite_plan(Case subject, const SuiteOptions& options);

}  // namespace shoal::verification
